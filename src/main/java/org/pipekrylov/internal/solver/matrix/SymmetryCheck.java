package org.pipekrylov.internal.solver.matrix;

import java.util.Comparator;
import java.util.Objects;
import java.util.Optional;
import java.util.SortedMap;
import org.pipekrylov.internal.common.ArrayPool;
import org.pipekrylov.internal.common.Audience;
import org.pipekrylov.internal.fabric.Communicator;
import org.pipekrylov.internal.fabric.Message;
import org.pipekrylov.internal.fabric.Processes;
import org.pipekrylov.internal.fabric.Rank;

/**
 * Compares some consecutive rows of a matrix with their mirror images, wherever those are. All holders of rows do so
 * together.
 */
public final class SymmetryCheck {
    /** Mirrored entries may differ by this share, as when they were assembled in different orders. */
    public static final double ROUNDING = 1e-12;

    private final InputMatrix matrix;
    private final double tolerance;
    /**
     * For each row, its first entry in an own column that no earlier row has matched. That spares nearly all searches.
     */
    private final int[] unmatched;

    /** The row, column, value and mirror image of the first difference so far. */
    private final double[] found = {Double.POSITIVE_INFINITY, 0, 0, 0};

    private SymmetryCheck(InputMatrix rows, double tolerance, Communicator owners) {
        this.matrix = rows;
        this.tolerance = tolerance;
        unmatched = ArrayPool.ints(rows.rows());
        for (int row = 0; row < unmatched.length; row++) {
            int entry = rows.rowStart(row);
            while (entry < rows.rowStart(row + 1) && rows.column(entry) < rows.first()) {
                entry++;
            }
            unmatched[row] = entry;
        }
        int first = rows.first();
        RowMessages entries = new RowMessages(rows.partition());
        RowMessages diagonals = new RowMessages(rows.partition());
        for (int row = first; row < first + rows.rows() && row <= found[0]; row++) {
            send(row, entries, diagonals);
        }
        SortedMap<Integer, Message> mirrors = owners.exchange(entries.messages());
        owners.exchange(diagonals.messages()).forEach((sender, theirs) -> {
            Message message = Objects.requireNonNull(mirrors.get(sender));
            for (int k = 0; k < message.doubles().length; k++) {
                compare(message.ints()[2 * k], message.ints()[2 * k + 1], message.doubles()[k], theirs.doubles()[k]);
            }
        });
    }

    /**
     * {@return the first entry, by rows, that differs from its mirror image} It must do so by more than a share of the
     * larger of the two, and of the smaller diagonal entry in their rows: where terms cancel in an assembly, rounding
     * is all that is left.
     */
    public static Optional<String> asymmetry(InputMatrix input, double tolerance) {
        Processes processes = input.processes();
        SymmetryCheck own = new SymmetryCheck(input, tolerance, processes);
        return processes.gather(Message.ofDoubles(own.found)).stream()
                .map(Message::doubles)
                .filter(each -> Double.isFinite(each[0]))
                .min(Comparator.<double[]>comparingDouble(each -> each[0]).thenComparingDouble(each -> each[1]))
                .map(each -> entry(each[0], each[1], each[2]) + " and " + entry(each[1], each[0], each[3]));
    }

    /** {@return whether a rank has such an entry} */
    public static boolean differs(Rank rank, InputMatrix rows) {
        return Double.isFinite(new SymmetryCheck(rows, ROUNDING, rank).found[0]);
    }

    private void send(int row, RowMessages entries, RowMessages diagonals) {

        int local = row - matrix.first();
        double diagonal = Double.NaN;
        for (int entry = matrix.rowStart(local), last = matrix.rowStart(local + 1); entry < last; entry++) {
            int other = matrix.column(entry);
            if (!matrix.owns(other)) {
                entries.add(other, /* column= */ row, matrix.value(entry));
                diagonal = Double.isNaN(diagonal) ? at(row, row) : diagonal;
                diagonals.add(other, /* column= */ row, diagonal);
            } else if (other < row ? entry >= unmatched[local] : other > row && !matches(row, other, entry)) {
                compare(other, /* column= */ row, matrix.value(entry), at(row, row));
            }
        }
    }

    /** Returns whether an entry above the diagonal has its value in the next unmatched entry of its column's row. */
    private boolean matches(int row, int column, int entry) {
        int other = column - matrix.first();
        int mirror = unmatched[other];
        boolean same = mirror < matrix.rowStart(other + 1)
                && matrix.column(mirror) == row
                && Math.abs(matrix.value(mirror) - matrix.value(entry)) <= tolerance * Math.abs(matrix.value(entry));
        if (same) {
            unmatched[other]++;
        }
        return same;
    }

    private void compare(int row, int column, double mirror, double otherDiagonal) {
        double value = at(row, column);
        if (value != mirror
                && Math.abs(value - mirror)
                        > tolerance
                                * Math.max(
                                        Math.max(Math.abs(value), Math.abs(mirror)),
                                        Math.min(Math.abs(at(row, row)), Math.abs(otherDiagonal)))
                && (column < found[0] || (column == found[0] && row < found[1]))) {
            System.arraycopy(new double[] {column, row, mirror, value}, 0, found, 0, found.length);
        }
    }

    private static String entry(double row, double column, double value) {
        return "entry (" + Audience.row((long) row) + ", " + Audience.row((long) column) + ") is " + value;
    }

    private double at(int row, int column) {
        return matrix.get(row - matrix.first(), column);
    }
}
