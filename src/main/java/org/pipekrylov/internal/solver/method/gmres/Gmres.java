package org.pipekrylov.internal.solver.method.gmres;

import org.pipekrylov.internal.solver.method.basis.Arnoldi;
import org.pipekrylov.internal.solver.workspace.RankWorkspace;

/**
 * Restarted GMRES (Saad and Schultz 1986), with classical Gram-Schmidt.
 *
 * <p>An iteration takes two blocking reductions and one product. It keeps m + 2 vectors, and one more with a
 * preconditioner.
 */
public final class Gmres extends RestartedGmres {
    private final Arnoldi arnoldi;

    public Gmres(RankWorkspace space, int restart) {
        super(space, restart);
        arnoldi = new Arnoldi(space, b, v);
    }

    @Override
    void step(int k, double[] h) {
        arnoldi.step(k, h);
    }
}
