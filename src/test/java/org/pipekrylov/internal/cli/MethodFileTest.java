package org.pipekrylov.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.pipekrylov.internal.cli.Command.number;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MethodFileTest {
    private static final Path EXAMPLE = Path.of("examples/ReorderedBiCgStab.java");

    @TempDir
    Path folder;

    @Test
    void theExampleHasBiCgStabsIteratesAndHidesBehindThePreconditionerAlone() throws IOException {
        List<Map<String, Object>> runs = Command.run(
                        "sweep convdiff3d:10 --json --ranks 4 --method bicgstab --pc none,ilu0 --reduction-latency 5us"
                                + CommandLineTest.VIRTUAL + "--method-file",
                        EXAMPLE)
                .succeeded()
                .list("runs");
        assertThat(runs)
                .map(run -> run.get("method"))
                .containsExactly("bicgstab", "ReorderedBiCgStab", "bicgstab", "ReorderedBiCgStab");
        assertThat(runs).allSatisfy(run -> assertThat(run).containsEntry("solve_status", "converged"));
        assertThat(number(runs.get(3), "solve_iterations")).isEqualTo(number(runs.get(2), "solve_iterations"));
        assertThat(number(runs.get(1), "overlap")).isZero();
        assertThat(number(runs.get(3), "overlap")).isGreaterThan(0.95);
        assertThat(number(runs.get(3), "model_seconds_per_iteration"))
                .isCloseTo(number(runs.get(3), "seconds_per_iteration"), withinPercentage(5));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '"',
            value = {
                "omega * tHat | omega * that | unknown name 'that'",
                "monitor.started(); | monitor.begun(); | cannot find symbol",
                "omegaDots.end(); | ; | read before its reduction has ended",
                "monitor.started(); | int zero = 0; zero /= zero; | ArithmeticException"
            })
    void aMistakeIsOneLineThatNamesItsPlace(String right, String wrong, String cause) throws IOException {
        Path file = Files.writeString(
                folder.resolve("Mine.java"),
                "\uFEFF" + Files.readString(EXAMPLE).replace(right, wrong).replace("\n", "\r\n"));
        Command command = Command.run("solve ptp1:8 --ranks 2 --method-file", file);
        assertThat(command.exit()).isEqualTo(2);
        assertThat(command.err())
                .hasLineCount(1)
                .containsPattern("Mine.java, line \\d+")
                .contains(cause);
    }

    @ParameterizedTest
    @CsvSource({"UTF-16LE", "UTF-16BE"})
    void aFileFromAWindowsEditorIsRead(Charset charset) throws IOException {
        Path file = Files.writeString(folder.resolve("Mine.java"), "\uFEFF" + Files.readString(EXAMPLE), charset);
        assertThat(Command.run("solve ptp1:8 --ranks 2 --method-file", file)
                        .succeeded()
                        .out())
                .contains("converged");
    }

    @Test
    void aSweepComparesAListOfAParametersValues() throws IOException {
        Path file = Files.writeString(
                folder.resolve("Mine.java"),
                Files.readString(EXAMPLE)
                        .replace("monitor.started();", "monitor.started(); if (broken == 1) { return; }")
                        .replaceFirst("private final", "final int broken = space.parameter(\"broken\", 0); $0"));
        List<Map<String, Object>> runs = Command.run(
                        "sweep ptp1:8 --json --ranks 2 --method bicgstab --reduction-latency 0 --parameter broken=0,2"
                                + CommandLineTest.VIRTUAL + "--method-file",
                        file)
                .succeeded()
                .list("runs");
        assertThat(runs)
                .map(run -> run.get("variant") + "/" + run.get("parameters"))
                .containsExactly(
                        "bicgstab/", "ReorderedBiCgStab broken=0/broken=0", "ReorderedBiCgStab broken=2/broken=2");
        assertThat(Command.run("solve ptp1:8 --json --parameter broken=1 --method-file", file)
                        .json())
                .containsEntry("status", "breakdown");
        Map.of(
                        "broken=0,2", "takes one value here",
                        "broken", "takes a name and a value",
                        "broken=x", "'x' is not a number",
                        "brkoen=1", "no parameter 'brkoen'; it has broken")
                .forEach((given, cause) -> assertThat(
                                Command.run("solve ptp1:8 --parameter " + given + " --method-file", file)
                                        .err())
                        .contains(cause));
    }

    @Test
    void passesArePrintedWithTheirDerivedCosts() throws IOException {
        assertThat(Command.run("methods p-bicgstab").succeeded().out())
                .contains(
                        "15 streams and 26 flops with a preconditioner; 10 streams and 22 flops without",
                        "z = t + beta");
    }

    /**
     * The streams and flops of one iteration's passes, as they were counted by hand: without and with a preconditioner.
     */
    @ParameterizedTest
    @CsvSource({
        "bicgstab, 18, 24, 19, 24",
        "ca-bicgstab, 22, 38, 25, 40",
        "ibicgstab, 19, 40, 19, 40",
        "p-ibicgstab, 22, 58, 22, 58",
        "cg-cg, 11, 14, 13, 14",
        "p-cr, 14, 18, 20, 22"
    })
    void derivedCostsAreThoseCountedByHand(String method, int plainStreams, int plainFlops, int streams, int flops)
            throws IOException {
        List<Map<String, Object>> passes =
                Command.run("methods --json " + method).list("passes");
        assertThat(Stream.of("plain_streams", "plain_flops_per_row", "streams", "flops_per_row")
                        .map(field -> passes.stream()
                                .mapToInt(pass -> (int) number(pass, field))
                                .sum()))
                .containsExactly(plainStreams, plainFlops, streams, flops);
    }
}
