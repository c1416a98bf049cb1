package org.pipekrylov.internal.solver.method.gmres;

import org.pipekrylov.extension.KrylovMethod;
import org.pipekrylov.extension.Monitor;
import org.pipekrylov.extension.Vector;
import org.pipekrylov.internal.solver.kernel.VectorSweep;
import org.pipekrylov.internal.solver.method.basis.BasisKernels;
import org.pipekrylov.internal.solver.method.basis.RightPreconditioned;
import org.pipekrylov.internal.solver.workspace.RankWorkspace;

/**
 * What the GMRES methods share, on B = A M^-1: the least-squares problem, the update, and the restart from the true
 * residual after m iterations. They differ only in how they build Arnoldi's basis V and matrix H.
 */
abstract class RestartedGmres extends KrylovMethod {
    /** A true residual this many times the estimate, and no better than the last, shows a basis gone bad. */
    private static final double MISJUDGED = 1.5;

    final RankWorkspace basisSpace;
    final RightPreconditioned b;
    final BasisKernels kernels;
    final int restart;
    final Vector[] v;

    private final Vector x;
    private final double[] column;
    private final double[] sum = new double[1];
    private final LeastSquares leastSquares;
    private final VectorSweep expand;

    RestartedGmres(RankWorkspace space, int restart) {
        this(space, restart, new RightPreconditioned(space));
    }

    RestartedGmres(RankWorkspace space, int restart, RightPreconditioned b) {
        super(space);
        basisSpace = space;
        this.b = b;
        kernels = new BasisKernels(space);
        this.restart = restart;
        v = space.vectors(restart + 1);
        x = space.vectors(1)[0];
        column = new double[restart + 1];
        leastSquares = new LeastSquares(restart);
        expand = space.sweep((from, to) ->
                kernels.combine(x, 0, v[0], directions(), 0, leastSquares.solution, leastSquares.columns(), from, to));
    }

    /** Does what must come before the first cycle, while the basis is still free. */
    void prepare() {}

    /** Fills the pipeline, given v[0] of norm 1. */
    void fill() {}

    /**
     * Takes an iteration, which completes column k of H and leaves v[0] to v[k] final.
     *
     * @param h receives the column, with a subdiagonal of zero if the basis cannot grow
     */
    abstract void step(int k, double[] h);

    /** {@return the vectors that a cycle's result is combined from} */
    Vector[] directions() {
        return v;
    }

    /** Turns such a combination into a correction of the solution. */
    void toSolution(Vector combination) {
        b.toSolution(combination, combination);
    }

    /** Ends the reductions that are still in flight. */
    void drain() {}

    @Override
    public final void iterate(Monitor monitor) {
        prepare();
        space.copy(monitor.residual(), v[0]);
        double norm = normOfFirst();
        beginCycle(norm);
        monitor.started();
        for (int length = restart; ; ) {
            int k = leastSquares.columns();
            step(k, column);
            boolean added = leastSquares.add(column);
            double estimate = leastSquares.residualNorm();
            if (added && k + 1 < length && column[k + 1] > 0) {
                if (!monitor.proceed(estimate * estimate)) {
                    break;
                }
            } else if (leastSquares.columns() == 0) {
                break;
            } else {
                double before = norm;
                norm = endCycle(monitor);
                // Pipelined bases decay with their length, at a rate that depends on the matrix.
                length = norm > before && norm > MISJUDGED * estimate ? Math.max(1, length / 2) : length;
                if (!monitor.proceed(norm * norm)) {
                    break;
                }
                monitor.beginUpkeep();
                beginCycle(norm);
                monitor.endUpkeep();
            }
        }
        monitor.beginUpkeep();
        drain();
        monitor.endUpkeep();
    }

    @Override
    public final void correction(Vector out) {
        leastSquares.solve();
        // The sweep writes V y to x, so the two change places meanwhile.
        space.swap(x, out);
        expand.run(leastSquares.columns() + 1, 2 * leastSquares.columns());
        space.swap(x, out);
        toSolution(out);
        space.add(out, 1, x, out);
    }

    private void beginCycle(double norm) {
        space.scale(1 / norm, v[0], v[0]);
        leastSquares.start(norm);
        fill();
    }

    /** Moves the cycle's result into x, leaves its true residual in v[0], and returns the norm of that. */
    private double endCycle(Monitor monitor) {
        monitor.beginUpkeep();
        drain();
        Vector spare = v[restart];
        correction(spare);
        space.copy(spare, x);
        leastSquares.start(0);
        space.multiply(x, v[0]);
        space.add(monitor.residual(), -1, v[0], v[0]);
        double norm = normOfFirst();
        monitor.endUpkeep();
        return norm;
    }

    private double normOfFirst() {
        sum[0] = basisSpace.dot(v[0], v[0]);
        basisSpace.sum(sum, sum, 1);
        return Math.sqrt(sum[0]);
    }
}
