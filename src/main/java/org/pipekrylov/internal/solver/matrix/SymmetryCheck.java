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
    /** For each row that has been visited, its first entry beyond the diagonal that no later row has met. */
    private final int[] unmatched;

    private final double[] diagonal;
    /** The row, column, value and mirror image of the first difference so far. */
    private final double[] found = {Double.POSITIVE_INFINITY, 0, 0, 0};

    /** Takes whether any difference will do, and not only the first. */
    private SymmetryCheck(InputMatrix rows, double tolerance, Communicator owners, boolean any) {
        this.matrix = rows;
        this.tolerance = tolerance;
        unmatched = ArrayPool.ints(rows.rows());
        diagonal = ArrayPool.doubles(rows.rows());
        RowMessages entries = new RowMessages(rows.partition());
        RowMessages diagonals = new RowMessages(rows.partition());
        for (int row = 0; row < rows.rows() && !(any && differs()); row++) {
            visit(row, entries, diagonals);
        }
        for (int row = 0; row < rows.rows() && !(any && differs()); row++) {
            if (unmatched[row] < rows.rowStart(row + 1)) {
                passTo(row, rows.first() + rows.rows());
            }
        }
        SortedMap<Integer, Message> mirrors = owners.exchange(entries.messages());
        owners.exchange(diagonals.messages()).forEach((sender, theirs) -> {
            Message message = Objects.requireNonNull(mirrors.get(sender));
            for (int k = 0; k < message.doubles().length; k++) {
                int row = message.ints()[2 * k] - rows.first();
                int column = message.ints()[2 * k + 1];
                compare(
                        column,
                        rows.first() + row,
                        message.doubles()[k],
                        rows.get(row, column),
                        theirs.doubles()[k],
                        diagonal[row]);
            }
        });
    }

    /**
     * {@return the first nonzero entry, by rows, that differs from its mirror image} It must do so by more than a share
     * of the larger of the two, and of the smaller diagonal entry in their rows: where terms cancel in an assembly,
     * rounding is all that is left.
     */
    public static Optional<String> asymmetry(InputMatrix input, double tolerance) {
        Processes processes = input.processes();
        SymmetryCheck own = new SymmetryCheck(input, tolerance, processes, false);
        return processes.gather(Message.ofDoubles(own.found)).stream()
                .map(Message::doubles)
                .filter(each -> Double.isFinite(each[0]))
                .min(Comparator.<double[]>comparingDouble(each -> each[0]).thenComparingDouble(each -> each[1]))
                .map(each -> entry(each[0], each[1], each[2]) + " and " + entry(each[1], each[0], each[3]));
    }

    /** {@return whether a rank has such an entry} */
    public static boolean differs(Rank rank, InputMatrix rows) {
        return new SymmetryCheck(rows, ROUNDING, rank, true).differs();
    }

    private boolean differs() {
        return found[0] != Double.POSITIVE_INFINITY;
    }

    /** Compares a row's entries before the diagonal with the earlier rows, and lists those in others' columns. */
    private void visit(int row, RowMessages entries, RowMessages diagonals) {
        InputMatrix a = matrix;
        int first = a.first();
        int start = a.rowStart(row);
        int end = a.rowStart(row + 1);
        int[] columns = a.columns();
        double[] values = a.unscaled();
        double scale = a.scale();
        int[] nextOf = unmatched;
        int own = first + row;
        int middle = start;
        while (middle < end && columns[middle] < own) {
            middle++;
        }
        boolean stored = middle < end && columns[middle] == own;
        diagonal[row] = stored ? a.value(middle) : 0;
        nextOf[row] = stored ? middle + 1 : middle;
        for (int entry = start; entry < middle; entry++) {
            int other = columns[entry] - first;
            if (other < 0) {
                send(row, entry, entries, diagonals);
                continue;
            }
            int next = nextOf[other];
            double mirror;
            if (next < a.rowStart(other + 1) && columns[next] == own) {
                mirror = values[next] * scale;
                nextOf[other] = next + 1;
            } else {
                mirror = passTo(other, own);
            }
            if (mirror != values[entry] * scale) {
                compare(own, first + other, a.value(entry), mirror, diagonal[row], diagonal[other]);
            }
        }
        for (int entry = end - 1; entry >= middle && !a.owns(a.column(entry)); entry--) {
            send(row, entry, entries, diagonals);
        }
    }

    private void send(int row, int entry, RowMessages entries, RowMessages diagonals) {
        entries.add(matrix.column(entry), /* column= */ matrix.first() + row, matrix.value(entry));
        diagonals.add(matrix.column(entry), /* column= */ matrix.first() + row, diagonal[row]);
    }

    /** Returns a row's entry in an own column. The unmatched ones before that have no mirror image. */
    private double passTo(int row, int column) {
        int first = matrix.first();
        while (unmatched[row] < matrix.rowStart(row + 1)) {
            int other = matrix.column(unmatched[row]);
            if (other > column || !matrix.owns(other)) {
                break;
            }
            double value = matrix.value(unmatched[row]++);
            if (other == column) {
                return value;
            }
            compare(first + row, other, value, 0, diagonal[row], diagonal[other - first]);
        }
        return 0;
    }

    /** Takes an entry that is stored, its mirror image, and the two diagonal entries. */
    private void compare(int row, int column, double value, double mirror, double one, double another) {
        double difference = Math.abs(value - mirror);
        if (difference > tolerance * Math.abs(value)
                && difference > tolerance * Math.abs(mirror)
                && (difference > tolerance * Math.abs(one) || difference > tolerance * Math.abs(another))) {
            note(row, column, value, mirror);
            note(/* row= */ column, /* column= */ row, mirror, value);
        }
    }

    private void note(int row, int column, double value, double mirror) {
        if (value != 0 && (row < found[0] || (row == found[0] && column < found[1]))) {
            System.arraycopy(new double[] {row, column, value, mirror}, 0, found, 0, found.length);
        }
    }

    private static String entry(double row, double column, double value) {
        return "entry (" + Audience.row((long) row) + ", " + Audience.row((long) column) + ") is " + value;
    }
}
