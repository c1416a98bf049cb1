package org.pipekrylov.benchmark;

import java.io.IOException;
import no.uib.cipr.matrix.DenseVector;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;
import org.pipekrylov.internal.testbed.problem.MatrixSource;
import org.pipekrylov.internal.testbed.problem.Problem;

/** An iteration of MTJ's BiCGstab, to set beside {@link IterationBenchmark}. */
public class MtjBenchmark extends Defaults {
    @Param("poisson2d:300")
    public String problem;

    private Mtj mtj;

    @Setup
    public void start() throws IOException {
        mtj = new Mtj(Problem.withKnownSolution(problem, MatrixSource.load(problem)));
    }

    @Benchmark
    @OperationsPerInvocation(Mtj.ITERATIONS)
    public DenseVector iteration() {
        return mtj.iterate();
    }
}
