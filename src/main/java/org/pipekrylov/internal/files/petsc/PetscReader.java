package org.pipekrylov.internal.files.petsc;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.pipekrylov.internal.common.SizeLimits;
import org.pipekrylov.internal.files.text.BadContentException;
import org.pipekrylov.internal.files.text.EntrySink;
import org.pipekrylov.internal.files.text.ReadTarget;
import org.pipekrylov.internal.files.text.Triplets;

/**
 * Reads a PETSc binary file, which is a row of objects. Of those it takes the first matrix, and the first vector with
 * all that follow it directly and have its length. It goes on to the end, so that a damaged file is noticed.
 */
public final class PetscReader {
    private static final int VECTOR = 1_211_214;
    private static final int MATRIX = 1_211_216;
    private static final int INDEX_SET = 1_211_218;

    /** In the place of the count of entries, this says that all are listed, row by row. */
    private static final int DENSE = -1;

    /** An entry's column and value as read, then as a triplet, and then in compressed rows. */
    private static final int BYTES_PER_ENTRY = 12 + 16 + 12;

    /** A dense matrix has neither lengths nor columns. */
    @SuppressWarnings("ArrayRecordComponent")
    private record Matrix(
            int rows, int columns, int @Nullable [] rowLengths, int @Nullable [] column, IntToDoubleFunction value) {}

    private final PetscInput in;
    private final String name;
    private final List<double[]> vectors = new ArrayList<>();
    private @Nullable Matrix matrix;

    /** Reads a stream that begins with a class id. */
    public PetscReader(InputStream source, String name) throws IOException {
        this.in = new PetscInput(source, name);
        this.name = name;
        try {
            readObjects();
        } catch (EOFException e) {
            throw in.damaged("it is cut short; copy it again");
        }
    }

    /** {@return how many vectors go with its matrix, or 0 if it has none} */
    public int vectorsOfMatrix() {
        return matrix == null ? 0 : vectors.size();
    }

    public Triplets take(ReadTarget target, @Nullable EntrySink sink) throws BadContentException {
        if (target != ReadTarget.MATRIX && !vectors.isEmpty()) {
            int count = target.several() ? vectors.size() : 1;
            int rows = vectors.get(0).length;
            SizeLimits.require("the vectors of " + name, rows, (long) rows * count);
            return entries(new Matrix(rows, count, null, null, at -> vectors.get(at % count)[at / count]), sink);
        } else if (matrix == null) {
            throw new BadContentException(
                    name,
                    vectors.isEmpty()
                            ? "this PETSc file holds no matrix or vector"
                            : "this PETSc file holds a vector, not a matrix");
        } else if (target != ReadTarget.MATRIX
                && matrix.columns > 1
                && (matrix.rows <= matrix.columns || !target.several())) {
            throw new BadContentException(
                    name, "this PETSc file holds a " + matrix.rows + " x " + matrix.columns + " matrix, and no vector");
        }
        return entries(matrix, sink);
    }

    private void readObjects() throws IOException {
        boolean moreVectors = true;
        while (!in.hasEnded()) {
            long kind = in.classId();
            if (kind == VECTOR) {
                double[] vector = readVector();
                moreVectors &= vectors.isEmpty() || vectors.get(0).length == vector.length;
                if (moreVectors) {
                    vectors.add(vector);
                }
                continue;
            } else if (kind == MATRIX) {
                Matrix next = readMatrix();
                matrix = matrix == null ? next : matrix;
            } else if (kind == INDEX_SET) {
                for (int left = size("the length of an index set"); left > 0; left--) {
                    in.integer();
                }
            } else {
                // Only PETSc knows how long its other objects are.
                return;
            }
            moreVectors &= vectors.isEmpty();
        }
    }

    private double[] readVector() throws IOException {
        int length = size("the length of a vector");
        requireRoom("a vector of length " + length, length, length);
        return IntStream.range(0, length).mapToDouble(in.values(length)).toArray();
    }

    private Matrix readMatrix() throws IOException {
        int rows = size("the number of rows");
        int columns = size("the number of columns");
        long stated = in.integer();
        long entries = stated == DENSE ? (long) rows * columns : stated;
        if (entries < 0) {
            throw in.damaged("the number of entries is " + entries);
        }
        requireRoom("a " + rows + " x " + columns + " matrix with " + entries + " entries", rows, entries);
        if (stated == DENSE) {
            return new Matrix(rows, columns, null, null, in.values((int) entries));
        }
        int[] rowLengths = in.integers(rows, entries, "the length of a row");
        long total = Arrays.stream(rowLengths).asLongStream().sum();
        if (total != entries) {
            throw in.damaged("its rows have " + total + " entries, but its header says " + entries);
        }
        int[] column = in.integers((int) entries, columns - 1, "a column's index");
        return new Matrix(rows, columns, rowLengths, column, in.values((int) entries));
    }

    private int size(String what) throws IOException {
        long size = in.integer();
        if (size < 0 || size > SizeLimits.MAX_COUNT) {
            throw in.damaged(what + " is " + size + ", but must be from 0 to " + SizeLimits.MAX_COUNT);
        }
        return (int) size;
    }

    private void requireRoom(String what, long rows, long entries) throws BadContentException {
        Optional<String> obstacle = SizeLimits.obstacle(entries, Long.BYTES * rows + BYTES_PER_ENTRY * entries);
        if (obstacle.isPresent()) {
            throw new BadContentException(
                    name, what + " " + obstacle.get() + "check that this PETSc file is not damaged");
        }
    }

    /** A dense table's zeros are no entries, but -0.0 is, so that vectors read back exactly. */
    private Triplets entries(Matrix table, @Nullable EntrySink sink) throws BadContentException {
        int most = table.column == null ? table.rows * table.columns : table.column.length;
        Triplets triplets = new Triplets(table.rows, table.columns, most, most, sink);
        for (int row = 0, entry = 0; row < table.rows; row++) {
            for (int k = 0; k < (table.rowLengths == null ? table.columns : table.rowLengths[row]); k++, entry++) {
                int column = table.column == null ? k : table.column[entry];
                double value = table.value.applyAsDouble(entry);
                if (!Double.isFinite(value)) {
                    throw new BadContentException(
                            name,
                            "the value in row " + (row + 1) + ", column " + (column + 1) + " is " + value
                                    + ", but must be finite");
                } else if (table.column != null || Double.doubleToRawLongBits(value) != 0) {
                    triplets.add(row, column, value);
                }
            }
        }
        return triplets;
    }
}
