package org.pipekrylov.packaging;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.pipekrylov.Job;

/** Runs the examples as their headers say. Other tests run those that need MPI or the command line. */
@Tag("long")
class ExamplesIT {
    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "TimeStepping | cooled from 310 to 308.2$",
                "MatrixFree | converged, peak 0.0737$",
                "OwnPreconditioner | converged in [12]\\d iterations, and without it in [4-9]\\d$",
                "LatencySweep | 20 us p-bicgstab +simulated solve .* overlap 0.9\\d$"
            })
    void anExampleRunsByTheCommandInItsHeader(String name, String expected) throws Exception {
        Matcher command = Pattern.compile("(?m)^// {3}java (.*) \\\\\n// +(.*)$")
                .matcher(Files.readString(Path.of("examples", name + ".java")));
        assertThat(command.find()).isTrue();
        ProcessBuilder builder = new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString());
        for (String word : (command.group(1) + " " + command.group(2)).split(" ")) {
            builder.command()
                    .add(
                            Files.exists(Path.of(word))
                                    ? Path.of(word).toAbsolutePath().toString()
                                    : word);
        }
        Job job = Job.await(
                builder.directory(folder.toFile()).redirectErrorStream(true).start());
        assertThat(job.exit()).as(job.output()).isZero();
        assertThat(job.output()).containsPattern("(?m)" + expected);
    }

    @Test
    void pythonGetsASolution() throws Exception {
        Optional<String> python = Stream.of("python3", "/usr/bin/python3")
                .filter(ExamplesIT::hasScipy)
                .findFirst();
        assumeTrue(python.isPresent(), "there is no python3 with SciPy");
        Job job = Job.await(new ProcessBuilder(python.get(), "examples/from_python.py")
                .redirectErrorStream(true)
                .start());
        assertThat(job.output())
                .containsPattern("converged in \\d+ iterations; SciPy finds a residual of \\d.\\de-1[1-3]");
    }

    private static boolean hasScipy(String python) {
        try {
            return new ProcessBuilder(python, "-c", "import scipy")
                            .start()
                            .onExit()
                            .join()
                            .exitValue()
                    == 0;
        } catch (IOException missing) {
            return false;
        }
    }

    /** Its header's command would need the library in the local repository, which a test must not change. */
    @Test
    void theBenchmarkCompilesAndRuns() throws Exception {
        String path = folder + File.pathSeparator + System.getProperty("java.class.path");
        Packaged.run(
                0,
                "javac",
                List.of(
                        "-cp",
                        path,
                        "-processor",
                        "org.openjdk.jmh.generators.BenchmarkProcessor",
                        "-d",
                        folder.toString(),
                        "examples/benchmark/Pipelining.java"));
        List<String> arguments = new ArrayList<>(List.of("-cp", path));
        arguments.addAll(List.of(
                "--add-opens=java.base/jdk.internal.misc=ALL-UNNAMED",
                "-Djmh.ignoreLock=true",
                "org.openjdk.jmh.Main"));
        String once = "-f 0 -foe true -wi 0 -i 1 -r 1ms -p latencyNanos=1000 -p method=P_BICGSTAB";
        arguments.addAll(List.of(once.split(" ")));
        assertThat(Packaged.run(0, "java", arguments))
                .containsPattern("Pipelining.iteration +1000 +P_BICGSTAB +avgt .*us/op");
    }
}
