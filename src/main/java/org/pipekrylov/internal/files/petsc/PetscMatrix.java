package org.pipekrylov.internal.files.petsc;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.pipekrylov.internal.files.text.BadContentException;
import org.pipekrylov.internal.files.text.Triplets;

/** An object of a PETSc file that holds values. A dense one has neither lengths nor columns, and a vector is one. */
@SuppressWarnings("ArrayRecordComponent")
record PetscMatrix(
        int rows, int columns, int @Nullable [] rowLengths, int @Nullable [] column, IntToDoubleFunction value) {
    int entries() {
        return column == null ? rows * columns : column.length;
    }

    /** {@return whether every position is stored} That is how PETSc writes a dense matrix, unless told otherwise. */
    boolean isFull() {
        return entries() == (long) rows * columns;
    }

    boolean sameAs(PetscMatrix other) {
        return rows == other.rows
                && columns == other.columns
                && Arrays.equals(rowLengths, other.rowLengths)
                && Arrays.equals(column, other.column)
                && IntStream.range(0, entries()).allMatch(k -> value.applyAsDouble(k) == other.value.applyAsDouble(k));
    }

    /** Adds the entries to others, so many columns to the right. An error calls the file by a name. */
    Triplets addTo(Triplets triplets, int offset, String name) throws BadContentException {
        for (int i = 0, entry = 0; i < rows; i++) {
            for (int k = 0; k < (rowLengths == null ? columns : rowLengths[i]); k++, entry++) {
                int j = offset + (column == null ? k : column[entry]);
                double number = value.applyAsDouble(entry);
                if (!Double.isFinite(number)) {
                    throw new BadContentException(
                            name,
                            "the value in row " + (i + 1) + ", column " + (j + 1) + " is " + number
                                    + ", but must be finite");
                } else if (column == null) {
                    triplets.addDense(i, j, number);
                } else {
                    triplets.add(i, j, number);
                }
            }
        }
        return triplets;
    }
}
