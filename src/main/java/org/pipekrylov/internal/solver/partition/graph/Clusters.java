package org.pipekrylov.internal.solver.partition.graph;

import java.util.Arrays;
import java.util.concurrent.atomic.AtomicIntegerArray;
import org.pipekrylov.internal.common.Workers;
import org.pipekrylov.internal.solver.matrix.RowRandom;

/**
 * Groups a pattern's rows into small clusters, by a breadth-first search from many random seeds at once. All clusters
 * grow by one layer in a round. Of those that reach a row in the same round the highest gets it, whichever came first.
 */
final class Clusters {
    /**
     * By this round the first seeds have reached nearly all of a mesh. The rows that are left then become seeds with a
     * chance that doubles in each round, so that no graph takes many.
     */
    private static final int FIRST_LATE_ROUND = 7;

    /** A row that is so many times as long as the mean, plus a cluster's size, would make its cluster too large. */
    private static final int HUB = 4;

    private final Pattern pattern;
    private final int meanSize;
    private final long longestSpreading;

    /**
     * Zero for a free row, its cluster plus one while it may still go to another, and the negative of that from then
     * on. Loops take its sign by a shift, since a branch on it would be a matter of chance.
     */
    private final AtomicIntegerArray claim;

    private Clusters(Pattern pattern, int meanSize) {
        this.pattern = pattern;
        this.meanSize = meanSize;
        this.longestSpreading = (long) HUB * (pattern.entries() / pattern.size()) + meanSize;
        this.claim = new AtomicIntegerArray(pattern.size());
    }

    /** {@return the rows of each cluster} On a mesh, they have about the size that is asked for. */
    static Pattern grow(Pattern pattern, int meanSize, Workers workers) {
        return new Clusters(pattern, meanSize).grow(workers);
    }

    private Pattern grow(Workers workers) {
        Share[] shares = new Share[workers.count()];
        workers.ranges(pattern.size(), (worker, from, to) -> shares[worker] = new Share(from, to));
        int clusters = 0;
        for (int round = 0; ; round++) {
            int now = round;
            workers.each(worker -> shares[worker].settle(now));
            boolean free = false;
            for (Share share : shares) {
                share.firstCluster = clusters;
                clusters += share.seeds;
                free |= share.free > 0;
            }
            workers.each(worker -> shares[worker].spread());
            if (!free) {
                break;
            }
        }
        int[] cluster = new int[pattern.size()];
        workers.ranges(cluster.length, (worker, from, to) -> {
            for (int row = from; row < to; row++) {
                cluster[row] = ~claim.getPlain(row);
            }
        });
        return Pattern.grouping(cluster, clusters, workers);
    }

    /** One worker's rows. */
    private final class Share {
        /** Those that are in no cluster yet, in ascending order. */
        private final int[] open;

        /** Those that have joined one in this round, and then the new seeds. */
        private final int[] front;

        /** The neighbours of some of those that are free or held by a lower cluster, and the claim on each. */
        private int[] wanted = new int[0];

        private int[] bids = new int[0];
        private int free;
        private int joined;
        private int seeds;
        private int firstCluster;

        Share(int from, int to) {
            free = to - from;
            open = new int[free];
            front = new int[free];
            Arrays.setAll(open, index -> from + index);
        }

        /** Makes the last round's claims final, and picks seeds. */
        void settle(int round) {
            int left = 0;
            int taken = 0;
            for (int index = 0; index < free; index++) {
                int row = open[index];
                int claimed = -claim.getPlain(row) >>> 31;
                open[left] = row;
                front[taken] = row;
                left += 1 - claimed;
                taken += claimed;
            }
            for (int index = 0; index < taken; index++) {
                claim.setPlain(front[index], -claim.getPlain(front[index]));
            }
            free = left;
            joined = taken;
            seeds = 0;
            if (round == 0 || round >= FIRST_LATE_ROUND) {
                sow(round, (double) (1 << Math.max(0, round - FIRST_LATE_ROUND)) / meanSize);
            }
        }

        private void sow(int round, double chance) {
            int left = 0;
            for (int index = 0; index < free; index++) {
                int row = open[index];
                if (RowRandom.of(round, row) < chance || pattern.length(row) > longestSpreading) {
                    front[joined + seeds++] = row;
                    // Its number is not known before all workers have counted their seeds.
                    claim.setPlain(row, ~0);
                } else {
                    open[left++] = row;
                }
            }
            free = left;
        }

        void spread() {
            int spreading = joined;
            for (int seed = 0; seed < seeds; seed++) {
                int row = front[joined + seed];
                claim.setPlain(row, ~(firstCluster + seed));
                if (pattern.length(row) <= longestSpreading) {
                    front[spreading++] = row;
                }
            }
            for (int index = 0; index < spreading; index += Pattern.BATCH) {
                claimNeighbours(index, Math.min(spreading, index + Pattern.BATCH));
            }
        }

        private void claimNeighbours(int from, int to) {
            int entries = pattern.entries(front, from, to);
            if (wanted.length < entries) {
                wanted = new int[2 * entries];
                bids = new int[wanted.length];
            }
            pattern.copyRows(front, from, to, wanted, 0);
            int count = 0;
            for (int index = from, entry = 0; index < to; index++) {
                int bid = -claim.getPlain(front[index]);
                for (int end = entry + pattern.length(front[index]); entry < end; entry++) {
                    int held = claim.getPlain(wanted[entry]);
                    wanted[count] = wanted[entry];
                    bids[count] = bid;
                    count += (~held & (held - bid)) >>> 31;
                }
            }
            for (int index = 0; index < count; index++) {
                for (int held = claim.getPlain(wanted[index]); held < bids[index]; ) {
                    held = claim.compareAndSet(wanted[index], held, bids[index])
                            ? bids[index]
                            : claim.get(wanted[index]);
                }
            }
        }
    }
}
