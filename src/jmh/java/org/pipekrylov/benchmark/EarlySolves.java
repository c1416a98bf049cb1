package org.pipekrylov.benchmark;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.pipekrylov.matrix.SparseMatrix;
import org.pipekrylov.value.Preconditioner;

/** The first solves of a system in new JVMs, which have run nothing of the library before but to make the matrix. */
final class EarlySolves implements AutoCloseable {
    /** The times of a JVM's first set-up and solve, and of its third. */
    record Seconds(double first, double third) {}

    /** Without these there is one rank, on scalar kernels. */
    static final List<String> LEAST_OPTIONS =
            List.of("--add-opens=java.base/jdk.internal.misc=ALL-UNNAMED", "--add-modules=jdk.incubator.vector");

    private static final String MARK = "seconds ";

    private final Path file;
    private final int ranks;

    EarlySolves(TestSystem system, int ranks) throws IOException {
        this.ranks = ranks;
        file = Files.createTempFile("system", ".bin");
        SparseMatrix a = system.matrix();
        try (ObjectOutputStream out = new ObjectOutputStream(new BufferedOutputStream(Files.newOutputStream(file)))) {
            out.writeObject(IntStream.rangeClosed(0, a.rows()).map(a::rowStart).toArray());
            out.writeObject(IntStream.range(0, a.entries()).map(a::column).toArray());
            out.writeObject(
                    IntStream.range(0, a.entries()).mapToDouble(a::value).toArray());
            out.writeObject(system.coordinates());
            out.writeObject(system.b());
            out.writeBoolean(system.symmetric());
        }
    }

    /** Takes such a file and a rank count, and prints the seconds of three solves. */
    public static void main(String[] arguments) throws IOException, ClassNotFoundException {
        TestSystem system;
        try (ObjectInputStream in = new ObjectInputStream(new BufferedInputStream(new FileInputStream(arguments[0])))) {
            int[] starts = (int[]) in.readObject();
            int rows = starts.length - 1;
            system = new TestSystem(
                    SparseMatrix.fromCsr(rows, rows, starts, (int[]) in.readObject(), (double[]) in.readObject()),
                    (double[][]) in.readObject(),
                    (double[]) in.readObject(),
                    in.readBoolean());
        }
        for (int solve = 0; solve < 3; solve++) {
            double seconds = system.solve(Preconditioner.AUTO, Integer.parseInt(arguments[1]))
                    .seconds();
            System.out.println(MARK + seconds);
        }
    }

    /** Starts a JVM with some options. */
    Seconds time(List<String> options) throws IOException, InterruptedException {
        List<String> command = new ArrayList<>(
                List.of(Path.of(System.getProperty("java.home"), "bin", "java").toString()));
        command.addAll(options);
        command.addAll(List.of(
                "-cp",
                System.getProperty("java.class.path"),
                EarlySolves.class.getName(),
                file.toString(),
                Integer.toString(ranks)));
        Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
        List<String> lines = process.inputReader(UTF_8).lines().toList();
        // The JVM has lines of its own, on the Vector API and on options from the environment.
        double[] seconds = lines.stream()
                .filter(line -> line.startsWith(MARK))
                .mapToDouble(line -> Double.parseDouble(line.substring(MARK.length())))
                .toArray();
        if (process.waitFor() != 0 || seconds.length != 3) {
            throw new IOException("the new JVM printed " + lines);
        }
        return new Seconds(seconds[0], seconds[2]);
    }

    @Override
    public void close() throws IOException {
        Files.delete(file);
    }
}
