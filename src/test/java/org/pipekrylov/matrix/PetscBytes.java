package org.pipekrylov.matrix;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/** A file as a PETSc with integers and values of so many bytes writes it. Values of 16 are complex. */
public final class PetscBytes {
    public static final int VECTOR = 1_211_214;
    public static final int MATRIX = 1_211_216;
    public static final int INDEX_SET = 1_211_218;

    private final ByteArrayOutputStream out = new ByteArrayOutputStream();
    private final int integerBytes;
    private final int valueBytes;

    public PetscBytes(int integerBytes, int valueBytes) {
        this.integerBytes = integerBytes;
        this.valueBytes = valueBytes;
    }

    /** {@return the double that has the bytes of a single-precision complex number} */
    public static double complex(double real, double imaginary) {
        return ByteBuffer.allocate(8)
                .putFloat((float) real)
                .putFloat((float) imaginary)
                .getDouble(0);
    }

    public PetscBytes integers(long... integers) {
        for (long each : integers) {
            out.write(ByteBuffer.allocate(8).putLong(each).array(), 8 - integerBytes, integerBytes);
        }
        return this;
    }

    public PetscBytes values(double... values) {
        for (double each : values) {
            ByteBuffer bytes = ByteBuffer.allocate(valueBytes);
            out.writeBytes((valueBytes == 4 ? bytes.putFloat((float) each) : bytes.putDouble(each)).array());
        }
        return this;
    }

    public PetscBytes matrix() {
        return matrix(4);
    }

    /** Adds a matrix of three rows, given its first entry. */
    public PetscBytes matrix(double first) {
        return integers(MATRIX, 3, 3, 6, 2, 2, 2, 0, 1, 1, 2, 0, 2).values(first, -1, 3, 0.5, -2, 5);
    }

    /** Adds any matrix, with a function of each value in its place. */
    public PetscBytes matrix(SparseMatrix a, DoubleUnaryOperator stored) {
        integers(MATRIX, a.rows(), a.columns(), a.entries());
        IntStream.range(0, a.rows()).forEach(row -> integers(a.rowStart(row + 1) - a.rowStart(row)));
        IntStream.range(0, a.entries()).forEach(entry -> integers(a.column(entry)));
        return values(IntStream.range(0, a.entries())
                .mapToDouble(a::value)
                .map(stored)
                .toArray());
    }

    public PetscBytes vector(double... values) {
        return integers(VECTOR, values.length).values(values);
    }

    public byte[] all() {
        return out.toByteArray();
    }
}
