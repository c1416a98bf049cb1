package org.pipekrylov.internal.testbed.problem;

import java.io.IOException;
import java.lang.reflect.Constructor;
import java.nio.file.Path;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.IntFunction;
import org.pipekrylov.internal.common.SizeLimits;
import org.pipekrylov.internal.common.assembly.Assembly;
import org.pipekrylov.internal.fabric.Processes;
import org.pipekrylov.internal.fabric.ring.SingleProcess;
import org.pipekrylov.internal.files.MatrixReader;
import org.pipekrylov.internal.files.text.BadContentException;
import org.pipekrylov.internal.files.text.InputFile;
import org.pipekrylov.internal.files.text.ReadRequest;
import org.pipekrylov.internal.files.text.Triplets;
import org.pipekrylov.internal.solver.engine.SystemChecks;
import org.pipekrylov.internal.solver.matrix.InputMatrix;
import org.pipekrylov.internal.solver.matrix.Partition;
import org.pipekrylov.internal.solver.partition.RowMigration;
import org.pipekrylov.internal.testbed.problem.EntryScatter.Reading;
import org.pipekrylov.matrix.SparseMatrix;

/**
 * Reads files for any number of processes, which call this together. Only the leader touches a file, so it
 * may be a pipe, or lie on the leader's own disk.
 */
public final class DistributedFiles {
    /** Throws if a file's table, of so many rows and columns, is not what is wanted. */
    public interface ShapeCheck {
        void check(int rows, int columns);
    }

    private DistributedFiles() {}

    /** {@return a matrix, with equal work for each process} */
    static InputMatrix readMatrix(Processes processes, Path file, Reading reading, ShapeCheck shape)
            throws IOException {
        SparseMatrix own = readRows(processes, file, reading, DistributedFiles::adopt, (rows, columns) -> {
            shape.check(rows, columns);
            return Partition.even(rows, processes.size());
        });
        InputMatrix matrix = InputMatrix.of(processes, own);
        return processes.size() == 1 ? matrix : RowMigration.balanced(matrix);
    }

    /** {@return a matrix of any shape, for a process alone} */
    static SparseMatrix readWhole(Path file, Reading reading) throws IOException {
        return readRows(
                SingleProcess.INSTANCE,
                file,
                reading,
                DistributedFiles::adopt,
                (rows, columns) -> Partition.even(rows, 1));
    }

    /** {@return this process's rows of each vector in a file, which must fit a matrix} An error names their role. */
    static double[][] readVectors(InputMatrix matrix, String role, Path file, Reading reading) throws IOException {
        return readVectors(matrix.processes(), file, reading, length -> {
            SystemChecks.checkLength(role + " in " + InputFile.name(file), length, matrix.size());
            return matrix.partition();
        });
    }

    /** Likewise, where a function shares out their length, or refuses it. */
    static double[][] readVectors(Processes processes, Path file, Reading reading, IntFunction<Partition> shares)
            throws IOException {
        return readRows(processes, file, reading, Assembly::denseColumns, (rows, columns) -> shares.apply(rows));
    }

    static Reading reading(Path file, ReadRequest request) {
        return sink -> MatrixReader.read(file, request.into(sink)).entries();
    }

    private static <T> T readRows(
            Processes processes,
            Path file,
            Reading reading,
            Function<Assembly, T> form,
            BiFunction<Integer, Integer, Partition> shares)
            throws IOException {
        if (processes.size() > 1) {
            EntryScatter scatter = EntryScatter.read(processes, reading);
            Partition blocks = shares.apply(scatter.rows(), scatter.columns());
            return assemble(blocks, processes.id(), scatter.collect(blocks, file), form, file);
        }
        try {
            Triplets read = reading.read(null);
            return assemble(shares.apply(read.rows(), read.columns()), 0, read, form, file);
        } catch (OutOfMemoryError e) {
            throw new BadContentException(InputFile.name(file), SizeLimits.heapExhausted());
        }
    }

    private static <T> T assemble(Partition blocks, int id, Triplets part, Function<Assembly, T> form, Path file)
            throws BadContentException {
        try {
            return part.assemble(form);
        } catch (IllegalArgumentException overflow) {
            throw new BadContentException(
                    file.toString(),
                    "entries at the same position, in rows " + (blocks.first(id) + 1) + " to " + blocks.end(id)
                            + ", sum to more than a double holds");
        }
    }

    /** The API has no way to make a matrix without copying its arrays, for it could not then stay immutable. */
    private static SparseMatrix adopt(Assembly rows) {
        try {
            Constructor<SparseMatrix> maker =
                    SparseMatrix.class.getDeclaredConstructor(int.class, int[].class, int[].class, double[].class);
            maker.setAccessible(true);
            return maker.newInstance(rows.columns(), rows.rowStart(), rows.column(), rows.value());
        } catch (ReflectiveOperationException e) {
            throw new LinkageError("SparseMatrix lacks its constructor", e);
        }
    }
}
