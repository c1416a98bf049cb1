// Preconditions with a symmetric Gauss-Seidel sweep over each rank's rows.
// After `mvn package`, from the project's folder:
//
//   java --add-opens java.base/jdk.internal.misc=ALL-UNNAMED --add-modules jdk.incubator.vector \
//       -cp target/pipekrylov.jar examples/OwnPreconditioner.java

import java.util.Arrays;
import org.pipekrylov.Result;
import org.pipekrylov.Solver;
import org.pipekrylov.extension.Block;
import org.pipekrylov.extension.LocalOperator;
import org.pipekrylov.matrix.Generators;
import org.pipekrylov.matrix.SparseMatrix;
import org.pipekrylov.value.Method;

/** Counts the iterations without it and with it. */
public final class OwnPreconditioner {
    private OwnPreconditioner() {}

    public static void main(String[] arguments) {
        SparseMatrix a = Generators.convdiff3d(20);
        double[] b = new double[a.rows()];
        Arrays.fill(b, 1);
        Solver.Builder builder = Solver.builder(a).method(Method.P_BICGSTAB).ranks(2);
        try (Solver plain = builder.prepare();
                Solver own =
                        builder.ownPreconditioner(OwnPreconditioner::sweeps).prepare()) {
            Result result = own.solve(b);
            System.out.println(result.status() + " in " + result.iterations() + " iterations, and without it in "
                    + plain.solve(b).iterations());
        }
    }

    /** Runs once on each rank, and returns what that rank does to apply the inverse. */
    private static LocalOperator sweeps(Block block) {
        SparseMatrix a = block.square();
        double[] diagonal = new double[a.rows()];
        Arrays.setAll(diagonal, row -> a.get(row, row));
        return (x, y) -> {
            Arrays.fill(y, 0);
            for (int step = 0; step < 2 * y.length; step++) {
                int row = step < y.length ? step : 2 * y.length - 1 - step;
                double residual = x[row];
                for (int entry = a.rowStart(row); entry < a.rowStart(row + 1); entry++) {
                    residual -= a.value(entry) * y[a.column(entry)];
                }
                y[row] += residual / diagonal[row];
            }
        };
    }
}
