package org.pipekrylov.testbed;

import java.util.List;
import org.pipekrylov.internal.fabric.Instrumentation;
import org.pipekrylov.internal.fabric.Processes;
import org.pipekrylov.internal.fabric.SolverLock;
import org.pipekrylov.internal.fabric.model.Machine;
import org.pipekrylov.internal.testbed.measurement.Measurement;
import org.pipekrylov.internal.testbed.measurement.SingleSolve;
import org.pipekrylov.internal.testbed.measurement.SolverBench;
import org.pipekrylov.internal.testbed.measurement.StatusListener;
import org.pipekrylov.internal.testbed.problem.Problem;
import org.pipekrylov.internal.testbed.report.SolveReport;

/** A prepared solver and a right-hand side on a {@link Testbed}. For one thread at a time. */
public final class Trial implements AutoCloseable {
    /** Enough of a trace for a report to find a few typical iterations. */
    private static final int SPANS = 1 << 18;

    private final SolverBench bench;
    private final Machine machine;
    private final SolverLock lock;

    /** Tells it from the other solvers of an MPI job. */
    private final int number;

    Trial(SolverBench bench, Machine machine, SolverLock lock) {
        number = lock.countSolver();
        this.lock = lock;
        this.bench = bench;
        this.machine = machine;
    }

    /** {@return what a solve took} On the wall clock that includes whatever warm-up the JIT still needs. */
    public Findings solve() {
        return call(
                "solve",
                "",
                () -> findings(SingleSolve.solve(bench, List.of(bench.problem()), machine, spans(), null)
                        .get(0)));
    }

    /**
     * {@return what some warm iterations took} The solve starts over whenever it meets its tolerance.
     *
     * @param iterations at least 1
     */
    public Findings time(int iterations) {
        return call(
                "time",
                Integer.toString(iterations),
                () -> findings(SingleSolve.time(
                        bench,
                        machine,
                        spans(),
                        SingleSolve.checkedIterations("the iterations", iterations),
                        StatusListener.SILENT)));
    }

    /** Iterates until the SIMD kernels are compiled and the JIT has gone quiet, or for some seconds at most. */
    public void warmUp() {
        call("warmUp", "", () -> {
            bench.warmUp(unmeasured());
            return bench;
        });
    }

    /**
     * Takes so many iterations with the testbed's delays, and measures nothing. That is for a harness such as JMH to
     * time.
     *
     * @param iterations at least 1
     * @throws IllegalStateException on the virtual clock, whose delays take no real time
     */
    public void iterate(int iterations) {
        call("iterate", Integer.toString(iterations), () -> {
            bench.iterate(unmeasured(), SingleSolve.checkedIterations("the iterations", iterations));
            return bench;
        });
    }

    /** Ends the solver's threads. */
    @Override
    public void close() {
        lock.run("close", bench::close);
    }

    private <T> T call(String name, String argument, Processes.Step<T, RuntimeException> step) {
        return bench.problem().processes().call(lock, name, () -> "(" + argument + ") on solver " + number, step);
    }

    private int spans() {
        return SPANS / bench.settings().rankCount();
    }

    private Instrumentation unmeasured() {
        if (machine.simulated()) {
            throw new IllegalStateException(
                    "on the virtual clock there is no real time to measure; use solve() or time()");
        }
        return Instrumentation.delaying(machine);
    }

    /** A report may be written once this is closed, so its residuals come from a solver of their own. */
    private Findings findings(Measurement run) {
        Problem problem = bench.problem();
        return new Findings(
                SolveReport.of(run, () -> {
                    try (SolverBench again =
                            new SolverBench(problem, run.settings().with(run.stopping()))) {
                        return again.history(run.stopping());
                    }
                }),
                run.solution(),
                problem.processes(),
                lock.countSolver());
    }
}
