package org.pipekrylov.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** One output that cannot be written costs no other, and a dash never makes a file. */
class FailedOutputTest {
    private static final Path FULL = Path.of("/dev/full");
    private static final String SOLVE_OUTPUTS = "--out --history --csv --report --trace --histograms";

    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(strings = {"--out", "--history", "--csv", "--report", "--trace", "--histograms"})
    void aSolveWritesEveryOtherOutput(String failing) throws IOException {
        assertThat(runOnFullDisk("solve poisson2d:4 --ranks 1 --json", SOLVE_OUTPUTS, failing)
                        .json())
                .containsEntry("status", "converged");
    }

    @ParameterizedTest
    @ValueSource(strings = {"sweep ptp1:4 --ranks 2 --reduction-latency 0", "scale ptp1:4 --ranks 1,2"})
    void anExperimentWritesEveryOtherOutput(String command) throws IOException {
        String words = command + " --method bicgstab --rank-bandwidth 1GB/s --kernels scalar --json";
        assertThat(runOnFullDisk(words, "--csv --report --trace --histograms", "--csv")
                        .list("runs"))
                .isNotEmpty();
    }

    @Test
    void aDerivedMethodThatCannotBeSavedIsPrinted() {
        String words = "derive examples/methods/cg.krylov";
        assertThat(runOnFullDisk(words, "--out", "--out").out())
                .isEqualTo(Command.run(words).out());
    }

    private Command runOnFullDisk(String words, String outputs, String failing) {
        assumeTrue(Files.exists(FULL), "needs a device that is always full");
        List<String> flags = List.of(outputs.split(" "));
        Command command = Command.run(
                words,
                flags.stream()
                        .map(flag -> flag + "=" + (flag.equals(failing) ? FULL : folder.resolve(flag)))
                        .toArray());
        assertThat(command.exit()).isEqualTo(2);
        assertThat(command.err())
                .containsOnlyOnce("pipekrylov: /dev/full: cannot write")
                .doesNotContain("Report: /dev");
        flags.stream().filter(flag -> !flag.equals(failing)).forEach(flag -> assertThat(folder.resolve(flag))
                .isNotEmptyFile());
        return command;
    }

    @ParameterizedTest
    @ValueSource(strings = {"matrices convert poisson2d:3", "solve poisson2d:3 --ranks 1 --out"})
    void aDashGivesWhatAFileWould(String words) {
        Path file = folder.resolve("a.mtx");
        Command.run(words, file).succeeded();
        assertThat(file).content().isEqualTo(Command.run(words, "-").succeeded().out());
        assertThat(Path.of("-")).doesNotExist();
    }

    @Test
    void aConversionDoesNotReplaceItsInput() throws IOException {
        Path file = Files.copy(Path.of("matrices/ptp1_10.mtx"), folder.resolve("a.mtx"));
        assertThat(Command.run("matrices convert", file, file).err()).contains("already reads");
    }
}
