package org.pipekrylov.internal.solver.matrix;

import java.util.Arrays;
import java.util.Objects;
import org.pipekrylov.internal.common.Audience;
import org.pipekrylov.internal.common.BadInputException;
import org.pipekrylov.internal.common.Workers;

/**
 * What a user has said of a matrix's unknowns, as far as this process holds them.
 *
 * @param blockSize the unknowns at each node, or 0 to leave that to the coordinates or the matrix
 * @param coordinates for each axis, where the nodes lie
 * @param nearNullSpace vectors that the matrix nearly takes to zero
 */
@SuppressWarnings("ArrayRecordComponent")
public record Discretisation(int blockSize, double[][] coordinates, double[][] nearNullSpace) {
    public static final Discretisation UNKNOWN = new Discretisation(0, new double[0][], new double[0][]);

    /** The most unknowns at a node, and the most vectors. Multigrid's set-up grows with the square of either. */
    private static final int MOST = 32;

    private static final int MOST_AXES = 3;

    /** Copying and checking so many takes about as long as starting a worker. */
    private static final int LEAST_VALUES = 1 << 17;

    public Discretisation withBlockSize(int size) {
        if (size < 1 || size > MOST) {
            throw new IllegalArgumentException("the block size must be from 1 to " + MOST + ", not " + size);
        }
        return new Discretisation(size, coordinates, nearNullSpace);
    }

    /** Takes a copy. */
    public Discretisation withCoordinates(double[]... axes) {
        return new Discretisation(
                blockSize, checked(axes, MOST_AXES, "the coordinates", "axis", "axes"), nearNullSpace);
    }

    /** Takes a copy. */
    public Discretisation withNearNullSpace(double[]... vectors) {
        return new Discretisation(
                blockSize, coordinates, checked(vectors, MOST, "the near-null space", "vector", "vectors"));
    }

    /** {@return what the processes of a job must agree on} */
    public String describe() {
        return "block size " + blockSize + ", " + coordinates.length + " axes, " + nearNullSpace.length
                + " near-null vectors";
    }

    public boolean sameAs(Discretisation other) {
        return blockSize == other.blockSize
                && Arrays.deepEquals(coordinates, other.coordinates)
                && Arrays.deepEquals(nearNullSpace, other.nearNullSpace);
    }

    private static double[][] checked(double[][] columns, int most, String name, String one, String several) {
        if (columns.length < 1 || columns.length > most) {
            throw new IllegalArgumentException(
                    name + " must have from 1 to " + most + " " + several + ", not " + columns.length);
        }
        for (double[] column : columns) {
            if (Objects.requireNonNull(column, one).length != columns[0].length) {
                throw new IllegalArgumentException("one " + one + " of " + name + " has length " + columns[0].length
                        + ", and another " + column.length);
            }
        }
        double[][] copies = new double[columns.length][];
        // No rank exists yet. One thread must fill each new array, so a worker takes whole ones.
        int worth = Workers.worthFor((long) columns.length * columns[0].length, LEAST_VALUES);
        try (Workers workers = Workers.of(Math.min(columns.length, worth))) {
            workers.pieces(columns.length, k -> copies[k] = finiteCopy(columns[k], "one " + one + " of " + name));
        }
        return copies;
    }

    private static double[] finiteCopy(double[] column, String name) {
        double[] copy = column.clone();
        for (int row = 0; row < copy.length; row++) {
            if (!Double.isFinite(copy[row])) {
                throw new BadInputException(name + " holds " + copy[row] + " in row " + Audience.row(row));
            }
        }
        return copy;
    }
}
