package org.pipekrylov.internal.solver.method.basis;

import org.jspecify.annotations.Nullable;
import org.pipekrylov.extension.Monitor;
import org.pipekrylov.extension.Vector;
import org.pipekrylov.extension.Workspace;

/** B = A M^-1, for the methods that solve B d = r and keep no hatted vectors. The correction is then M^-1 d. */
public final class RightPreconditioned {
    private final Workspace space;
    private final @Nullable Vector hat;

    /** Declares the one vector that a preconditioner needs. */
    public RightPreconditioned(Workspace space) {
        this(space, space.preconditioned() ? space.vector("hat") : null);
    }

    /** Borrows that vector. */
    public RightPreconditioned(Workspace space, @Nullable Vector hat) {
        this.space = space;
        this.hat = space.preconditioned() ? hat : null;
    }

    public void multiply(Vector in, Vector out) {
        space.multiplyPreconditioned(in, hat == null ? in : hat, out);
    }

    /** Sets out to M^-1 d. They may be the same vector. */
    public void toSolution(Vector d, Vector out) {
        space.copy(d, out);
        space.precondition(out, out);
    }

    /** Sets r to the true residual of d, with the help of a vector that is free. */
    public void replaceResidual(Monitor monitor, Vector d, Vector free, Vector r) {
        toSolution(d, free);
        if (monitor.replaceResidual(free, r)) {
            space.zero(d);
        }
    }
}
