// Compares two methods at three reduction latencies, and writes the charts to latency.html.
// After `mvn package`, from the project's folder:
//
//   java --add-opens java.base/jdk.internal.misc=ALL-UNNAMED --add-modules jdk.incubator.vector \
//       -cp target/pipekrylov.jar examples/LatencySweep.java

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.pipekrylov.Solver;
import org.pipekrylov.matrix.Generators;
import org.pipekrylov.matrix.SparseMatrix;
import org.pipekrylov.testbed.Findings;
import org.pipekrylov.testbed.Testbed;
import org.pipekrylov.testbed.Timing;
import org.pipekrylov.value.Method;
import org.pipekrylov.value.Preconditioner;

/** Without rankBandwidth the times are real, and need a core for each rank. */
public final class LatencySweep {
    private LatencySweep() {}

    public static void main(String[] arguments) throws IOException {
        SparseMatrix a = Generators.convdiff3d(24);
        double[] b = new double[a.rows()];
        Arrays.fill(b, 1);
        List<Solver.Builder> solvers = List.of(solver(a, Method.BICGSTAB), solver(a, Method.P_BICGSTAB));
        Testbed bed = Testbed.builder().fabric("ib-qdr").rankBandwidth(5e9).build();
        Findings found = bed.sweep(solvers, b, 0, 20_000, 100_000);
        for (Timing timing : found.timings()) {
            System.out.printf(
                    "%3.0f us %-10s simulated solve %5.2f ms, overlap %.2f%n",
                    timing.reductionLatencyNanos() / 1e3,
                    timing.label(),
                    timing.solveNanos() / 1e6,
                    timing.overlap().orElse(0));
        }
        found.warnings().forEach(System.err::println);
        found.writeReport(Path.of("latency.html"));
    }

    private static Solver.Builder solver(SparseMatrix a, Method method) {
        return Solver.builder(a)
                .method(method)
                .preconditioner(Preconditioner.ILU0)
                .ranks(8);
    }
}
