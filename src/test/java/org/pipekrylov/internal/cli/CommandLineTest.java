package org.pipekrylov.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.junit.jupiter.api.Assumptions.assumeTrue;
import static org.pipekrylov.internal.cli.Command.number;
import static org.pipekrylov.internal.cli.Command.run;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.HdrHistogram.Histogram;
import org.HdrHistogram.HistogramLogReader;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.pipekrylov.Systems;
import org.pipekrylov.internal.fabric.host.Cores;
import org.pipekrylov.matrix.Fixtures;
import org.pipekrylov.matrix.Generators;
import org.pipekrylov.matrix.MatrixFiles;
import org.pipekrylov.value.Method;

class CommandLineTest {
    static final String VIRTUAL = " --clock virtual --rank-bandwidth 2GB/s ";

    /** Programs depend on these. */
    private static final String[] RUN_FIELDS = ("method status iterations relative_residual replacements ranks kernels"
                    + " pinned reduction_latency_seconds seconds_per_iteration model_seconds_per_iteration overlap"
                    + " reductions_per_iteration spmvs_per_iteration")
            .split(" ");

    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 8})
    void theSolutionWrittenMeetsTheTolerance(int ranks) throws IOException {
        Path out = folder.resolve("x.mtx");
        Path matrix = Path.of("matrices/convdiff3d_4.mtx");
        Path rhs = Path.of("matrices/convdiff3d_4_b.mtx");
        Map<String, Object> json = run("solve --pc ilu0 --json --ranks " + ranks, matrix, "--rhs", rhs, "--out", out)
                .succeeded()
                .json();
        double truth = Systems.relativeResidual(
                MatrixFiles.readMatrix(matrix), MatrixFiles.readVector(rhs), MatrixFiles.readVector(out));
        assertThat(json).containsKeys(RUN_FIELDS).containsKeys("settings", "machine", "command");
        assertThat(json).containsEntry("status", "converged").containsEntry("kernels", "simd");
        assertThat(number(json, "relative_residual"))
                .isLessThanOrEqualTo(1e-6)
                .isCloseTo(truth, withinPercentage(1e-6));
        assertThat(run("solve --rtol 1e-6 --json", matrix, "--rhs", rhs, "--x0", out, "--out", out)
                        .json())
                .containsEntry("iterations", 0)
                .containsEntry("seconds_per_iteration", null);
    }

    @Test
    void eachColumnOfTheRightHandSideIsSolvedAndWritten() throws IOException {
        Path rhs = folder.resolve("b.mtx");
        Path out = folder.resolve("x.mtx");
        double[][] b = {Systems.vector(1, 64), new double[64], Systems.vector(2, 64)};
        MatrixFiles.writeVectors(rhs, b);
        assertThat(run("solve ptp1:8 --json --rhs", rhs, "--out", out, "--report", folder.resolve("r.html"))
                        .succeeded()
                        .list("runs"))
                .map(each -> each.get("column"))
                .containsExactly(1, 2, 3);
        double[][] x = MatrixFiles.readVectors(out);
        assertThat(Systems.relativeResidual(Generators.ptp1(8), b[0], x[0])).isLessThan(1e-6);
        assertThat(x[1]).containsOnly(0);
        assertThat(Systems.relativeResidual(Generators.ptp1(8), b[2], x[2])).isLessThan(1e-6);
        assertThat(run("solve ptp1:8 --rtol 1e-6 --json --rhs", rhs, "--x0", out)
                        .list("runs"))
                .map(each -> each.get("iterations"))
                .containsOnly(0);
        assertThat(run("solve ptp1:8 --pc none --max-iterations 1 --rhs", rhs).exit())
                .isEqualTo(1);
        assertThat(run("solve ptp1:8 --x0", out).err()).contains("3 first guesses, for 1 right-hand side");
    }

    @Test
    void notConvergingIsExitOneWithAHintAndTheBestIterate() throws IOException {
        Path out = folder.resolve("x.mtx");
        Command command = run("solve ptp1:30 --pc none --max-iterations 5 --out", out);
        assertThat(command.exit()).isEqualTo(1);
        assertThat(command.out()).contains("iteration_limit", "Raise --max-iterations from 5", "true residual", "SpMV");
        assertThat(MatrixFiles.readVector(out)).hasSize(900);
    }

    @Test
    void aTimedRunStartsOverUntilItHasItsIterations() throws IOException {
        Map<String, Object> json = run("solve ptp1:8 --iterations 100 --reduction-latency 1.3us --json")
                .succeeded()
                .json();
        assertThat(json).containsEntry("status", "timed").containsEntry("iterations", 100);
        assertThat(number(json, "restarts")).isGreaterThan(3);
        assertThat(number(json, "reduction_latency_seconds")).isEqualTo(1.3e-6);
        assertThat(number(json, "reductions_per_iteration")).isEqualTo(2);
    }

    @Test
    void thePlacementIsRecordedAndPinningCanBeSwitchedOff() throws IOException {
        Command unpinned = run("solve ptp1:8 --json --pin off").succeeded();
        assertThat(unpinned.json()).containsEntry("pinned", false).containsEntry("placement", List.of());
        assertThat(unpinned.err()).doesNotContain("pinned");
        assumeTrue(!Cores.topology().cores().isEmpty(), "threads cannot be pinned here");
        assertThat(run("solve ptp1:8 --json --ranks " + Cores.physical()).list("placement"))
                .hasSize(Cores.physical())
                .doesNotHaveDuplicates()
                .allSatisfy(binding -> assertThat(binding).containsKeys("cpus", "sockets", "numa_nodes"));
    }

    @Test
    void moreRanksThanCoresVoidWallTimesAndSaySo() throws IOException {
        Command command = run("solve ptp1:30 --json --latency 1us --ranks " + (Cores.available() + 1));
        assertThat(command.succeeded().json())
                .containsEntry("times_valid", false)
                .containsEntry("overlap", null);
        assertThat(command.err()).contains("Times are void");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "solve nowhere.mtx | nowhere.mtx",
                "solve pom.xml | pom.xml",
                "solve src | src",
                "solve | PROBLEM",
                "solve ptp1:ten | ptp1:100",
                "solve ptp9:10 | poisson2d:N",
                "solve ptp1:0 | 0",
                "solve ptp1:8 --method sor | 'sor' is not one of p-bicgstab",
                "solve ptp1:8 --method cg | needs a symmetric matrix",
                "solve ptp1:8 --ranks 4097 | from 1 to 4096",
                "solve ptp1:8 --rtol -1 | tolerance",
                "solve ptp1:8 --rtol NaN | tolerance",
                "solve ptp1:8 --latency 5 | with its unit",
                "solve ptp1:8 --reduction-latency=-1us | 0 or more",
                "solve ptp1:8 --replacement 0 | auto, off or a period",
                "solve ptp1:8 --iterations 0 | at least 1",
                "solve ptp1:8 --fabric L=1us,x=2ns | x=2ns",
                "solve ptp1:8 --clock wall --rank-bandwidth 5GB/s | only to --clock virtual",
                "solve ptp1:8 --clock virtual --rank-bandwidth 5Gb/s | 5GB/s",
                "solve ptp1:8 --interrupt-rate 5 | need each other",
                "solve ptp1:8 --rhs matrices/convdiff3d_4.mtx | convdiff3d_4.mtx",
                "solve ptp1:9 --rhs matrices/convdiff3d_4_b.mtx | has length 64, but the matrix is 81 x 81",
                "solve ptp1:8 --out no/such/folder/x.mtx | no/such/folder",
                "solve matrices/ptp1_10.mtx --out matrices/ptp1_10.mtx | already reads or writes",
                "sweep --frobnicate | --frobnicate",
                "sweep --method , | at least one value",
                "scale --ranks 2,0 | not 0",
                "reproduce table9 | table1, table2",
                "reproduce table2 nowhere | not a folder",
                "reproduce scaling --nodes 21 | 1 to 20",
                "matrices | subcommand",
                "matrices fetch ../x | catalogue",
                "frobnicate | frobnicate"
            },
            quoteCharacter = '"')
    void badInputIsOneLineAndExitTwo(String words, String cause) {
        Command command = run(words);
        assertThat(command.exit()).isEqualTo(2);
        assertThat(command.out()).isEmpty();
        assertThat(command.err()).hasLineCount(1).contains(cause).doesNotContain("Exception");
    }

    @Test
    void aMatrixThatIsNotSquareCanBeDescribedAndNotSolved() throws IOException {
        Path file = Files.writeString(
                folder.resolve("wide.mtx"), Fixtures.market("coordinate real general / 2 3 1 / 1 3 5"));
        assertThat(run("solve", file).err()).hasLineCount(1).contains("wide.mtx is not square");
        assertThat(run("matrices info --json", file).succeeded().json()).containsEntry("symmetry", "not square");
    }

    @Test
    void infoConvertAndListDescribeMatrices() throws IOException {
        Path file = folder.resolve("p.mtx");
        run("matrices convert ptp1:10", file).succeeded();
        assertThat(file).hasSameBinaryContentAs(Path.of("matrices/ptp1_10.mtx"));
        Command info = run("matrices info --json --ranks 3", file);
        assertThat(info.json())
                .containsEntry("nonzeros", 460)
                .containsEntry("symmetry", "symmetric pattern")
                .containsEntry("zero_diagonals", 0);
        assertThat(info.list("blocks")).map(block -> block.get("halo")).containsExactly(10, 20, 10);
        assertThat(run("matrices list --json").list("matrices")).hasSize(21);
    }

    @Test
    void aSweepWritesMatchingJsonCsvTraceAndHistograms() throws IOException {
        Path csv = folder.resolve("runs.csv");
        Path trace = folder.resolve("trace.json");
        Path log = folder.resolve("times.hlog");
        List<Map<String, Object>> runs = run(
                        "sweep ptp1:30 --json --ranks 4 --reduction-latency 1ms,10us --fabric L=1us,o=50ns" + VIRTUAL,
                        "--csv",
                        csv,
                        "--trace",
                        trace,
                        "--histograms",
                        log)
                .succeeded()
                .list("runs");
        assertThat(runs).hasSize(6).allSatisfy(each -> assertThat(each).containsKeys(RUN_FIELDS));
        assertThat(number(runs.get(5), "speedup")).isBetween(1.45, 1.55);
        assertThat(csv(csv))
                .map(row -> Double.parseDouble(row.get("seconds_per_iteration")))
                .isEqualTo(runs.stream()
                        .map(each -> number(each, "seconds_per_iteration"))
                        .toList());
        List<Map<String, Object>> events = new Command(0, Files.readString(trace), "").list("traceEvents");
        assertThat(events)
                .filteredOn(event -> event.get("name").equals("thread_name"))
                .hasSize(6 * 4);
        assertThat(events).map(event -> event.get("name")).contains("SpMV", "exposed reduction", "reduction of rank 3");
        try (HistogramLogReader reader = new HistogramLogReader(log.toFile())) {
            Histogram first = (Histogram) reader.nextIntervalHistogram();
            assertThat(first.getTag()).startsWith("reduction:bicgstab");
            assertThat(first.getTotalCount()).isEqualTo(4L * 3 * (int) number(runs.get(0), "iterations"));
        }
    }

    @Test
    void aHistoryShowsTheDriftAndLeavesTheTimesAlone() throws IOException {
        Path file = folder.resolve("history.csv");
        String words = "solve ptp1:40 --json --ranks 3 --rtol 1e-13 --replacement 20" + VIRTUAL;
        Map<String, Object> json = run(words, "--history", file).succeeded().json();
        List<CSVRecord> rows = csv(file);
        assertThat(rows).hasSize((int) number(json, "iterations"));
        assertThat(rows).filteredOn(row -> row.get("replaced").equals("true")).hasSize((int)
                number(json, "replacements"));
        assertThat(rows.get(19).get("replaced")).isEqualTo("true");
        assertThat(Double.parseDouble(rows.get(9).get("true_residual")))
                .isCloseTo(Double.parseDouble(rows.get(9).get("recurred_residual")), withinPercentage(1e-6));
        assertThat(Double.parseDouble(rows.get(rows.size() - 1).get("true_residual")))
                .isLessThan(1.1e-13);
        assertThat(run(words).json()).containsEntry("total_seconds", json.get("total_seconds"));
    }

    @Test
    void aComparisonSaysWhatItLeavesOut() throws IOException {
        assertThat(run("sweep ptp1:20 --method bicgstab,gmres --reduction-latency 1ms --skip-solves" + VIRTUAL)
                        .out())
                .contains("different families", "A GMRES restart", "mean");
        assertThat(run("sweep ptp1:20 --reduction-latency 1ms" + VIRTUAL).out()).doesNotContain("families", "GMRES");
        assertThat(run("reproduce scaling --size 20 --nodes 1 --json").list("runs"))
                .allSatisfy(row -> assertThat(row).containsEntry("paper_iterations", null));
    }

    @Test
    void methodsAndTableOneAreCounted() throws IOException {
        assertThat(run("methods --json").list("methods")).hasSize(Method.values().length - 1);
        assertThat(run("reproduce table1 --json").list("runs")).hasSize(4).allSatisfy(row -> assertThat(
                        number(row, "reductions_per_iteration"))
                .isEqualTo(number(row, "paper_reductions_per_iteration")));
    }

    @Test
    void aCalibratedClockChargesForWork() throws IOException {
        Map<String, Object> json = run("solve ptp1:40 --clock virtual --pc ilu0 --json --ranks "
                        + (Cores.available() + 5))
                .succeeded()
                .json();
        assertThat(Stream.of("spmv_seconds", "preconditioner_seconds", "vector_seconds"))
                .allMatch(phase -> number(json, phase) > 0);
    }

    static List<CSVRecord> csv(Path file) throws IOException {
        try (var reader = Files.newBufferedReader(file)) {
            return CSVFormat.DEFAULT.builder().setHeader().get().parse(reader).getRecords();
        }
    }
}
