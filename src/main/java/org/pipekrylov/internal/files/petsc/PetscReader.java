package org.pipekrylov.internal.files.petsc;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.pipekrylov.internal.common.SizeLimits;
import org.pipekrylov.internal.files.text.BadContentException;
import org.pipekrylov.internal.files.text.ReadRequest;
import org.pipekrylov.internal.files.text.ReadTarget;
import org.pipekrylov.internal.files.text.Triplets;

/**
 * Reads a PETSc binary file, which is a row of objects. Of those it keeps the first matrix and the first run of
 * vectors. It goes on to the end, so that it notices a damaged file, and can say what it has passed over.
 */
public final class PetscReader {
    private static final int VECTOR = 1_211_214;
    private static final int MATRIX = 1_211_216;
    private static final int INDEX_SET = 1_211_218;

    /** In the place of the count of entries, this says that all are listed, row by row. */
    private static final int DENSE = -1;

    /** An entry's column and value as read, then as a triplet, and then in compressed rows. */
    private static final int BYTES_PER_ENTRY = 12 + 16 + 12;

    private final PetscInput in;
    private final String name;
    private final List<PetscMatrix> blocks = new ArrayList<>();
    private @Nullable PetscMatrix matrix;
    private boolean runEnded;
    private boolean vectorsFirst;
    private boolean paired = true;
    private int otherMatrices;
    private int otherVectors;
    private boolean unknownObject;

    /** Reads a stream that begins with a class id. Unless its values are known to be real, they must look so. */
    public PetscReader(InputStream source, String name, boolean real) throws IOException {
        this.in = new PetscInput(source, name);
        this.name = name;
        try {
            readObjects();
        } catch (EOFException e) {
            throw in.damaged("it is cut short; copy it again");
        }
        if (!real) {
            in.requireReal();
        }
    }

    public PetscVectors vectors() {
        return new PetscVectors(name, blocks, paired);
    }

    public Triplets take(ReadRequest request) throws BadContentException {
        ReadTarget target = request.target();
        notePassedOver(request);
        if (target == ReadTarget.GUESSES && matrix != null && !blocks.isEmpty()) {
            return vectors().firstGuess(request.sink());
        } else if (target != ReadTarget.MATRIX && !blocks.isEmpty()) {
            return target.several()
                    ? vectors().all(request.sink())
                    : vectors().rightHandSide(request.sink()).keepFirstColumn();
        } else if (matrix == null) {
            throw new BadContentException(
                    name,
                    blocks.isEmpty()
                            ? "this PETSc file holds no matrix or vector"
                            : "this PETSc file holds a vector, not a matrix");
        } else if (target != ReadTarget.MATRIX
                && matrix.columns() > 1
                && (matrix.rows() <= matrix.columns() || !target.several())) {
            throw new BadContentException(
                    name,
                    "this PETSc file holds a " + matrix.rows() + " x " + matrix.columns() + " matrix, and no vector");
        }
        int entries = matrix.entries();
        return matrix.addTo(new Triplets(matrix.rows(), matrix.columns(), entries, entries, request.sink()), 0, name);
    }

    private void notePassedOver(ReadRequest request) {
        if (otherMatrices > 0) {
            request.notice(name + " holds " + (otherMatrices + 1) + " matrices. Only the first is read"
                    + (paired && !blocks.isEmpty() ? ", with the vectors that follow it directly." : "."));
        } else if (otherVectors > 0) {
            request.notice(name + " goes on with vectors of other sizes. From there on it is not used.");
        }
        if (unknownObject) {
            request.notice(
                    name + " holds an object that is no matrix, vector or index set. From there on it is not read.");
        }
    }

    private void readObjects() throws IOException {
        while (!unknownObject && !in.hasEnded()) {
            long kind = in.classId();
            if (kind == VECTOR) {
                addBlock(readVector());
            } else if (kind == MATRIX) {
                addMatrix(readMatrix());
            } else if (kind == INDEX_SET) {
                for (int left = size("the length of an index set"); left > 0; left--) {
                    in.integer();
                }
            } else {
                // Only PETSc knows how long its other objects are.
                unknownObject = true;
            }
        }
    }

    /** A program that solves again with the same matrix saves it again, which leaves no doubt about a vector. */
    private void addMatrix(PetscMatrix next) {
        if (matrix == null) {
            matrix = next;
            vectorsFirst = !blocks.isEmpty();
        } else if (next.isFull() && next.rows() == matrix.columns() && next.columns() != next.rows()) {
            addBlock(next);
        } else if (!next.sameAs(matrix)) {
            otherMatrices++;
            runEnded |= !blocks.isEmpty();
            paired &= runEnded && !vectorsFirst;
        }
    }

    private void addBlock(PetscMatrix next) {
        paired &= !vectorsFirst;
        runEnded |= !blocks.isEmpty()
                && (blocks.get(0).rows() != next.rows() || blocks.get(0).columns() != next.columns());
        if (runEnded) {
            otherVectors++;
        } else {
            blocks.add(next);
        }
    }

    private PetscMatrix readVector() throws IOException {
        int length = size("the length of a vector");
        requireRoom("a vector of length " + length, length, length);
        return new PetscMatrix(length, 1, null, null, in.values(length, null));
    }

    private PetscMatrix readMatrix() throws IOException {
        int rows = size("the number of rows");
        int columns = size("the number of columns");
        long stated = in.integer();
        long entries = stated == DENSE ? (long) rows * columns : stated;
        if (entries < 0) {
            throw in.damaged("the number of entries is " + entries);
        }
        requireRoom("a " + rows + " x " + columns + " matrix with " + entries + " entries", rows, entries);
        if (stated == DENSE) {
            return new PetscMatrix(rows, columns, null, null, in.values((int) entries, null));
        }
        int[] rowLengths = in.integers(rows, entries, "the length of a row");
        long total = Arrays.stream(rowLengths).asLongStream().sum();
        if (total != entries) {
            throw in.damaged("its rows have " + total + " entries, but its header says " + entries);
        }
        int[] column = in.integers((int) entries, columns - 1, "a column's index");
        return new PetscMatrix(rows, columns, rowLengths, column, in.values((int) entries, rowLengths));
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
}
