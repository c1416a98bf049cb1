package org.pipekrylov.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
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
                "solve ptp1:4 --tol 1e-8 | did you mean --rtol?",
                "solve ptp1:4 -ksp_rtol 1e-8 | did you mean --rtol?",
                "solve ptp1:4 --maxiter 3 | did you mean --max-iterations?",
                "solve ptp1:4 --method pipecg | did you mean p-cg?",
                "sweep ptp1:4 --method cg,pipebcgs | did you mean p-bicgstab?",
                "solve ptp1:4 --pc gamg | did you mean amg?",
                "solve ptp1:4 --method My.java | did you mean --method-file My.java?",
                "methods cg.krylov | did you mean --method-file cg.krylov?",
                "solve ptp1:4 --method-file a.krylov --method-file b.krylov | --method-file takes one file here",
                "methods --method-file a.krylov --method-file b.krylov | --method-file takes one file here",
                "solve - --rhs - | only one input can come from standard input",
                "solve ptp1:4 --clock wall --rank-bandwidth 1GB/s | --rank-bandwidth applies only to --clock virtual",
                "reproduce table1 --method cg | --method applies only to accuracy",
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
    void anOptionThatIsGivenTwiceIsNotDroppedSilently() {
        assertThat(Command.run("solve ptp1:4 --rtol 1e-3 --rtol 1e-4 --pc amg --pc amg")
                        .succeeded()
                        .err())
                .contains("--rtol was given more than once; only the last, 1e-4, counts.")
                .doesNotContain("--pc");
    }

    @ParameterizedTest
    @CsvSource({
        "solve ptp1:4 --report, x.pdf, x.HTML, an HTML page",
        "solve ptp1:4 --out, x.npy, x.mtx.gz, Matrix Market text",
        "solve ptp1:4 --out, x.csv.gz, x.txt, Matrix Market text",
        "solve ptp1:4 --history, x.xlsx, x, CSV",
        "solve ptp1:4 --histograms, x.png, x.log, an HdrHistogram log",
        "scale ptp1:4 --ranks 1 --rank-bandwidth 1GB/s --trace, x.html, x.json, JSON",
        "reproduce table1 --csv, x.csv.gz, x.csv, CSV",
        "matrices convert ptp1:4, x.rb, x.mtx, Matrix Market text"
    })
    void aNameThatPromisesAnotherFormatGetsAWarning(
            String words, String wrong, String right, String format, @TempDir Path folder) {
        assertThat(Command.run(words, folder.resolve(wrong)).succeeded().err())
                .contains(wrong + " will hold " + format);
        assertThat(Command.run(words, folder.resolve(right)).succeeded().err()).doesNotContain("will hold");
    }

    @Test
    void anOptionOfAnotherMethodGetsANoticeEvenWithItsDefault() {
        assertThat(Command.run("solve ptp1:4 --depth 2").err()).contains("--depth has no effect");
        assertThat(Command.run("solve ptp1:4").err()).doesNotContain("has no effect");
    }

    @Test
    void aRankBandwidthAloneChoosesTheVirtualClock() throws IOException {
        assertThat(Command.run("solve ptp1:4 --rank-bandwidth 1GB/s --json")
                        .succeeded()
                        .json())
                .containsEntry("clock", "virtual");
    }

    @Test
    void aDashIsStandardInput() throws IOException {
        assertThat(piped("matrices/ptp1_10.mtx", "solve - --json").json())
                .containsEntry("problem", "standard input")
                .containsEntry(
                        "iterations", Command.run("solve ptp1:10 --json").json().get("iterations"));
        assertThat(piped("matrices/convdiff3d_4_b.mtx", "solve convdiff3d:4 --rhs - --json")
                        .json()
                        .get("relative_residual"))
                .isEqualTo(Command.run("solve convdiff3d:4 --rhs matrices/convdiff3d_4_b.mtx --json")
                        .json()
                        .get("relative_residual"));
        assertThat(piped("examples/methods/cg.krylov", "derive -").out()).contains("begin");
    }

    private static Command piped(String file, String words) throws IOException {
        InputStream before = System.in;
        try (InputStream in = Files.newInputStream(Path.of(file))) {
            System.setIn(in);
            return Command.run(words).succeeded();
        } finally {
            System.setIn(before);
        }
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
    void rowsThatAreHiddenAndUnsolvedFailTheSolve(@TempDir Path folder) throws IOException {
        Path file = folder.resolve("a.mtx");
        MatrixFiles.writeMatrix(
                file,
                Meshes.changed(Generators.poisson2d(9), (row, column, value) -> row + column == 0 ? 1e30 : value));
        Command table = Command.run("solve --pc none --max-iterations 2", file);
        assertThat(table.exit()).isEqualTo(1);
        assertThat(table.out()).contains("some rows are unsolved");
        assertThat(table.out()).containsIgnoringWhitespaces("hide the others", "Raise --max-iterations");
        assertThat(Command.run("solve --pc none --json --max-iterations 2", file)
                        .json())
                .containsEntry("status", "iteration_limit");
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
