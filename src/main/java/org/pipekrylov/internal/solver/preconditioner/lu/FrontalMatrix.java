package org.pipekrylov.internal.solver.preconditioner.lu;

import java.util.Arrays;
import org.pipekrylov.internal.solver.kernel.PlainLoops;

/**
 * The dense matrix in which one node of the tree is eliminated. Its first rows and columns are <i>fully summed</i>: no
 * later node adds to them, so they may be pivots. One object serves all nodes in turn.
 */
final class FrontalMatrix {
    /** A pivot is at least this share of the largest entry in its row, which bounds the growth of the entries. */
    private static final double THRESHOLD = 0.01;

    /** The matrix is scaled to entries of at most 1. A row below this is what rounding leaves of zero. */
    private static final double VANISHED = 1e-14;

    /** The other rows take so many pivots at a time, whose rows then stay in a core's cache. */
    private static final int PANEL = 32;

    private static final int NONE = -1;

    /** Each row is an array of its own, so that the JIT can tell that a loop over several may use SIMD. */
    double[][] values = {};

    /** By place, the variable of each row and column, and the reverse. */
    final int[] rows;

    final int[] columns;
    final int[] rowPlace;
    final int[] columnPlace;

    int size;
    int summed;
    int pivots;

    /** Over all nodes, the pivots that have vanished and were replaced by 1. */
    int vanished;

    /** For each row, how many pivots it has taken. */
    private final int[] taken;

    private final double[] reciprocals;

    FrontalMatrix(int variables) {
        rows = new int[variables];
        columns = new int[variables];
        rowPlace = new int[variables];
        columnPlace = new int[variables];
        taken = new int[variables];
        reciprocals = new double[variables];
    }

    void append(int row, int column) {
        rows[size] = row;
        columns[size] = column;
        rowPlace[row] = size;
        columnPlace[column] = size++;
    }

    /** Makes it zero, once it has all its rows. */
    void clear() {
        if (size > values.length) {
            int room = Math.min(rows.length, size + size / 4);
            values = new double[0][];
            values = new double[room][room];
        }
        for (int row = 0; row < size; row++) {
            Arrays.fill(values[row], 0, size, 0);
            taken[row] = 0;
        }
        pivots = 0;
    }

    /**
     * Takes all the pivots that are large enough, and moves them to the front. That leaves L with the pivots on its
     * diagonal, a U with ones there, and the Schur complement. What is left of the fully summed rows is <i>delayed</i>
     * to the parent.
     */
    void eliminate() {
        for (int before = NONE; before < pivots; ) {
            before = pivots;
            for (int row = pivots; row < summed; row++) {
                update(row);
                int column = pivotIn(row);
                if (column != NONE) {
                    accept(row, column);
                }
            }
        }
        updateAll();
        // With no border there is nobody to wait for, and only zeros are left.
        while (summed == size && pivots < size) {
            replaceByOne(pivots, pivots);
            accept(pivots, pivots);
        }
    }

    /** {@return the factors of the pivots that it has taken} */
    Factors.Front factors() {
        int length = (int) ((long) pivots * size - (long) pivots * (pivots - 1) / 2);
        double[] lower = new double[length];
        double[] upper = new double[length];
        for (int k = 0, place = 0; k < pivots; place += size - k++) {
            System.arraycopy(values[k], k, upper, place, size - k);
            upper[place] = 1;
            lower[place] = reciprocals[k];
        }
        for (int row = 1; row < size; row++) {
            copyToColumns(row, lower);
        }
        int[] ownRows = Arrays.copyOf(rows, size);
        boolean same = Arrays.equals(rows, 0, size, columns, 0, size);
        return new Factors.Front(pivots, ownRows, same ? ownRows : Arrays.copyOf(columns, size), lower, upper);
    }

    private void copyToColumns(int row, double[] lower) {
        double[] from = values[row];
        for (int k = 0, end = Math.min(row, pivots), place = row; k < end; place += size - ++k) {
            lower[place] = from[k];
        }
    }

    /** The diagonal comes first, since the order was made for it. */
    private int pivotIn(int row) {
        double[] entries = values[row];
        int best = pivots;
        for (int column = pivots + 1; column < summed; column++) {
            best = Math.abs(entries[column]) > Math.abs(entries[best]) ? column : best;
        }
        double largest = Math.abs(entries[best]);
        for (int column = summed; column < size; column++) {
            largest = Math.abs(entries[column]) > largest ? Math.abs(entries[column]) : largest;
        }
        int diagonal = columnPlace[rows[row]];
        boolean open = diagonal >= pivots && diagonal < summed && columns[diagonal] == rows[row];
        if (!(largest > VANISHED)) {
            return open && hasVanished(diagonal) ? replaceByOne(row, diagonal) : NONE;
        }
        int choice = open && Math.abs(entries[diagonal]) >= THRESHOLD * largest ? diagonal : best;
        return Math.abs(entries[choice]) >= THRESHOLD * largest ? choice : NONE;
    }

    private boolean hasVanished(int column) {
        updateAll();
        for (int row = pivots; row < size; row++) {
            if (Math.abs(values[row][column]) > VANISHED) {
                return false;
            }
        }
        return true;
    }

    /** That sets one unknown of a singular system to zero, and drops an equation that the others imply. */
    private int replaceByOne(int row, int column) {
        vanished++;
        Arrays.fill(values[row], pivots, size, 0);
        values[row][column] = 1;
        return column;
    }

    private void accept(int row, int column) {
        double[] pivotRow = values[row];
        values[row] = values[pivots];
        values[pivots] = pivotRow;
        swap(rows, row, pivots);
        swap(taken, row, pivots);
        if (column != pivots) {
            swapColumns(column, pivots);
        }
        reciprocals[pivots] = 1 / pivotRow[pivots];
        PlainLoops.scale(reciprocals[pivots], pivotRow, pivotRow, pivots + 1, size);
        if (++pivots % PANEL == 0) {
            updateAll();
        }
    }

    private void swapColumns(int one, int other) {
        for (int row = 0; row < size; row++) {
            double held = values[row][one];
            values[row][one] = values[row][other];
            values[row][other] = held;
        }
        swap(columns, one, other);
        columnPlace[columns[one]] = one;
        columnPlace[columns[other]] = other;
    }

    private void updateAll() {
        for (int row = pivots; row < size; row++) {
            update(row);
        }
    }

    /** Subtracts the pivots' rows that a row has not yet taken, four at a time. */
    private void update(int row) {
        double[] target = values[row];
        int k = taken[row];
        for (; k + 4 <= pivots; k += 4) {
            double[] u0 = values[k];
            double[] u1 = values[k + 1];
            double[] u2 = values[k + 2];
            double l0 = target[k];
            double l1 = target[k + 1] -= l0 * u0[k + 1];
            double l2 = target[k + 2] -= l0 * u0[k + 2] + l1 * u1[k + 2];
            double l3 = target[k + 3] -= l0 * u0[k + 3] + l1 * u1[k + 3] + l2 * u2[k + 3];
            if (l0 != 0 || l1 != 0 || l2 != 0 || l3 != 0) {
                subtract(target, l0, u0, l1, u1, l2, u2, l3, values[k + 3], k + 4, size);
            }
        }
        for (; k < pivots; k++) {
            if (target[k] != 0) {
                PlainLoops.add(target, -target[k], values[k], target, k + 1, size);
            }
        }
        taken[row] = k;
    }

    private static void subtract(
            double[] target,
            double l0,
            double[] u0,
            double l1,
            double[] u1,
            double l2,
            double[] u2,
            double l3,
            double[] u3,
            int from,
            int to) {
        for (int i = from; i < to; i++) {
            target[i] -= (l0 * u0[i] + l1 * u1[i]) + (l2 * u2[i] + l3 * u3[i]);
        }
    }

    private static void swap(int[] array, int one, int other) {
        int held = array[one];
        array[one] = array[other];
        array[other] = held;
    }
}
