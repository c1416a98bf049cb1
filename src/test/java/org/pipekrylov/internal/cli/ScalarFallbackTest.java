package org.pipekrylov.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.pipekrylov.matrix.Fixtures;

/** The JIT is forbidden to compile one kind of SIMD kernel, in a JVM of its own. */
@Tag("long")
class ScalarFallbackTest {
    @ParameterizedTest
    @CsvSource({"*SimdLoop*, gmres", "*SimdStencil, bicgstab"})
    void theReportNamesTheMethodThatRanScalar(String kernels, String method, @TempDir Path folder) throws Exception {
        Path out = folder.resolve("out");
        Path err = folder.resolve("err");
        ProcessBuilder builder = Fixtures.java(
                "@bin/jvm.options", "-Xmx512m", "-XX:CompileCommand=exclude," + kernels + "::*", Main.class.getName());
        builder.command()
                .addAll(List.of(("solve ptp1:40 --ranks 1 --iterations 30 --json --method " + method).split(" ")));
        Process process =
                builder.redirectOutput(out.toFile()).redirectError(err.toFile()).start();
        Command command = new Command(process.waitFor(), Files.readString(out), Files.readString(err)).succeeded();
        assertThat(command.json()).containsEntry("scalar_fallback", true);
        assertThat(command.err()).contains(method + " ran on slower scalar ones");
    }
}
