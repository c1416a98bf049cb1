package org.pipekrylov.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.pipekrylov.Meshes;
import org.pipekrylov.matrix.Generators;
import org.pipekrylov.matrix.MatrixFiles;

/** What the commands say to someone who has made a slip, and what they pipe. */
class MessagesTest {
    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "slove ptp1:4 | did you mean solve?",
                "matrices inof ptp1:4 | did you mean info?",
                "solve ptp1:4 --rnaks 2 | did you mean --ranks?",
                "solve ptp1:4 --max-iter=3 | did you mean --max-iterations?",
                "solve ptp1:4 --pc ilu | did you mean ilu0?",
                "solve ptp1:4 --ranks 1,2 | --ranks takes one value in solve",
                "solve ptp1:4 --method cg,gmres | --method takes one value in solve",
                "scale --reduction-latency 0,1us | --reduction-latency takes one value in scale",
                "solve ptp1:4 --method cg | entry (1, 2) is -0.999",
                "solve ptp2:4 --pc ilu0 | row 2; try a diagonal shift such as --shift 0.01 or --pc auto",
                "solve ptp1:4 --constant-null-space | --constant-null-space needs rows that sum to zero, but row 1",
                "solve ptp1:4 --csv - --json | only one output",
                "solve ptp1:4 --atol -1 | absolute tolerance"
            })
    void aSlipIsNamed(String words, String message) {
        Command command = Command.run(words);
        assertThat(command.exit()).isEqualTo(2);
        assertThat(command.err()).contains(message).hasLineCount(1);
    }

    @Test
    void aDashIsStandardOutput() {
        assertThat(Command.run("solve ptp1:4 --csv -").succeeded().out())
                .startsWith("problem,method,")
                .hasLineCount(2);
        assertThat(Command.run("solve ptp1:4 --history -").succeeded().out()).startsWith("iteration,");
        assertThat(Path.of("-")).doesNotExist();
    }

    @Test
    void aBadlyScaledSolutionIsFlaggedInTheTableAndTheJson(@TempDir Path folder) throws IOException {
        Path file = folder.resolve("a.mtx");
        MatrixFiles.writeMatrix(
                file,
                Meshes.changed(Generators.poisson2d(9), (row, column, value) -> row + column == 0 ? 1e30 : value));
        Command table = Command.run("solve --max-iterations 2", file).succeeded();
        assertThat(table.out()).contains("FAR ABOVE");
        assertThat(table.err()).contains("may be inaccurate");
        assertThat(Command.run("solve --json --max-iterations 2", file).json().get("warning"))
                .asString()
                .contains("may be inaccurate");
        Map<String, Object> whole =
                Command.run("solve --json", file).succeeded().json();
        assertThat(whole.get("warning")).isEqualTo("");
        assertThat(Command.number(whole, "scaled_residual")).isLessThanOrEqualTo(1e-6);
    }

    @Test
    void theOtherTolerancesApply() throws IOException {
        assertThat(Command.run("solve ptp1:9 --atol 10 --json")
                        .succeeded()
                        .json()
                        .get("iterations"))
                .isEqualTo(0);
        assertThat(Command.run("solve ptp1:9 --relative-to first-residual")
                        .succeeded()
                        .out())
                .contains("of the first residual");
    }
}
