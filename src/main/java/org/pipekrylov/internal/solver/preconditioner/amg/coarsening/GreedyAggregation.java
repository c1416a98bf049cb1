package org.pipekrylov.internal.solver.preconditioner.amg.coarsening;

import org.agrona.collections.IntArrayList;
import org.pipekrylov.internal.solver.matrix.CompressedRows;

/**
 * Groups a rank's own rows, by the greedy scheme of Vanek, Mandel and Brezina: whole neighbourhoods first, and then the
 * rows between them.
 */
final class GreedyAggregation {

    private static final int NONE = Aggregates.NONE;

    /** Each row's aggregate, counted from 0. */
    final int[] of;

    int count;

    private final CompressedRows a;
    private final boolean[] strong;
    /** The rows of the newest aggregate. */
    private final IntArrayList members = new IntArrayList();
    /** For a free row, a mark of the last layer of an aggregate that is strongly connected to it. */
    private final int[] touchedBy;

    private int layers;

    /** Takes whether to complete the boxes of a grid. */
    GreedyAggregation(CompressedRows a, StrengthOfConnection strength, boolean boxes) {
        this.a = a;
        this.strong = strength.strong;
        of = new int[a.rows()];
        touchedBy = new int[boxes ? of.length : 0];
        for (int row = 0; row < of.length; row++) {
            of[row] = strength.dense(row) ? count++ : NONE;
        }
        for (int row = 0; row < of.length; row++) {
            if (of[row] == NONE && hasFreeNeighbourhood(row)) {
                startAggregate(row);
                if (boxes && isStar(row)) {
                    completeBox();
                }
                count++;
            }
        }
        int[] first = of.clone();
        for (int row = 0; row < of.length; row++) {
            if (of[row] == NONE) {
                join(row, first);
            }
        }
    }

    private boolean hasFreeNeighbourhood(int row) {
        boolean any = false;
        for (int entry = a.start[row]; entry < a.start[row + 1]; entry++) {
            if (strong[entry] && a.column[entry] < of.length) {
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
            if (strong[entry] && a.column[entry] < of.length) {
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
                if (column != root && column != row && column < of.length && of[column] == count) {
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
                    if (strong[entry] && column < of.length && of[column] == NONE) {
                        if (touchedBy[column] == layers) {
                            take(column);
                        }
                        touchedBy[column] = layers;
                    }
                }
            }
        }
    }

    /** A row that is strongly connected only to other ranks' stays alone. */
    private void join(int row, int[] first) {
        double strongest = 0;
        boolean connected = false;
        for (int entry = a.start[row]; entry < a.start[row + 1]; entry++) {
            int column = a.column[entry];
            connected |= strong[entry];
            if (strong[entry] && column < of.length && first[column] != NONE && Math.abs(a.value[entry]) > strongest) {
                strongest = Math.abs(a.value[entry]);
                of[row] = first[column];
            }
        }
        if (connected && of[row] == NONE) {
            of[row] = count++;
        }
    }
}
