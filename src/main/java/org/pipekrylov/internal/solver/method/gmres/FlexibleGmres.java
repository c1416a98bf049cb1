package org.pipekrylov.internal.solver.method.gmres;

import org.pipekrylov.extension.Vector;
import org.pipekrylov.internal.solver.method.basis.Arnoldi;
import org.pipekrylov.internal.solver.method.basis.RightPreconditioned;
import org.pipekrylov.internal.solver.workspace.RankWorkspace;

/**
 * Flexible GMRES (Saad 1993), for a preconditioner that varies from call to call. It keeps each z = M^-1 v, and builds
 * the solution from those, where GMRES applies the preconditioner once more.
 *
 * <p>An iteration takes two blocking reductions and one product. It keeps m + 2 vectors, and m more with a
 * preconditioner.
 */
public final class FlexibleGmres extends RestartedGmres {
    private final Arnoldi arnoldi;
    private final Vector[] z;

    public FlexibleGmres(RankWorkspace space, int restart) {
        super(space, restart, new RightPreconditioned(space, null));
        arnoldi = new Arnoldi(space, b, v);
        z = space.preconditioned() ? space.vectors(restart) : v;
    }

    @Override
    void step(int k, double[] h) {
        space.multiplyPreconditioned(v[k], z[k], v[k + 1]);
        arnoldi.orthonormalise(k, h);
    }

    @Override
    Vector[] directions() {
        return z;
    }

    @Override
    void toSolution(Vector combination) {
        // Its vectors have been through the preconditioner.
    }
}
