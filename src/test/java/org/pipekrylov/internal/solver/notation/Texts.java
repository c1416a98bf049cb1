package org.pipekrylov.internal.solver.notation;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.pipekrylov.Systems;
import org.pipekrylov.internal.fabric.Instrumentation;
import org.pipekrylov.internal.fabric.ring.SingleProcess;
import org.pipekrylov.internal.solver.engine.Engine;
import org.pipekrylov.internal.solver.engine.ResidualHistory;
import org.pipekrylov.internal.solver.method.Algorithm;
import org.pipekrylov.internal.solver.settings.Settings;
import org.pipekrylov.internal.solver.settings.StoppingSettings;
import org.pipekrylov.matrix.SparseMatrix;
import org.pipekrylov.value.Preconditioner;

/** The methods' texts that tests use, and ways to run one. */
public final class Texts {
    private static final Path EXAMPLES = Path.of("examples/methods");

    /** Other ways to write a method, which the examples do not show. */
    private static final Path OTHERS = Path.of("src/test/resources/methods");

    private Texts() {}

    public static List<String> examples() {
        return namesIn(EXAMPLES);
    }

    public static List<String> all() {
        return Stream.concat(examples().stream(), namesIn(OTHERS).stream()).toList();
    }

    public static String text(String name) {
        try {
            return Files.readString((examples().contains(name) ? EXAMPLES : OTHERS).resolve(name + ".krylov"));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public static Program program(String name) {
        return ProgramReader.read(name, text(name));
    }

    public static Settings settings(Program program, Preconditioner preconditioner, int ranks) {
        return Systems.scalar(Systems.settings(Algorithm.of("text", program), preconditioner, ranks));
    }

    /** {@return the recurred and the true residual of each iteration} */
    public static List<ResidualHistory.Point> history(
            Program program, SparseMatrix a, Preconditioner preconditioner, StoppingSettings stopping) {
        return history(program, a, Systems.vector(1, a.rows()), preconditioner, stopping);
    }

    public static List<ResidualHistory.Point> history(
            Program program, SparseMatrix a, double[] b, Preconditioner preconditioner, StoppingSettings stopping) {
        ResidualHistory history = new ResidualHistory(1);
        try (Engine engine = new Engine(a, settings(program, preconditioner, 1))) {
            engine.record(b, null, stopping, Instrumentation.NONE, history);
        }
        return history.points(SingleProcess.INSTANCE);
    }

    private static List<String> namesIn(Path folder) {
        try (Stream<Path> files = Files.list(folder)) {
            return files.map(file -> file.getFileName().toString().replace(".krylov", ""))
                    .sorted()
                    .toList();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
