package org.pipekrylov.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.pipekrylov.Systems;
import org.pipekrylov.matrix.MatrixFiles;

/** The command line's side of the automatic choice. */
class BareSolveTest {
    @TempDir
    Path folder;

    private static Map<String, Object> json(String words, Object... more) throws IOException {
        return Command.run("solve --json " + words, more).succeeded().json();
    }

    @ParameterizedTest
    @CsvSource({
        "'', cg, true",
        "--pc auto, cg, true",
        "--method auto --pc ilu0, cg, true",
        "--max-iterations 500, cg, true",
        "--rtol 1e-6, cg, false",
        "--atol 1e-9, cg, false",
        "--method auto --reduction-latency 1us --pc none, p-cg, true",
        "--pc none, p-bicgstab, false",
        "--replacement auto, p-bicgstab, false",
        "--restarts on, p-bicgstab, false",
        "--three-dot-alpha, p-bicgstab, false",
        "--iterations 3, p-bicgstab, false",
        "--reduction-latency 1us, p-bicgstab, false",
        "--clock virtual --rank-bandwidth 5GB/s, p-bicgstab, false",
        "--method gmres --pc auto, gmres, false"
    })
    void onlyWhatIsLeftOpenIsChosen(String options, String method, boolean estimates) throws IOException {
        Map<String, Object> run = json(("poisson2d:12 " + options).strip());
        assertThat(run).containsEntry("method_used", method);
        assertThat(run.get("error_estimate") != null).isEqualTo(estimates);
        assertThat(run.get("method_reason").equals(""))
                .isEqualTo(!run.get("method").equals("auto"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"poisson3d:24", "vortex2d:150", "ptp2:20"})
    void thePrintedOptionsRepeatTheChoice(String problem) throws IOException {
        Map<String, Object> chosen = json(problem);
        String options = (String) chosen.get("options_used");
        assertThat(Command.run("solve " + problem).out()).containsIgnoringWhitespaces(options, "error estimate");
        assertThat(json(problem + " " + options))
                .containsEntry("method", chosen.get("method_used"))
                .containsEntry("pc", chosen.get("pc_used"))
                .containsEntry("partition", chosen.get("partition"));
    }

    @Test
    void manyRightHandSidesRepayASetUp() throws IOException {
        Path rhs = folder.resolve("b.mtx");
        MatrixFiles.writeVectors(
                rhs,
                IntStream.range(0, 20)
                        .mapToObj(seed -> Systems.vector(seed, 100 * 100))
                        .toArray(double[][]::new));
        double alone = Command.number(json("poisson2d:100 --rtol 1e-6 --ranks 2"), "iterations");
        assertThat(
                        Command.run("solve poisson2d:100 --rtol 1e-6 --ranks 2 --json --rhs", rhs)
                                .succeeded()
                                .list("runs")
                                .stream()
                                .mapToDouble(run -> Command.number(run, "iterations"))
                                .sum())
                .isLessThan(20 * alone / 4);
    }
}
