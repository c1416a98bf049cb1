package example;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicBoolean;
import org.pipekrylov.Result;
import org.pipekrylov.Solver;
import org.pipekrylov.matrix.Generators;
import org.pipekrylov.matrix.MatrixFiles;
import org.pipekrylov.matrix.SparseMatrix;
import org.pipekrylov.testbed.Testbed;
import org.pipekrylov.value.Method;

/** Uses each part of the library that needs a dependency, and prints what came of it. */
public final class Consumer {
    private Consumer() {}

    public static void main(String[] arguments) throws IOException {
        Path folder = Path.of(arguments[0]);
        SparseMatrix unpacked = MatrixFiles.readMatrix(folder.resolve("m.tar.gz"));
        System.out.println("tar " + unpacked.get(0, 0));
        Path packed = folder.resolve("m.mtx.bz2");
        MatrixFiles.writeMatrix(packed, unpacked);
        System.out.println("bzip2 " + MatrixFiles.readMatrix(packed).get(0, 0));
        System.out.println("csv " + MatrixFiles.readVector(folder.resolve("b.csv"))[0]);

        // This one is large enough for several ranks, if the JVM allows them.
        try (Solver solver = Solver.builder(Generators.poisson2d(60)).listener((iteration, residual) -> {}).prepare()) {
            double[] ones = new double[3600];
            Arrays.fill(ones, 1);
            System.out.println("any ranks " + solver.solve(ones).status());
        }

        SparseMatrix a = Generators.poisson2d(12);
        double[] b = new double[a.rows()];
        Arrays.setAll(b, row -> Math.sin(row));
        for (Method method : Method.values()) {
            AtomicBoolean heard = new AtomicBoolean();
            try (Solver solver = Solver.builder(a)
                    .method(method)
                    .ranks(2)
                    .listener((iteration, residual) -> heard.set(true))
                    .prepare()) {
                Result result = solver.solve(b);
                System.out.println(method + " " + result.status() + (heard.get() ? ", heard" : ", silent"));
            }
        }
        Testbed.builder().rankBandwidth(1e9).build().solve(Solver.builder(a), b).writeReport(folder.resolve("r.html"));
    }
}
