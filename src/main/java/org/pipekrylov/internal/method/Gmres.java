package org.pipekrylov.internal.method;

/**
 * Restarted GMRES (Saad and Schultz 1986), with classical Gram-Schmidt.
 *
 * <p>An iteration takes two blocking reductions and one product. It keeps m + 2 vectors, and one more with a
 * preconditioner.
 */
final class Gmres extends RestartedGmres {
    private final Arnoldi arnoldi;

    Gmres(Workspace space) {
        super(space);
        arnoldi = new Arnoldi(space, b, v);
    }

    @Override
    void step(int k, double[] h) {
        arnoldi.step(k, h);
    }
}
