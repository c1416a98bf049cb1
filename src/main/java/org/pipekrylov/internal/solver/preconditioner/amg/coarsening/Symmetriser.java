package org.pipekrylov.internal.solver.preconditioner.amg.coarsening;

import java.util.Arrays;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.pipekrylov.internal.fabric.Rank;
import org.pipekrylov.internal.solver.matrix.CompressedRows;
import org.pipekrylov.internal.solver.matrix.DistributedMatrix;

/**
 * Finds a factor for each row that makes a matrix symmetric, if there are such: w(j) = w(i) a(i, j) / a(j, i), spread
 * along the matrix's graph from one row of each piece. If there are none, what it finds is of no use.
 */
public final class Symmetriser {
    /** Convection gives factors that grow at every step. Scaled diagonal entries may differ by this much either way. */
    private static final double WIDEST = 1e12;
    /** Each takes the factors across one more border between ranks. */
    private static final int MOST_ROUNDS = 1000;

    private final MirroredMatrix both;
    private final CompressedRows a;
    private final double[] diagonal;
    /** For each local index, 0 until it is reached. */
    private final double[] factors;

    private final int[] queue;
    private int reached;
    private int spread;
    private boolean hopeless;

    private Symmetriser(MirroredMatrix both, double[] diagonal) {
        this.both = both;
        this.diagonal = diagonal;
        a = both.plain();
        factors = new double[both.larger().localColumns()];
        queue = new int[a.rows()];
    }

    /** {@return the factors of a rank's rows, unless they get out of hand} All ranks call it together. */
    public static double @Nullable [] of(Rank rank, DistributedMatrix level, double[] diagonal) {
        Symmetriser search = new Symmetriser(MirroredMatrix.of(rank, level, diagonal), diagonal);
        int[] border = IntStream.range(0, level.rows()).filter(search::isBorder).toArray();
        boolean stuck = true;
        for (int round = 0, before = 0; round < MOST_ROUNDS; round++, before = search.reached) {
            // A piece that several ranks share must be started by only one of them.
            OptionalInt open = Arrays.stream(border)
                    .filter(row -> search.factors[row] == 0)
                    .findFirst();
            double starter = rank.min(open.isPresent() ? rank.id() : rank.size());
            if (starter == rank.size()) {
                IntStream.range(0, level.rows()).forEach(search::start);
                return rank.any(search.hopeless) ? null : Arrays.copyOf(search.factors, level.rows());
            } else if (stuck && starter == rank.id()) {
                search.start(open.getAsInt());
            }
            search.both.larger().halo().fillGhosts(rank, search.factors);
            Arrays.stream(border).forEach(search::takeFromGhosts);
            double[] state = rank.maxima(search.hopeless ? 1 : 0, search.reached - before);
            if (state[0] > 0) {
                return null;
            }
            stuck = state[1] == 0;
        }
        return null;
    }

    private boolean isBorder(int row) {
        for (int entry = a.start[row]; entry < a.start[row + 1]; entry++) {
            if (a.column[entry] >= a.rows()) {
                return true;
            }
        }
        return false;
    }

    private void start(int row) {
        reach(row, 1 / diagonal[row]);
        flood();
    }

    private void takeFromGhosts(int row) {
        for (int entry = a.start[row]; entry < a.start[row + 1]; entry++) {
            if (a.column[entry] >= a.rows()) {
                reach(row, factors[a.column[entry]] / ratio(entry));
            }
        }
        flood();
    }

    private void flood() {
        while (spread < reached && !hopeless) {
            int row = queue[spread++];
            for (int entry = a.start[row]; entry < a.start[row + 1]; entry++) {
                if (a.column[entry] < a.rows()) {
                    reach(a.column[entry], factors[row] * ratio(entry));
                }
            }
        }
    }

    private double ratio(int entry) {
        return a.value[entry] / both.transposed().value[entry];
    }

    /** An entry with no mirror image, or a ghost that is not yet reached, gives no factor. */
    private void reach(int row, double factor) {
        if (factors[row] == 0 && factor != 0 && Double.isFinite(factor)) {
            factors[row] = factor;
            queue[reached++] = row;
            double scaled = factor * diagonal[row];
            hopeless |= !(scaled < WIDEST && scaled > 1 / WIDEST);
        }
    }
}
