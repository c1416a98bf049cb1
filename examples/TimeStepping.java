// Steps a cooling rod through time. Its conductivity depends on its temperature, so each step has a new matrix.
// After `mvn package`, from the project's folder:
//
//   java --add-opens java.base/jdk.internal.misc=ALL-UNNAMED --add-modules jdk.incubator.vector \
//       -cp target/pipekrylov.jar examples/TimeStepping.java

import java.util.Arrays;
import org.pipekrylov.Result;
import org.pipekrylov.Solver;
import org.pipekrylov.matrix.SparseMatrix;
import org.pipekrylov.value.Method;
import org.pipekrylov.value.Preconditioner;

/** Backward Euler, with both ends held at 300 K. */
public final class TimeStepping {
    private static final int POINTS = 100;
    private static final double ENDS = 300;

    private TimeStepping() {}

    public static void main(String[] arguments) {
        double[] heat = new double[POINTS];
        Arrays.setAll(heat, i -> ENDS + 10 * Math.sin(Math.PI * (i + 1) / (POINTS + 1)));
        // Beside b, what one step changes is below any usual tolerance. So measure against the first residual.
        try (Solver solver = Solver.builder(matrix(heat))
                .method(Method.CG)
                .preconditioner(Preconditioner.ILU0)
                .relativeToFirstResidual()
                .absoluteTolerance(1e-11)
                .prepare()) {
            for (int step = 1; step <= 20_000; step++) {
                if (step % 100 == 0) {
                    solver.update(matrix(heat));
                } else {
                    solver.updateKeepingPreconditioner(matrix(heat));
                }
                double[] b = heat.clone();
                b[0] += conductance(heat, -1) * ENDS;
                b[POINTS - 1] += conductance(heat, POINTS - 1) * ENDS;
                Result result = solver.solve(b, heat);
                if (!result.converged()) {
                    throw new IllegalStateException("step " + step + ": " + result);
                }
                heat = result.solution();
            }
        }
        System.out.println("the middle has cooled from 310 to " + Math.round(10 * heat[POINTS / 2]) / 10.0);
    }

    /** Of the stretch from one point to the next, times the time step. */
    private static double conductance(double[] heat, int left) {
        return 0.01 * heat[Math.max(0, left)] / ENDS;
    }

    /** Each point has two entries for each of its sides, and those that share a place are summed. */
    private static SparseMatrix matrix(double[] heat) {
        int[] rows = new int[4 * POINTS];
        int[] columns = new int[rows.length];
        double[] values = new double[rows.length];
        for (int i = 0; i < POINTS; i++) {
            for (int side = 0; side < 2; side++) {
                int other = i - 1 + 2 * side;
                int k = 4 * i + 2 * side;
                boolean inside = other >= 0 && other < POINTS;
                double link = conductance(heat, Math.min(i, other));
                rows[k] = i;
                columns[k] = i;
                values[k] = 0.5 + link;
                rows[k + 1] = i;
                columns[k + 1] = inside ? other : i;
                values[k + 1] = inside ? -link : 0;
            }
        }
        return SparseMatrix.fromTriplets(POINTS, POINTS, rows, columns, values);
    }
}
