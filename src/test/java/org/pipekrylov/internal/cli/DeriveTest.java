package org.pipekrylov.internal.cli;

import static java.nio.charset.StandardCharsets.UTF_16LE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.pipekrylov.internal.cli.Command.number;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Methods' texts on the command line: {@code --method-file} and {@code derive}. */
class DeriveTest {
    private static final Path BICGSTAB = Path.of("examples/methods/bicgstab.krylov");

    @TempDir
    Path folder;

    private static void assertRefused(Command command, String cause) {
        assertThat(command.exit()).isEqualTo(2);
        assertThat(command.err()).hasLineCount(1).contains(cause);
    }

    @Test
    void theReportShowsTheTextWhatChangedAndTheCounts() throws IOException {
        String text = Command.run("derive --out -", BICGSTAB).succeeded().out();
        assertThat(text).startsWith("// bicgstab, pipelined by derive at depth 1\nversion 1\n");
        assertThat(Command.run("derive", BICGSTAB).succeeded().out())
                .contains(text, "Products that now have a recurrence:\n    pHat = M(p)\n    s = A(M(p))", "dot(r0, r)")
                .containsPattern("\nreductions +3 +2\n")
                .containsPattern("\nproducts +2 +2\n")
                .containsPattern("\nvectors +9 +14\n")
                .containsPattern("\ndot products +5 +6\n");
        Map<String, Object> json =
                Command.run("derive --step avoid --json", BICGSTAB).json();
        assertThat(json).containsEntry("step", "avoid").containsEntry("expanded", List.of("dot(r0, r)"));
        assertThat(json.get("after").toString()).contains("reductions=2, hidden_reductions=0, products=2");
    }

    /** Here S is 38 us. */
    @ParameterizedTest
    @CsvSource({"bicgstab, 1, 35us", "cg, 1, 35us", "bicgstab, 2, 76us", "cg, 3, 114us"})
    void aDerivedFileRunsAndHidesItsReductions(String name, int depth, String latency) throws IOException {
        Path classical = Path.of("examples/methods/" + name + ".krylov");
        Path derived = folder.resolve("hidden.krylov");
        Command.run("derive --depth " + depth + " --out", derived, classical).succeeded();
        List<Map<String, Object>> runs = Command.run(
                        "sweep poisson3d:12 --json --ranks 4 --method " + name + " --reduction-latency " + latency
                                + CommandLineTest.VIRTUAL + "--method-file",
                        classical,
                        "--method-file",
                        derived)
                .succeeded()
                .list("runs");
        assertThat(runs).map(run -> run.get("method")).containsExactly(name, name + ".krylov", "hidden");
        assertThat(runs)
                .map(run -> run.get("solve_status") + " " + run.get("solve_iterations"))
                .containsOnly("converged " + runs.get(0).get("solve_iterations"));
        assertThat(number(runs.get(1), "overlap")).isLessThan(0.05);
        assertThat(number(runs.get(2), "overlap")).isGreaterThan(0.95);
        assertThat(number(runs.get(2), "model_seconds_per_iteration"))
                .isCloseTo(number(runs.get(2), "seconds_per_iteration"), withinPercentage(3));
    }

    @ParameterizedTest
    @CsvSource({"UTF-8, \uFEFF", "UTF-16LE, \uFEFF", "UTF-16BE, \uFEFF", "UTF-32LE, \uFEFF", "windows-1252, ''"})
    void aFileAsWindowsSavesItReadsTheSame(Charset charset, String mark) throws IOException {
        String text = mark
                + ("// M\u00e9thode\n" + Files.readString(BICGSTAB))
                        .replace("\n", "\r\n")
                        .replace("  ", "\t");
        Path file = Files.writeString(folder.resolve("bicgstab.KRYLOV.txt"), text.stripTrailing(), charset);
        assertThat(Command.run("derive", file).succeeded().out())
                .isEqualTo(Command.run("derive", BICGSTAB).out());
        Command.run("solve ptp1:8 --method-file", file).succeeded();
    }

    @Test
    void wideTextWithoutAMarkIsRefusedAsSuch() throws IOException {
        Path file = Files.writeString(folder.resolve("wide.krylov"), Files.readString(BICGSTAB), UTF_16LE);
        assertRefused(Command.run("derive", file), "UTF-16 without a byte-order mark");
    }

    @Test
    void aBadFileIsRefusedInOneLine() throws IOException {
        Path file = folder.resolve("m.krylov");
        assertRefused(Command.run("derive", file), "m.krylov: cannot read: no such file");
        Files.writeString(file, Files.readString(BICGSTAB).replace("alpha * s", "alfa * s"));
        assertRefused(Command.run("solve ptp1:8 --method-file", file), "m.krylov, line 10: unknown name 'alfa'");
        Files.writeString(file, Files.readString(BICGSTAB) + " ".repeat(256 << 10));
        assertRefused(Command.run("solve ptp1:8 --method-file", file), "larger than 256 KiB");
        Files.copy(Path.of("examples/ReorderedBiCgStab.java"), folder.resolve("java.krylov"));
        assertRefused(
                Command.run("solve ptp1:8 --method-file", folder.resolve("java.krylov")),
                "expected '=', but found 'org'");
    }

    @Test
    void aTextIsToldWhatItLeavesUnused() throws IOException {
        Path file = Files.writeString(
                folder.resolve("m.krylov"), Files.readString(BICGSTAB).replace("M(", "("));
        assertThat(Command.run("solve ptp1:8 --pc ilu0 --replacement 5 --method-file", file)
                        .err())
                .contains("m never applies M", "--replacement has no effect");
        assertThat(Command.run("solve ptp1:8 --method-file", file).err()).doesNotContain("never applies M");
    }

    @Test
    void aTextWhoseResidualIsWrongIsBlamedAndNotTheSystem() throws IOException {
        Path file = Files.writeString(
                folder.resolve("m.krylov"), Files.readString(BICGSTAB).replace("x + alpha * pHat", "x - alpha * pHat"));
        Command solve = Command.run("solve ptp1:8 --json --method-file", file);
        assertThat(solve.json().get("hint")).asString().startsWith("In m, r is not b - Ax");
        assertThat(solve.err()).contains("r is not b - Ax");
        assertThat(Command.run("derive", file).out()).contains("r is not b - Ax");
        assertThat(Command.run("derive", BICGSTAB).out()).doesNotContain("r is not b - Ax");
    }

    @Test
    void aRefusalWritesNothing() throws IOException {
        Path file = Files.copy(BICGSTAB, folder.resolve("m.krylov"));
        Path out = Files.writeString(folder.resolve("out.krylov"), "kept");
        assertRefused(Command.run("derive --out", file, file), "already reads or writes that file");
        assertRefused(Command.run("derive --depth 0 --out", out, file), "from 1 to 4, not 0");
        assertRefused(Command.run("derive --step avoid --depth 2 --out", out, file), "belongs to --step hide");
        assertRefused(Command.run("derive --json --out -", file), "only one output");
        assertThat(file).hasSameTextualContentAs(BICGSTAB);
        assertThat(out).hasContent("kept");
    }
}
