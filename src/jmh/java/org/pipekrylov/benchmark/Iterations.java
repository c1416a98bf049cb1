package org.pipekrylov.benchmark;

import java.io.IOException;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.TearDown;
import org.pipekrylov.Solver;
import org.pipekrylov.internal.testbed.problem.MatrixSource;
import org.pipekrylov.internal.testbed.problem.Problem;
import org.pipekrylov.matrix.SparseMatrix;
import org.pipekrylov.testbed.Testbed;
import org.pipekrylov.testbed.Trial;
import org.pipekrylov.value.Preconditioner;

/** A whole iteration of some method. It is a mean, so it includes a share of starts, replacements and checks. */
public abstract class Iterations extends Defaults {
    private static final int ITERATIONS = 240;

    /** Symmetric, so that every method can take it. */
    @Param("poisson2d:300")
    public String problem;

    @Param("NONE")
    public Preconditioner pc;

    @Param("2")
    public int ranks;

    @Param("0")
    public double reductionLatencyNanos;

    private Trial trial;

    abstract Solver.Builder withMethod(Solver.Builder builder) throws IOException;

    @org.openjdk.jmh.annotations.Setup
    public void start() throws IOException {
        SparseMatrix matrix = MatrixSource.load(problem);
        trial = Testbed.builder()
                .reductionLatencyNanos(reductionLatencyNanos)
                .build()
                .prepare(
                        withMethod(Solver.builder(matrix)).preconditioner(pc).ranks(Ranks.checked(ranks)),
                        Problem.withKnownSolution(problem, matrix).b());
        trial.warmUp();
    }

    @TearDown
    public void stop() {
        trial.close();
    }

    @Benchmark
    @OperationsPerInvocation(ITERATIONS)
    public void iteration() {
        trial.iterate(ITERATIONS);
    }
}
