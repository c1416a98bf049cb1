package org.pipekrylov.internal.solver.preconditioner.amg.coarsening;

import java.util.Arrays;
import org.pipekrylov.internal.common.ArrayPool;
import org.pipekrylov.internal.fabric.Message;
import org.pipekrylov.internal.fabric.Rank;
import org.pipekrylov.internal.solver.matrix.CompressedRows;
import org.pipekrylov.internal.solver.matrix.DistributedMatrix;
import org.pipekrylov.internal.solver.matrix.HaloPlan;
import org.pipekrylov.internal.solver.matrix.Partition;
import org.pipekrylov.internal.solver.matrix.RowRandom;

/**
 * Groups of rows that are strongly connected, each of which becomes one unknown of the next level. All ranks find
 * theirs together.
 */
final class Aggregates {
    /** Stands for the aggregate of a row that has no strong connection. */
    static final int NONE = -1;

    /**
     * From this share of the strong connections between one rank and another, aggregates within a rank would be too
     * small.
     */
    private static final double SCATTERED = 0.25;

    /**
     * In the search for roots, a row's key is 0 if it is none, from 1 to 2 while that is open, and this much more if it
     * is one.
     */
    private static final double ROOT = 2;
    /** Coarse rows are gathered onto so few ranks that each has about this many. */
    private static final int ROWS_PER_RANK = 100;

    /**
     * Which rank has made which aggregates, which owns them, and which owns their unknowns. The ranks of a process
     * share one of these.
     */
    private record Shares(Partition makers, Partition owners, Partition unknowns) {}

    private final Shares shares;
    private final int unknownsEach;
    private final Rank rank;
    private final CompressedRows a;
    private final boolean[] strong;
    private final HaloPlan haloPlan;

    /** For each column, the global index of its aggregate. */
    private final int[] aggregateOf;

    Aggregates(Rank rank, DistributedMatrix level, StrengthOfConnection strength, boolean boxes, int unknownsEach) {
        this.rank = rank;
        this.unknownsEach = unknownsEach;
        this.a = level.localRows();
        this.strong = strength.strong;
        this.haloPlan = level.halo();

        aggregateOf = ArrayPool.ints(level.localColumns());
        double[] entries = rank.totals((double) strength.crossing, (double) strength.count);
        if (entries[0] <= SCATTERED * entries[1]) {
            shares = number(GreedyAggregation.group(a, strength, boxes, aggregateOf));
        } else {
            double[] keys = roots(strength);
            int count = 0;
            for (int row = 0; row < a.rows(); row++) {
                aggregateOf[row] = keys[row] > ROOT ? count++ : NONE;
            }
            shares = number(count);
            joinNeighbours();
            joinNeighbours();
        }
    }

    Partition owners() {
        return shares.owners;
    }

    /** {@return who owns their unknowns} */
    Partition unknowns() {
        return shares.unknowns;
    }

    int aggregateOf(int column) {
        return aggregateOf[column];
    }

    /** Turns the numbers of a rank's so many aggregates into global indices. */
    private Shares number(int count) {
        Shares made = rank.gather(Message.ofInts(count), counts -> shared(Partition.ofCounts(counts)));
        int first = made.makers.first(rank.id());
        for (int row = 0, rows = a.rows(); row < rows; row++) {
            aggregateOf[row] += aggregateOf[row] == NONE ? 0 : first;
        }
        haloPlan.fillGhosts(rank, aggregateOf);
        return made;
    }

    /** The owner is the first of each group of consecutive ranks that has made enough. */
    private Shares shared(Partition makers) {
        int least = ROWS_PER_RANK / unknownsEach;
        int ranks = makers.ranks();
        int[] gathered = new int[ranks + 1];
        for (int leader = 0, end = 1; leader < ranks; leader = end++) {
            while (end < ranks
                    && (makers.first(end) - makers.first(leader) < least
                            || makers.size() - makers.first(end) < least / 2)) {
                end++;
            }
            Arrays.fill(gathered, leader + 1, end + 1, makers.first(end));
        }
        int[] unknowns =
                Arrays.stream(gathered).map(first -> unknownsEach * first).toArray();
        return new Shares(makers, Partition.consecutive(gathered), Partition.consecutive(unknowns));
    }

    /**
     * Finds rows that lie more than two strong connections apart, whichever ranks have them (Bell, Dalton and Olson),
     * and returns the keys.
     */
    private double[] roots(StrengthOfConnection strength) {
        double[] keys = ArrayPool.doubles(aggregateOf.length);
        for (int row = 0; row < a.rows(); row++) {
            keys[row] = strength.dense(row) ? 1 + ROOT : 0;
            for (int entry = a.start[row]; entry < a.start[row + 1] && keys[row] == 0; entry++) {
                keys[row] = strong[entry] ? 1 + RowRandom.of(0, haloPlan.globalIndex(row)) : 0;
            }
        }
        for (double open = 1; open > 0; ) {
            double[] highest = highestNear(highestNear(keys));
            open = 0;
            for (int row = 0; row < a.rows(); row++) {
                if (keys[row] > 0 && keys[row] <= ROOT) {
                    keys[row] = highest[row] > ROOT ? 0 : highest[row] == keys[row] ? keys[row] + ROOT : keys[row];
                    open += keys[row] > 0 && keys[row] <= ROOT ? 1 : 0;
                }
            }
            open = rank.totals(open)[0];
        }
        return keys;
    }

    private double[] highestNear(double[] keys) {
        haloPlan.fillGhosts(rank, keys);
        double[] highest = keys.clone();
        for (int row = 0; row < a.rows(); row++) {
            for (int entry = a.start[row]; entry < a.start[row + 1]; entry++) {
                if (strong[entry] && keys[a.column[entry]] > highest[row]) {
                    highest[row] = keys[a.column[entry]];
                }
            }
        }
        return highest;
    }

    /** Lets each row that has no aggregate join the one to which it has its strongest connection. */
    private void joinNeighbours() {
        int[] before = aggregateOf.clone();
        for (int row = 0; row < a.rows(); row++) {
            double strongest = 0;
            for (int entry = a.start[row]; entry < a.start[row + 1] && before[row] == NONE; entry++) {
                if (strong[entry] && before[a.column[entry]] != NONE && Math.abs(a.value[entry]) > strongest) {
                    strongest = Math.abs(a.value[entry]);
                    aggregateOf[row] = before[a.column[entry]];
                }
            }
        }
        haloPlan.fillGhosts(rank, aggregateOf);
    }
}
