package org.pipekrylov.internal.common.stencil;

import java.util.Arrays;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.pipekrylov.internal.common.SizeLimits;

/** A matrix that joins each point of a rectangular grid to its neighbours along the axes. */
public final class Stencil {
    /** Compressed rows of the exact size, whose columns ascend. */
    @SuppressWarnings("ArrayRecordComponent")
    public record Rows(int[] start, int[] column, double[] value) {}

    /** Fills in a point's coefficients in column order: z - 1, y - 1, x - 1, the point itself, x + 1, y + 1, z + 1. */
    private interface Coefficients {
        void at(int x, int y, int z, double[] stencil);
    }

    private final String name;
    private final int[] sides;
    private final int nx;
    private final int ny;
    private final int nz;
    private final Supplier<Coefficients> coefficients;

    private Stencil(String name, Supplier<Coefficients> coefficients, int... sides) {
        for (int side : sides) {
            if (side < 1) {
                throw new IllegalArgumentException(name + " needs at least 1 point a side, not " + side);
            }
        }
        this.name = name;
        this.sides = sides;
        this.coefficients = coefficients;
        nx = sides[0];
        ny = sides[1];
        nz = sides.length > 2 ? sides[2] : 1;
    }

    public static Stencil ptp1(int nx, int ny) {
        return new Stencil("ptp1", constant(-1, 4, -0.999), nx, ny);
    }

    public static Stencil ptp2(int nx, int ny) {
        return new Stencil("ptp2", constant(-1, 1, -1), nx, ny);
    }

    public static Stencil poisson2d(int nx, int ny) {
        return new Stencil("poisson2d", constant(-1, 4, -1), nx, ny);
    }

    public static Stencil poisson3d(int nx, int ny, int nz) {
        return new Stencil("poisson3d", constant(-1, 6, -1), nx, ny, nz);
    }

    public static Stencil convdiff3d(int nx, int ny, int nz) {
        return new Stencil(
                "convdiff3d", () -> new ConvectionDiffusion(Math.max(nx, Math.max(ny, nz)))::stencil, nx, ny, nz);
    }

    /** {@return the number of rows} It throws unless each of so many processes can hold an even share of them. */
    public int sizeOn(int processes) {
        // In doubles, since the product can pass a long. Sizes within the limits are exact.
        double all = (double) nx * ny * nz;
        long entries = (long) ((7 * all - 2 * (all / nx + all / ny + all / nz)) / processes);
        long rows = (long) (all > SizeLimits.MAX_COUNT ? all : all / processes);
        // Asked first so that the message is not built in vain: a JVM's first concatenation is slow.
        if (!SizeLimits.fits(rows, entries)) {
            String size = Arrays.stream(sides).distinct().count() == 1
                    ? nx + " points a side"
                    : Arrays.stream(sides)
                            .mapToObj(Integer::toString)
                            .collect(Collectors.joining(" x ", "", " points"));
            SizeLimits.require((processes > 1 ? "a process's part of " : "") + name + " with " + size, rows, entries);
        }
        return (int) all;
    }

    /** {@return how many entries the rows before one have} */
    public long entriesBefore(int row) {
        int line = row / nx;
        int plane = line / ny;
        long inPlane = row - (long) plane * nx * ny;
        long edgesX = 2L * line + (row % nx > 0 ? 1 : 0);
        long edgesY = 2L * plane * nx + Math.min(inPlane, nx) + Math.max(0, inPlane - (ny - 1L) * nx);
        long edgesZ = Math.min(row, (long) nx * ny) + Math.max(0, row - (nz - 1L) * nx * ny);
        return 7L * row - edgesX - edgesY - edgesZ;
    }

    public Rows rows(int first, int end) {
        int entries = Math.toIntExact(entriesBefore(end) - entriesBefore(first));
        Rows rows = new Rows(new int[end - first + 1], new int[entries], new double[entries]);
        Coefficients source = coefficients.get();
        for (int row = first; row < end; ) {
            int lineEnd = Math.min(end, (row / nx + 1) * nx);
            addLine(rows, source, first, row, lineEnd);
            row = lineEnd;
        }
        return rows;
    }

    private void addLine(Rows rows, Coefficients source, int first, int from, int to) {
        double[] stencil = new double[7];
        int y = from / nx % ny;
        int z = from / nx / ny;
        int k = rows.start[from - first];
        for (int row = from, x = from % nx; row < to; row++, x++) {
            source.at(x, y, z, stencil);
            k = z > 0 ? put(rows, k, row - nx * ny, stencil[0]) : k;
            k = y > 0 ? put(rows, k, row - nx, stencil[1]) : k;
            k = x > 0 ? put(rows, k, row - 1, stencil[2]) : k;
            k = put(rows, k, row, stencil[3]);
            k = x < nx - 1 ? put(rows, k, row + 1, stencil[4]) : k;
            k = y < ny - 1 ? put(rows, k, row + nx, stencil[5]) : k;
            k = z < nz - 1 ? put(rows, k, row + nx * ny, stencil[6]) : k;
            rows.start[row - first + 1] = k;
        }
    }

    private static int put(Rows rows, int k, int column, double coefficient) {
        rows.column[k] = column;
        rows.value[k] = coefficient;
        return k + 1;
    }

    private static Supplier<Coefficients> constant(double lower, double diagonal, double upper) {
        double[] values = {lower, lower, lower, diagonal, upper, upper, upper};
        return () -> (x, y, z, stencil) -> System.arraycopy(values, 0, stencil, 0, values.length);
    }
}
