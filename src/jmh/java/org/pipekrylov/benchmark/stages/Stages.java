package org.pipekrylov.benchmark.stages;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.pipekrylov.Meshes;
import org.pipekrylov.benchmark.stages.ThreadTimes.Cost;
import org.pipekrylov.matrix.Generators;
import org.pipekrylov.matrix.MatrixFiles;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Bounds the speed-up of a solve from file to file, and says which stage limits it. */
@Command(
        name = "bin/benchmark stages",
        description = {
            "No machine can finish a stage sooner than the CPU time of the calling thread plus that of the busiest"
                    + " worker. One rank's time over the sum of those bounds the speed-up. It is not a measured"
                    + " speed-up: it leaves out waiting, the collector, and the bandwidth that cores share.",
            "Each rank count has a JVM of its own, which is told that it has so many CPUs."
        })
public final class Stages implements Callable<Integer> {
    @Parameters(
            paramLabel = "MATRIX",
            defaultValue = "mesh,layers,solid",
            split = ",",
            description = "mesh (triangles in random order), layers (a 3D grid with varying coefficients), solid (an"
                    + " elastic beam), or anything symmetric and definite that solve takes. Default: the first three.")
    private List<String> matrices = List.of();

    @Option(names = "--rows", description = "About how many those three have. Default: ${DEFAULT-VALUE}.")
    private int rows = 1_000_000;

    @Option(names = "--ranks", split = ",", defaultValue = "16,64,256", description = "Beside one. Default: 16,64,256.")
    private List<Integer> ranks = List.of();

    @Option(names = "--runs", description = "The cheapest of so many counts. Default: ${DEFAULT-VALUE}.")
    private int runs = 3;

    @Option(names = "--folder", description = "Where the matrices' files are kept. Default: ${DEFAULT-VALUE}.")
    private Path folder = Path.of("target", "stages");

    @Option(names = "--help", usageHelp = true, description = "Show this.")
    private boolean help;

    private record Costs(int iterations, List<Cost> stages, Cost command) {
        Cost sum() {
            return stages.stream().reduce(Cost.NONE, Cost::plus);
        }
    }

    public static void main(String[] arguments) {
        System.exit(new CommandLine(new Stages()).execute(arguments));
    }

    @Override
    public Integer call() throws IOException, InterruptedException {
        Files.createDirectories(folder);
        for (String matrix : matrices) {
            List<String> files = filesOf(matrix);
            System.out.printf("%n%s: CPU ms of the calling thread + the busiest worker, and their share%n", matrix);
            System.out.printf("%5s %10s", "ranks", "iterations");
            FileToFile.STAGES.stream().limit(5).forEach(stage -> System.out.printf(" %17s", stage));
            System.out.printf(" %7s %6s %11s %15s%n", "sum", "bound", "all threads", "command, bound");
            Costs one = measure(files, 1);
            print(1, one, one);
            for (int count : ranks) {
                print(count, measure(files, count), one);
            }
        }
        return 0;
    }

    /** Returns a matrix's file, and that of its coordinates if it has some. */
    private List<String> filesOf(String matrix) throws IOException {
        if (!List.of("mesh", "layers", "solid").contains(matrix)) {
            return List.of(matrix);
        }
        Path file = folder.resolve(matrix + "-" + rows + ".mtx");
        Path coordinates = folder.resolve(matrix + "-" + rows + "-coordinates.mtx");
        if (!Files.exists(file)) {
            // The beam is four times as long as it is thick, and a node has three rows.
            int thick = (int) Math.max(1, Math.round(Math.cbrt(rows / 12.0)) - 1);
            int length = 4 * (thick + 1);
            if (matrix.equals("solid")) {
                MatrixFiles.writeVectors(coordinates, Generators.elasticity3dCoordinates(length, thick, thick));
            }
            MatrixFiles.writeMatrix(
                    file,
                    switch (matrix) {
                        case "mesh" -> Meshes.triangles((int) Math.round(Math.sqrt(rows)));
                        case "layers" -> Meshes.layers((int) Math.round(Math.cbrt(rows)));
                        default -> Generators.elasticity3d(length, thick, thick);
                    });
            System.gc();
        }
        return Stream.of(file, coordinates)
                .filter(Files::exists)
                .map(Path::toString)
                .toList();
    }

    private Costs measure(List<String> files, int count) throws IOException, InterruptedException {
        int cpus = Runtime.getRuntime().availableProcessors();
        List<String> command = new ArrayList<>(
                List.of(Path.of(System.getProperty("java.home"), "bin", "java").toString()));
        command.addAll(ManagementFactory.getRuntimeMXBean().getInputArguments());
        // The JVM's own threads stay as few as suit the real CPUs.
        command.addAll(List.of(
                "-XX:ActiveProcessorCount=" + count,
                "-XX:ParallelGCThreads=" + cpus,
                "-XX:CICompilerCount=" + Math.max(2, Math.min(cpus, 12))));
        command.addAll(List.of("-cp", System.getProperty("java.class.path"), FileToFile.class.getName()));
        Path out = Files.createTempFile(folder, "x", ".mtx");
        command.addAll(List.of("" + count, "" + runs, out.toString()));
        command.addAll(files);
        Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
        List<String> lines = process.inputReader(UTF_8).lines().toList();
        int code = process.waitFor();
        Files.delete(out);
        String[] words = lines.stream()
                .filter(line -> code == 0 && line.startsWith(FileToFile.MARK))
                .findFirst()
                .orElseThrow(() -> new IOException("the solves printed\n" + String.join("\n", lines)))
                .split(" ", -1);
        List<Cost> costs = IntStream.range(0, FileToFile.STAGES.size())
                .mapToObj(stage -> new Cost(
                        Double.parseDouble(words[3 * stage + 2]),
                        Double.parseDouble(words[3 * stage + 3]),
                        Double.parseDouble(words[3 * stage + 4])))
                .toList();
        return new Costs(Integer.parseInt(words[1]), costs.subList(0, costs.size() - 1), costs.get(costs.size() - 1));
    }

    private static void print(int count, Costs costs, Costs one) {
        Cost sum = costs.sum();
        System.out.printf("%5d %10d", count, costs.iterations);
        for (Cost stage : costs.stages) {
            System.out.printf(
                    Locale.ROOT,
                    " %5.0f +%5.0f %3.0f%%",
                    1e3 * stage.caller(),
                    1e3 * stage.busiest(),
                    100 * stage.least() / sum.least());
        }
        System.out.printf(
                Locale.ROOT,
                " %7.0f %6.1f %11.0f %8.0f %6.1f%n",
                1e3 * sum.least(),
                one.sum().least() / sum.least(),
                1e3 * sum.all(),
                1e3 * costs.command.least(),
                one.command.least() / costs.command.least());
    }
}
