package org.pipekrylov.matrix;

import org.pipekrylov.internal.io.Limits;

/**
 * Test problems on square and cubic grids with Dirichlet boundaries. Points are numbered along x first, then y, then z.
 * Every method throws {@link IllegalArgumentException} if {@code n} is below 1, or so large that the matrix would pass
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
        return new Grid("ptp1", n, 2).constant(-1, 4, -0.999);
    }

    /**
     * {@return Cools and Vanroose's second parallel test problem, which is symmetric and indefinite} It has 1 on the
     * diagonal and -1 for each of four neighbours.
     *
     * @param n grid points a side, for n^2 rows
     */
    public static SparseMatrix ptp2(int n) {
        return new Grid("ptp2", n, 2).constant(-1, 1, -1);
    }

    /**
     * {@return the 5-point Laplacian, which is symmetric positive definite} It has 4 on the diagonal and -1 for each
     * neighbour.
     *
     * @param n grid points a side, for n^2 rows
     */
    public static SparseMatrix poisson2d(int n) {
        return new Grid("poisson2d", n, 2).constant(-1, 4, -1);
    }

    /**
     * {@return the 7-point Laplacian, which is symmetric positive definite} It has 6 on the diagonal and -1 for each
     * neighbour.
     *
     * @param n grid points a side, for n^3 rows
     */
    public static SparseMatrix poisson3d(int n) {
        return new Grid("poisson3d", n, 3).constant(-1, 6, -1);
    }

    /**
     * {@return an unsymmetric 7-point convection-diffusion operator whose values do not repeat} It is -div(k grad u) +
     * v . grad u on the unit cube, times the square of the grid spacing, with smoothly varying k and v. Convection is
     * upwinded, which makes it a diagonally dominant M-matrix at every size.
     *
     * @param n grid points a side, for n^3 rows
     */
    public static SparseMatrix convdiff3d(int n) {
        Grid grid = new Grid("convdiff3d", n, 3);
        ConvectionDiffusion operator = new ConvectionDiffusion(n);
        double[] stencil = new double[7];
        for (int z = 0; z < n; z++) {
            for (int y = 0; y < n; y++) {
                for (int x = 0; x < n; x++) {
                    operator.stencil(x, y, z, stencil);
                    grid.addRow(x, y, z, stencil);
                }
            }
        }
        return grid.matrix();
    }

    /** Compressed rows of the exact size, filled one grid point after another. */
    private static final class Grid {
        private final int n;
        private final int layers;
        private final int[] rowStart;
        private final int[] column;
        private final double[] value;
        private int row;

        Grid(String name, int n, int dimensions) {
            if (n < 1) {
                throw new IllegalArgumentException(name + " needs at least 1 point a side, not " + n);
            }
            // In doubles, since n^3 can pass a long. Sizes within the limits are exact.
            double rows = Math.pow(n, dimensions);
            double entries = rows + 2 * dimensions * (rows - rows / n);
            // Asked first so that the message is not built in vain: a JVM's first concatenation is slow.
            if (!Limits.fits((long) rows, (long) entries)) {
                Limits.require(name + " with " + n + " points a side", (long) rows, (long) entries);
            }
            this.n = n;
            layers = dimensions == 3 ? n : 1;
            rowStart = new int[(int) rows + 1];
            column = new int[(int) entries];
            value = new double[(int) entries];
        }

        SparseMatrix constant(double lower, double diagonal, double upper) {
            double[] stencil = {lower, lower, lower, diagonal, upper, upper, upper};
            for (int z = 0; z < layers; z++) {
                for (int y = 0; y < n; y++) {
                    addLine(y, z, stencil);
                }
            }
            return matrix();
        }

        private void addLine(int y, int z, double[] stencil) {
            for (int x = 0; x < n; x++) {
                addRow(x, y, z, stencil);
            }
        }

        /** The stencil is in column order: z - 1, y - 1, x - 1, the point itself, x + 1, y + 1, z + 1. */
        void addRow(int x, int y, int z, double[] stencil) {
            int k = rowStart[row];
            k = z > 0 ? put(k, row - n * n, stencil[0]) : k;
            k = y > 0 ? put(k, row - n, stencil[1]) : k;
            k = x > 0 ? put(k, row - 1, stencil[2]) : k;
            k = put(k, row, stencil[3]);
            k = x < n - 1 ? put(k, row + 1, stencil[4]) : k;
            k = y < n - 1 ? put(k, row + n, stencil[5]) : k;
            k = z < layers - 1 ? put(k, row + n * n, stencil[6]) : k;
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
