package org.pipekrylov.benchmark;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.pipekrylov.internal.common.Workers;
import org.pipekrylov.internal.solver.partition.graph.GraphPartitioner;
import org.pipekrylov.matrix.Generators;
import org.pipekrylov.matrix.MatrixFiles;
import org.pipekrylov.matrix.SparseMatrix;

/**
 * Compares the graph partitioner with {@code gpmetis}, which gets the same work for each row and the symmetrised
 * pattern. Its time is what it reports for partitioning. Ours includes building the graph and ordering the parts.
 */
public final class Partitions {
    private static final int ROW_WORK = 8;
    private static final int[] PARTS = {2, 3, 7, 16, 64, 256};
    private static final Pattern METIS_SECONDS = Pattern.compile("Partitioning:\\s+([0-9.]+)");
    private static final List<String> FILES = List.of(
            "more/epb3.mtx.gz",
            "paper/bcsstk18.mtx",
            "paper/utm5940.mtx",
            "paper/add32.mtx",
            "hard/bayer10.mtx.gz",
            "hard/bp_1200.mtx.gz",
            "hard/hangGlider_2.mtx.gz",
            "hard/nnc1374.mtx.gz",
            "hard/rajat19.mtx.gz");

    private record Outcome(long halo, double balance, double seconds) {}

    private Partitions() {}

    /** Takes the folder of the collection matrices. */
    public static void main(String[] arguments) throws IOException, InterruptedException {
        if (arguments.length != 1) {
            throw new IllegalArgumentException("expected the folder of matrices, but got " + List.of(arguments));
        }
        System.out.println("| Matrix | Parts | Halo | METIS | Ratio | Balance | METIS | Seconds | METIS |");
        System.out.println("|---|---|---|---|---|---|---|---|---|");
        compare("shuffled mesh", shuffledMesh(500));
        compare("poisson3d:50", Generators.poisson3d(50));
        for (String file : FILES) {
            compare(file, MatrixFiles.readMatrix(Path.of(arguments[0], file)));
        }
    }

    /** A square of nodes, numbered at random, whose cells are each cut into triangles along a random diagonal. */
    static SparseMatrix shuffledMesh(int side) {
        Random random = new Random(1);
        List<Integer> number =
                new ArrayList<>(IntStream.range(0, side * side).boxed().toList());
        Collections.shuffle(number, random);
        IntStream.Builder rows = IntStream.builder();
        IntStream.Builder columns = IntStream.builder();
        for (int node = 0; node < side * side; node++) {
            boolean right = node % side < side - 1;
            boolean below = node / side < side - 1;
            int slant = random.nextInt(2);
            int[][] edges = {{node, node + 1}, {node, node + side}, {node + slant, node + side + 1 - slant}};
            boolean[] inside = {right, below, right && below};
            rows.add(number.get(node));
            columns.add(number.get(node));
            for (int edge = 0; edge < edges.length; edge++) {
                if (inside[edge]) {
                    rows.add(number.get(edges[edge][0])).add(number.get(edges[edge][1]));
                    columns.add(number.get(edges[edge][1])).add(number.get(edges[edge][0]));
                }
            }
        }
        int[] row = rows.build().toArray();
        double[] ones = new double[row.length];
        Arrays.fill(ones, 1);
        return SparseMatrix.fromTriplets(
                side * side, side * side, row, columns.build().toArray(), ones);
    }

    private static void compare(String name, SparseMatrix matrix) throws IOException, InterruptedException {
        Path graph = Files.createTempFile("pipekrylov", ".graph");
        try {
            writeGraph(matrix, graph);
            for (int parts : PARTS) {
                Outcome ours = ours(matrix, parts);
                Outcome metis = metis(matrix, parts, graph);
                System.out.printf(
                        Locale.ROOT,
                        "| %s | %d | %d | %d | %.2f | %.3f | %.3f | %.3f | %.3f |%n",
                        name,
                        parts,
                        ours.halo(),
                        metis.halo(),
                        (double) ours.halo() / metis.halo(),
                        ours.balance(),
                        metis.balance(),
                        ours.seconds(),
                        metis.seconds());
            }
        } finally {
            Files.delete(graph);
        }
    }

    private static Outcome ours(SparseMatrix matrix, int parts) {
        long start = System.nanoTime();
        GraphPartitioner.Parts result = GraphPartitioner.partition(
                org.pipekrylov.internal.solver.partition.graph.Pattern.of(matrix, Workers.CALLER),
                parts,
                row -> work(matrix, row),
                Workers.CALLER);
        double seconds = (System.nanoTime() - start) / 1e9;
        int[] owner = new int[matrix.rows()];
        for (int part = 0; part < parts; part++) {
            for (int index = result.starts()[part]; index < result.starts()[part + 1]; index++) {
                owner[result.order()[index]] = part;
            }
        }
        return outcome(matrix, parts, owner, seconds);
    }

    private static Outcome metis(SparseMatrix matrix, int parts, Path graph) throws IOException, InterruptedException {
        Process process = new ProcessBuilder("gpmetis", graph.toString(), Integer.toString(parts))
                .redirectErrorStream(true)
                .start();
        String output = new String(process.getInputStream().readAllBytes(), UTF_8);
        Matcher seconds = METIS_SECONDS.matcher(output);
        if (process.waitFor() != 0 || !seconds.find()) {
            throw new IOException("gpmetis failed: " + output);
        }
        Path answer = Path.of(graph + ".part." + parts);
        int[] owner =
                Files.readAllLines(answer).stream().mapToInt(Integer::parseInt).toArray();
        Files.delete(answer);
        return outcome(matrix, parts, owner, Double.parseDouble(seconds.group(1)));
    }

    private static void writeGraph(SparseMatrix matrix, Path file) throws IOException {
        SparseMatrix transpose = matrix.transpose();
        int[][] neighbours = new int[matrix.rows()][];
        Arrays.setAll(neighbours, row -> IntStream.concat(nonzeros(matrix, row), nonzeros(transpose, row))
                .filter(column -> column != row)
                .sorted()
                .distinct()
                .toArray());
        long edges = Arrays.stream(neighbours).mapToLong(each -> each.length).sum() / 2;
        try (Writer out = Files.newBufferedWriter(file)) {
            out.write(matrix.rows() + " " + edges + " 010\n");
            for (int row = 0; row < matrix.rows(); row++) {
                out.write(Long.toString(work(matrix, row)));
                for (int neighbour : neighbours[row]) {
                    out.write(" " + (neighbour + 1));
                }
                out.write('\n');
            }
        }
    }

    private static Outcome outcome(SparseMatrix matrix, int parts, int[] owner, double seconds) {
        long[] load = new long[parts];
        for (int row = 0; row < owner.length; row++) {
            load[owner[row]] += work(matrix, row);
        }
        long halo = IntStream.range(0, owner.length)
                .boxed()
                .flatMapToLong(row -> nonzeros(matrix, row)
                        .filter(column -> owner[column] != owner[row])
                        .mapToLong(column -> (long) column * parts + owner[row]))
                .distinct()
                .count();
        var loads = Arrays.stream(load).summaryStatistics();
        return new Outcome(halo, loads.getMax() / loads.getAverage(), seconds);
    }

    private static IntStream nonzeros(SparseMatrix matrix, int row) {
        return IntStream.range(matrix.rowStart(row), matrix.rowStart(row + 1))
                .filter(entry -> matrix.value(entry) != 0)
                .map(matrix::column);
    }

    private static long work(SparseMatrix matrix, int row) {
        return matrix.rowStart(row + 1) - matrix.rowStart(row) + ROW_WORK;
    }
}
