package org.pipekrylov.internal.solver.method.gmres;

import org.pipekrylov.extension.Vector;
import org.pipekrylov.internal.solver.kernel.VectorSweep;
import org.pipekrylov.internal.solver.workspace.RankWorkspace;

/**
 * p1-GMRES (Ghysels, Ashby, Meerbergen and Vanroose 2013). It keeps z[j] = B v[j] by a recurrence and normalises each
 * basis vector an iteration late, so that its norm and the next column's projections share a reduction.
 *
 * <p>An iteration takes one reduction, which travels while its preconditioner solve and its one product run. It keeps
 * 2m + 4 vectors, and one more with a preconditioner.
 */
public final class PipelinedGmres extends RestartedGmres {
    private final Vector[] z;

    /** For the newest vectors u = v[k] and z[k], not yet normalised: (u,u), then (z[k], v[j]) for j up to k. */
    private final double[] dots;

    /** The column of H that still lacks its subdiagonal, negated. */
    private final double[] weights;

    private final VectorSweep advance;
    private final VectorSweep dotFirst;
    private int newest;
    private double eta;

    public PipelinedGmres(RankWorkspace space, int restart) {
        super(space, restart);
        z = space.vectors(restart + 2);
        dots = space.sums(restart + 2);
        weights = new double[restart + 1];
        advance = space.sweep(this::advance, dots);
        dotFirst = space.sweep(this::dotNewest, dots);
    }

    @Override
    void fill() {
        newest = 0;
        b.multiply(v[0], z[0]);
        dotFirst.run(2, 4);
        reduceWhileMultiplying();
    }

    @Override
    void step(int k, double[] h) {
        for (int j = 0; j <= k; j++) {
            h[j] = dots[1 + j] / (j < k ? eta : eta * eta);
            weights[j] = -h[j];
        }
        newest = k + 1;
        advance.run(2 * k + 9, 6 * k + 13);
        reduceWhileMultiplying();
        h[k + 1] = eta;
    }

    private void reduceWhileMultiplying() {
        basisSpace.begin(dots, newest + 2);
        b.multiply(z[newest], z[newest + 1]);
        basisSpace.end(dots);
        eta = Math.sqrt(dots[0]);
    }

    /** Normalises v[k] and z[k], and makes the next of each from them and from the product in z[k+1]. */
    private void advance(int from, int to) {
        int k = newest - 1;
        kernels.scale(v[k], 1 / eta, v[k], from, to);
        kernels.scale(z[k], 1 / eta, z[k], from, to);
        kernels.combine(v[k + 1], 1, z[k], v, 0, weights, k + 1, from, to);
        kernels.combine(z[k + 1], 1 / eta, z[k + 1], z, 0, weights, k + 1, from, to);
        dotNewest(from, to);
    }

    private void dotNewest(int from, int to) {
        dots[0] += kernels.dot(v[newest], v, newest, from, to);
        kernels.dots(z[newest], v, 0, newest + 1, dots, 1, from, to);
    }
}
