package org.pipekrylov.internal.testbed.measurement;

import java.lang.management.CompilationMXBean;
import java.lang.management.ManagementFactory;
import java.util.List;
import org.pipekrylov.internal.fabric.Instrumentation;
import org.pipekrylov.internal.fabric.Processes;
import org.pipekrylov.internal.fabric.model.Machine;
import org.pipekrylov.internal.fabric.model.Noise;
import org.pipekrylov.internal.solver.engine.SolveObserver;
import org.pipekrylov.internal.solver.kernel.KernelWarmer;

/** Repeats work until the JIT has compiled it, on ranks that run as they will when they are timed. */
public final class JitWarmUp {
    private static final double BATCH_NANOS = 20e6;

    /** The JIT counts as finished when it has worked for less than a tenth of a stretch this long. */
    private static final long QUIET_NANOS = 200_000_000;

    /** What the JIT compiles this long after the last allocation is the code between runs, not that within them. */
    private static final long ENOUGH_NANOS = 1_500_000_000;

    private static final long LONGEST_WARM_UP_NANOS = 8_000_000_000L;

    /** HotSpot optimises a method after 5,000 calls. */
    private static final int REDUCTIONS = 8000;

    public static final double BRIEF_NANOS = 10e3;

    private JitWarmUp() {}

    /**
     * Iterates until the kernels allocate nothing and the JIT has gone quiet, or gives up after some seconds. It takes
     * the code paths of the given instrumentation, but not their delays, which may be long. Returns whether it saw the
     * JIT finish.
     */
    static boolean iterate(SolverBench bench, Instrumentation instrumentation) {
        boolean warm = false;
        List<Instrumentation> repetitions = withBriefDelays(instrumentation);

        int iterations = bench.leastIterations();
        // A first run shows which kernels are needed. One that runs only now and then may turn up later.
        bench.timed(repetitions.get(0), iterations, SolveObserver.NOBODY);
        KernelWarmer.await();
        reduce(bench, repetitions.get(0));
        long start = System.nanoTime();
        long allocatedAt = start;
        long quietSince = start;
        long compiledBefore = compilingMillis();
        Processes processes = bench.problem().processes();
        for (int repetition = 0;
                !warm && !processes.any(System.nanoTime() - start >= LONGEST_WARM_UP_NANOS);
                repetition++) {
            boolean watched = repetition % 4 < 2;
            AllocationCounter counter = new AllocationCounter(bench.ownRanks());
            long before = System.nanoTime();
            bench.timed(
                    repetitions.get(repetition % repetitions.size()),
                    iterations,
                    watched ? counter : SolveObserver.NOBODY);
            long now = System.nanoTime();
            long compiled = compilingMillis();
            long elapsed = now - before;
            boolean allocates = KernelWarmer.await()
                    || (watched
                            && 2 * counter.allocatingIterations()
                                    >= iterations / bench.settings().method().block());
            now = System.nanoTime();
            allocatedAt = allocates ? now : allocatedAt;
            if (allocates || (compiled - compiledBefore) * 1e7 > QUIET_NANOS) {
                quietSince = now;
                compiledBefore = compiled;
            }
            warm = watched && !processes.any(now - quietSince < QUIET_NANOS && now - allocatedAt < ENOUGH_NANOS);
            iterations = bench.iterationsIn(BATCH_NANOS, processes.max((double) elapsed) / iterations);
        }
        return warm;
    }

    /** Repeats some work until the JIT has nothing more to do for it, or for long enough. */
    public static void untilQuiet(Processes processes, Runnable work) {
        long start = System.nanoTime();
        for (boolean busy = true; processes.any(busy && System.nanoTime() - start < 2 * ENOUGH_NANOS); ) {
            long compiled = compilingMillis();
            long before = System.nanoTime();
            do {
                work.run();
            } while (processes.any(System.nanoTime() - before < QUIET_NANOS));
            busy = (compilingMillis() - compiled) * 1e7 > (double) (System.nanoTime() - before);
        }
    }

    /** Long iterations have too few reductions to get their code compiled, and G is measured with it. */
    private static void reduce(SolverBench bench, Instrumentation instrumentation) {
        long start = System.nanoTime();
        for (int done = 0, batch = 4;
                done < REDUCTIONS && !bench.problem().processes().any(System.nanoTime() - start >= QUIET_NANOS);
                done += batch, batch *= 2) {
            bench.engine().pureReductionNanos(instrumentation, /* blocking= */ false, batch);
        }
    }

    private static List<Instrumentation> withBriefDelays(Instrumentation instrumentation) {
        Machine real = instrumentation.machine();
        Instrumentation undelayed = instrumentation.withMachine(Machine.UNDELAYED.withProgress(real.progress()));
        Machine brief = real.with(real.hierarchy()
                        .withNetwork(real.link().withOneWay(Math.min(real.link().oneWayNanos(), BRIEF_NANOS))))
                .withReductionNanos(Math.min(real.reductionNanos(), BRIEF_NANOS))
                .withNoise(Noise.NONE);
        return real.delays() ? List.of(undelayed, instrumentation.withMachine(brief)) : List.of(undelayed);
    }

    private static long compilingMillis() {
        CompilationMXBean jit = ManagementFactory.getCompilationMXBean();
        return jit == null || !jit.isCompilationTimeMonitoringSupported() ? 0 : jit.getTotalCompilationTime();
    }
}
