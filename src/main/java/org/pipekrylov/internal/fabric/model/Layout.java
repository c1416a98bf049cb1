package org.pipekrylov.internal.fabric.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.pipekrylov.internal.fabric.host.Arrangement;
import org.pipekrylov.internal.fabric.model.work.CoreSpeed;
import org.pipekrylov.internal.fabric.model.work.Roofline;

/**
 * Where some ranks lie on a modelled machine, and so what their messages cost and what they share. They fill one node
 * after another, and within a node take the cores that an {@link Arrangement} gives real threads.
 */
public final class Layout {
    private final Hierarchy hierarchy;
    /** Each rank's, counted over the whole machine. They ascend. */
    private final int[] cores;

    public Layout(Hierarchy hierarchy, Arrangement placement, int ranks) {
        this.hierarchy = hierarchy;
        int perNode = hierarchy.ranksPerNode();
        cores = new int[ranks];
        for (int first = 0; first < ranks; first += Math.min(perNode, ranks)) {
            int count = Math.min(perNode, ranks - first);
            int firstCore = first / perNode * size(hierarchy.node());
            deal(first, count, firstCore, placement == Arrangement.SPREAD ? hierarchy.node() : 0);
        }
    }

    public int core(int rank) {
        return cores[rank];
    }

    /** {@return the place of the smallest level that has a group with both ranks} */
    public int levelOf(int from, int to) {
        int level = 0;
        while (cores[from] / size(level) != cores[to] / size(level)) {
            level++;
        }
        return level;
    }

    /** {@return the cost of a halo's message} */
    public LinkCost link(int from, int to) {
        return hierarchy.link(levelOf(from, to));
    }

    /** {@return the speed of a rank that keeps so many bytes in use, as each of the others does} */
    public CoreSpeed speedOf(int rank, CoreSpeed core, double workingBytes) {
        List<Roofline.Shared> shared = new ArrayList<>();
        for (Level level : hierarchy.levels()) {
            if (level.cache() != null || level.memory() != null) {
                int first = cores[rank] / level.cores() * level.cores();
                shared.add(new Roofline.Shared(
                        level.cache(), level.memory(), ranksBelow(first + level.cores()) - ranksBelow(first)));
            }
        }
        return shared.isEmpty() ? core : new Roofline(core, shared, workingBytes);
    }

    /** Deals some ranks evenly among the parts of a group, and packs them within a group of the first level. */
    private void deal(int firstRank, int count, int firstCore, int level) {
        if (level == 0) {
            for (int each = 0; each < count; each++) {
                cores[firstRank + each] = firstCore + each;
            }
            return;
        }
        int parts = size(level) / size(level - 1);
        for (int part = 0, dealt = 0; dealt < count; part++) {
            int share = count / parts + (part < count % parts ? 1 : 0);
            deal(firstRank + dealt, share, firstCore + part * size(level - 1), level - 1);
            dealt += share;
        }
    }

    private int ranksBelow(int core) {
        int place = Arrays.binarySearch(cores, core);
        return place < 0 ? ~place : place;
    }

    private int size(int level) {
        return hierarchy.levels().get(level).cores();
    }
}
