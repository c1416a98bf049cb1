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
    }
}
