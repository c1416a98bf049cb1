package org.pipekrylov.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.pipekrylov.matrix.Fixtures.output;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.pipekrylov.Systems;
import org.pipekrylov.matrix.Fixtures;
import org.pipekrylov.matrix.MatrixFiles;

/** What only a process of its own can show: missing JVM options, signals and the working folder. */
@EnabledOnOs(OS.LINUX)
class ProcessTest {
    private static final String OPENS = "--add-opens=java.base/jdk.internal.misc=ALL-UNNAMED";

    @TempDir
    Path folder;

    private Process start(String options, String words) throws IOException {
        String[] arguments =
                (options + " " + Main.class.getName() + " " + words).strip().split(" ");
        ProcessBuilder builder = Fixtures.java(arguments);
        builder.environment().put("TERM", "xterm");
        return builder.directory(folder.toFile()).redirectErrorStream(true).start();
    }

    @Test
    void aMissingJvmOptionIsNamed() throws Exception {
        assertThat(output(start("", "solve ptp1:8 --ranks 1"), 0)).contains("converged");
        assertThat(output(start("", "solve ptp1:8 --ranks 2"), 2))
                .hasLineCount(1)
                .contains(OPENS.replaceFirst("=", " "));
    }

    @ParameterizedTest
    @ValueSource(strings = {"p-bicgstab", "pl-gmres"})
    void withoutTheVectorApiItRunsScalarAndSaysSo(String method) throws Exception {
        assertThat(output(start(OPENS + " -Duser.language=de", "solve ptp1:20 --method " + method), 0))
                .contains("converged", "tolerance 1.0e-06", "scalar kernels", "--add-modules jdk.incubator.vector");
    }

    @Test
    void aCsvFieldNeverStartsAFormula() throws Exception {
        Files.copy(Path.of("matrices/ptp1_10.mtx"), folder.resolve("=1+1,\"x\""));
        assertThat(output(start(OPENS, "solve =1+1,\"x\" --json --csv run.csv"), 0))
                .contains("\"problem\" : \"=1+1,\\\"x\\\"\"");
        assertThat(CommandLineTest.csv(folder.resolve("run.csv")).get(0).get("problem"))
                .isEqualTo("'=1+1,\"x\"");
    }

    @Test
    void aSignalEndsASolveAndKeepsTheOldFile() throws Exception {
        Path old = Files.writeString(folder.resolve("x.mtx"), "old");
        Process process = start(
                OPENS + " -Dpipekrylov.terminal=true", "solve ptp2:300 --reduction-latency 20ms --rtol 0 --out x.mtx");
        awaitProgress(process.getInputStream(), "iteration");
        process.destroy();
        assertThat(process.waitFor()).isEqualTo(143);
        assertThat(Fixtures.filesIn(folder)).containsExactly(old);
        assertThat(old).hasContent("old");
    }

    @Test
    void aSignalKeepsTheColumnsThatAreFinished() throws Exception {
        double[] hard = Systems.vector(1, 100 * 100);
        double[] guess = Systems.vector(2, hard.length);
        MatrixFiles.writeVectors(folder.resolve("b.mtx"), new double[][] {new double[hard.length], hard});
        MatrixFiles.writeVectors(folder.resolve("x.mtx"), new double[][] {guess, guess});
        Process process = start(
                OPENS + " -Dpipekrylov.terminal=true",
                "solve ptp2:100 --reduction-latency 20ms --rtol 0 --rhs b.mtx --x0 x.mtx --out x.mtx");
        awaitProgress(process.getInputStream(), "iteration");
        process.toHandle().destroy();
        assertThat(output(process, 143))
                .contains("Interrupted: only the 1 run finished", "Solved for 1 of 2", "From column 2 on");
        assertThat(MatrixFiles.readVectors(folder.resolve("x.mtx")))
                .isDeepEqualTo(new double[][] {new double[hard.length], guess});
    }

    @Test
    void aSignalKeepsTheRowsThatAreFinished() throws Exception {
        Process process = start(
                OPENS + " -Dpipekrylov.terminal=true",
                "scale ptp2:60 --ranks 1,1024 --pc none --method bicgstab --rtol 1e-12 --rank-bandwidth 1GB/s --csv"
                        + " rows.csv");
        awaitProgress(process.getInputStream(), "1024 ranks (2 of 2)");
        process.toHandle().destroy();
        assertThat(output(process, 143)).contains("Interrupted: only the 1 run finished");
        assertThat(CommandLineTest.csv(folder.resolve("rows.csv")))
                .map(row -> row.get("ranks"))
                .containsExactly("1");
    }

    /** Progress on the terminal shows that the ranks are at work. */
    static void awaitProgress(InputStream terminal, String text) throws IOException {
        StringBuilder seen = new StringBuilder();
        while (seen.indexOf(text) < 0) {
            int next = terminal.read();
            assertThat(next).as(seen.toString()).isNotNegative();
            seen.append((char) next);
        }
    }
}
