package org.pipekrylov.internal.engine;

import java.util.Comparator;
import java.util.Optional;
import org.agrona.BitUtil;
import org.pipekrylov.internal.fabric.Parcel;
import org.pipekrylov.internal.method.Algorithm;
import org.pipekrylov.internal.partition.Mail;
import org.pipekrylov.internal.partition.Share;
import org.pipekrylov.matrix.SparseMatrix;

/** What a solve needs of the JVM, the matrix and the vectors, checked before any thread starts. */
public final class Requirements {
    /** Mirrored entries may differ by this share, as when they were assembled in different orders. */
    private static final double ASYMMETRY = 1e-12;

    private Requirements() {}

    /** {@return the first entry, by rows, that differs from its mirror image by more than a share of the larger} */
    public static Optional<String> asymmetry(Share share, double tolerance) {
        SparseMatrix matrix = share.rows();
        int first = share.first();
        // The row, column, value and mirror image of the first such entry so far.
        double[] found = {Double.POSITIVE_INFINITY, 0, 0, 0};
        Mail.Reader compare = (row, column, mirror) -> {
            double value = matrix.get(row - first, column);
            if (Math.abs(value - mirror) > tolerance * Math.max(Math.abs(value), Math.abs(mirror))
                    && (column < found[0] || (column == found[0] && row < found[1]))) {
                System.arraycopy(new double[] {column, row, mirror, value}, 0, found, 0, found.length);
            }
        };
        Mail mail = new Mail(share.blocks());
        Mail.Reader post = mail::add;
        for (int row = first; row < first + matrix.rows() && row <= found[0]; row++) {
            for (int entry = matrix.rowStart(row - first); entry < matrix.rowStart(row - first + 1); entry++) {
                (share.holds(matrix.column(entry)) ? compare : post)
                        .entry(/* row= */ matrix.column(entry), /* column= */ row, matrix.value(entry));
            }
        }
        Mail.read(share.processes().exchange(mail.parcels()).values(), compare);
        return share.processes().gather(Parcel.ofDoubles(found)).stream()
                .map(Parcel::doubles)
                .filter(each -> Double.isFinite(each[0]))
                .min(Comparator.<double[]>comparingDouble(each -> each[0]).thenComparingDouble(each -> each[1]))
                .map(each -> "entry (" + (long) (each[0] + 1) + ", " + (long) (each[1] + 1) + ") is " + each[2]
                        + " and entry (" + (long) (each[1] + 1) + ", " + (long) (each[0] + 1) + ") is " + each[3]);
    }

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
        Optional<String> asymmetry = asymmetry(share, ASYMMETRY);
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
