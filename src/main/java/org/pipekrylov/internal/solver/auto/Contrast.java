package org.pipekrylov.internal.solver.auto;

import java.util.stream.IntStream;
import org.pipekrylov.internal.fabric.Rank;
import org.pipekrylov.internal.solver.matrix.InputMatrix;

/**
 * By what factor the ties between a matrix's unknowns differ. Unknowns that are tied stiffly to each other, and only
 * loosely to the rest, can share an error that the residual shows that many times less.
 */
final class Contrast {
    /**
     * A coupling below this share of its row's strongest is loose. Below the second, it is rounding in the assembly.
     */
    private static final double LOOSE = 1e-4;

    private static final double ROUNDING = 1e-15;

    private final InputMatrix a;

    /** Each row's largest entry off the diagonal. A penalty on the diagonal ties nothing. */
    private final double[] strongest;

    private boolean anyLoose;

    private Contrast(InputMatrix a) {
        this.a = a;
        strongest = new double[a.rows()];
    }

    /** All ranks call it together. */
    static double of(Rank rank, InputMatrix a) {
        Contrast own = new Contrast(a);
        double most = 0;
        double least = Double.POSITIVE_INFINITY;
        for (int row = 0; row < a.rows(); row++) {
            double coupling = own.survey(row);
            most = coupling > most ? coupling : most;
            least = coupling > 0 && coupling < least ? coupling : least;
        }
        double[] all = rank.maxima(most, own.anyLoose ? -Math.min(least, own.loosestJoint()) : -least);
        return Math.max(1, all[0] / -all[1]);
    }

    private double survey(int row) {
        double loosest = Double.POSITIVE_INFINITY;
        for (int entry = a.rowStart(row), end = a.rowStart(row + 1); entry < end; entry++) {
            double size = a.column(entry) == a.first() + row ? 0 : Math.abs(a.value(entry));
            strongest[row] = size > strongest[row] ? size : strongest[row];
            loosest = size > 0 && size < loosest ? size : loosest;
        }
        anyLoose |= loosest < LOOSE * strongest[row];
        return strongest[row];
    }

    /**
     * Returns the least coupling that joins two pieces which nothing firmer does, as a membrane's would. Other ranks'
     * rows count as one piece, to which a row is joined only by its own couplings.
     */
    private double loosestJoint() {
        int[] piece = IntStream.range(0, a.rows()).toArray();
        boolean[] leadsOut = new boolean[a.rows()];
        for (int row = 0; row < a.rows(); row++) {
            for (int entry = a.rowStart(row), end = a.rowStart(row + 1); entry < end; entry++) {
                if (Math.abs(a.value(entry)) < LOOSE * strongest[row]) {
                    continue;
                } else if (a.owns(a.column(entry))) {
                    piece[root(piece, row)] = root(piece, a.column(entry) - a.first());
                } else {
                    leadsOut[row] = true;
                }
            }
        }
        double loosest = Double.POSITIVE_INFINITY;
        for (int row = 0; row < a.rows(); row++) {
            for (int entry = a.rowStart(row), end = a.rowStart(row + 1); entry < end; entry++) {
                double size = Math.abs(a.value(entry));
                int column = a.column(entry);
                if (size < loosest
                        && size < LOOSE * strongest[row]
                        && size > ROUNDING * strongest[row]
                        && (a.owns(column) ? root(piece, row) != root(piece, column - a.first()) : !leadsOut[row])) {
                    loosest = size;
                }
            }
        }
        return loosest;
    }

    private static int root(int[] piece, int row) {
        int at = row;
        while (piece[at] != at) {
            piece[at] = piece[piece[at]];
            at = piece[at];
        }
        return at;
    }
}
