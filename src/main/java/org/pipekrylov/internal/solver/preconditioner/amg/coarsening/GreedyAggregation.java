package org.pipekrylov.internal.solver.preconditioner.amg.coarsening;

import org.agrona.collections.IntArrayList;
import org.pipekrylov.internal.common.ArrayPool;
import org.pipekrylov.internal.solver.matrix.CompressedRows;

/**
 * Groups a rank's own rows, by the greedy scheme of Vanek, Mandel and Brezina: whole neighbourhoods first, and then the
 * rows between them.
 */
final class GreedyAggregation {

    private static final int NONE = Aggregates.NONE;

    /** Each row's aggregate, counted from 0. */
    private final int[] of;

    private final int rows;
    private final CompressedRows a;
    private final boolean[] strong;
    /** The rows of the newest aggregate. */
    private final IntArrayList members = new IntArrayList();
    /** For a free row, a mark of the last layer of an aggregate that is strongly connected to it. */
    private final int[] touchedBy;

    private int count;
    private int layers;

    private GreedyAggregation(CompressedRows a, boolean[] strong, boolean boxes, int[] of) {
        this.a = a;
        this.strong = strong;
        this.of = of;
        rows = a.rows();
        touchedBy = ArrayPool.ints(boxes ? rows : 0);
    }

    /**
     * {@return how many aggregates there are} It writes each row's into an array.
     *
     * @param boxes whether to complete the boxes of a grid
     */
    static int group(CompressedRows a, StrengthOfConnection strength, boolean boxes, int[] of) {
        GreedyAggregation greedy = new GreedyAggregation(a, strength.strong, boxes, of);
        for (int row = 0; row < greedy.rows; row++) {
            of[row] = strength.dense(row) ? greedy.count++ : NONE;
        }
        greedy.groupNeighbourhoods(boxes);
        boolean[] joined = ArrayPool.booleans(greedy.rows);
        for (int row = 0; row < greedy.rows; row++) {
            if (of[row] == NONE) {
                joined[row] = true;
                greedy.join(row, joined);
            }
        }
        return greedy.count;
    }

    private void groupNeighbourhoods(boolean boxes) {
        for (int row = 0; row < rows; row++) {
            if (of[row] == NONE && hasFreeNeighbourhood(row)) {
                startAggregate(row);
                if (boxes && isStar(row)) {
                    completeBox();
                }
                count++;
            }
        }
    }

    private boolean hasFreeNeighbourhood(int row) {
        boolean any = false;
        for (int entry = a.start[row]; entry < a.start[row + 1]; entry++) {
            if (strong[entry] && a.column[entry] < rows) {
                if (of[a.column[entry]] != NONE) {
                    return false;
                }
                any = true;
            }
        }
        return any;
    }

    private void startAggregate(int row) {
        members.clear();
        of[row] = count;
        for (int entry = a.start[row]; entry < a.start[row + 1]; entry++) {
            if (strong[entry] && a.column[entry] < rows) {
                take(a.column[entry]);
            }
        }
    }

    private void take(int row) {
        of[row] = count;
        members.addInt(row);
    }

    /** Returns whether the neighbours of a new root lie along the axes of a grid, and so do not touch each other. */
    private boolean isStar(int root) {
        for (int k = 0; k < members.size(); k++) {
            int row = members.getInt(k);
            for (int entry = a.start[row]; entry < a.start[row + 1]; entry++) {
                int column = a.column[entry];
                if (column != root && column != row && column < rows && of[column] == count) {
                    return false;
                }
            }
        }
        return true;
    }

    /**
     * Adds the edges of a star's box, and then its corners: the rows that two of the layer before are connected to. A
     * grid so coarsens by three along each axis, which makes the next level a fraction as costly as stars would.
     */
    private void completeBox() {
        for (int round = 0, from = 0; round < 2; round++) {
            layers++;
            for (int to = members.size(); from < to; from++) {
                int row = members.getInt(from);
                for (int entry = a.start[row]; entry < a.start[row + 1]; entry++) {
                    int column = a.column[entry];
                    if (strong[entry] && column < rows && of[column] == NONE) {
                        if (touchedBy[column] == layers) {
                            take(column);
                        }
                        touchedBy[column] = layers;
                    }
                }
            }
        }
    }

    /** Lets a row join a neighbour that has not itself joined one. With only other ranks' rows near, it stays alone. */
    private void join(int row, boolean[] joined) {
        double strongest = 0;
        boolean connected = false;
        for (int entry = a.start[row]; entry < a.start[row + 1]; entry++) {
            int column = a.column[entry];
            connected |= strong[entry];
            if (strong[entry]
                    && column < rows
                    && of[column] != NONE
                    && !joined[column]
                    && Math.abs(a.value[entry]) > strongest) {
                strongest = Math.abs(a.value[entry]);
                of[row] = of[column];
            }
        }
        if (connected && of[row] == NONE) {
            of[row] = count++;
        }
    }
}
