package org.pipekrylov.internal.testbed.measurement;

import java.util.List;
import java.util.function.Consumer;
import org.pipekrylov.internal.fabric.Conditions;
import org.pipekrylov.internal.fabric.host.CpuTime;
import org.pipekrylov.internal.fabric.measure.Tracing;
import org.pipekrylov.internal.fabric.model.Network;
import org.pipekrylov.internal.solver.engine.Recording;
import org.pipekrylov.internal.solver.engine.SolveObserver;
import org.pipekrylov.internal.testbed.problem.Problem;

/** One measured run, and its solution. */
@SuppressWarnings("ArrayRecordComponent")
public record SingleSolve(Measurement measurement, double[] solution) {
    /** The baseline of a timed run takes no more iterations than this. */
    private static final int LONGEST_BASELINE = 200;

    /** A process's time is counted in ticks of 10 ms, and a loss of a few of them is no evidence of anything. */
    private static final double UNRESOLVED_NANOS = 30e6;

    /** Solves, from a cold start. There is no run without latency, so the model takes the work of this one. */
    public static SingleSolve solve(SolverBench bench, Machine machine, int spans, SolveObserver observer) {
        return solveEach(bench, List.of(bench.problem()), machine, spans, observer)
                .get(0);
    }

    /** Likewise for several systems with the bench's matrix, one after another. */
    public static List<SingleSolve> solveEach(
            SolverBench bench, List<Problem> problems, Machine machine, int spans, SolveObserver observer) {
        Conditions conditions = machine.conditionsFor(bench).withTracing(new Tracing(spans / problems.size(), true));
        // A calibration may have left something behind that the first solve would have had to find.
        bench.forget();
        return problems.stream()
                .map(problem -> solve(bench.with(problem), conditions, observer))
                .toList();
    }

    private static SingleSolve solve(SolverBench bench, Conditions conditions, SolveObserver observer) {
        double before = CpuTime.processNanos();
        Recording run = bench.run(bench.goal(), conditions, observer);
        // The JIT and the collector hold up a cold solve too, but they are part of it.
        double ownOthers = CpuTime.processNanos()
                - before
                - run.uses().stream().mapToDouble(CpuTime::runningNanos).sum();
        return new SingleSolve(
                Measurement.of(bench, bench.goal(), conditions, run, ownOthers + UNRESOLVED_NANOS), run.solution());
    }

    /** Times warm iterations, starting over as often as needed. */
    public static SingleSolve time(
            SolverBench bench, Machine machine, int spans, int iterations, Consumer<String> progress) {
        progress.accept("warming up");
        Conditions conditions = machine.conditionsFor(bench).withTracing(new Tracing(spans, true));
        if (!conditions.simulated()) {
            bench.warmUp(conditions);
        }
        progress.accept("timing " + iterations + " iterations");
        SolverBench.Batch batch = bench.time(conditions, iterations);
        Measurement measurement = Measurement.of(
                bench.problem().processes(),
                bench.subject(),
                bench.goal(),
                conditions,
                List.of(batch),
                bench.pureNanos(conditions, batch.profile()),
                bench.warm());
        Network network = conditions.network();
        if (network.reductionNanos() > 0) {
            Conditions without = conditions.withNetwork(network.withReductionNanos(0));
            measurement = measurement.withBaseline(
                    bench.time(without.withTracing(Tracing.OFF), Math.min(iterations, LONGEST_BASELINE))
                            .profile());
        }
        return new SingleSolve(measurement, batch.run().solution());
    }
}
