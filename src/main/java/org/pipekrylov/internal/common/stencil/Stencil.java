package org.pipekrylov.internal.common.stencil;

import java.util.function.Supplier;

/** A matrix that joins each point of a rectangular grid to its neighbours along the axes. */
public final class Stencil extends GridMatrix {

    /** Fills in a point's coefficients in column order: z - 1, y - 1, x - 1, the point itself, x + 1, y + 1, z + 1. */
    private interface Coefficients {
        void at(int x, int y, int z, double[] stencil);
    }

    /** The cell Peclet number of the vortex, at unit speed. */
    private static final double PECLET = 30;

    private final Supplier<Coefficients> coefficients;

    private Stencil(String name, Supplier<Coefficients> coefficients, int... sides) {
        super(name, "point", sides);
        this.coefficients = coefficients;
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

    public static Stencil vortex2d(int nx, int ny) {
        return new Stencil(
                "vortex2d", () -> (x, y, z, stencil) -> vortex(centred(x, nx), centred(y, ny), stencil), nx, ny);
    }

    @Override
    double allRows() {
        return (double) nx * ny * nz;
    }

    @Override
    double allEntries() {
        double all = allRows();
        return 7 * all - 2 * (all / nx + all / ny + all / nz);
    }

    @Override
    public long entriesBefore(int row) {
        int line = row / nx;
        int plane = line / ny;
        long inPlane = row - (long) plane * nx * ny;
        long edgesX = 2L * line + (row % nx > 0 ? 1 : 0);
        long edgesY = 2L * plane * nx + Math.min(inPlane, nx) + Math.max(0, inPlane - (ny - 1L) * nx);
        long edgesZ = Math.min(row, (long) nx * ny) + Math.max(0, row - (nz - 1L) * nx * ny);
        return 7L * row - edgesX - edgesY - edgesZ;
    }

    @Override
    Filler filler(Rows rows, int first) {
        Coefficients source = coefficients.get();
        return (from, to, firstEntry) -> {
            for (int row = from, entry = firstEntry; row < to; ) {
                int lineEnd = Math.min(to, (row / nx + 1) * nx);
                entry = addLine(rows, source, first, row, lineEnd, entry);
                row = lineEnd;
            }
        };
    }

    /** Returns the entry after its last. */
    private int addLine(Rows rows, Coefficients source, int first, int from, int to, int firstEntry) {
        double[] stencil = new double[7];
        int y = from / nx % ny;
        int z = from / nx / ny;
        int k = firstEntry;
        for (int row = from, x = from % nx; row < to; row++, x++) {
            source.at(x, y, z, stencil);
            k = z > 0 ? put(rows, k, row - nx * ny, stencil[0]) : k;
            k = y > 0 ? put(rows, k, row - nx, stencil[1]) : k;
            k = x > 0 ? put(rows, k, row - 1, stencil[2]) : k;
            k = put(rows, k, row, stencil[3]);
            k = x < nx - 1 ? put(rows, k, row + 1, stencil[4]) : k;
            k = y < ny - 1 ? put(rows, k, row + nx, stencil[5]) : k;
            k = z < nz - 1 ? put(rows, k, row + nx * ny, stencil[6]) : k;
            rows.start()[row - first + 1] = k;
        }
        return k;
    }

    private static int put(Rows rows, int k, int column, double coefficient) {
        rows.column()[k] = column;
        rows.value()[k] = coefficient;
        return k + 1;
    }

    /** Returns where one of so many inner points lies between -1 and 1. */
    private static double centred(int point, int points) {
        return (2.0 * point + 1 - points) / (points + 1.0);
    }

    private static void vortex(double x, double y, double[] stencil) {
        double alongX = PECLET * y * (1 - x * x);
        double alongY = -PECLET * x * (1 - y * y);
        stencil[1] = -1 - Math.max(0, alongY);
        stencil[2] = -1 - Math.max(0, alongX);
        stencil[3] = 4 + Math.abs(alongX) + Math.abs(alongY);
        stencil[4] = -1 + Math.min(0, alongX);
        stencil[5] = -1 + Math.min(0, alongY);
    }

    private static Supplier<Coefficients> constant(double lower, double diagonal, double upper) {
        double[] values = {lower, lower, lower, diagonal, upper, upper, upper};
        return () -> (x, y, z, stencil) -> System.arraycopy(values, 0, stencil, 0, values.length);
    }
}
