package org.pipekrylov.internal.testbed.measurement;

import org.pipekrylov.internal.fabric.Instrumentation;
import org.pipekrylov.internal.fabric.measure.Counter;
import org.pipekrylov.internal.fabric.measure.Profile;
import org.pipekrylov.internal.solver.engine.SolveObserver;
import org.pipekrylov.internal.solver.option.Kernels;
import org.pipekrylov.internal.solver.settings.MethodSettings;
import org.pipekrylov.internal.solver.settings.PreconditionerSettings;
import org.pipekrylov.internal.solver.settings.RankSettings;
import org.pipekrylov.internal.solver.settings.Settings;
import org.pipekrylov.internal.solver.settings.StoppingSettings;
import org.pipekrylov.internal.testbed.problem.Problem;
import org.pipekrylov.matrix.Generators;
import org.pipekrylov.value.Method;
import org.pipekrylov.value.Preconditioner;
import org.pipekrylov.value.Replacement;

/**
 * What an iteration of a method takes without a preconditioner, counted in a short run.
 *
 * @param flopsPerRow in the vector passes that ran
 * @param vectors that the method allocated, which leaves out b
 * @param hidingSpmvs the products that ran while a reduction was in flight
 * @param hidingSolves likewise the preconditioner solves, counted in a second run
 */
public record MethodCosts(
        Settings settings,
        double reductions,
        double spmvs,
        double flopsPerRow,
        int vectors,
        double hidingSpmvs,
        double hidingSolves) {
    public static MethodCosts of(Method method) {
        // Counts do not depend on the kernels, and scalar ones start faster.
        Settings settings = Settings.byDefault()
                .with(MethodSettings.of(method))
                .with(RankSettings.byDefault().with(Kernels.SCALAR));
        Profile plain = counted(settings);
        Profile hatted = counted(settings.with(PreconditionerSettings.of(Preconditioner.JACOBI)));
        return new MethodCosts(
                settings,
                plain.perIteration(Counter.REDUCTIONS),
                plain.perIteration(Counter.SPMVS),
                plain.perIteration(Counter.FLOPS_PER_ROW),
                settings.declarations().vectorCount(),
                plain.perIteration(Counter.HIDING_SPMVS),
                hatted.perIteration(Counter.HIDING_PRECONDITIONER_SOLVES));
    }

    private static Profile counted(Settings settings) {
        StoppingSettings stopping = StoppingSettings.solve(0, settings.method().period(), Replacement.OFF);
        try (SolverBench bench = new SolverBench(
                Problem.withKnownSolution("poisson2d:48", Generators.poisson2d(48)), settings.with(stopping))) {
            return bench.run(stopping, Instrumentation.NONE, SolveObserver.NOBODY)
                    .profile();
        }
    }
}
