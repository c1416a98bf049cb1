package org.pipekrylov.internal.solver.preconditioner.amg.coarsening;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import org.agrona.collections.Int2IntHashMap;
import org.jspecify.annotations.Nullable;
import org.pipekrylov.internal.fabric.Message;
import org.pipekrylov.internal.fabric.Rank;
import org.pipekrylov.internal.solver.matrix.CompressedRows;
import org.pipekrylov.internal.solver.matrix.DistributedMatrix;
import org.pipekrylov.internal.solver.matrix.RowMessages;

/**
 * Finds a factor for each row that makes a matrix symmetric, if there are such: w(j) = w(i) a(i, j) / a(j, i), spread
 * along the matrix's graph. If there are none, what it finds is of no use.
 *
 * <p>Each rank spreads them through each connected piece of its own rows. The pieces of all ranks form a far smaller
 * graph, through which the scales that make them agree are spread in the same way.
 */
public final class Symmetriser {
    /** Convection gives factors that grow at every step. Scaled diagonal entries may differ by this much either way. */
    private static final double WIDEST = 1e12;

    /**
     * Every process holds the graph of the pieces. It may have so many links, or those of so many ranks' rows. Only
     * rows that were dealt out at random come near either.
     */
    private static final double MOST_LINKS = 2_000_000;

    private static final double MOST_RANKS_WORTH = 8;

    /** For each local index, 0 until it is reached. */
    private final double[] factors;

    /** For each local index, the row from which it was reached. */
    private final int[] pieceOf;

    /** The rows, piece by piece. */
    private final int[] queue;

    private int reached;

    /** Takes the ratio of the factors at the two ends of each entry, and the factor of a piece's first row. */
    private Symmetriser(CompressedRows graph, int columns, IntToDoubleFunction ratio, IntToDoubleFunction first) {
        factors = new double[columns];
        pieceOf = new int[columns];
        queue = new int[graph.rows()];
        for (int start = 0, spread = 0; start < queue.length; start++) {
            reach(start, start, first.applyAsDouble(start));
            while (spread < reached) {
                int row = queue[spread++];
                for (int entry = graph.start[row]; entry < graph.start[row + 1]; entry++) {
                    if (graph.column[entry] < queue.length) {
                        reach(graph.column[entry], start, factors[row] * ratio.applyAsDouble(entry));
                    }
                }
            }
        }
    }

    /** {@return the factors of a rank's rows, unless they get out of hand} All ranks call it together. */
    public static double @Nullable [] of(Rank rank, DistributedMatrix level, double[] diagonal) {
        MirroredMatrix both = MirroredMatrix.of(rank, level, diagonal);
        CompressedRows a = both.plain();
        IntToDoubleFunction ratio = entry -> a.value[entry] / both.transposed().value[entry];
        Symmetriser own = new Symmetriser(a, both.larger().localColumns(), ratio, row -> 1 / diagonal[row]);
        if (rank.any(own.hopeless(diagonal))) {
            return null;
        }
        for (int row = 0; row < a.rows(); row++) {
            own.pieceOf[row] += level.first();
        }
        both.larger().halo().fillGhosts(rank, own.pieceOf);
        both.larger().halo().fillGhosts(rank, own.factors);
        Message links = own.links(a, ratio);
        double[] totals = rank.totals(links.doubles().length, a.entries());
        if (totals[0] > Math.max(MOST_LINKS, MOST_RANKS_WORTH * totals[1] / rank.size())) {
            return null;
        }
        IntToDoubleFunction scales = rank.gather(links, Symmetriser::scales);
        for (int row = 0; row < a.rows(); row++) {
            own.factors[row] *= scales.applyAsDouble(own.pieceOf[row]);
        }
        return rank.any(own.hopeless(diagonal)) ? null : Arrays.copyOf(own.factors, a.rows());
    }

    /** Returns an entry for each own piece and each other that it touches, with the ratio of their scales. */
    private Message links(CompressedRows a, IntToDoubleFunction ratio) {
        RowMessages.Batch links = new RowMessages.Batch();
        Int2IntHashMap lastTouchedBy = new Int2IntHashMap(-1);
        for (int row : queue) {
            for (int entry = a.start[row]; entry < a.start[row + 1]; entry++) {
                int ghost = a.column[entry];
                double scale = ghost < a.rows() ? 0 : factors[row] * ratio.applyAsDouble(entry) / factors[ghost];
                if (usable(scale) && lastTouchedBy.put(pieceOf[ghost], pieceOf[row]) != pieceOf[row]) {
                    links.add(pieceOf[row], pieceOf[ghost], scale);
                }
            }
        }
        return links.message();
    }

    /** Returns the scale of each piece, given all ranks' links, which come in the order of their pieces. */
    private static IntToDoubleFunction scales(List<Message> links) {
        int[] pieces = CompressedRows.sortedDistinct(
                links.stream().flatMapToInt(each -> Arrays.stream(each.ints())).toArray());
        CompressedRows graph = new CompressedRows(
                pieces.length,
                links.stream().mapToInt(each -> each.doubles().length).sum());
        RowMessages.read(links, (piece, other, ratio) -> {
            while (pieces[graph.rows()] < piece) {
                graph.endRow();
            }
            graph.add(Arrays.binarySearch(pieces, other), ratio);
        });
        while (graph.rows() < pieces.length) {
            graph.endRow();
        }
        double[] scales = new Symmetriser(graph, pieces.length, entry -> graph.value[entry], piece -> 1).factors;
        return piece -> {
            int index = Arrays.binarySearch(pieces, piece);
            return index < 0 ? 1 : scales[index];
        };
    }

    private void reach(int row, int piece, double factor) {
        if (factors[row] == 0 && usable(factor)) {
            factors[row] = factor;
            pieceOf[row] = piece;
            queue[reached++] = row;
        }
    }

    private boolean hopeless(double[] diagonal) {
        for (int row = 0; row < queue.length; row++) {
            double scaled = factors[row] * diagonal[row];
            if (!(scaled < WIDEST && scaled > 1 / WIDEST)) {
                return true;
            }
        }
        return false;
    }

    /** An entry with no mirror image gives no factor. */
    private static boolean usable(double factor) {
        return factor != 0 && Double.isFinite(factor);
    }
}
