package org.pipekrylov.internal.experiment;

import org.pipekrylov.internal.engine.Observer;
import org.pipekrylov.internal.engine.Setup;
import org.pipekrylov.internal.fabric.Conditions;
import org.pipekrylov.internal.measure.Count;
import org.pipekrylov.internal.measure.Profile;
import org.pipekrylov.internal.method.Goal;
import org.pipekrylov.internal.method.Tuning;
import org.pipekrylov.internal.operator.Kernels;
import org.pipekrylov.matrix.Generators;
import org.pipekrylov.value.Method;
import org.pipekrylov.value.Preconditioner;
import org.pipekrylov.value.Replacement;

/**
 * What an iteration of a method takes without a preconditioner, counted in a short run.
 *
 * @param flopsPerRow in the vector passes that ran
 * @param vectors that the method allocated, which leaves out b
 */
public record MethodCosts(Setup setup, double reductions, double spmvs, double flopsPerRow, int vectors) {
    public static MethodCosts of(Method method, Tuning tuning) {
        // Counts do not depend on the kernels, and scalar ones start faster.
        Setup setup = Setup.of(method, Preconditioner.NONE, 1)
                .withKernels(Kernels.SCALAR)
                .withTuning(tuning);
        Goal goal = Goal.solve(0, setup.spec().period(), Replacement.OFF);
        Problem problem = Problem.withKnownSolution("poisson2d:48", Generators.poisson2d(48));
        try (Bench bench = new Bench(problem, setup, goal)) {
            Profile profile = bench.run(goal, Conditions.BARE, Observer.NOBODY).profile();
            return new MethodCosts(
                    setup,
                    profile.perIteration(Count.REDUCTIONS),
                    profile.perIteration(Count.SPMVS),
                    profile.perIteration(Count.FLOPS_PER_ROW),
                    bench.subject().prepared().vectors());
        }
    }
}
