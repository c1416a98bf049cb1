package org.pipekrylov.internal.common.stencil;

import java.util.Arrays;
import java.util.stream.Collectors;
import org.pipekrylov.internal.common.SizeLimits;
import org.pipekrylov.internal.common.Workers;

/** A matrix on a rectangular grid, of which any rows can be made without the others. */
public abstract class GridMatrix {
    /** Compressed rows of the exact size, whose columns ascend. */
    @SuppressWarnings("ArrayRecordComponent")
    public record Rows(int[] start, int[] column, double[] value) {}

    /** Fills in the rows from one up to another, and where each ends. Several threads use it at once. */
    interface Filler {
        void fill(int from, int to, int firstEntry);
    }

    final int nx;
    final int ny;
    final int nz;
    private final String name;
    private final String unit;
    private final int[] sides;

    /** Takes so many of a unit, such as a point, along each of two or three axes. */
    GridMatrix(String name, String unit, int... sides) {
        for (int side : sides) {
            if (side < 1) {
                throw new IllegalArgumentException(name + " needs at least 1 " + unit + " a side, not " + side);
            }
        }
        this.name = name;
        this.unit = unit;
        this.sides = sides;
        nx = sides[0];
        ny = sides[1];
        nz = sides.length > 2 ? sides[2] : 1;
    }

    /** {@return the number of rows} It throws unless each of so many processes can hold an even share of them. */
    public final int sizeOn(int processes) {
        double all = allRows();
        long entries = (long) (allEntries() / processes);
        long rows = (long) (all > SizeLimits.MAX_COUNT ? all : all / processes);
        // Asked first so that the message is not built in vain: a JVM's first concatenation is slow.
        if (!SizeLimits.fits(rows, entries)) {
            String size = Arrays.stream(sides).distinct().count() == 1
                    ? nx + " " + unit + "s a side"
                    : Arrays.stream(sides)
                            .mapToObj(Integer::toString)
                            .collect(Collectors.joining(" x ", "", " " + unit + "s"));
            SizeLimits.require((processes > 1 ? "a process's part of " : "") + name + " with " + size, rows, entries);
        }
        return (int) all;
    }

    /** {@return the rows from one up to another} */
    public final Rows rows(int first, int end, Workers team) {
        long before = entriesBefore(first);
        int entries = Math.toIntExact(entriesBefore(end) - before);
        int[][] indices = new int[2][];
        double[][] values = new double[1][];
        // Whoever makes an array also zeroes it, which takes longer than many workers take to fill it.
        team.pieces(2, piece -> {
            if (piece == 0) {
                values[0] = new double[entries];
            } else {
                indices[0] = new int[end - first + 1];
                indices[1] = new int[entries];
            }
        });
        Rows rows = new Rows(indices[0], indices[1], values[0]);
        Filler filler = filler(rows, first);
        team.ranges(
                end - first,
                (worker, from, to) ->
                        filler.fill(first + from, first + to, (int) (entriesBefore(first + from) - before)));
        return rows;
    }

    /** {@return the unknowns at each point} */
    public int blockSize() {
        return 1;
    }

    /** {@return where some of the points lie along each axis, or no axes if a solver has no use for them} */
    public double[][] coordinates(int firstNode, int endNode, Workers team) {
        return new double[0][];
    }

    /** {@return how many entries the rows before one have} */
    public abstract long entriesBefore(int row);

    /** These two count in doubles, since a product can pass a long. Sizes within the limits are exact. */
    abstract double allRows();

    abstract double allEntries();

    /** Takes the arrays to fill, and the row with which they start. */
    abstract Filler filler(Rows rows, int first);
}
