package org.pipekrylov.matrix;

import java.util.Arrays;
import java.util.stream.Collectors;
import org.pipekrylov.internal.io.Limits;

/**
 * Test problems on rectangular grids with Dirichlet boundaries. Points are numbered along x first, then y, then z.
 * Every method throws {@link IllegalArgumentException} if a side is below 1, or so long that the matrix would pass
 * the range of an {@code int} or the heap.
 */
public final class Generators {
    private Generators() {}

    /**
     * {@return Cools and Vanroose's first parallel test problem, which is slightly unsymmetric} Row i has 4 on the
     * diagonal, -1 in columns i - n and i - 1, and -0.999 in columns i + 1 and i + n.
     *
     * @param n grid points a side, for n^2 rows
     */
    public static SparseMatrix ptp1(int n) {
        return ptp1(n, n);
    }

    /**
     * {@return {@link #ptp1(int)} on a grid with unequal sides}
     *
     * @param nx grid points along x
     * @param ny grid points along y
     */
    public static SparseMatrix ptp1(int nx, int ny) {
        return new Grid("ptp1", nx, ny).constant(-1, 4, -0.999);
    }

    /**
     * {@return Cools and Vanroose's second parallel test problem, which is symmetric and indefinite} It has 1 on the
     * diagonal and -1 for each of four neighbours.
     *
     * @param n grid points a side, for n^2 rows
     */
    public static SparseMatrix ptp2(int n) {
        return ptp2(n, n);
    }

    /**
     * {@return {@link #ptp2(int)} on a grid with unequal sides}
     *
     * @param nx grid points along x
     * @param ny grid points along y
     */
    public static SparseMatrix ptp2(int nx, int ny) {
        return new Grid("ptp2", nx, ny).constant(-1, 1, -1);
    }

    /**
     * {@return the 5-point Laplacian, which is symmetric positive definite} It has 4 on the diagonal and -1 for each
     * neighbour.
     *
     * @param n grid points a side, for n^2 rows
     */
    public static SparseMatrix poisson2d(int n) {
        return poisson2d(n, n);
    }

    /**
     * {@return {@link #poisson2d(int)} on a grid with unequal sides}
     *
     * @param nx grid points along x
     * @param ny grid points along y
     */
    public static SparseMatrix poisson2d(int nx, int ny) {
        return new Grid("poisson2d", nx, ny).constant(-1, 4, -1);
    }

    /**
     * {@return the 7-point Laplacian, which is symmetric positive definite} It has 6 on the diagonal and -1 for each
     * neighbour.
     *
     * @param n grid points a side, for n^3 rows
     */
    public static SparseMatrix poisson3d(int n) {
        return poisson3d(n, n, n);
    }

    /**
     * {@return {@link #poisson3d(int)} on a grid with unequal sides}
     *
     * @param nx grid points along x
     * @param ny grid points along y
     * @param nz grid points along z
     */
    public static SparseMatrix poisson3d(int nx, int ny, int nz) {
        return new Grid("poisson3d", nx, ny, nz).constant(-1, 6, -1);
    }

    /**
     * {@return an unsymmetric 7-point convection-diffusion operator whose values do not repeat} It is -div(k grad u) +
     * v . grad u on the unit cube, times the square of the grid spacing, with smoothly varying k and v. Convection is
     * upwinded, which makes it a diagonally dominant M-matrix at every size.
     *
     * @param n grid points a side, for n^3 rows
     */
    public static SparseMatrix convdiff3d(int n) {
        return convdiff3d(n, n, n);
    }

    /**
     * {@return {@link #convdiff3d(int)} on a grid with unequal sides} The cells stay cubes, and the longest side has
     * length 1.
     *
     * @param nx grid points along x
     * @param ny grid points along y
     * @param nz grid points along z
     */
    public static SparseMatrix convdiff3d(int nx, int ny, int nz) {
        Grid grid = new Grid("convdiff3d", nx, ny, nz);
        ConvectionDiffusion operator = new ConvectionDiffusion(Math.max(nx, Math.max(ny, nz)));
        double[] stencil = new double[7];
        for (int z = 0; z < nz; z++) {
            for (int y = 0; y < ny; y++) {
                for (int x = 0; x < nx; x++) {
                    operator.stencil(x, y, z, stencil);
                    grid.addRow(x, y, z, stencil);
                }
            }
        }
        return grid.matrix();
    }

    /** Compressed rows of the exact size, filled one grid point after another. */
    private static final class Grid {
        private final int nx;
        private final int ny;
        private final int nz;
        private final int[] rowStart;
        private final int[] column;
        private final double[] value;
        private int row;

        Grid(String name, int... sides) {
            for (int side : sides) {
                if (side < 1) {
                    throw new IllegalArgumentException(name + " needs at least 1 point a side, not " + side);
                }
            }
            nx = sides[0];
            ny = sides[1];
            nz = sides.length > 2 ? sides[2] : 1;
            // In doubles, since the product can pass a long. Sizes within the limits are exact.
            double rows = (double) nx * ny * nz;
            double entries = 7 * rows - 2 * (rows / nx + rows / ny + rows / nz);
            // Asked first so that the message is not built in vain: a JVM's first concatenation is slow.
            if (!Limits.fits((long) rows, (long) entries)) {
                String size = Arrays.stream(sides).distinct().count() == 1
                        ? nx + " points a side"
                        : Arrays.stream(sides)
                                .mapToObj(Integer::toString)
                                .collect(Collectors.joining(" x ", "", " points"));
                Limits.require(name + " with " + size, (long) rows, (long) entries);
            }
            rowStart = new int[(int) rows + 1];
            column = new int[(int) entries];
            value = new double[(int) entries];
        }

        SparseMatrix constant(double lower, double diagonal, double upper) {
            double[] stencil = {lower, lower, lower, diagonal, upper, upper, upper};
            for (int z = 0; z < nz; z++) {
                for (int y = 0; y < ny; y++) {
                    addLine(y, z, stencil);
                }
            }
            return matrix();
        }

        private void addLine(int y, int z, double[] stencil) {
            for (int x = 0; x < nx; x++) {
                addRow(x, y, z, stencil);
            }
        }

        /** The stencil is in column order: z - 1, y - 1, x - 1, the point itself, x + 1, y + 1, z + 1. */
        void addRow(int x, int y, int z, double[] stencil) {
            int k = rowStart[row];
            k = z > 0 ? put(k, row - nx * ny, stencil[0]) : k;
            k = y > 0 ? put(k, row - nx, stencil[1]) : k;
            k = x > 0 ? put(k, row - 1, stencil[2]) : k;
            k = put(k, row, stencil[3]);
            k = x < nx - 1 ? put(k, row + 1, stencil[4]) : k;
            k = y < ny - 1 ? put(k, row + nx, stencil[5]) : k;
            k = z < nz - 1 ? put(k, row + nx * ny, stencil[6]) : k;
            rowStart[++row] = k;
        }

        private int put(int k, int j, double coefficient) {
            column[k] = j;
            value[k] = coefficient;
            return k + 1;
        }

        SparseMatrix matrix() {
            return new SparseMatrix(row, rowStart, column, value);
        }
    }
}
