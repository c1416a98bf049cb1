package org.pipekrylov.internal.testbed.measurement;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import org.jspecify.annotations.Nullable;
import org.pipekrylov.Listener;
import org.pipekrylov.internal.common.BadInputException;
import org.pipekrylov.internal.fabric.host.CpuTime;
import org.pipekrylov.internal.fabric.measure.Tracing;
import org.pipekrylov.internal.fabric.model.Machine;
import org.pipekrylov.internal.solver.engine.IterationQueue;
import org.pipekrylov.internal.solver.engine.Recording;
import org.pipekrylov.internal.solver.engine.SolveObserver;
import org.pipekrylov.internal.testbed.problem.Problem;

/** Measures one solver by itself. */
public final class SingleSolve {

    /** The baseline of a timed run takes no more iterations than this. */
    private static final int LONGEST_BASELINE = 200;

    /** A process's time is counted in ticks of 10 ms, and a loss of a few of them is no evidence of anything. */
    private static final double UNRESOLVED_NANOS = 30e6;

    private SingleSolve() {}

    public static int checkedIterations(String name, int iterations) {
        if (iterations < 1) {
            throw new BadInputException(name + " must be at least 1, not " + iterations);
        }
        return iterations;
    }

    /**
     * Solves some systems with the bench's matrix, from a cold start. There is no run without latency, so the model
     * takes the work of each solve. After an interrupt it returns those that are finished, or throws if none is.
     */
    public static List<Measurement> solve(
            SolverBench bench, List<Problem> problems, Machine machine, int spans, @Nullable Listener listener) {
        return observed(
                bench,
                problems,
                machine,
                spans,
                listener == null
                        ? SolveObserver.NOBODY
                        : new IterationQueue(bench.stopping().iterations(), listener::iterated));
    }

    static List<Measurement> observed(
            SolverBench bench, List<Problem> problems, Machine machine, int spans, SolveObserver observer) {
        Clock clock = Clock.of(machine, bench);
        Tracing tracing = new Tracing(spans / problems.size(), true);
        // A calibration may have left something behind that the first solve would have had to find.
        bench.forget();
        List<Measurement> finished = new ArrayList<>();
        try {
            problems.forEach(problem -> finished.add(solve(bench.with(problem), clock, tracing, observer)));
        } catch (CancellationException interrupted) {
            if (finished.isEmpty()) {
                throw interrupted;
            }
        }
        return finished;
    }

    /** Times warm iterations, starting over as often as needed. */
    public static Measurement time(
            SolverBench bench, Machine machine, int spans, int iterations, StatusListener progress) {
        progress.tell("warming up");
        Clock clock = Clock.of(machine, bench);
        Tracing tracing = new Tracing(spans, true);
        clock.warmUp(bench, tracing);
        progress.tell("timing " + iterations + " iterations");
        Recording run = clock.time(instrumentation -> bench.timed(instrumentation, iterations), tracing);
        Measurement measurement = Measurement.of(
                        bench.problem().processes(),
                        bench.measuredSolver(),
                        bench.stopping(),
                        clock.machine(),
                        List.of(run),
                        clock.pureReductionNanos(bench, run.profile()),
                        bench.warm())
                .with(clock.uncertainty(run));
        if (machine.reductionNanos() == 0) {
            return measurement;
        }
        int few = Math.min(iterations, LONGEST_BASELINE);
        return measurement.withBaseline(clock.withReductionNanos(0)
                .time(instrumentation -> bench.timed(instrumentation, few), Tracing.OFF)
                .profile());
    }

    private static Measurement solve(SolverBench bench, Clock clock, Tracing tracing, SolveObserver observer) {
        double before = CpuTime.processNanos();
        Recording run = clock.time(instrumentation -> bench.run(bench.stopping(), instrumentation, observer), tracing);
        // The JIT and the collector hold up a cold solve too, but they are part of it.
        double ownOthers = CpuTime.processNanos()
                - before
                - run.cpuTimes().stream().mapToDouble(CpuTime::runningNanos).sum();
        return Measurement.of(bench, bench.settings().method().toString(), clock, run, ownOthers + UNRESOLVED_NANOS);
    }
}
