package org.pipekrylov.internal.engine;

import java.util.Optional;
import org.agrona.BitUtil;
import org.pipekrylov.internal.method.Algorithm;
import org.pipekrylov.matrix.SparseMatrix;

/** What a solve needs of the JVM, the matrix and the vectors, checked before any thread starts. */
public final class Requirements {
    /** Mirrored entries may differ by this share, as when they were assembled in different orders. */
    private static final double ASYMMETRY = 1e-12;

    private Requirements() {}

    /** {@return the first entry, by rows, that differs from its mirror image by more than a share of the larger} */
    public static Optional<String> asymmetry(SparseMatrix matrix, double share) {
        for (int row = 0; row < matrix.rows(); row++) {
            for (int entry = matrix.rowStart(row); entry < matrix.rowStart(row + 1); entry++) {
                int column = matrix.column(entry);
                double value = matrix.value(entry);
                double mirror = matrix.get(/* row= */ column, /* column= */ row);
                if (Math.abs(value - mirror) > share * Math.max(Math.abs(value), Math.abs(mirror))) {
                    return Optional.of("entry (" + (row + 1) + ", " + (column + 1) + ") is " + value + " and entry ("
                            + (column + 1) + ", " + (row + 1) + ") is " + mirror);
                }
            }
        }
        return Optional.empty();
    }

    public static void checkSquare(String name, SparseMatrix matrix) {
        if (matrix.rows() != matrix.columns()) {
            throw new IllegalArgumentException(
                    name + " is not square: it has " + matrix.rows() + " rows and " + matrix.columns() + " columns");
        }
    }

    /** Checks a vector's length and values, and returns the exponent of its largest entry. */
    public static int checkVector(String name, double[] vector, int rows) {
        if (vector.length != rows) {
            throw new IllegalArgumentException(
                    name + " has length " + vector.length + ", but the matrix is " + rows + " x " + rows);
        }
        double largest = 0;
        for (int i = 0; i < rows; i++) {
            if (!Double.isFinite(vector[i])) {
                throw new IllegalArgumentException(name + " holds " + vector[i] + " in row " + (i + 1));
            }
            largest = Math.max(largest, Math.abs(vector[i]));
        }
        return Math.getExponent(largest);
    }

    static void checkJvm() {
        Module agrona = BitUtil.class.getModule();
        if (!Object.class.getModule().isExported("jdk.internal.misc", agrona)) {
            throw new MissingJvmOptionException(
                    "--add-opens java.base/jdk.internal.misc=" + (agrona.isNamed() ? agrona.getName() : "ALL-UNNAMED"));
        }
    }

    public static void checkMatrix(SparseMatrix matrix, Setup setup) {
        checkSquare("the matrix", matrix);
        if (!setup.spec().has(Algorithm.Trait.SYMMETRIC)) {
            return;
        }
        String advice = "; try p-bicgstab or gmres";
        Optional<String> asymmetry = asymmetry(matrix, ASYMMETRY);
        if (asymmetry.isPresent()) {
            throw new IllegalArgumentException(
                    setup.method() + " needs a symmetric matrix, but " + asymmetry.get() + advice);
        }
        for (int row = 0; row < matrix.rows() && setup.spec().has(Algorithm.Trait.DEFINITE); row++) {
            if (matrix.get(row, row) < 0) {
                throw new IllegalArgumentException(setup.method() + " needs a positive definite matrix, but row "
                        + (row + 1) + " has " + matrix.get(row, row) + " on the diagonal" + advice);
            }
        }
    }
}
