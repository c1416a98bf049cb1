// Each process of an MPI job assembles its own rows of a heated rod, and gets its own part of the temperature.
// After `mvn package`, from the project's folder:
//
//   mpirun -np 2 java --add-opens java.base/jdk.internal.misc=ALL-UNNAMED --add-modules jdk.incubator.vector \
//       -cp target/pipekrylov.jar examples/OwnRows.java

import java.util.Arrays;
import org.pipekrylov.Mpi;
import org.pipekrylov.Result;
import org.pipekrylov.Solver;
import org.pipekrylov.matrix.SparseMatrix;
import org.pipekrylov.value.Method;

/** Solves -u'' = 8 with u = 0 at both ends, whose solution peaks at 1. */
public final class OwnRows {
    private static final int POINTS = 999;

    private OwnRows() {}

    public static void main(String[] arguments) {
        try (Mpi mpi = Mpi.start()) {
            int first = POINTS * mpi.rank() / mpi.size();
            int count = POINTS * (mpi.rank() + 1) / mpi.size() - first;

            // Rows count from this process's first. Columns are those of the whole matrix.
            int[] rows = new int[3 * count];
            int[] columns = new int[rows.length];
            double[] values = new double[rows.length];
            for (int entry = 0; entry < rows.length; entry++) {
                int point = first + entry / 3;
                int neighbour = point + entry % 3 - 1;
                boolean inside = neighbour >= 0 && neighbour < POINTS;
                rows[entry] = point - first;
                columns[entry] = inside ? neighbour : point;
                values[entry] = neighbour == point ? 2 : inside ? -1 : 0;
            }
            SparseMatrix own = SparseMatrix.fromTriplets(count, POINTS, rows, columns, values);
            double[] b = new double[count];
            Arrays.fill(b, 8 / Math.pow(POINTS + 1, 2));

            try (Solver solver = Solver.builder(mpi, own).method(Method.P_CG).prepare()) {
                Result result = solver.solve(b);
                double peak = Arrays.stream(result.solution()).max().orElse(0);
                System.out.println("process " + mpi.rank() + ": " + result.status() + ", peak " + (float) peak);
            }
        }
    }
}
