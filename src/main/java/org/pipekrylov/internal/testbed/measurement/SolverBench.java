package org.pipekrylov.internal.testbed.measurement;

import java.util.concurrent.CancellationException;
import org.pipekrylov.internal.fabric.Instrumentation;
import org.pipekrylov.internal.fabric.measure.Profile;
import org.pipekrylov.internal.solver.checked.SolveResult;
import org.pipekrylov.internal.solver.engine.Engine;
import org.pipekrylov.internal.solver.engine.Recording;
import org.pipekrylov.internal.solver.engine.ResidualHistory;
import org.pipekrylov.internal.solver.engine.SolveObserver;
import org.pipekrylov.internal.solver.partition.Decomposition;
import org.pipekrylov.internal.solver.settings.Settings;
import org.pipekrylov.internal.solver.settings.StoppingSettings;
import org.pipekrylov.internal.testbed.problem.Problem;
import org.pipekrylov.value.Status;

/** A problem on a prepared engine, with the means to warm it up and to time it. */
public final class SolverBench implements AutoCloseable {

    private final Problem problem;

    private final Engine engine;
    private boolean warm;

    public SolverBench(Problem problem, Settings settings) {
        this(problem, new Engine(problem.matrix(), settings));
    }

    public SolverBench(Problem problem, Decomposition decomposition, Settings settings) {
        this(problem, new Engine(decomposition, settings));
    }

    private SolverBench(Problem problem, Engine engine) {
        this.problem = problem;

        this.engine = engine;
    }

    /** {@return another system with the same matrix, on this bench's ranks and factors} Closing either closes both. */
    public SolverBench with(Problem other) {
        return new SolverBench(other, engine);
    }

    public Problem problem() {
        return problem;
    }

    public Settings settings() {
        return engine.settings();
    }

    public StoppingSettings stopping() {
        return settings().stopping();
    }

    public MeasuredSolver measuredSolver() {
        return new MeasuredSolver(
                settings().method().toString(),
                "",
                problem.name(),
                problem.matrix().size(),
                problem.matrix().totalEntries(),
                settings(),
                engine.statistics());
    }

    Engine engine() {
        return engine;
    }

    /** {@return whether a warm-up has seen the JIT finish} */
    public boolean warm() {
        return warm;
    }

    /** Runs the method, or throws {@link CancellationException} if the thread is interrupted. */
    public Recording run(StoppingSettings runStopping, Instrumentation instrumentation, SolveObserver observer) {
        Recording run = engine.record(problem.b(), problem.guess(), runStopping, instrumentation, observer);
        checkInterrupt();
        return run;
    }

    /** Makes the next run do all that the first one did. */
    public void forget() {
        engine.forget();
    }

    /** {@return the residuals of a run, taken in a repeat of it that no time depends on} */
    public Convergence history(StoppingSettings runStopping) {
        ResidualHistory history = new ResidualHistory(ownRanks());
        if (runStopping.mode() != StoppingSettings.Mode.TIMED) {
            forget();
        }
        run(runStopping, Instrumentation.NONE, history);
        return new Convergence(settings().method().toString(), history.points(problem.processes()));
    }

    /** Takes so many iterations, or throws if the problem gives none. */
    public Recording timed(Instrumentation instrumentation, int iterations) {
        return timed(instrumentation, iterations, SolveObserver.NOBODY);
    }

    /** Likewise, but collects nothing. */
    public void iterate(Instrumentation instrumentation, int iterations) {
        SolveResult result = engine.solve(
                problem.b(), problem.guess(), stopping().timed(iterations), instrumentation, SolveObserver.NOBODY);
        checkInterrupt();
        checkTimed(result);
    }

    public void warmUp(Instrumentation instrumentation) {
        warm = JitWarmUp.iterate(this, instrumentation);
    }

    /** {@return how many iterations fill some time, in whole cycles of a method whose iterations differ} */
    public int iterationsIn(double nanos, double nanosPerIteration) {
        int cycle = settings().method().period();
        int wanted = (int) Math.min(20_000, Math.max(leastIterations(), nanos / Math.max(1, nanosPerIteration)));
        return (wanted + cycle - 1) / cycle * cycle;
    }

    /**
     * {@return what an iteration adds to a batch, judging by a short one} That is mostly the starting over where a few
     * iterations solve the problem.
     */
    public static double costOfIteration(Recording pilot) {
        Profile profile = pilot.profile();
        return pilot.result().restarts() > 0
                ? profile.totalNanos() / (double) profile.iterations()
                : profile.iterationNanos(0.5);
    }

    @Override
    public void close() {
        engine.close();
    }

    int ownRanks() {
        return settings().rankCount() / problem.processes().size();
    }

    int leastIterations() {
        return Math.max(6 * settings().method().block(), settings().method().period());
    }

    /** Takes so many iterations, or throws if the problem gives none. */
    public Recording timed(Instrumentation instrumentation, int iterations, SolveObserver observer) {
        Recording run = run(stopping().timed(iterations), instrumentation, observer);
        checkTimed(run.result());
        return run;
    }

    private static void checkInterrupt() {
        if (Thread.currentThread().isInterrupted()) {
            throw new CancellationException("interrupted");
        }
    }

    private void checkTimed(SolveResult result) {
        Status status = result.status();
        if (status != Status.ITERATION_LIMIT) {
            throw new IllegalArgumentException("there is no iteration of "
                    + settings().method() + " to time on "
                    + problem.name() + ": "
                    + (status == Status.CONVERGED ? "the first guess already solves it" : "it ends in " + status));
        }
    }
}
