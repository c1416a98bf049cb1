package org.pipekrylov;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.lang.ref.WeakReference;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.pipekrylov.matrix.Fixtures;
import org.pipekrylov.matrix.Generators;
import org.pipekrylov.value.Method;
import org.pipekrylov.value.Preconditioner;

class ClassLoaderTest {
    /** A class is held while the JIT compiles it, however long that takes. Only a leak uses all of these. */
    private static final int MOST_COLLECTIONS = 600;

    /** What each class loader runs. */
    public static final class Solve implements Runnable {
        @Override
        public void run() {
            double[] b = new double[400];
            b[0] = 1;
            for (Method method : Method.values()) {
                try (Solver solver = Solver.builder(Generators.poisson2d(20))
                        .method(method)
                        .preconditioner(Preconditioner.ILU0)
                        .ranks(2)
                        .listener((iteration, residual) -> {})
                        .prepare()) {
                    if (!solver.solve(b).converged()) {
                        throw new AssertionError("not converged");
                    }
                }
            }
            try (Solver solver = Solver.builder(Generators.poisson2d(20))
                    .methodText("mine", "parameter a = 1; begin d = dot(r, r); s = A(r); end; x += a * r; r -= a * s")
                    .parameter("a", 0.1)
                    .prepare()) {
                solver.solve(b);
            }
        }
    }

    /** Prints how many of some class loaders outlive their solves. */
    public static void main(String[] arguments) throws Exception {
        List<URL> path = new ArrayList<>();
        for (String entry : System.getProperty("java.class.path").split(File.pathSeparator)) {
            path.add(Path.of(entry).toUri().toURL());
        }
        List<WeakReference<ClassLoader>> loaders = new ArrayList<>();
        for (int each = 0; each < 3; each++) {
            loaders.add(solveIn(path));
        }
        for (int attempt = 0;
                attempt < MOST_COLLECTIONS && loaders.stream().anyMatch(loader -> loader.get() != null);
                attempt++) {
            System.gc();
            Thread.sleep(100);
        }
        System.out.println("reachable: "
                + loaders.stream().filter(loader -> loader.get() != null).count());
    }

    private static WeakReference<ClassLoader> solveIn(List<URL> path) throws Exception {
        try (URLClassLoader loader =
                new URLClassLoader(path.toArray(URL[]::new), ClassLoader.getPlatformClassLoader())) {
            ((Runnable) loader.loadClass(Solve.class.getName()).getConstructor().newInstance()).run();
            return new WeakReference<>(loader);
        }
    }

    @Test
    void aLoaderThatSolvedAndClosedCanBeCollected() throws Exception {
        Process process = Fixtures.java(
                        "--add-opens=java.base/jdk.internal.misc=ALL-UNNAMED",
                        getClass().getName())
                .redirectErrorStream(true)
                .start();
        assertThat(new String(process.getInputStream().readAllBytes(), UTF_8)).contains("reachable: 0");
    }
}
