package org.pipekrylov.internal.solver.partition.graph;

import java.util.Arrays;
import org.pipekrylov.internal.common.Workers;

/**
 * The order of a breadth-first search. It starts from the shortest row, which on a mesh lies at its edge, and again
 * from each row that it did not reach.
 *
 * <p>The workers share out each level to list the neighbours that are new. The caller drops the repeats.
 */
public final class BandOrder {
    /** So many rows take about as long as one worker takes to wake another. A narrower level is not shared. */
    private static final int ROWS_PER_WAKING = 1024;

    private final Pattern pattern;
    private final int longestFollowed;
    private final int[] order;
    private final long[] seen;
    private int end;

    private BandOrder(Pattern pattern, int longestFollowed) {
        this.pattern = pattern;
        this.longestFollowed = longestFollowed;
        this.order = new int[pattern.size()];
        this.seen = new long[pattern.size() / Long.SIZE + 1];
    }

    /** {@return each row once} The search does not go on from a row that has more than some number of entries. */
    public static int[] of(Pattern pattern, int longestFollowed, Workers workers) {
        return new BandOrder(pattern, longestFollowed).search(workers);
    }

    private int[] search(Workers workers) {
        Scout[] scouts = new Scout[workers.count()];
        workers.each(worker -> scouts[worker] = new Scout());
        int wakings = Integer.SIZE - Integer.numberOfLeadingZeros(workers.count());
        for (int next = 0, unseen = 0; next < order.length; ) {
            if (next == end) {
                while (isNew(unseen) == 0) {
                    unseen++;
                }
                reach(next == 0 ? shortest() : unseen);
            }
            int first = next;
            int width = end - first;
            Workers team = width >= wakings * ROWS_PER_WAKING ? workers : Workers.CALLER;
            team.ranges(width, (worker, from, to) -> scouts[worker].explore(first + from, first + to));
            next = end;
            for (int worker = 0; worker < team.count(); worker++) {
                scouts[worker].report();
            }
        }
        return order;
    }

    private int shortest() {
        int shortest = 0;
        for (int row = 1; row < order.length; row++) {
            if (pattern.length(row) < pattern.length(shortest)) {
                shortest = row;
            }
        }
        return shortest;
    }

    /** Returns 1 or 0, since a branch on this would be a matter of chance. */
    private int isNew(int row) {
        return (int) (~seen[row >>> 6] >>> row) & 1;
    }

    private void reach(int row) {
        if (end < order.length) {
            order[end] = row;
            end += isNew(row);
            seen[row >>> 6] |= 1L << row;
        }
    }

    /** What one worker has found beyond its rows of a level. */
    private final class Scout {
        private final int[] batch = new int[Pattern.BATCH];
        private int[] found = new int[0];
        private int count;

        void explore(int from, int to) {
            count = 0;
            for (int first = from; first < to; first += batch.length) {
                exploreBatch(first, Math.min(to, first + batch.length));
            }
        }

        private void exploreBatch(int from, int to) {
            int rows = 0;
            for (int index = from; index < to; index++) {
                if (pattern.length(order[index]) <= longestFollowed) {
                    batch[rows++] = order[index];
                }
            }
            int listed = count + pattern.entries(batch, 0, rows);
            if (found.length < listed) {
                found = Arrays.copyOf(found, listed + listed / 2);
            }
            pattern.copyRows(batch, 0, rows, found, count);
            int kept = count;
            for (int index = count; index < listed; index++) {
                int row = found[index];
                found[kept] = row;
                kept += isNew(row);
            }
            count = kept;
        }

        void report() {
            for (int index = 0; index < count; index++) {
                reach(found[index]);
            }
        }
    }
}
