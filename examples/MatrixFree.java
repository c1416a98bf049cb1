// Solves with a stencil that is never stored as a matrix.
// After `mvn package`, from the project's folder:
//
//   java --add-opens java.base/jdk.internal.misc=ALL-UNNAMED --add-modules jdk.incubator.vector \
//       -cp target/pipekrylov.jar examples/MatrixFree.java

import java.util.Arrays;
import org.pipekrylov.Result;
import org.pipekrylov.Solver;
import org.pipekrylov.extension.Block;
import org.pipekrylov.extension.LocalOperator;
import org.pipekrylov.value.Method;

/** Solves -laplace(u) = 1 on the unit square, with u = 0 on its sides. The solution peaks at 0.0737. */
public final class MatrixFree {
    private static final int SIDE = 99;

    private MatrixFree() {}

    public static void main(String[] arguments) {
        double[] b = new double[SIDE * SIDE];
        Arrays.fill(b, 1.0 / (SIDE + 1) / (SIDE + 1));
        try (Solver solver = Solver.builder(b.length, MatrixFree::stencil)
                .method(Method.P_CG)
                .ranks(2)
                .prepare()) {
            Result result = solver.solve(b);
            System.out.println(result.status() + ", peak " + Math.round(1e4 * result.solution()[b.length / 2]) / 1e4);
        }
    }

    /** Runs once on each rank, and returns that rank's rows of the product. */
    private static LocalOperator stencil(Block block) {
        int first = block.first();
        block.reads(first - SIDE, first + block.rows() + SIDE);
        int shift = block.indexOf(first);
        return (x, y) -> {
            for (int i = 0; i < y.length; i++) {
                int k = i + shift;
                int column = (first + i) % SIDE;
                double west = column > 0 ? x[k - 1] : 0;
                double east = column < SIDE - 1 ? x[k + 1] : 0;
                double south = k >= SIDE ? x[k - SIDE] : 0;
                double north = k + SIDE < x.length ? x[k + SIDE] : 0;
                y[i] = 4 * x[k] - west - east - south - north;
            }
        };
    }
}
