package org.pipekrylov.internal.engine;

import java.util.Optional;
import org.agrona.BitUtil;
import org.pipekrylov.internal.method.Algorithm;
import org.pipekrylov.internal.partition.Share;
import org.pipekrylov.matrix.SparseMatrix;

/** What a solve needs of the JVM, the matrix and the vectors, and how a fault is told. */
public final class Requirements {

    private Requirements() {}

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
    public static int checkVector(String name, double[] vector, Share share) {
        int rows = share.rows().rows();
        if (share.processes().size() > 1 && vector.length != rows) {
            throw new IllegalArgumentException(name + " has length " + vector.length + " on process "
                    + share.processes().id() + ", which holds " + rows + " rows");
        }
        checkLength(name, vector.length, rows);
        double largest = 0;
        for (int i = 0; i < rows; i++) {
            if (!Double.isFinite(vector[i])) {
                throw new IllegalArgumentException(name + " holds " + vector[i] + " in row " + (share.first() + i + 1));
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

    public static void checkMatrix(Share share, Setup setup) {
        SparseMatrix matrix = share.rows();
        checkSquare("the matrix", share.size(), matrix.columns());
        if (!setup.spec().has(Algorithm.Trait.SYMMETRIC)) {
            return;
        }
        String advice = "; try p-bicgstab or gmres";
        Optional<String> asymmetry = Mirror.asymmetry(share, Mirror.ROUNDING);
        if (asymmetry.isPresent()) {
            throw new IllegalArgumentException(
                    setup.method() + " needs a symmetric matrix, but " + asymmetry.get() + advice);
        }
        for (int row = 0; row < matrix.rows() && setup.spec().has(Algorithm.Trait.DEFINITE); row++) {
            double diagonal = matrix.get(row, share.first() + row);
            if (diagonal < 0) {
                throw new IllegalArgumentException(setup.method() + " needs a positive definite matrix, but row "
                        + (share.first() + row + 1) + " has " + diagonal + " on the diagonal" + advice);
            }
        }
    }
}
