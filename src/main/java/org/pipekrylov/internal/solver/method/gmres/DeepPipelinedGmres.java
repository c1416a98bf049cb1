package org.pipekrylov.internal.solver.method.gmres;

import java.util.Arrays;
import org.pipekrylov.extension.Vector;
import org.pipekrylov.internal.solver.kernel.VectorSweep;
import org.pipekrylov.internal.solver.method.basis.Spectrum;
import org.pipekrylov.internal.solver.workspace.RankWorkspace;

/**
 * p(l)-GMRES (Ghysels, Ashby, Meerbergen and Vanroose 2013). A second basis Z = V G runs l products ahead of V, so a
 * reduction is not needed until l iterations after it was posted. The first l products are shifted by Chebyshev points
 * of the estimated spectrum, which keeps Z well conditioned.
 *
 * <p>An iteration takes one reduction and one product, and l reductions are in flight. It keeps 2m + l + 3 vectors, and
 * one more with a preconditioner.
 */
public final class DeepPipelinedGmres extends RestartedGmres {
    /** Below this share of what it was subtracted from, a square is rounding error. */
    private static final double CANCELLED = 1e-14;

    private final int depth;
    private final Vector[] z;

    /** Columns of G and of H. */
    private final double[][] g;

    private final double[][] h;
    private final double[] dots;
    private final double[] weightsOfV;
    private final double[] weightsOfZ;
    private final VectorSweep advance;
    private final Spectrum.Estimator spectrum;
    private double[] shifts = {};
    private int inFlight;

    /** The newest vector of Z, and of V. */
    private int ahead;

    private int behind;
    private double scaleOfV;
    private double scaleOfZ;

    public DeepPipelinedGmres(RankWorkspace space, int restart, int depth) {
        super(space, restart);
        this.depth = depth;
        space.keepInFlight(depth);
        z = space.vectors(restart + depth + 1);
        g = new double[z.length][z.length];
        h = new double[restart][restart + 1];
        dots = space.sums(z.length);
        spectrum = new Spectrum.Estimator(space, b, Arrays.copyOf(z, Math.min(z.length, 2 * depth + 1)));
        weightsOfV = new double[restart];
        weightsOfZ = new double[restart];
        advance = space.sweep(this::advance, dots);
    }

    @Override
    void prepare() {
        shifts = spectrum.get().chebyshevPoints(depth);
    }

    @Override
    void fill() {
        space.copy(v[0], z[0]);
        g[0][0] = 1;
        behind = 0;
        for (ahead = 1; ahead <= depth; ahead++) {
            b.multiply(z[ahead - 1], z[ahead]);
            space.add(z[ahead], -shifts[ahead - 1], z[ahead - 1], z[ahead]);
            advance.run(ahead + 2, 2 * ahead + 2);
            post();
        }
    }

    @Override
    void step(int a, double[] column) {
        int c = a + 1;
        ahead = c + depth;
        b.multiply(z[ahead - 1], z[ahead]);
        basisSpace.end(g[c]);
        inFlight--;
        completeColumnOfG(c);
        completeColumnOfH(a);
        System.arraycopy(h[a], 0, column, 0, c + 1);
        if (!(h[a][c] > 0)) {
            return;
        }
        behind = c;
        scaleOfV = 1 / g[c][c];
        scaleOfZ = 1 / h[a][c];
        for (int j = 0; j < c; j++) {
            weightsOfV[j] = -g[c][j] * scaleOfV;
            weightsOfZ[j] = -h[a][j] * scaleOfZ;
        }
        advance.run(2 * c + depth + 4, 6 * c + 2 * depth + 4);
        post();
    }

    @Override
    void drain() {
        for (; inFlight > 0; inFlight--) {
            basisSpace.end(dots);
        }
    }

    private void post() {
        basisSpace.begin(dots, ahead + 1);
        inFlight++;
    }

    /** Turns the products with vectors of Z, whose V was not yet known at the posting, into products with V. */
    private void completeColumnOfG(int c) {
        double[] column = g[c];
        for (int j = Math.max(1, c - depth + 1); j < c; j++) {
            for (int k = 0; k < j; k++) {
                column[j] -= g[j][k] * column[k];
            }
            column[j] /= g[j][j];
        }
        double square = column[c];
        for (int k = 0; k < c; k++) {
            square -= column[k] * column[k];
        }
        column[c] = square > CANCELLED * column[c] ? Math.sqrt(square) : 0;
    }

    /** From B Z = Z T and Z = V G follows H G = G T, which gives H a column at a time. */
    private void completeColumnOfH(int a) {
        double[] column = h[a];
        Arrays.fill(column, 0);
        if (a < depth) {
            addTo(column, 1, g[a + 1], a + 1);
            addTo(column, shifts[a], g[a], a);
        } else {
            for (int k = 0; k <= a - depth + 1; k++) {
                addTo(column, h[a - depth][k], g[k + depth], k + depth);
            }
        }
        for (int k = 0; k < a; k++) {
            addTo(column, -g[a][k], h[k], k + 1);
        }
        for (int row = 0; row <= a + 1; row++) {
            column[row] /= g[a][a];
        }
    }

    private void advance(int from, int to) {
        Vector newest = z[ahead];
        if (behind > 0) {
            kernels.combine(v[behind], scaleOfV, z[behind], v, 0, weightsOfV, behind, from, to);
            kernels.combine(newest, scaleOfZ, newest, z, depth, weightsOfZ, behind, from, to);
        }
        kernels.dots(newest, v, 0, behind + 1, dots, 0, from, to);
        kernels.dots(newest, z, behind + 1, ahead + 1, dots, 0, from, to);
    }

    private static void addTo(double[] column, double weight, double[] other, int lastRow) {
        for (int row = 0; row <= lastRow; row++) {
            column[row] += weight * other[row];
        }
    }
}
