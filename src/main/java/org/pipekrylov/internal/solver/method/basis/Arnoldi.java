package org.pipekrylov.internal.solver.method.basis;

import org.pipekrylov.extension.Vector;
import org.pipekrylov.internal.solver.kernel.VectorSweep;
import org.pipekrylov.internal.solver.workspace.RankWorkspace;

/** Arnoldi's process on B with classical Gram-Schmidt: one product and two blocking reductions a step. */
public final class Arnoldi {
    private final RankWorkspace space;
    private final RightPreconditioned b;
    private final Vector[] v;
    private final BasisKernels kernels;
    private final double[] projections;
    private final double[] norm = new double[1];
    private final VectorSweep project;
    private final VectorSweep orthogonalise;
    private final VectorSweep normalise;
    private int known;

    /** Works on the caller's vectors, of which the first must have norm 1. */
    public Arnoldi(RankWorkspace space, RightPreconditioned b, Vector[] v) {
        this.space = space;
        this.b = b;
        this.v = v;
        kernels = new BasisKernels(space);
        projections = space.sums(v.length - 1);
        project = space.sweep((from, to) -> kernels.dots(v[known], v, 0, known, projections, 0, from, to), projections);
        orthogonalise = space.sweep(this::orthogonalise, norm);
        normalise = space.sweep((from, to) -> kernels.scale(v[known], 1 / norm[0], v[known], from, to));
    }

    /** Makes v[k+1], and writes column k of H. Where the subdiagonal is zero, there is no such vector. */
    public void step(int k, double[] h) {
        b.multiply(v[k], v[k + 1]);
        orthonormalise(k, h);
    }

    /** Does the rest of that, once v[k+1] holds the product. */
    public void orthonormalise(int k, double[] h) {
        known = k + 1;
        project.run(known + 1, 2 * known);
        space.sum(projections, h, known);
        for (int j = 0; j < known; j++) {
            projections[j] = -h[j];
        }
        orthogonalise.run(known + 2, 2 * known + 2);
        space.sum(norm, norm, 1);
        norm[0] = Math.sqrt(norm[0]);
        h[k + 1] = norm[0];
        if (norm[0] > 0) {
            normalise.run(2, 1);
        }
    }

    private void orthogonalise(int from, int to) {
        Vector w = v[known];
        kernels.combine(w, 1, w, v, 0, projections, known, from, to);
        norm[0] += kernels.dot(w, v, known, from, to);
    }
}
