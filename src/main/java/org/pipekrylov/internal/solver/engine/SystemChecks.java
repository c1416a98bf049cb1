package org.pipekrylov.internal.solver.engine;

import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.pipekrylov.internal.common.Audience;
import org.pipekrylov.internal.common.InputException;
import org.pipekrylov.internal.solver.matrix.InputMatrix;
import org.pipekrylov.internal.solver.matrix.SymmetryCheck;
import org.pipekrylov.internal.solver.method.Algorithm;
import org.pipekrylov.internal.solver.settings.Settings;
import org.pipekrylov.matrix.SparseMatrix;

/** What a solve needs of the JVM, the matrix and the vectors, and how a fault is told. */
public final class SystemChecks {

    private SystemChecks() {}

    public static void checkSquare(String name, int rows, int columns) {
        if (rows != columns) {
            throw new IllegalArgumentException(
                    name + " is not square: it has " + rows + " rows and " + columns + " columns");
        }
    }

    /** Checks the length of a whole vector. */
    public static void checkLength(String name, int length, int rows) {
        if (length != rows) {
            throw new IllegalArgumentException(
                    name + " has length " + length + ", but the matrix is " + rows + " x " + rows);
        }
    }

    /** Checks this process's rows of a vector, and returns the exponent of their largest entry. */
    public static int checkVector(String name, double[] vector, InputMatrix share) {
        int rows = share.stored().rows();
        if (!share.isWhole() && vector.length != rows) {
            throw new IllegalArgumentException(name + " has length " + vector.length + " on process "
                    + share.processes().id() + ", which holds " + rows + " rows");
        }
        checkLength(name, vector.length, rows);
        double largest = 0;
        for (int i = 0; i < rows; i++) {
            if (!Double.isFinite(vector[i])) {
                throw new InputException(name + " holds " + vector[i] + " in row " + Audience.row(share.first() + i));
            }
            largest = Math.abs(vector[i]) > largest ? Math.abs(vector[i]) : largest;
        }
        return Math.getExponent(largest);
    }

    /** Refuses a matrix that is not square, or does not suit the method. A user's own operator is taken on trust. */
    public static void checkMatrix(InputMatrix share, Settings setup) {
        SparseMatrix matrix = share.stored();
        checkSquare("the matrix", share.size(), matrix.columns());
        if (!setup.method().has(Algorithm.Trait.SYMMETRIC)) {
            return;
        }
        String advice = "; try {--method p-bicgstab} or {--method gmres}";
        Optional<String> asymmetry = SymmetryCheck.asymmetry(share, SymmetryCheck.ROUNDING);
        if (asymmetry.isPresent()) {
            throw new InputException(setup.method() + " needs a symmetric matrix, but " + asymmetry.get() + advice);
        }
        IntToDoubleFunction diagonal = row -> matrix.get(row, share.first() + row);
        if (setup.method().has(Algorithm.Trait.DEFINITE)
                && share.processes()
                        .any(IntStream.range(0, matrix.rows())
                                .mapToDouble(diagonal)
                                .anyMatch(entry -> entry > 0))) {
            IntStream.range(0, matrix.rows())
                    .filter(row -> diagonal.applyAsDouble(row) < 0)
                    .findFirst()
                    .ifPresent(row -> {
                        throw new InputException(
                                setup.method() + " needs a positive or negative definite matrix, but row "
                                        + Audience.row(share.first() + row) + " has " + diagonal.applyAsDouble(row)
                                        + " on the diagonal, where others are positive" + advice);
                    });
        }
    }

    /** Refuses a matrix that has entries in other places than an earlier one. */
    static void checkPattern(InputMatrix share, SparseMatrix now) {
        SparseMatrix before = share.stored();
        String needs = "an update needs the pattern that the solver was prepared with, stored zeros included, but ";
        if (now.rows() != before.rows() || now.columns() != before.columns()) {
            throw new IllegalArgumentException(needs + "this is " + now.rows() + " x " + now.columns()
                    + " and that was " + before.rows() + " x " + before.columns());
        }
        for (int row = 0; row < now.rows(); row++) {
            if (!sameRow(before, now, row)) {
                throw new InputException(needs + "row " + Audience.row(share.first() + row)
                        + " has entries in other columns; prepare a new solver");
            }
        }
    }

    private static boolean sameRow(SparseMatrix a, SparseMatrix b, int row) {
        int end = a.rowStart(row + 1);
        if (end != b.rowStart(row + 1)) {
            return false;
        }
        int differences = 0;
        for (int entry = a.rowStart(row); entry < end; entry++) {
            differences |= a.column(entry) ^ b.column(entry);
        }
        return differences == 0;
    }
}
