package org.pipekrylov.internal.testbed.calibration;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.IntBinaryOperator;
import java.util.stream.IntStream;
import org.pipekrylov.internal.fabric.Message;
import org.pipekrylov.internal.fabric.Processes;
import org.pipekrylov.internal.fabric.host.Arrangement;
import org.pipekrylov.internal.fabric.host.Cores;
import org.pipekrylov.internal.fabric.host.Topology;
import org.pipekrylov.internal.fabric.host.Topology.Core;
import org.pipekrylov.internal.fabric.model.Hierarchy;
import org.pipekrylov.internal.fabric.model.Layout;
import org.pipekrylov.internal.fabric.model.Level;
import org.pipekrylov.internal.fabric.model.work.Cache;

/**
 * The levels in which some real ranks lie, with the sizes of their caches but no costs. The first node stands for all.
 *
 * @param packed that node's ranks, in an order that keeps those of each group together
 * @param nodeOf each rank's node. A node's ranks are consecutive
 */
record FoundLevels(Hierarchy hierarchy, List<Integer> packed, List<Integer> nodeOf) {
    /** These stand for caches whose size the system does not tell. Timing work then finds what they really hold. */
    private static final long UNTOLD_INNER_CACHE = 1 << 20;

    private static final long UNTOLD_LAST_CACHE = 32 << 20;

    /** All processes call it together. Threads will be packed, and processes stay where the launcher put them. */
    static FoundLevels of(Processes processes, int ranks) {
        Topology seen = Cores.topology();
        List<Integer> nodeOf = processes.host().nodeOfRank(ranks);
        int groups = org.pipekrylov.internal.fabric.host.Level.CACHE.groupsIn(seen);
        List<Core> cores = Arrangement.PACKED.cores(seen, ranks);
        if (processes.size() > 1) {
            // A process that may run on several caches has no one place.
            boolean placed = !processes.any(seen.cores().isEmpty() || groups > 1);
            Core own = placed ? seen.cores().get(0) : new Core(0, 0, 0, List.of());
            cores = processes.gather(Message.ofInts(own.socket(), own.node(), own.cache())).stream()
                    .map(Message::ints)
                    .map(place -> new Core(place[0], place[1], place[2], List.of()))
                    .toList();
        }
        long inner = seen.cores().isEmpty()
                ? 0
                : Topology.innerCacheBytes(Path.of("/"), seen.cpus().get(0));
        long last = seen.cacheBytes() / (processes.size() > 1 ? 1 : groups);
        double[] caches = processes
                .broadcast(() -> Message.ofDoubles((double) inner, (double) last))
                .doubles();
        return of(cores, nodeOf, (long) caches[0], (long) caches[1]);
    }

    /** Takes each rank's core, or none if the system does not tell, and the bytes of one cache of each kind, or 0. */
    static FoundLevels of(List<Core> cores, List<Integer> nodeOf, long innerCache, long lastCache) {
        if (!nodeOf.equals(nodeOf.stream().sorted().toList())) {
            throw new IllegalArgumentException(
                    "the model takes a node's ranks to be consecutive, but these are dealt round the nodes; map"
                            + " them by core or by slot");
        }
        int perNode = Collections.frequency(nodeOf, 0);
        long last = lastCache > 0 ? lastCache : UNTOLD_LAST_CACHE;
        // In this topology, a core's one CPU is the number of its rank.
        Topology node = new Topology(
                IntStream.range(0, perNode)
                        .mapToObj(rank -> cores.isEmpty()
                                ? new Core(0, 0, 0, List.of(rank))
                                : new Core(
                                        cores.get(rank).socket(),
                                        cores.get(rank).node(),
                                        cores.get(rank).cache(),
                                        List.of(rank)))
                        .sorted(Core.NESTED)
                        .toList(),
                perNode,
                last);
        int sharers = org.pipekrylov.internal.fabric.host.Level.CACHE.coresIn(node);
        List<Level> levels = new ArrayList<>();
        for (org.pipekrylov.internal.fabric.host.Level each : org.pipekrylov.internal.fabric.host.Level.values()) {
            int size = each.coresIn(node);
            int inner = levels.isEmpty() ? 0 : levels.get(levels.size() - 1).cores();
            // Unequal groups, as under taskset, do not nest. The next level that does stands for them.
            if (inner == 0 || (size > inner && size % inner == 0)) {
                long bytes =
                        size == sharers ? last : size == 1 ? (innerCache > 0 ? innerCache : UNTOLD_INNER_CACHE) : 0;
                levels.add(Level.of(size, null).withCache(bytes == 0 ? null : Cache.of((double) bytes)));
            }
        }
        return new FoundLevels(Hierarchy.of(levels, perNode), node.cpus(), nodeOf);
    }

    /** {@return the places of the levels at which some two ranks meet} */
    List<Integer> linked() {
        return IntStream.rangeClosed(1, hierarchy.node() + (nodeOf.size() > packed.size() ? 1 : 0))
                .boxed()
                .toList();
    }

    /** {@return two ranks that meet at a level, and at none inside it} */
    List<Integer> pairAt(int level) {
        int inner = hierarchy.levels().get(level - 1).cores();
        return level > hierarchy.node() ? List.of(0, packed.size()) : List.of(packed.get(inner - 1), packed.get(inner));
    }

    /** {@return how many ranks fill one group of a level, as far as there are so many} */
    int ranksIn(int level) {
        return level > hierarchy.node()
                ? nodeOf.size()
                : Math.min(packed.size(), hierarchy.levels().get(level).cores());
    }

    /** {@return for any two ranks, the place of the level at which they meet} */
    IntBinaryOperator levels() {
        Layout layout = new Layout(hierarchy, Arrangement.PACKED, packed.size());
        int[] places = IntStream.range(0, nodeOf.size())
                .map(rank -> packed.indexOf((rank - nodeOf.indexOf(nodeOf.get(rank))) % packed.size()))
                .toArray();
        return (from, to) -> nodeOf.get(from).equals(nodeOf.get(to))
                ? layout.levelOf(places[from], places[to])
                : hierarchy.node() + 1;
    }
}
