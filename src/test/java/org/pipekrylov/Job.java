package org.pipekrylov;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;

/** An MPI job that has ended, with all that it printed. */
public record Job(int exit, String output) {
    /** Short-lived JVMs that share two cores gain nothing from the optimising compiler. */
    public static final List<String> BRIEF =
            List.of("-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-Xmx400m", "-XX:-UsePerfData");

    /** Runs a main class, or a source file, on the tests' class path. */
    public static Job java(Launchers launcher, int processes, Path folder, String... arguments) throws Exception {
        return await(builder(launcher, processes, folder, java(arguments)).start());
    }

    /** {@return the command for that} */
    public static List<String> java(String... arguments) {
        List<String> program = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "--add-opens=java.base/jdk.internal.misc=ALL-UNNAMED",
                "--enable-native-access=ALL-UNNAMED",
                "-cp",
                System.getProperty("java.class.path")));
        program.addAll(BRIEF);
        program.addAll(List.of(arguments));
        return program;
    }

    /** Skips the test if that MPI is not installed. */
    public static ProcessBuilder builder(Launchers launcher, int processes, Path folder, List<String> program) {
        assumeTrue(launcher.installed(), launcher.program() + " is not installed");
        ProcessBuilder builder = new ProcessBuilder(new ArrayList<>(launcher.command(processes)));
        builder.command().addAll(program);
        return builder.directory(folder.toFile()).redirectErrorStream(true);
    }

    /** A test's time limit interrupts this, and the job then ends too. */
    public static Job await(Process mpirun) throws Exception {
        CompletableFuture<String> output = CompletableFuture.supplyAsync(
                () -> mpirun.inputReader(UTF_8).lines().collect(Collectors.joining("\n")));
        try {
            return new Job(mpirun.waitFor(), output.get());
        } finally {
            mpirun.descendants().forEach(ProcessHandle::destroyForcibly);
            mpirun.destroyForcibly();
        }
    }

    /** {@return the lines in which pipekrylov names a fault} */
    public List<String> complaints() {
        return output.lines().filter(line -> line.startsWith("pipekrylov: ")).toList();
    }
}
