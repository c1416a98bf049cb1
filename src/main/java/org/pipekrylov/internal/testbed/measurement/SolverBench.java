package org.pipekrylov.internal.testbed.measurement;

import java.lang.management.CompilationMXBean;
import java.lang.management.ManagementFactory;
import java.util.List;
import java.util.concurrent.CancellationException;
import org.pipekrylov.internal.fabric.Conditions;
import org.pipekrylov.internal.fabric.Processes;
import org.pipekrylov.internal.fabric.measure.Profile;
import org.pipekrylov.internal.fabric.model.Butterfly;
import org.pipekrylov.internal.fabric.model.Network;
import org.pipekrylov.internal.fabric.model.Noise;
import org.pipekrylov.internal.fabric.simulation.Simulation;
import org.pipekrylov.internal.solver.engine.Engine;
import org.pipekrylov.internal.solver.engine.Recording;
import org.pipekrylov.internal.solver.engine.ResidualHistory;
import org.pipekrylov.internal.solver.engine.SolveObserver;
import org.pipekrylov.internal.solver.kernel.KernelWarmer;
import org.pipekrylov.internal.solver.partition.Decomposition;
import org.pipekrylov.internal.solver.settings.Settings;
import org.pipekrylov.internal.solver.settings.StoppingSettings;
import org.pipekrylov.internal.testbed.problem.Problem;
import org.pipekrylov.value.Status;

/** A problem on a prepared engine, with the means to warm it up and to time it. */
public final class SolverBench implements AutoCloseable {
    private static final double BATCH_NANOS = 20e6;

    /** The JIT counts as finished when it has worked for less than a tenth of a stretch this long. */
    private static final long QUIET_NANOS = 200_000_000;

    /** What the JIT compiles this long after the last allocation is the code between runs, not that within them. */
    private static final long ENOUGH_NANOS = 1_500_000_000;

    private static final long LONGEST_WARM_UP_NANOS = 8_000_000_000L;
    public static final double BRIEF_NANOS = 10e3;
    private static final double PURE_BUDGET_NANOS = 2e6;

    /** Some timed iterations. */
    public record Batch(Recording run, Profile profile) {}

    private final Problem problem;

    private final Engine engine;
    private boolean warm;

    public SolverBench(Problem problem, Settings setup) {
        this(problem, new Engine(problem.matrix(), setup));
    }

    public SolverBench(Problem problem, Decomposition decomposition, Settings setup) {
        this(problem, new Engine(decomposition, setup));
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

    public Settings setup() {
        return engine.setup();
    }

    public StoppingSettings goal() {
        return setup().stopping();
    }

    public MeasuredSolver subject() {
        return new MeasuredSolver(
                setup().method().toString(),
                problem.name(),
                problem.matrix().size(),
                problem.matrix().totalEntries(),
                setup(),
                engine.prepared());
    }

    public Decomposition decomposition() {
        return engine.decomposition();
    }

    /** {@return whether a warm-up has seen the JIT finish} */
    public boolean warm() {
        return warm;
    }

    /** Runs the method, or throws {@link CancellationException} if the thread is interrupted. */
    public Recording run(StoppingSettings runGoal, Conditions conditions, SolveObserver observer) {
        Recording run = engine.run(problem.b(), problem.guess(), runGoal, conditions, observer);
        if (Thread.currentThread().isInterrupted()) {
            throw new CancellationException("interrupted");
        }
        return run;
    }

    /** Makes the next run do all that the first one did. */
    public void forget() {
        engine.forget();
    }

    /** {@return the residuals of a run, taken in a repeat of it that no time depends on} */
    public List<ResidualHistory.Point> history(StoppingSettings runGoal) {
        ResidualHistory history = new ResidualHistory(ownRanks());
        if (runGoal.mode() == StoppingSettings.Mode.SOLVE) {
            forget();
        }
        run(runGoal, Conditions.BARE, history);
        return history.points(problem.processes());
    }

    /** Times iterations, or throws if the problem gives none. */
    public Batch time(Conditions conditions, int iterations) {
        Recording run = timed(conditions, iterations, SolveObserver.NOBODY);
        return new Batch(run, run.profile(conditions));
    }

    /**
     * Iterates until the kernels allocate nothing and the JIT has gone quiet, or gives up after some seconds. It takes
     * the code paths of the given conditions, but not their delays, which may be long.
     */
    public void warmUp(Conditions conditions) {
        warm = false;
        List<Conditions> turns = withBriefDelays(conditions);
        CompilationMXBean jit = ManagementFactory.getCompilationMXBean();
        int iterations = leastIterations();
        // A first turn shows which kernels are needed. One that runs only now and then may turn up later.
        timed(turns.get(0), iterations, SolveObserver.NOBODY);
        KernelWarmer.await();
        long start = System.nanoTime();
        long allocatedAt = start;
        long quietSince = start;
        long compiledBefore = jit == null ? 0 : jit.getTotalCompilationTime();
        Processes processes = problem.processes();
        for (int turn = 0; !warm && !processes.any(System.nanoTime() - start >= LONGEST_WARM_UP_NANOS); turn++) {

            boolean watched = turn % 4 < 2;
            AllocationCounter meter = new AllocationCounter(ownRanks());
            long before = System.nanoTime();
            timed(turns.get(turn % turns.size()), iterations, watched ? meter : SolveObserver.NOBODY);
            long now = System.nanoTime();
            long compiled = jit == null ? 0 : jit.getTotalCompilationTime();
            long elapsed = now - before;
            boolean allocates = KernelWarmer.await()
                    || (watched
                            && 2 * meter.allocatingIterations()
                                    >= iterations / setup().method().block());
            now = System.nanoTime();
            allocatedAt = allocates ? now : allocatedAt;
            if (allocates || (compiled - compiledBefore) * 1e7 > QUIET_NANOS) {
                quietSince = now;
                compiledBefore = compiled;
            }
            warm = watched && !processes.any(now - quietSince < QUIET_NANOS && now - allocatedAt < ENOUGH_NANOS);
            iterations = iterationsIn(BATCH_NANOS, processes.max((double) elapsed) / iterations);
        }
    }

    /** Repeats some work until the JIT has nothing more to do for it, or for long enough. */
    public static void untilQuiet(Processes processes, Runnable work) {
        CompilationMXBean jit = ManagementFactory.getCompilationMXBean();
        long start = System.nanoTime();
        for (boolean busy = jit != null; processes.any(busy && System.nanoTime() - start < 2 * ENOUGH_NANOS); ) {
            long compiled = jit == null ? 0 : jit.getTotalCompilationTime();
            long before = System.nanoTime();
            do {
                work.run();
            } while (processes.any(System.nanoTime() - before < QUIET_NANOS));
            busy = jit != null
                    && (jit.getTotalCompilationTime() - compiled) * 1e7 > (double) (System.nanoTime() - before);
        }
    }

    /** {@return how many iterations fill some time, in whole cycles of a method whose iterations differ} */
    public int iterationsIn(double nanos, double nanosPerIteration) {
        int cycle = setup().method().period();
        int wanted = (int) Math.min(20_000, Math.max(leastIterations(), nanos / Math.max(1, nanosPerIteration)));
        return (wanted + cycle - 1) / cycle * cycle;
    }

    /**
     * {@return what an iteration adds to a batch, judging by a short one} That is mostly the starting over where a few
     * iterations solve the problem.
     */
    public static double costOfIteration(Batch glimpse) {
        Profile profile = glimpse.profile;
        return glimpse.run.outcome().restarts() > 0
                ? profile.totalNanos() / (double) profile.iterations()
                : profile.iterationNanos(0.5);
    }

    /** {@return G, the time of a reduction that is awaited at once, of the kind that some iterations had} */
    public double pureNanos(Conditions conditions, Profile iterations) {
        boolean blocks = iterations.mostlyBlocked();
        Network network = conditions.network();
        if (conditions.simulated()) {
            return Simulation.pureReductionNanos(
                    setup().rankCount(), setup().method().width(), blocks, network);
        }
        double expected = network.reductionNanos()
                + Butterfly.criticalHops(setup().rankCount()) * (network.link().oneWayNanos() + 1e4);
        return engine.pureReductionNanos(
                conditions, blocks, (int) Math.max(3, Math.min(501, PURE_BUDGET_NANOS / expected)));
    }

    @Override
    public void close() {
        engine.close();
    }

    private static List<Conditions> withBriefDelays(Conditions conditions) {
        Network real = conditions.network();
        Conditions undelayed = conditions.withNetwork(Network.NONE.withProgress(real.progress()));
        Network brief = new Network(
                real.name(),
                real.link().withOneWay(Math.min(real.link().oneWayNanos(), BRIEF_NANOS)),
                real.ranksPerNode(),
                Math.min(real.reductionNanos(), BRIEF_NANOS),
                real.progress(),
                Noise.NONE,
                null);
        return real.delays() ? List.of(undelayed, conditions.withNetwork(brief)) : List.of(undelayed);
    }

    private int ownRanks() {
        return setup().rankCount() / problem.processes().size();
    }

    private int leastIterations() {
        return Math.max(6 * setup().method().block(), setup().method().period());
    }

    /** Takes so many iterations, or throws if the problem gives none. */
    public Recording timed(Conditions conditions, int iterations, SolveObserver observer) {
        Recording run = run(goal().timed(iterations), conditions, observer);
        Status status = run.outcome().status();
        if (status != Status.ITERATION_LIMIT) {
            throw new IllegalArgumentException("there is no iteration of " + setup().method() + " to time on "
                    + problem.name() + ": "
                    + (status == Status.CONVERGED ? "the first guess already solves it" : "it ends in " + status));
        }
        return run;
    }
}
