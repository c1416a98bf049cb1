package org.pipekrylov.internal.testbed.experiment;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.pipekrylov.internal.fabric.measure.Profile;
import org.pipekrylov.internal.fabric.measure.Samples;
import org.pipekrylov.internal.testbed.measurement.Estimate;

/** Repeats of one solve on the wall clock. */
record SolveRepeats(List<Profile> solves) {
    /** Solves that are less sure than this were disturbed, unless their iterations are about as unsure. */
    private static final double STEADY = 0.08;

    private static final int MOST_RETRIES = 2;

    SolveRepeats() {
        this(new ArrayList<>());
    }

    /**
     * {@return the repeats of some solvers at one point, measured again if they were disturbed} All are kept or
     * replaced together, since the machine's speed may have changed meanwhile. What counts is their spread, never their
     * time.
     *
     * @param iterationUncertainty the largest of those solvers', as a share
     */
    static List<SolveRepeats> steadiest(
            List<SolveRepeats> first, double iterationUncertainty, Supplier<List<SolveRepeats>> again) {
        List<SolveRepeats> best = first;
        for (int retry = 0; retry < MOST_RETRIES && worst(best) > Math.max(STEADY, 2 * iterationUncertainty); retry++) {
            List<SolveRepeats> next = again.get();
            best = worst(next) < worst(best) ? next : best;
        }
        return best;
    }

    boolean isEmpty() {
        return solves.isEmpty();
    }

    /**
     * {@return their median} Unlike an iteration's, it includes every stall for the JIT or another process. Those show
     * as iterations that are slower than the median, and count twice, since those outside the iterations do not show.
     */
    Estimate time() {
        Estimate spread =
                Estimate.of(solves.stream().mapToDouble(Profile::totalNanos).toArray());
        return new Estimate(spread.nanos(), Math.max(spread.uncertaintyNanos(), stallNanos()));
    }

    /** {@return the part of the uncertainty that is due to stalls} */
    double stallNanos() {
        return 2
                * Samples.median(solves.stream()
                        .mapToDouble(
                                solve -> solve.iterations() * (solve.meanIterationNanos() - solve.iterationNanos(0.5)))
                        .toArray());
    }

    private static double worst(List<SolveRepeats> point) {
        return point.stream()
                .mapToDouble(each -> each.time().uncertainty())
                .max()
                .orElse(0);
    }
}
