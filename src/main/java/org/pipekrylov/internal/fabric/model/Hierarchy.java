package org.pipekrylov.internal.fabric.model;

import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.pipekrylov.internal.fabric.model.work.Rates;

/**
 * The nested levels of a machine.
 *
 * @param levels from the inside out. The last is the network, and the one before it the node
 * @param ranksPerNode so many consecutive ranks share a node, which has at least as many cores
 */
public record Hierarchy(List<Level> levels, int ranksPerNode) {
    /** No group has more cores. That is far above the most ranks, and lets an int number every core in use. */
    public static final int MOST_CORES = 1 << 16;

    /**
     * {@return some levels, with the node and the network that they may lack} Too small a node is repeated within a
     * larger one.
     *
     * @param ranksPerNode or 0 for one on each core
     */
    public static Hierarchy of(List<Level> stated, int ranksPerNode) {
        List<Level> levels = new ArrayList<>(stated);
        boolean networked = !levels.isEmpty() && levels.get(levels.size() - 1).cores() == Level.ALL;
        Level network = networked ? levels.remove(levels.size() - 1) : Level.of(Level.ALL, null);
        int cores = levels.isEmpty() ? 1 : levels.get(levels.size() - 1).cores();
        int wanted = Math.min(MOST_CORES, ranksPerNode == 0 ? cores : ranksPerNode);
        if (levels.isEmpty() || wanted > cores) {
            levels.add(Level.of((wanted + cores - 1) / cores * cores, null));
        }
        levels.add(network);
        return new Hierarchy(List.copyOf(levels), ranksPerNode == 0 ? cores : ranksPerNode);
    }

    /** {@return the node's place among the levels} */
    public int node() {
        return levels.size() - 2;
    }

    public Level network() {
        return levels.get(levels.size() - 1);
    }

    /** {@return whether messages between nodes have a link of their own, and need not be costed as within one} */
    public boolean linksNodes() {
        return network().link() != null;
    }

    /**
     * {@return the cost of a message at a level} One that states none takes that of the next larger group in its node,
     * or else that of the next smaller one, or else that of shared memory.
     */
    public LinkCost link(int level) {
        for (int outer = level; outer <= Math.max(level, node()); outer++) {
            LinkCost link = levels.get(outer).link();
            if (link != null) {
                return link;
            }
        }
        return level == 0 ? FabricPreset.SHM.link() : link(level - 1);
    }

    /**
     * {@return what a stage adds at a level, or else at the next smaller one that says, since the library is the same}
     */
    public Level.@Nullable Stage stage(int level) {
        Level.Stage own = levels.get(level).stage();
        return own != null || level == 0 ? own : stage(level - 1);
    }

    public boolean limitsMemory() {
        return levels.stream().anyMatch(level -> level.memory() != null);
    }

    public boolean hasCaches() {
        return levels.stream().anyMatch(level -> level.cache() != null);
    }

    public Hierarchy with(int place, UnaryOperator<Level> change) {
        List<Level> changed = new ArrayList<>(levels);
        changed.set(place, change.apply(levels.get(place)));
        return new Hierarchy(List.copyOf(changed), ranksPerNode);
    }

    public Hierarchy withEach(UnaryOperator<Level> change) {
        return new Hierarchy(levels.stream().map(change).toList(), ranksPerNode);
    }

    /** {@return these levels, where each message that LogGP values describe takes so many times as long} */
    public Hierarchy withSlowerLinks(double factor) {
        Hierarchy slower = this;
        for (int place = 0; place < levels.size() - (linksNodes() ? 0 : 1); place++) {
            if (link(place) instanceof LogGp link) {
                slower = slower.with(place, level -> level.withLink(link.slowed(factor)));
            }
        }
        return slower;
    }

    public Hierarchy withNetwork(@Nullable LinkCost link) {
        return with(node() + 1, level -> level.withLink(link));
    }

    /** {@return these levels, with a further limit to the bandwidth of a node} */
    public Hierarchy withNodeMemory(Rates memory) {
        Level node = levels.get(node());
        if (node.memory() == null) {
            return with(node(), level -> level.withMemory(memory));
        }
        List<Level> limited = new ArrayList<>(levels);
        limited.add(node() + 1, Level.of(node.cores(), null).withMemory(memory));
        return new Hierarchy(List.copyOf(limited), ranksPerNode);
    }
}
