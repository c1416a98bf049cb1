package org.pipekrylov.internal.fabric;

import org.pipekrylov.extension.KrylovMethod;
import org.pipekrylov.extension.Monitor;
import org.pipekrylov.extension.Pass;
import org.pipekrylov.extension.Reduction;
import org.pipekrylov.extension.Vector;
import org.pipekrylov.extension.Workspace;

/** A method written as a user would. */
final class SteepestDescent extends KrylovMethod {
    private final Vector d = space.vector("d");
    private final Vector r = space.vector("r");
    private final Vector z = space.hat("z", r);
    private final Vector w = space.vector("w");
    private final Reduction sums = space.reduction("rz zw rr");
    private final Pass dots = space.pass("rz = dot(r, z); zw = dot(z, w); rr = dot(r, r)");

    SteepestDescent(Workspace space) {
        super(space);
    }

    @Override
    public void iterate(Monitor monitor) {
        space.copy(monitor.residual(), r);
        monitor.started();
        while (true) {
            space.multiplyPreconditioned(r, z, w);
            dots.run();
            sums.sum();
            if (!monitor.proceed(sums.get("rr"))) {
                return;
            }
            space.add(d, sums.get("rz") / sums.get("zw"), z, d);
            space.add(r, -sums.get("rz") / sums.get("zw"), w, r);
        }
    }

    @Override
    public void correction(Vector out) {
        space.copy(d, out);
    }
}
