package org.pipekrylov.internal.testbed.measurement;

import org.pipekrylov.internal.fabric.measure.Counter;
import org.pipekrylov.internal.fabric.measure.Phase;
import org.pipekrylov.internal.fabric.measure.Profile;
import org.pipekrylov.internal.fabric.model.Butterfly;
import org.pipekrylov.internal.solver.settings.MethodSettings;
import org.pipekrylov.internal.solver.settings.Settings;
import org.pipekrylov.value.Progress;

/**
 * What an iteration should cost, given its work and G, the time of a reduction. With V for the vector passes and S for
 * a preconditioner solve and a product, that is V + 2S + 3G for BiCGStab and V + 2 max(G, S) for p-BiCGStab.
 */
public final class CostModel {
    private CostModel() {}

    /**
     * {@return the modelled time} An iteration takes at least its work. And from one posting to the next that depends
     * on it lie the reduction and the work that cannot go on meanwhile, a stretch that a deep pipeline spreads over as
     * many iterations.
     *
     * @param reductionNanos G times the reductions in an iteration
     */
    static double iterationNanos(Settings settings, Progress progress, Profile work, double reductionNanos) {
        MethodSettings method = settings.method();
        double product = work.phaseNanos(Phase.SPMV) + work.phaseNanos(Phase.HALO);
        double preconditioner = work.phaseNanos(Phase.PRECONDITIONER);
        double all = product + preconditioner + work.phaseNanos(Phase.VECTOR);
        double meanwhile = product * share(work, Counter.HIDING_SPMVS, Counter.SPMVS)
                + preconditioner * share(work, Counter.HIDING_PRECONDITIONER_SOLVES, Counter.PRECONDITIONER_SOLVES);
        if (progress == Progress.NONE) {
            // Only the first hop travels while the rank works.
            meanwhile = Math.min(meanwhile, reductionNanos / Math.max(1, Butterfly.criticalHops(settings.rankCount())));
        }
        return Math.max(all, (reductionNanos + all - meanwhile) / method.depth());
    }

    /** {@return S, the time of one preconditioner solve and one product with its halo} */
    public static double hideableNanos(Profile work) {
        return (work.phaseNanos(Phase.SPMV) + work.phaseNanos(Phase.HALO) + work.phaseNanos(Phase.PRECONDITIONER))
                / work.perIteration(Counter.SPMVS);
    }

    private static double share(Profile work, Counter part, Counter whole) {
        return work.perIteration(whole) == 0 ? 0 : work.perIteration(part) / work.perIteration(whole);
    }
}
