package org.pipekrylov.benchmark;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.pipekrylov.internal.fabric.host.Cores;
import org.pipekrylov.internal.fabric.host.CpuList;
import org.pipekrylov.internal.fabric.host.Placement;
import org.pipekrylov.internal.solver.matrix.Partition;
import org.pipekrylov.internal.solver.partition.Partitioner;
import org.pipekrylov.matrix.SparseMatrix;
import org.pipekrylov.value.Partitioning;

/**
 * Runs {@code petsc_peer.c} at its best: placed as our ranks are, on shared memory, with OpenBLAS choosing its own
 * kernels.
 */
final class Petsc implements AutoCloseable {
    private static final int MATRIX_CLASS_ID = 1211216;
    private static final int VECTOR_CLASS_ID = 1211214;

    private final String program;
    private final int ranks;
    private final Path file;
    private List<String> rows = List.of();
    private boolean solid;

    Petsc(String program, int ranks) throws IOException {
        this.program = program;
        this.ranks = ranks;
        this.file = Files.createTempFile("pipekrylov", ".petsc");
    }

    /** Hands over a matrix in PETSc's binary format, without its stored zeros, which we skip too. */
    void use(SparseMatrix matrix) throws IOException {
        int[] nonzeros = IntStream.range(0, matrix.entries())
                .filter(entry -> matrix.value(entry) != 0)
                .toArray();
        try (DataOutputStream out = new DataOutputStream(new BufferedOutputStream(Files.newOutputStream(file)))) {
            for (int header : new int[] {MATRIX_CLASS_ID, matrix.rows(), matrix.columns(), nonzeros.length}) {
                out.writeInt(header);
            }
            for (int row = 0, next = 0; row < matrix.rows(); row++) {
                int first = next;
                while (next < nonzeros.length && nonzeros[next] < matrix.rowStart(row + 1)) {
                    next++;
                }
                out.writeInt(next - first);
            }
            for (int entry : nonzeros) {
                out.writeInt(matrix.column(entry));
            }
            for (int entry : nonzeros) {
                out.writeDouble(matrix.value(entry));
            }
        }
        solid = false;
        Partition partition = Partitioner.of(matrix, ranks, Partitioning.ROWS);
        rows = IntStream.range(0, ranks)
                .mapToObj(rank -> Integer.toString(partition.rows(rank)))
                .toList();
    }

    /** Hands over a right-hand side, after its matrix. */
    void use(double[] vector) throws IOException {
        try (DataOutputStream out = new DataOutputStream(
                new BufferedOutputStream(Files.newOutputStream(file, StandardOpenOption.APPEND)))) {
            out.writeInt(VECTOR_CLASS_ID);
            out.writeInt(vector.length);
            for (double value : vector) {
                out.writeDouble(value);
            }
        }
    }

    /** Hands over the coordinates of a solid's nodes, after the right-hand side. */
    void useCoordinates(double[][] axes) throws IOException {
        use(IntStream.range(0, axes.length * axes[0].length)
                .mapToDouble(k -> axes[k % axes.length][k / axes.length])
                .toArray());
        solid = true;
    }

    double allreduceSeconds() throws IOException, InterruptedException {
        return run(List.of("allreduce"));
    }

    /** Runs one of the modes that {@code petsc_peer.c} lists. */
    double seconds(String mode, String method, String preconditioner, double duration)
            throws IOException, InterruptedException {
        List<String> arguments =
                new ArrayList<>(List.of(mode, file.toString(), method, preconditioner, Double.toString(duration)));
        arguments.addAll(rows);
        return run(arguments);
    }

    @Override
    public void close() throws IOException {
        Files.delete(file);
    }

    private double run(List<String> arguments) throws IOException, InterruptedException {
        List<String> command = new ArrayList<>(List.of(("mpirun --host localhost:" + ranks
                        + " --bind-to none --mca pml ob1 --mca btl self,vader" + " --mca oob_tcp_if_include lo")
                .split(" ")));
        if (System.getProperty("user.name").equals("root")) {
            command.add("--allow-run-as-root");
        }
        for (Placement.Binding binding : Placement.of(Cores.topology(), ranks).bindings()) {
            command.addAll(List.of("-np", "1", "taskset", "-c", CpuList.format(binding.cpus()), program));
            command.addAll(arguments);
            command.add(":");
        }
        command.remove(command.size() - 1);
        ProcessBuilder builder = new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.INHERIT);
        builder.environment().remove("OPENBLAS_CORETYPE");
        builder.environment().remove("OPENBLAS_L2_SIZE");
        builder.environment().put("OPENBLAS_NUM_THREADS", "1");
        builder.environment().compute("PEER_SOLID", (name, before) -> solid ? "1" : null);
        Process process = builder.start();
        String output = new String(process.getInputStream().readAllBytes(), UTF_8);
        if (process.waitFor() != 0) {
            throw new IOException(String.join(" ", command) + " failed: " + output);
        }
        return Double.parseDouble(output.strip());
    }
}
