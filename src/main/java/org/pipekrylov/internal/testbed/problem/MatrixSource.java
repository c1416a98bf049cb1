package org.pipekrylov.internal.testbed.problem;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.pipekrylov.internal.fabric.Message;
import org.pipekrylov.internal.fabric.Processes;
import org.pipekrylov.internal.files.FileContent;
import org.pipekrylov.internal.files.MatrixReader;
import org.pipekrylov.internal.files.download.Catalogue;
import org.pipekrylov.internal.files.download.MatrixCache;
import org.pipekrylov.internal.files.petsc.PetscVectors;
import org.pipekrylov.internal.files.text.InputFile;
import org.pipekrylov.internal.files.text.ReadOptions;
import org.pipekrylov.internal.files.text.ReadRequest;
import org.pipekrylov.internal.files.text.ReadTarget;
import org.pipekrylov.internal.solver.engine.SystemChecks;
import org.pipekrylov.internal.solver.matrix.InputMatrix;
import org.pipekrylov.matrix.SparseMatrix;

/** Finds the matrix that a user names: a file, else a generator such as {@code ptp1:300}, else a download. */
public final class MatrixSource {
    /**
     * A matrix, and what else one pass over its file gave.
     *
     * @param file null for a generator
     * @param vectors those of a PETSc file, which only the leader has
     */
    record Loaded(InputMatrix matrix, @Nullable Path file, @Nullable PetscVectors vectors) {}

    private MatrixSource() {}

    /** Loads a matrix that is to be solved with. Only the leader's files count. */
    public static InputMatrix loadSquare(String name, Processes processes) throws IOException {
        return loadSquare(name, ReadOptions.DEFAULT, processes).matrix();
    }

    public static SparseMatrix load(String name) throws IOException {
        return load(name, ReadOptions.DEFAULT);
    }

    /** Loads a matrix of any shape. */
    public static SparseMatrix load(String name, ReadOptions options) throws IOException {
        Optional<GeneratedMatrix> generated = generated(name);
        if (generated.isPresent()) {
            return generated.get().matrix();
        }
        Path file = file(name);
        return DistributedFiles.readWhole(
                file, DistributedFiles.reading(file, new ReadRequest(ReadTarget.MATRIX, options)));
    }

    /** {@return the generator that a name stands for, unless it is a file's} */
    public static Optional<GeneratedMatrix> generated(String name) {
        return InputFile.pathOf(name).filter(Files::exists).isPresent()
                ? Optional.empty()
                : GeneratedMatrix.parse(name);
    }

    static Loaded loadSquare(String name, ReadOptions options, Processes processes) throws IOException {
        if (processes.any(processes.leads() && generated(name).isPresent())) {
            return new Loaded(GeneratedMatrix.parse(name).orElseThrow().distributed(processes), null, null);
        }
        Path file = Path.of(
                processes.broadcast(() -> Message.ofText(file(name).toString())).text());
        @Nullable PetscVectors[] vectors = new PetscVectors[1];
        InputMatrix matrix = DistributedFiles.readMatrix(
                processes,
                file,
                sink -> {
                    FileContent content =
                            MatrixReader.read(file, new ReadRequest(ReadTarget.MATRIX, options).into(sink));
                    vectors[0] = content.vectors();
                    return content.entries();
                },
                (rows, columns) -> SystemChecks.checkSquare(name, rows, columns));
        return new Loaded(matrix, file, vectors[0]);
    }

    private static Path file(String name) {
        if (name.isEmpty()) {
            throw new IllegalArgumentException("the problem's name is empty; name a file or a generator");
        }
        Optional<Path> path = InputFile.pathOf(name);
        Optional<Path> found = path.filter(Files::exists)
                .or(() -> MatrixCache.fromEnvironment().locate(name));
        if (found.isPresent()) {
            return found.get();
        } else if (Catalogue.find(name).isPresent()) {
            throw new IllegalArgumentException(
                    name + " is in the catalogue but not downloaded; run: pipekrylov matrices fetch " + name);
        } else if (path.isEmpty() || name.matches("\\w+:[0-9x]+")) {
            throw new IllegalArgumentException(
                    "there is no file or generator '" + name + "'; the generators are " + GeneratedMatrix.names());
        }
        return path.get();
    }
}
