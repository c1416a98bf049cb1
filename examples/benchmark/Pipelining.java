// A JMH benchmark of your own, in a Maven project of its own. After `mvn install`, from the project's folder:
//
//   mvn -q -f examples compile exec:exec

package benchmark;

import java.util.Arrays;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.annotations.Warmup;
import org.pipekrylov.Solver;
import org.pipekrylov.matrix.Generators;
import org.pipekrylov.matrix.SparseMatrix;
import org.pipekrylov.testbed.Testbed;
import org.pipekrylov.testbed.Trial;
import org.pipekrylov.value.Method;
import org.pipekrylov.value.Preconditioner;

/** The mean time of an iteration on two cores, with and without added latency. */
@State(Scope.Benchmark)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
@Warmup(iterations = 2, time = 1)
// JMH's error is a 99.9% interval, which from three samples is 18 standard deviations wide, and from thirty 0.7.
@Measurement(iterations = 30, time = 250, timeUnit = TimeUnit.MILLISECONDS)
@Fork(1)
public class Pipelining {
    private static final int ITERATIONS = 100;

    @Param({"BICGSTAB", "P_BICGSTAB"})
    public Method method;

    @Param({"0", "200000"})
    public double latencyNanos;

    private Trial trial;

    @Setup
    public void prepare() {
        SparseMatrix a = Generators.ptp1(200);
        double[] b = new double[a.rows()];
        Arrays.fill(b, 1);
        Solver.Builder solver = Solver.builder(a)
                .method(method)
                .preconditioner(Preconditioner.ILU0)
                .ranks(2);
        trial = Testbed.builder().reductionLatencyNanos(latencyNanos).build().prepare(solver, b);
        trial.warmUp();
    }

    @TearDown
    public void close() {
        trial.close();
    }

    @Benchmark
    @OperationsPerInvocation(ITERATIONS)
    public void iteration() {
        trial.iterate(ITERATIONS);
    }
}
