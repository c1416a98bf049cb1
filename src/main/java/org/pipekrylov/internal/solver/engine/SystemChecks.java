package org.pipekrylov.internal.solver.engine;

import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.pipekrylov.internal.common.Audience;
import org.pipekrylov.internal.common.BadInputException;
import org.pipekrylov.internal.common.Workers;
import org.pipekrylov.internal.solver.matrix.InputMatrix;
import org.pipekrylov.internal.solver.matrix.SymmetryCheck;
import org.pipekrylov.internal.solver.method.Algorithm;
import org.pipekrylov.internal.solver.settings.Settings;
import org.pipekrylov.matrix.SparseMatrix;

/** What a solve needs of the JVM, the matrix and the vectors, and how a fault is told. */
public final class SystemChecks {

    private static final String SAME_PATTERN =
            "an update needs the pattern that the solver was prepared with, stored zeros included, but ";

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

    /** Checks the length of this process's rows of a vector. */
    static void checkLength(String name, double[] vector, InputMatrix input) {
        int rows = input.stored().rows();
        if (!input.isWhole() && vector.length != rows) {
            throw new IllegalArgumentException(name + " has length " + vector.length + " on process "
                    + input.processes().id() + ", which holds " + rows + " rows");
        }
        checkLength(name, vector.length, rows);
    }

    /** Checks that and their entries. A solve needs it only to name a fault that its ranks have found. */
    public static void checkVector(String name, double[] vector, InputMatrix input) {
        checkLength(name, vector, input);
        for (int i = 0; i < vector.length; i++) {
            if (!Double.isFinite(vector[i])) {
                throw new BadInputException(
                        name + " holds " + vector[i] + " in row " + Audience.row(input.first() + i));
            }
        }
    }

    /** Refuses a matrix that is not square, or does not suit the method. A user's own operator is taken on trust. */
    public static void checkMatrix(InputMatrix input, Settings settings) {
        SparseMatrix matrix = input.stored();
        checkSquare("the matrix", input.size(), matrix.columns());
        if (!settings.method().has(Algorithm.Trait.SYMMETRIC)) {
            return;
        }
        String advice = "; try {--method p-bicgstab} or {--method gmres}";
        Optional<String> asymmetry = SymmetryCheck.asymmetry(input, SymmetryCheck.ROUNDING);
        if (asymmetry.isPresent()) {
            throw new BadInputException(
                    settings.method() + " needs a symmetric matrix, but " + asymmetry.get() + advice);
        }
        IntToDoubleFunction diagonal = row -> matrix.get(row, input.first() + row);
        if (settings.method().has(Algorithm.Trait.DEFINITE)
                && input.processes()
                        .any(IntStream.range(0, matrix.rows())
                                .mapToDouble(diagonal)
                                .anyMatch(entry -> entry > 0))) {
            IntStream.range(0, matrix.rows())
                    .filter(row -> diagonal.applyAsDouble(row) < 0)
                    .findFirst()
                    .ifPresent(row -> {
                        throw new BadInputException(
                                settings.method() + " needs a positive or negative definite matrix, but row "
                                        + Audience.row(input.first() + row) + " has " + diagonal.applyAsDouble(row)
                                        + " on the diagonal, where others are positive" + advice);
                    });
        }
    }

    /** Refuses a matrix that has another shape than an earlier one. */
    static void checkShape(SparseMatrix before, SparseMatrix now) {
        if (now.rows() != before.rows() || now.columns() != before.columns()) {
            throw new IllegalArgumentException(SAME_PATTERN + "this is " + now.rows() + " x " + now.columns()
                    + " and that was " + before.rows() + " x " + before.columns());
        }
    }

    /** Refuses one of the same shape that has entries in other places, in one of so many parts of its rows. */
    static void checkPattern(InputMatrix input, SparseMatrix now, int part, int parts) {
        for (int row = Workers.start(now.rows(), part, parts), end = Workers.start(now.rows(), part + 1, parts);
                row < end;
                row++) {
            if (!sameRow(input.stored(), now, row)) {
                throw new BadInputException(SAME_PATTERN + "row " + Audience.row(input.first() + row)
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
