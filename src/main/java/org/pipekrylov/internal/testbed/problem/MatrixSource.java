package org.pipekrylov.internal.testbed.problem;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.pipekrylov.internal.fabric.Processes;
import org.pipekrylov.internal.files.MatrixReader;
import org.pipekrylov.internal.files.download.Catalogue;
import org.pipekrylov.internal.files.download.MatrixCache;
import org.pipekrylov.internal.files.text.InputFile;
import org.pipekrylov.internal.files.text.ReadTarget;
import org.pipekrylov.internal.solver.engine.SystemChecks;
import org.pipekrylov.internal.solver.matrix.InputMatrix;
import org.pipekrylov.matrix.MatrixFiles;
import org.pipekrylov.matrix.SparseMatrix;

/** Finds the matrix that a user names: a file, else a generator such as {@code ptp1:300}, else a download. */
public final class MatrixSource {
    private MatrixSource() {}

    /** Loads a matrix that is to be solved with. Only the leader's files count. */
    public static InputMatrix loadSquare(String name, Processes processes) throws IOException {
        if (processes.any(processes.leads() && generated(name).isPresent())) {
            return GeneratedMatrix.parse(name).orElseThrow().distributed(processes);
        }
        return DistributedFiles.readMatrix(
                processes, () -> file(name), (rows, columns) -> SystemChecks.checkSquare(name, rows, columns));
    }

    /**
     * {@return a system for each right-hand side} Without a file, the one is that which follows a PETSc matrix, or else
     * has a known solution.
     */
    public static List<Problem> loadSystems(
            String name,
            DiscretisationFiles unknowns,
            @Nullable Path rightHandSide,
            @Nullable Path firstGuess,
            Processes processes)
            throws IOException {
        if (Stream.concat(Stream.of(Path.of(name), rightHandSide, firstGuess), unknowns.files())
                        .filter(file -> file != null && InputFile.isStandardInput(file))
                        .count()
                > 1) {
            throw new IllegalArgumentException(
                    "only one input can come from standard input; name a file for the others");
        }
        InputMatrix matrix = unknowns.describe(loadSquare(name, processes));
        Path source =
                rightHandSide == null && petscVectors(Path.of(name), processes) > 0 ? Path.of(name) : rightHandSide;
        double[][] b = source == null
                ? new double[][] {Problem.withKnownSolution(name, matrix).b()}
                : vectors("the right-hand side", source, matrix);
        double[][] guesses = firstGuess == null ? null : guesses(firstGuess, matrix);
        if (guesses != null && guesses.length != 1 && guesses.length != b.length) {
            throw new IllegalArgumentException(firstGuess + " holds " + guesses.length + " first guesses, for "
                    + b.length + (b.length == 1 ? " right-hand side" : " right-hand sides"));
        }
        return IntStream.range(0, b.length)
                .mapToObj(column -> new Problem(
                        InputFile.name(Path.of(name)),
                        matrix,
                        b[column],
                        guesses == null ? null : guesses[column % guesses.length]))
                .toList();
    }

    public static SparseMatrix load(String name) throws IOException {
        Optional<GeneratedMatrix> generated = generated(name);
        return generated.isPresent() ? generated.get().matrix() : MatrixFiles.readMatrix(file(name));
    }

    /** {@return the generator that a name stands for, unless it is a file's} */
    public static Optional<GeneratedMatrix> generated(String name) {
        return Files.exists(Path.of(name)) ? Optional.empty() : GeneratedMatrix.parse(name);
    }

    /** {@return whether a name stands for something that can be read only once} */
    public static boolean isPipe(String name) {
        Path path = Path.of(name);
        return InputFile.isStandardInput(path)
                || (Files.exists(path) && !Files.isRegularFile(path) && !Files.isDirectory(path));
    }

    private static Path file(String name) {
        if (name.isEmpty()) {
            throw new IllegalArgumentException("the problem's name is empty; name a file or a generator");
        }
        Path path = Path.of(name);
        if (Files.exists(path)) {
            return path;
        }
        Optional<Path> cached = MatrixCache.fromEnvironment().locate(name);
        if (cached.isPresent()) {
            return cached.get();
        } else if (Catalogue.find(name).isPresent()) {
            throw new IllegalArgumentException(
                    name + " is in the catalogue but not downloaded; run: pipekrylov matrices fetch " + name);
        } else if (name.matches("\\w+:[0-9x]+")) {
            throw new IllegalArgumentException(
                    "there is no file or generator '" + name + "'; the generators are " + GeneratedMatrix.names());
        }
        return path;
    }

    /** After a PETSc matrix comes the right-hand side, and only then the first guess. */
    private static double[][] guesses(Path file, InputMatrix matrix) throws IOException {
        int following = petscVectors(file, matrix.processes());
        if (following == 1) {
            throw new IllegalArgumentException(file + " holds a matrix and its right-hand side, but no first guess");
        }
        return following == 0
                ? vectors("the first guess", file, matrix)
                : new double[][] {vectors("the first guess", file, matrix, ReadTarget.VECTORS)[1]};
    }

    private static int petscVectors(Path file, Processes processes) throws IOException {
        return (int) processes.max(processes.leads() ? MatrixReader.petscVectors(file) : 0);
    }

    static double[][] vectors(String role, Path file, InputMatrix matrix) throws IOException {
        return vectors(role, file, matrix, ReadTarget.VECTOR);
    }

    private static double[][] vectors(String role, Path file, InputMatrix matrix, ReadTarget target)
            throws IOException {
        return DistributedFiles.readVectors(
                matrix.processes(),
                file,
                length -> {
                    SystemChecks.checkLength(role + " in " + file, length, matrix.size());
                    return matrix.partition();
                },
                target);
    }
}
