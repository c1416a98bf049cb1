package org.pipekrylov.matrix;

import org.pipekrylov.internal.common.Workers;
import org.pipekrylov.internal.common.stencil.Elasticity;
import org.pipekrylov.internal.common.stencil.GridMatrix;
import org.pipekrylov.internal.common.stencil.Stencil;

/**
 * Test problems on rectangular grids, with Dirichlet boundaries unless stated. Points are numbered along x first, then
 * y, then z. Every method throws {@link IllegalArgumentException} if a side is below 1, or so long that the matrix
 * would pass the range of an {@code int} or the heap. A large matrix is made on all cores, by threads that end before
 * the call returns, and has the same bits on any number of them.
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
        return whole(Stencil.ptp1(nx, ny));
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
        return whole(Stencil.ptp2(nx, ny));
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
        return whole(Stencil.poisson2d(nx, ny));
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
        return whole(Stencil.poisson3d(nx, ny, nz));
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
        return whole(Stencil.convdiff3d(nx, ny, nz));
    }

    /**
     * {@return the 5-point Laplacian plus upwinded convection along closed streamlines} The velocity is (y (1 - x^2),
     * -x (1 - y^2)) on the square from -1 to 1, and the cell Peclet number is 30 at unit speed.
     *
     * @param n grid points a side, for n^2 rows
     */
    public static SparseMatrix vortex2d(int n) {
        return vortex2d(n, n);
    }

    /**
     * {@return {@link #vortex2d(int)} on a grid with unequal sides}
     *
     * @param nx grid points along x
     * @param ny grid points along y
     */
    public static SparseMatrix vortex2d(int nx, int ny) {
        return whole(Stencil.vortex2d(nx, ny));
    }

    /**
     * {@return the stiffness of an elastic beam that is clamped at x = 0, which is symmetric positive definite} The
     * beam is made of unit cubes with trilinear elements, with E = 1 and a Poisson ratio of 0.3. It has nx (ny + 1) (nz
     * + 1) free nodes, and the three displacements of each lie side by side.
     *
     * @param nx cubes along x
     * @param ny cubes along y
     * @param nz cubes along z
     */
    public static SparseMatrix elasticity3d(int nx, int ny, int nz) {
        return whole(new Elasticity(nx, ny, nz));
    }

    /**
     * {@return the x, y and z of each node of {@link #elasticity3d}, as a solver's builder takes them}
     *
     * @param nx cubes along x
     * @param ny cubes along y
     * @param nz cubes along z
     */
    public static double[][] elasticity3dCoordinates(int nx, int ny, int nz) {
        GridMatrix beam = new Elasticity(nx, ny, nz);
        int size = beam.sizeOn(1);
        try (Workers team = Workers.forEntries(size)) {
            return beam.coordinates(0, size / beam.blockSize(), team);
        }
    }

    private static SparseMatrix whole(GridMatrix grid) {
        int size = grid.sizeOn(1);
        try (Workers team = Workers.forEntries(grid.entriesBefore(size))) {
            GridMatrix.Rows rows = grid.rows(0, size, team);
            return new SparseMatrix(size, rows.start(), rows.column(), rows.value());
        }
    }
}
