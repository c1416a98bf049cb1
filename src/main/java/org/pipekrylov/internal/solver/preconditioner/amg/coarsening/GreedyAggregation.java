package org.pipekrylov.internal.solver.preconditioner.amg.coarsening;

import java.util.Arrays;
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

    GreedyAggregation(CompressedRows a, boolean[] strong) {
        this.a = a;
        this.strong = strong;
        of = new int[a.rows()];
        Arrays.fill(of, NONE);
        for (int row = 0; row < of.length; row++) {
            if (of[row] == NONE && hasFreeNeighbourhood(row)) {
                startAggregate(row);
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
        of[row] = count;
        for (int entry = a.start[row]; entry < a.start[row + 1]; entry++) {
            if (strong[entry] && a.column[entry] < of.length) {
                of[a.column[entry]] = count;
            }
        }
        count++;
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
