package org.pipekrylov.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.pipekrylov.internal.cli.Command.number;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Experiments whose reports could mislead, with what they must say. */
class HonestReportsTest {
    private static final String VIRTUAL = " --rank-bandwidth 10GB/s --kernels scalar";
    private static final String TO_THE_LIMIT =
            "poisson2d:60 --ranks 4 --pc ilu0 --rtol 0 --max-iterations 400 --replacement off" + VIRTUAL;

    @TempDir
    Path folder;

    @Test
    void restartsAreMarked() throws IOException {
        Path page = folder.resolve("page.html");
        assertThat(said("sweep " + TO_THE_LIMIT + " --method cg,p-cg --reduction-latency 0 --report", page))
                .contains("cg and p-cg were restarted", "--restarts off");
        assertThat(page)
                .content()
                .contains(
                        "\"p-cg restart\"",
                        "p-cg reaches a true 3.0e-13 at iteration 100, and 5.3e-16 only by restarting")
                .containsPattern("\"charts\":\\[\\{\"kind\":\"lines\",\"title\":\"Convergence");
        Path history = folder.resolve("history.csv");
        double restarts = number(
                Command.run("solve " + TO_THE_LIMIT + " --method p-cg --json --history", history)
                        .json(),
                "restarts");
        assertThat(restarts).isPositive();
        assertThat(Files.readAllLines(history)).first().asString().endsWith(",restarted");
        assertThat(Files.readAllLines(history))
                .filteredOn(line -> line.endsWith(",true"))
                .hasSize((int) restarts);
    }

    @Test
    void withoutRestartsEachMethodShowsItsOwnLimit() throws IOException {
        List<Map<String, Object>> runs =
                runs("sweep " + TO_THE_LIMIT + " --method cg,p-cg --reduction-latency 0 --restarts off");
        assertThat(runs).extracting("solve_restarts").containsExactly(0, 0);
        assertThat(number(runs.get(1), "solve_relative_residual"))
                .isBetween(1e-13, 1e-11)
                .isGreaterThan(10 * number(runs.get(0), "solve_relative_residual"));
    }

    @Test
    void withoutRestartsRowsThatHideTheOthersStillFailTheSolve() throws IOException {
        Path matrix = Files.writeString(
                folder.resolve("penalty.mtx"),
                "%%MatrixMarket matrix coordinate real symmetric\n3 3 5\n1 1 1e30\n2 1 -1\n2 2 2\n3 2 -1\n3 3 3\n");
        Command once = Command.run("solve --restarts off --method cg", matrix);
        assertThat(once.exit()).isEqualTo(1);
        assertThat(once.out()).containsIgnoringWhitespaces("hide the others", "leave out --restarts off");
    }

    @Test
    void theAccuracyOfAnyMethodsIsCompared() throws IOException {
        List<Map<String, Object>> runs =
                runs("reproduce accuracy --size 30 --method cg,p-cg --method-file examples/methods/cr.krylov");
        assertThat(runs).extracting("variant").containsExactly("cg", "p-cg", "p-cg-rr", "p-cg-auto", "cr");
        assertThat(runs).extracting("problem").containsOnly("poisson2d:30");
        assertThat(number(runs.get(1), "residual")).isGreaterThan(10 * number(runs.get(0), "residual"));
        assertThat(runs("reproduce accuracy --size 20 --method bicgstab --method-file examples/ReorderedBiCgStab.java"))
                .extracting("variant")
                .containsExactly("bicgstab", "ReorderedBiCgStab");
    }

    @Test
    void aMethodThatIsCutOffHasNoAccuracyToCompare() {
        assertThat(said("reproduce accuracy --size 40 --method bicgstab,gmres --restart 1"))
                .contains("gmres was still falling")
                .doesNotContain("digits");
    }

    @Test
    void withoutRestartsAnIndefiniteMatrixIsStillNamed() {
        assertThat(Command.run("solve ptp2:20 --method cg --restarts off").out())
                .contains("positive definite");
    }

    /** The wall clock's side of that table is measured by {@code bin/benchmark clocks peak}. */
    @ParameterizedTest
    @ValueSource(strings = {"ptp1:200", "convdiff3d:32"})
    void theManualGivesTheClassroomsSpeedUps(String problem) throws IOException {
        List<Map<String, Object>> runs = runs("sweep " + problem
                + " --ranks 2 --method bicgstab,p-bicgstab --skip-solves --kernels scalar --machine classroom");
        assertThat(Files.readAllLines(Path.of("docs/fabric.md")))
                .contains(String.format(
                        Locale.ROOT,
                        "| `%s` | `classroom` | %.2f | %.2f | %.2f |",
                        problem,
                        number(runs.get(1), "speedup"),
                        number(runs.get(9), "speedup"),
                        number(runs.get(15), "speedup")));
    }

    @Test
    void aPredictionGrowsLessSureBeyondItsCalibration() throws IOException {
        String words = "scale ptp1:64 --ranks 1,2,16,64 --method bicgstab,p-bicgstab --kernels scalar"
                + " --machine src/test/resources/contract/inputs/machine-232a725.json";
        assertThat(runs(words).stream()
                        .filter(run -> run.get("method").equals("bicgstab"))
                        .mapToDouble(run -> number(run, "solve_uncertainty_seconds") / number(run, "solve_seconds"))
                        .toArray())
                .containsExactly(new double[] {0.1, 0.1, 0.34, 0.47}, within(0.01));
        assertThat(said(words))
                .contains(
                        "64 ranks, bicgstab and p-bicgstab tie",
                        "may only mean that they cannot tell",
                        "2 ranks a node")
                .doesNotContain("one node");
    }

    @Test
    void aVerdictPartsTheGainInAnIterationFromLuck() throws IOException {
        String words = "sweep ptp1:400 --ranks 64 --partition grid --method bicgstab,p-bicgstab"
                + " --reduction-latency 30us --progress none"
                + VIRTUAL;
        assertThat(said(words))
                .contains("1.21 times as fast as bicgstab (1.06 in each iteration, times 1.14 by"
                        + " luck in rounding: 81 iterations against 92)");
        assertThat(said("sweep poisson2d:40 --ranks 2 --method cg --pc none,ilu0 --reduction-latency 1ms" + VIRTUAL))
                .contains("varying preconditioner", " in their number: ")
                .doesNotContain("luck");
        assertThat(said("sweep ptp2:30 --pc none --ranks 2 --method bicgstab,pl-bicgstab"
                        + " --depth 3 --reduction-latency 0"
                        + VIRTUAL))
                .contains(" in their number: ")
                .doesNotContain("luck");
    }

    @Test
    void eachConditionGivesWhatItWouldAlone() throws IOException {
        String words = "sweep ptp1:40 --ranks 8 --method bicgstab,p-bicgstab --reduction-latency 5us" + VIRTUAL;
        List<Map<String, Object>> runs = runs(words + " --progress none,offload --jitter 1us --noise off,on");
        assertThat(runs)
                .extracting("variant")
                .hasSize(8)
                .doesNotHaveDuplicates()
                .startsWith("bicgstab progress=none noise=off");
        for (Map<String, Object> run : runs.subList(4, 8)) {
            String alone =
                    " --progress " + run.get("progress") + (run.get("noise").equals(true) ? " --jitter 1us" : "");
            assertThat(run.get("solve_seconds"))
                    .isEqualTo(runs(words + alone).get(1).get("solve_seconds"));
        }
        assertThat(runs.subList(4, 8)).extracting("solve_seconds").doesNotHaveDuplicates();
        assertThat(Command.run(words + " --noise off,on").err()).contains("there is no noise to turn on");
        assertThat(Command.run("solve ptp1:4 --progress none,poll").err()).contains("--progress takes one value here");
    }

    @ParameterizedTest
    @CsvSource({"--ranks 2, 10", "--ranks 4, 7.5", "--ranks 12, 2.5", "--ranks 12 --ranks-per-node 6, 5"})
    void theRanksOfANodeShareItsBandwidth(String ranks, double gigabytesEach) throws IOException {
        String words = "solve ptp1:48 --kernels scalar --json " + ranks + " --rank-bandwidth ";
        assertThat(number(Command.run(words + "10GB/s --node-bandwidth 30GB/s").json(), "total_seconds"))
                .isCloseTo(number(Command.run(words + gigabytesEach + "GB/s").json(), "total_seconds"), within(1e-12));
    }

    @Test
    void aFullNodeStopsScalingAndSaysThatItHasNoCache() {
        assertThat(said("scale ptp1:100 --ranks 1,4,16 --method bicgstab --node-bandwidth 30GB/s" + VIRTUAL))
                .contains(
                        "All ranks share one node's 30 GB/s",
                        "fabric shm",
                        "has no cache",
                        "is no faster on 16 ranks than on 4");
    }

    @Test
    @Tag("long")
    void aMedianThatIsFarFromTheMeanDoesNotStandAlone() {
        String words = "sweep ptp2:100 --ranks 16 --pc none --reduction-latency 100us" + VIRTUAL + " --method ";
        assertThat(said(words + "s-step-bicgstab --steps 12")).contains("overlap mean p99");
        assertThat(said(words + "bicgstab")).doesNotContain("mean");
    }

    @Test
    void aMapPrintsItsGridAndItsRowsOnRequest() throws IOException {
        String words = "sweep ptp1:20 --ranks 2,4 --reduction-latency 0,1ms" + VIRTUAL;
        Path page = folder.resolve("map.html");
        assertThat(said(words + " --report", page))
                .contains("added latency 2 ranks 4 ranks")
                .doesNotContain("model overlap");
        assertThat(page).content().contains("\"model\",\"overlap\"");
        assertThat(said(words + " --rows")).contains("added latency 2 ranks 4 ranks", "model overlap");
    }

    private static String said(String words, Object... more) {
        return Command.run(words, more).succeeded().out().replaceAll("\\s+", " ");
    }

    private static List<Map<String, Object>> runs(String words) throws IOException {
        return Command.run(words + " --json").succeeded().list("runs");
    }
}
