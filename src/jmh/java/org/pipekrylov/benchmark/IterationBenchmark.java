package org.pipekrylov.benchmark;

import java.io.IOException;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.TearDown;
import org.pipekrylov.internal.engine.Observer;
import org.pipekrylov.internal.engine.Run;
import org.pipekrylov.internal.engine.Setup;
import org.pipekrylov.internal.experiment.Bench;
import org.pipekrylov.internal.experiment.MatrixSource;
import org.pipekrylov.internal.experiment.Problem;
import org.pipekrylov.internal.fabric.Conditions;
import org.pipekrylov.internal.fabric.model.Network;
import org.pipekrylov.internal.kernel.Kernels;
import org.pipekrylov.internal.kernel.Warmer;
import org.pipekrylov.internal.solve.Goal;
import org.pipekrylov.value.Method;
import org.pipekrylov.value.Preconditioner;

/** A whole iteration of each method. It is a mean, so it includes a share of starts, replacements and checks. */
public class IterationBenchmark extends Defaults {
    private static final int ITERATIONS = 240;

    @Param
    public Method method;

    /** Symmetric, so that every method can take it. */
    @Param("poisson2d:300")
    public String problem;

    @Param("NONE")
    public Preconditioner pc;

    @Param("SIMD")
    public Kernels kernels;

    @Param("2")
    public int ranks;

    @Param("0")
    public double reductionLatencyNanos;

    private Bench bench;

    @org.openjdk.jmh.annotations.Setup
    public void start() throws IOException {
        bench = new Bench(
                Problem.withKnownSolution(problem, MatrixSource.load(problem)),
                Setup.of(method, pc, Ranks.checked(ranks)).withKernels(kernels),
                Goal.byDefault().timed(ITERATIONS));
        iteration();
        Warmer.await();
    }

    @TearDown
    public void stop() {
        bench.close();
    }

    @Benchmark
    @OperationsPerInvocation(ITERATIONS)
    public Run iteration() {
        Network network = Network.NONE.withReductionNanos(reductionLatencyNanos);
        Run run = bench.run(bench.goal(), Conditions.BARE.withNetwork(network), Observer.NOBODY);
        if (run.outcome().iterations() != ITERATIONS) {
            throw new IllegalStateException(
                    method + " ended in " + run.outcome().status() + " on " + problem);
        }
        return run;
    }
}
