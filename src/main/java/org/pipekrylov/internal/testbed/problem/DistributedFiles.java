package org.pipekrylov.internal.testbed.problem;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.pipekrylov.internal.fabric.Message;
import org.pipekrylov.internal.fabric.Processes;
import org.pipekrylov.internal.files.MatrixReader;
import org.pipekrylov.internal.files.atomic.AtomicFile;
import org.pipekrylov.internal.files.market.MarketWriter;
import org.pipekrylov.internal.files.text.BadContentException;
import org.pipekrylov.internal.files.text.ReadTarget;
import org.pipekrylov.internal.solver.matrix.InputMatrix;
import org.pipekrylov.internal.solver.matrix.Partition;
import org.pipekrylov.internal.solver.partition.RowMigration;
import org.pipekrylov.matrix.MatrixFiles;
import org.pipekrylov.matrix.MatrixFormatException;
import org.pipekrylov.matrix.SparseMatrix;

/**
 * Reads and writes files for any number of processes, which call this together. Only the leader touches a file, so it
 * may be a pipe, or lie on the leader's own disk.
 */
public final class DistributedFiles {
    /** The most values that the leader fetches at once. */
    private static final int PIECE = 1 << 16;

    /** Throws if a file's table, of so many rows and columns, is not what is wanted. */
    public interface ShapeCheck {
        void check(int rows, int columns);
    }

    /** Puts some content where a name says. */
    public interface Writing {
        void write(Path file, AtomicFile.Content content) throws IOException;
    }

    private DistributedFiles() {}

    /** {@return a matrix, with equal work for each process} */
    static InputMatrix readMatrix(Processes processes, Supplier<Path> onLeader, ShapeCheck shape) throws IOException {
        Path file = Path.of(processes
                .broadcast(() -> Message.ofText(onLeader.get().toString()))
                .text());
        if (processes.size() == 1) {
            SparseMatrix whole = MatrixFiles.readMatrix(file);
            shape.check(whole.rows(), whole.columns());
            return InputMatrix.of(processes, whole);
        }
        EntryScatter scatter = EntryScatter.read(processes, sink -> MatrixReader.read(file, ReadTarget.MATRIX, sink));
        shape.check(scatter.rows(), scatter.columns());
        return RowMigration.balanced(
                InputMatrix.of(processes, scatter.collect(Partition.even(scatter.rows(), processes.size()), file)));
    }

    /** {@return this process's rows of each vector in a file} A function shares out their length, or refuses it. */
    public static double[][] readVectors(Processes processes, Path file, IntFunction<Partition> shares)
            throws IOException {
        return readVectors(processes, file, shares, ReadTarget.VECTOR);
    }

    /** {@return the same} Of a file that can give either its first vector or all, the target says which. */
    static double[][] readVectors(Processes processes, Path file, IntFunction<Partition> shares, ReadTarget target)
            throws IOException {
        if (processes.size() == 1) {
            double[][] whole = oneOrAll(
                    file,
                    target,
                    () -> new double[][] {MatrixFiles.readVector(file)},
                    () -> MatrixFiles.readVectors(file));
            Objects.requireNonNull(shares.apply(whole[0].length));
            return whole;
        }
        EntryScatter scatter = EntryScatter.read(
                processes,
                sink -> oneOrAll(
                        file,
                        target,
                        () -> MatrixReader.read(file, ReadTarget.VECTOR, sink),
                        () -> MatrixReader.read(file, ReadTarget.VECTORS, sink)));
        SparseMatrix table = scatter.collect(shares.apply(scatter.rows()), file);
        double[][] vectors = new double[table.columns()][table.rows()];
        for (int row = 0; row < table.rows(); row++) {
            for (int entry = table.rowStart(row); entry < table.rowStart(row + 1); entry++) {
                vectors[table.column(entry)][row] = table.value(entry);
            }
        }
        return vectors;
    }

    /**
     * Writes vectors as the columns of one whole file, given this process's rows of each. If the leader fails, all
     * throw.
     */
    public static void writeVectors(InputMatrix input, Path file, double[][] vectors, Writing onLeader)
            throws IOException {
        input.processes().together(() -> {
            if (input.processes().leads()) {
                onLeader.write(file, MarketWriter.content(file, out -> {
                    out.beginArray(input.size(), vectors.length);
                    fetch(input, vectors, out);
                }));
            } else {
                fetch(input, vectors, null);
            }
            return file;
        });
    }

    private static void fetch(InputMatrix input, double[][] vectors, @Nullable MarketWriter out) throws IOException {
        Processes processes = input.processes();
        for (double[] vector : vectors) {
            for (int holder = 0; holder < processes.size(); holder++) {
                for (long from = 0, rows = input.partition().rows(holder); from < rows; from += PIECE) {
                    Message piece = processes
                            .exchange(
                                    holder != processes.id()
                                            ? Map.of()
                                            : Map.of(0, Message.ofDoubles(Arrays.copyOfRange(vector, (int) from, (int)
                                                    Math.min(rows, from + PIECE)))))
                            .get(holder);
                    for (int k = 0; piece != null && out != null && k < piece.doubles().length; k++) {
                        out.value(piece.doubles()[k]);
                    }
                }
            }
        }
    }

    /** Of a Boeing file or an archive, programs rely on getting the first vector alone. A pipe has only one try. */
    private static <T> T oneOrAll(
            Path file, ReadTarget target, Processes.Step<T, IOException> one, Processes.Step<T, IOException> all)
            throws IOException {
        if (target.several() || !Files.isRegularFile(file)) {
            return all.run();
        }
        try {
            return one.run();
        } catch (MatrixFormatException | BadContentException notOneVector) {
            return all.run();
        }
    }
}
