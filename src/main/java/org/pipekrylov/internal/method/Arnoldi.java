package org.pipekrylov.internal.method;

/** Arnoldi's process on B with classical Gram-Schmidt: one product and two blocking reductions a step. */
final class Arnoldi {
    private final Workspace space;
    private final RightPreconditioned b;
    private final double[][] v;
    private final BasisKernels kernels;
    private final double[] projections;
    private final double[] norm = new double[1];
    private final Pass project;
    private final Pass orthogonalise;
    private final Pass normalise;
    private int known;

    /** Works on the caller's vectors, of which the first must have norm 1. */
    Arnoldi(Workspace space, RightPreconditioned b, double[][] v) {
        this.space = space;
        this.b = b;
        this.v = v;
        kernels = BasisKernels.of(space);
        projections = new double[v.length];
        project = space.pass((from, to) -> kernels.dots(v[known], v, 0, known, projections, 0, from, to), projections);
        orthogonalise = space.pass(this::orthogonalise, norm);
        normalise = space.pass((from, to) -> kernels.scale(v[known], 1 / norm[0], v[known], from, to), 2, 1);
    }

    /** Makes v[k+1], and writes column k of H. Where the subdiagonal is zero, there is no such vector. */
    void step(int k, double[] h) {
        known = k + 1;
        b.multiply(v[k], v[k + 1]);
        project.run(known + 1, 2 * known);
        space.reduction.begin(projections, known);
        space.reduction.end(h);
        for (int j = 0; j < known; j++) {
            projections[j] = -h[j];
        }
        orthogonalise.run(known + 2, 2 * known + 2);
        space.reduction.sum(norm);
        norm[0] = Math.sqrt(norm[0]);
        h[k + 1] = norm[0];
        if (norm[0] > 0) {
            normalise.run();
        }
    }

    private void orthogonalise(int from, int to) {
        double[] w = v[known];
        kernels.combine(w, 1, w, v, 0, projections, known, from, to);
        norm[0] += kernels.dot(w, w, from, to);
    }
}
