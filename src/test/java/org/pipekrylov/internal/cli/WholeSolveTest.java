package org.pipekrylov.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.pipekrylov.internal.cli.Command.number;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.pipekrylov.Systems;
import org.pipekrylov.internal.testbed.measurement.Estimate;
import org.pipekrylov.matrix.MatrixFiles;
import org.pipekrylov.value.Method;

/** What {@code sweep} and {@code scale} advise must be what whole solves show. */
@Tag("long")
class WholeSolveTest {
    private static final String VIRTUAL = " --clock virtual --rank-bandwidth 5GB/s --kernels scalar ";

    @TempDir
    Path folder;

    private static Command run(String words, Object... more) {
        return Command.run(words, more).succeeded();
    }

    @ParameterizedTest
    @EnumSource(mode = EnumSource.Mode.EXCLUDE, names = "AUTO")
    void aPointsSolveIsThatOfTheSolveCommand(Method method) throws IOException {
        String options =
                " poisson2d:24x20 --json --ranks 6 --ranks-per-node 2 --fabric ib-qdr --jitter 1us --progress poll"
                        + " --pc jacobi --partition grid --rtol 1e-10 --method "
                        + method + VIRTUAL;
        Map<String, Object> point =
                run("sweep --reduction-latency 0,30us" + options).list("runs").get(1);
        Map<String, Object> solve =
                run("solve --reduction-latency 30us" + options).json();
        assertThat(point)
                .containsEntry("solve_status", "converged")
                .containsEntry("solve_iterations", solve.get("iterations"))
                .containsEntry("solve_seconds", solve.get("total_seconds"))
                .containsEntry("partition", "grid")
                .containsEntry("status", "timed");
    }

    @Test
    void whereAutoChoosesDifferentlyTheReportSaysForWhich() {
        assertThat(run(
                                "scale poisson3d:24 --ranks 1,64 --pc auto --method auto" + VIRTUAL + "--report",
                                folder.resolve("r.html"))
                        .out()
                        .replaceAll("\\s+", " "))
                .contains(
                        "not alike for all",
                        "For auto on 1 rank: It is none",
                        "For auto on 64 ranks: It is chebyshev",
                        "For auto on 64 ranks: It is p-cg");
    }

    @Test
    void longerBlocksHaveTheFasterIterationAndTheSlowerSolve() throws IOException {
        Command command = run("sweep ptp2:100 --ranks 16 --pc none --reduction-latency 100us --json --method"
                + " bicgstab,s-step-bicgstab --steps 4,12 --iterations 24 --clock virtual --rank-bandwidth 5GB/s");
        List<Map<String, Object>> runs = command.list("runs");
        assertThat(runs)
                .map(each -> each.get("variant"))
                .containsExactly("bicgstab", "s-step-bicgstab s=4", "s-step-bicgstab s=12");
        assertThat(number(runs.get(2), "speedup")).isGreaterThan(number(runs.get(1), "speedup"));
        assertThat(number(runs.get(2), "solve_speedup")).isLessThan(number(runs.get(1), "solve_speedup"));
        assertThat(command.list("winners").get(0)).containsEntry("variants", List.of("s-step-bicgstab s=4"));
    }

    @Test
    void aSolveThatSlowsDownWithMoreRanksIsSaidTo() {
        assertThat(run("scale ptp1:200 --rank-bandwidth 10GB/s --ranks 64,128 --partition rows --method"
                                + " bicgstab --kernels scalar")
                        .out())
                .containsPattern("bicgstab takes 1\\.\\d\\d times as long on 128 ranks as on 64");
    }

    @Test
    void whatDoesNotConvergeWinsNothing() throws IOException {
        String none = "sweep ptp2:30 --pc none --ranks 4 --max-iterations 30 --reduction-latency 0,1ms" + VIRTUAL;
        assertThat(run(none).out())
                .contains("no method wins", "iteration_limit")
                .doesNotContain("first", "astest");
        assertThat(run(none + "--json").list("runs"))
                .allSatisfy(each -> assertThat(each).containsEntry("solve_speedup", null));
        Command some =
                run("sweep ptp1:30 --method p-bicgstab --pc none,ilu0 --ranks 2 --max-iterations 30 --reduction-latency"
                        + " 1ms --json"
                        + VIRTUAL);
        assertThat(some.list("winners").get(0))
                .containsEntry("variants", List.of("p-bicgstab pc=ilu0"))
                .containsEntry("margin", null);
    }

    @Test
    void aCalibratedClockHasAnUncertaintyAndWhatIsWithinItTies() throws IOException {
        // Neither reaches its restart, so the two do the same work.
        Command command =
                run("sweep ptp1:12 --ranks 3 --clock virtual --kernels scalar --json --method gmres --restart 50,51"
                        + " --reduction-latency 0,1s");
        Map<String, Object> unhindered = command.list("runs").get(0);
        assertThat(number(unhindered, "solve_uncertainty_seconds"))
                .isGreaterThan(0.09 * number(unhindered, "solve_seconds"));
        assertThat((List<?>) command.list("winners").get(1).get("variants")).hasSize(2);
        assertThat(new Estimate(100, 10).beats(new Estimate(112, 10))).isFalse();
        assertThat(new Estimate(100, 10).beats(new Estimate(115, 10))).isTrue();
        assertThat(new Estimate(100, 0).beats(new Estimate(101, 0))).isFalse();
    }

    /** The preconditioner's blocks differ in their work, so the ranks drift apart. */
    @ParameterizedTest
    @ValueSource(strings = {"offload", "poll", "none"})
    void overlapIsWhatLatencyDoesToTheTime(String progress) throws IOException {
        String solve = "solve convdiff3d:20 --json --ranks 16 --pc ilu0 --iterations 60 --rtol 0 --progress " + progress
                + VIRTUAL + "--reduction-latency ";
        Map<String, Object> delayed = run(solve + "40us").json();
        double added = number(delayed, "seconds_per_iteration_mean")
                - number(run(solve + "0").json(), "seconds_per_iteration_mean");
        assertThat(number(delayed, "overlap")).isCloseTo(1 - added / (2 * 40e-6), within(0.03));
    }

    @Test
    void aReductionThatCostsNothingIsHiddenHoweverFarRanksDrift() throws IOException {
        Map<String, Object> json =
                run("solve convdiff3d:40 --ranks 16 --ranks-per-node 50 --fabric ib-hdr --pc ilu0 --json" + VIRTUAL)
                        .json();
        assertThat(number(json, "overlap")).isGreaterThan(0.95);
        assertThat(number(json, "reduction_seconds_max")).isLessThan(1.02 * number(json, "pure_reduction_seconds"));
    }

    @Test
    void boxesNeedFewerIterationsThanSlabsAndANoticeSaysSo() throws IOException {
        String solve = "solve poisson3d:24 --ranks 64 --pc ilu0 --json" + VIRTUAL;
        Command rows = run(solve);
        Command boxes = run(solve + "--partition auto");
        assertThat(rows.err()).contains("--partition grid makes one of 10,368");
        assertThat(boxes.err()).isEmpty();
        assertThat(boxes.json())
                .containsEntry("partition", "grid")
                .containsEntry("halo_entries", 10_368)
                .containsEntry("most_neighbours", 6);
        assertThat(number(boxes.json(), "iterations")).isLessThan(number(rows.json(), "iterations"));
        assertThat(run("matrices info poisson3d:24 --ranks 64 --partition auto").out())
                .contains("grid, on 64 ranks", "10,368 in all");
    }

    @Test
    void weakScalingKeepsEachRanksRows() throws IOException {
        List<Map<String, Object>> runs = run("scale ptp1:10 --weak --ranks 1,2,12,16 --method bicgstab --json"
                        + VIRTUAL)
                .list("runs");
        assertThat(runs)
                .map(each -> each.get("problem"))
                .containsExactly("ptp1:10", "ptp1:10x20", "ptp1:40x30", "ptp1:40");
        assertThat(runs).allSatisfy(each -> assertThat(number(each, "rows")).isEqualTo(100 * number(each, "ranks")));
        assertThat(Command.run("scale matrices/ptp1_10.mtx --weak").err()).contains("needs a generator");
    }

    @Test
    void aLinksBandwidthIsATimeForEachByte() throws IOException {
        assertThat((Map<?, ?>) run("solve ptp1:8 --json --fabric L=1us,G=4GB/s" + VIRTUAL)
                        .json()
                        .get("settings"))
                .extracting("seconds_per_byte")
                .isEqualTo(0.25e-9);
    }

    @Test
    void skippedAndEstimatedSolvesAreLabelled() throws IOException {
        Command skipped = run("sweep ptp1:20 --skip-solves" + VIRTUAL);
        assertThat(skipped.out()).contains("Solves were skipped").doesNotContain("finishes first");
        List<Map<String, Object>> runs =
                run("sweep ptp1:40 --ranks 1 --pc none --kernels scalar --method bicgstab --iterations 1"
                                + " --reduction-latency 0,20ms --json")
                        .list("runs");
        assertThat(runs).map(each -> each.get("solve_estimated")).containsExactly(false, true);
        assertThat(number(runs.get(1), "solve_seconds"))
                .isGreaterThan(3 * 0.02 * number(runs.get(1), "solve_iterations"));
    }

    @Test
    void anErrorAtALaterRankCountKeepsTheRowsBefore() throws IOException {
        Path file = folder.resolve("a.mtx");
        MatrixFiles.writeMatrix(file, Systems.dense(1, 1, 0, 0, 1, 3, 1, 0, 0, 1, 0, 1, 0, 0, 1, 2));
        Command command = Command.run("scale --ranks 1,2 --partition rows --method bicgstab --json" + VIRTUAL, file);
        assertThat(command.exit()).isEqualTo(2);
        assertThat(command.err()).contains("zero pivot in row 3");
        assertThat(command.json()).containsEntry("unfinished", true);
        assertThat(command.list("runs")).hasSize(1);
    }

    @Test
    void everyRunOfATraceHasItsOwnName() throws IOException {
        Path log = folder.resolve("times.hlog");
        run("reproduce scaling --size 20 --nodes 1 --histograms", log);
        assertThat(Files.readAllLines(log).stream()
                        .filter(line -> line.startsWith("Tag="))
                        .map(line -> line.split(",")[0]))
                .hasSize(8)
                .doesNotHaveDuplicates()
                .noneMatch(tag -> tag.contains("#"));
    }
}
