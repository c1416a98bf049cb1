package org.pipekrylov.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.pipekrylov.Solver;
import org.pipekrylov.Systems;
import org.pipekrylov.internal.fabric.host.Cores;
import org.pipekrylov.internal.fabric.host.CpuList;
import org.pipekrylov.matrix.Generators;
import org.pipekrylov.matrix.SparseMatrix;
import org.pipekrylov.testbed.Testbed;
import org.pipekrylov.testbed.Timing;
import org.pipekrylov.value.Method;

/** Machine files of version 3, and the built-in machines. */
class DescribedMachineTest {
    private static final String LEVELS =
            """
            {"version": 3, "description": "four small nodes",
             "levels": [{"cores": 1, "memory_bytes_per_second": 8e9, "cache_bytes": 4096},
                        {"cores": 2, "message_seconds": 1e-7, "memory_bytes_per_second": 9e9},
                        {"cores": 4, "message_seconds": 3e-7},
                        {"message_seconds": 2e-6}]}
            """;

    @TempDir
    Path folder;

    private Path file(String text) throws IOException {
        return Files.writeString(folder.resolve("m.json"), text);
    }

    private static Command run(String words, Object machine) {
        return Command.run(words + " --kernels scalar --machine", machine).succeeded();
    }

    private static double figure(String name, String words, Object machine) throws IOException {
        return Command.number(
                run("solve --json --iterations 6 " + words, machine).json(), name);
    }

    /** Each reduction of this method has three values. */
    @ParameterizedTest
    @CsvSource({"2, packed, 100", "2, spread, 300", "4, spread, 400", "16, packed, 4400"})
    void aReductionCrossesTheLevelsThatItsRanksSpan(int ranks, String placement, double nanos) throws IOException {
        assertThat(figure(
                        "pure_reduction_seconds",
                        "poisson2d:20 --method cg-cg --ranks " + ranks + " --placement " + placement,
                        file(LEVELS)))
                .isCloseTo(nanos / 1e9, within(1e-15));
    }

    @Test
    void aListComparesBothPlacements() throws IOException {
        List<Map<String, Object>> runs = run(
                        "scale ptp1:200 --ranks 2 --method bicgstab --pc none --skip-solves --placement"
                                + " packed,spread --json",
                        file(LEVELS))
                .list("runs");
        assertThat(runs).map(run -> run.get("rank_placement")).containsExactly("packed", "spread");
        assertThat(Command.number(runs.get(1), "speedup")).isCloseTo(8 / 4.5, withinPercentage(1));
    }

    @Test
    void javaGetsTheTimesOfTheCommand() throws IOException {
        SparseMatrix matrix = Generators.ptp1(40);
        Solver.Builder solver = Solver.builder(matrix).method(Method.BICGSTAB).ranks(6);
        double[] b = Systems.vector(1, matrix.rows());
        List<Timing> both = Testbed.builder()
                .builtInMachine("two-socket")
                .comparePlacements()
                .skipSolves()
                .build()
                .scale(List.of(solver), b, 6)
                .timings();
        assertThat(both).map(Timing::label).containsExactly("bicgstab placement=packed", "bicgstab placement=spread");
        assertThat(Testbed.builder()
                        .builtInMachine("two-socket")
                        .placement("spread")
                        .build()
                        .solve(solver, b)
                        .timings()
                        .get(0)
                        .iterationNanos())
                .isCloseTo(both.get(1).iterationNanos(), withinPercentage(1))
                .isCloseTo(
                        1e9
                                * figure(
                                        "seconds_per_iteration",
                                        "ptp1:40 --method bicgstab --ranks 6 --placement spread",
                                        "two-socket"),
                        withinPercentage(1))
                .isGreaterThan(1.2 * both.get(0).iterationNanos());
    }

    @Test
    void aRealThreadIsPinnedWhereItsPlacementSays() throws IOException {
        Command solve = Command.run("solve ptp1:10 --ranks 1 --kernels scalar --placement packed --json")
                .succeeded();
        assumeTrue(solve.json().get("pinned").equals(true), "threads cannot be pinned here");
        assertThat(solve.list("placement"))
                .extracting("cpus")
                .containsExactly(CpuList.format(Cores.topology().cores().get(0).cpus()));
    }

    @Test
    void theOptionsFillTheSameModelAsAFile() throws IOException {
        Path file = file(
                """
                {"version": 3, "core_bytes_per_second": 5e9,
                 "levels": [{"cores": 3, "memory_bytes_per_second": 12e9},
                            {"message_seconds": 1.2e-6, "overhead_seconds": 1e-7,
                             "gap_seconds": 2e-7, "seconds_per_byte": 1e-9}]}
                """);
        String words = "poisson2d:30 --ranks 7 --pc ilu0";
        Command options = Command.run("solve --json --iterations 6 --kernels scalar " + words
                + " --rank-bandwidth 5GB/s --node-bandwidth 12GB/s --ranks-per-node 3 --fabric"
                + " L=1us,o=100ns,g=200ns,G=1ns");
        assertThat(figure("total_seconds", words, file))
                .isCloseTo(Command.number(options.json(), "total_seconds"), withinPercentage(1e-9));
    }

    @Test
    void eachKindOfWorkHasItsOwnRateWithinAPreconditionerToo() throws IOException {
        String words = "poisson2d:40 --ranks 1 --method cg --pc chebyshev";
        String core = "{\"version\": 3, \"core_bytes_per_second\": {\"vector_passes\": 1e18, \"%s\": %s}}";
        double seconds = figure("preconditioner_seconds", words, file(core.formatted("stencil_products", "1e6")));
        assertThat(figure("preconditioner_seconds", words, file(core.formatted("stencil_products", "2e6"))))
                .isCloseTo(seconds / 2, withinPercentage(0.1));
        assertThat(figure("preconditioner_seconds", words, file(core.formatted("triangular_solves", "1e6"))))
                .isLessThan(seconds / 1e4);
    }

    @Test
    void version3ReadsTheFieldsOfEarlierOnesAlike() throws IOException {
        Path earlier = Path.of("src/test/resources/machines/version-1.json");
        String words = "poisson2d:30 --ranks 12 --pc amg";
        assertThat(figure(
                        "total_seconds",
                        words,
                        file(Files.readString(earlier).replace("\"version\": 1", "\"version\": 3"))))
                .isEqualTo(figure("total_seconds", words, earlier));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                ", \"levels\": []",
                ", \"levels\": [{}]",
                ", \"ranks_per_node\": 2",
                ", \"levels\": [{\"cores\": 2, \"cache_bytes\": 0}]",
                ", \"vector_passes\": [{\"working_bytes\": 1, \"bytes_per_second\": 1e9}]",
                ", \"reductions\": [{\"ranks\": 2, \"blocking_seconds\": 1e-6, \"non_blocking_seconds\":"
                        + " 1e-6, \"busy_seconds\": 0}], \"ranks_per_node\": 2"
            })
    void everyFieldIsOptional(String fields) throws IOException {
        assertThat(figure("total_seconds", "ptp1:12 --ranks 5", file("{\"version\": 3" + fields + "}")))
                .isBetween(1e-7, 1e-3);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            value = {
                "\"cores\": 4 | \"cores\": 5 | 'levels[2].cores' is 5, but levels nest, so it must be a"
                        + " multiple of the 2",
                "\"cores\": 4 | \"cores\": 2 | 'levels[2].cores' is 2, but levels nest from the inside out",
                "\"cores\": 4, | `` | 'levels[2].cores' is missing, which only the last level",
                "3e-7 | -3e-7 | 'levels[2].message_seconds' is -3.0E-7, but a time cannot be negative",
                "\"cache_bytes | \"cache_byte | did you mean cache_bytes?",
                "\"levels | \"level | did you mean levels?",
                "9e9 | 9 | 'levels[1].memory_bytes_per_second' is 9, but must be a number from 1000000",
                "2e-6 | 2.6 | 'levels[3].message_seconds' is 2.6, but no message takes over 0.1 s",
                "4096 | 32 | 'levels[0].cache_bytes' is 32",
                "\"cache_bytes\": 4096 | \"cache_efficiency\": 0.5 | needs 'levels[0].cache_bytes' beside it",
                "2e-6 | 2e-6, \"overhead_seconds\": 2e-6 | 'levels[3].overhead_seconds' must be at most half",
                "\"version\": 3 | \"version\": 2 | 'levels' came with version 3",
                "\"version\": 3 | \"version\": 3, \"core_bytes_per_second\": {\"vector_pases\": 1e9} | did"
                        + " you mean vector_passes?"
            })
    void aBadFileIsRefusedWithTheFieldAndTheCause(String old, String replacement, String cause) throws IOException {
        Command command = Command.run("solve ptp1:4 --machine", file(LEVELS.replace(old, replacement)));
        assertThat(command.exit()).isEqualTo(2);
        assertThat(command.err()).hasLineCount(1).contains("m.json", cause);
    }

    @ParameterizedTest
    @CsvSource({
        "--machine clasroom, did you mean classroom?",
        "'--placement packed,spread', takes one value here",
        "--placement packed --pin off, pinning cannot be off"
    })
    void aSlipInAnOptionIsNamed(String options, String cause) {
        Command command = Command.run("solve ptp1:4 " + options);
        assertThat(command.exit()).isEqualTo(2);
        assertThat(command.err()).contains(cause);
    }

    @Test
    void aMachineWithoutCachesIsAsUnsureAsTheyCouldMakeIt() throws IOException {
        String words = "solve poisson2d:100 --ranks 16 --iterations 6 --kernels scalar --json --rank-bandwidth 20GB/s";
        Map<String, Object> limited =
                Command.run(words + " --node-bandwidth 30GB/s").json();
        double seconds = Command.number(limited, "seconds_per_iteration");
        double cached = Command.number(Command.run(words).json(), "seconds_per_iteration");
        assertThat(seconds).isGreaterThan(10 * cached);
        assertThat(Command.number(limited, "seconds_per_iteration_uncertainty")).isBetween(seconds - cached, seconds);
    }

    @Test
    void aDoubtThatStrikesAllMethodsAlikeMakesNoTie() throws IOException {
        Command sweep = run(
                "sweep ptp1:100 --ranks 2 --method bicgstab,p-bicgstab --skip-solves --reduction-latency 0 --json",
                "classroom");
        Map<String, Object> pipelined = sweep.list("runs").get(1);
        assertThat(Command.number(pipelined, "seconds_per_iteration_uncertainty")
                        / Command.number(pipelined, "seconds_per_iteration"))
                .isGreaterThan(2 * (1 - Command.number(pipelined, "speedup")));
        assertThat(sweep.list("winners").get(0)).containsEntry("variants", List.of("bicgstab"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"\"cores\": 2, ", ""})
    void aNodesBandwidthOnlyLimitsAMachine(String cores) throws IOException {
        Path file = file("{\"version\": 3, \"levels\": [{" + cores + "\"memory_bytes_per_second\": 2e9}]}");
        String words = "ptp1:100 --ranks 2";
        double seconds = figure("spmv_seconds", words, file);
        assertThat(figure("spmv_seconds", words + " --node-bandwidth 50GB/s", file))
                .isEqualTo(seconds);
        assertThat(figure("spmv_seconds", words + " --node-bandwidth 1GB/s", file))
                .isCloseTo(2 * seconds, withinPercentage(1e-6));
    }

    @Test
    void aFabricReplacesANetworkThatWasWrittenDown() throws IOException {
        assertThat(figure(
                        "pure_reduction_seconds", "poisson2d:20 --method cg-cg --ranks 16 --fabric none", file(LEVELS)))
                .isCloseTo(4e-7, within(1e-15));
    }

    @Test
    void moreRanksThanOneNodeHasNeedANetwork() {
        String words = "solve ptp1:30 --ranks 130 --iterations 1";
        assertThat(run(words, "two-socket").out()).contains("more than 128 ranks are EXTRAPOLATED", "--fabric");
        assertThat(run(words + " --fabric ib-hdr", "two-socket").out()).doesNotContain("EXTRAPOLATED");
    }

    @ParameterizedTest
    @CsvSource({"ptp1:100, 2", "convdiff3d:24, 4", "poisson2d:160, 8"})
    void theClassroomShowsThePapersPeak(String problem, int ranks) throws IOException {
        double[] speedUps = run(
                        "sweep " + problem + " --ranks " + ranks + " --method bicgstab,p-bicgstab --skip-solves --json",
                        "classroom")
                .list("runs")
                .stream()
                .filter(run -> run.get("method").equals("p-bicgstab"))
                .mapToDouble(run -> Command.number(run, "speedup"))
                .toArray();
        // The latencies are 0, and S times 1/16, 1/4, 1/2, 1, 2, 4 and 16.
        assertThat(speedUps[0]).isBetween(0.85, 1.0);
        assertThat(speedUps[4])
                .isGreaterThan(1.85)
                .isEqualTo(Arrays.stream(speedUps).max().orElseThrow());
        assertThat(speedUps[7]).isBetween(1.5, 1.6);
    }
}
