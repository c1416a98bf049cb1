package org.pipekrylov.internal.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.pipekrylov.Systems;
import org.pipekrylov.matrix.Fixtures;
import org.pipekrylov.matrix.MatrixFiles;
import org.pipekrylov.matrix.SparseMatrix;

/** Runs {@code bin/pipekrylov} on the packaged jar, as a release. */
@EnabledOnOs(OS.LINUX)
class LauncherIT {
    private static final String OURS = "PIPEKRYLOV_JAVA_OPTS";
    private static final String VIRTUAL = " --clock virtual --rank-bandwidth 5GB/s --max-iterations 1 --kernels scalar";

    @TempDir
    static Path home;

    @TempDir
    Path folder;

    @BeforeAll
    static void unpack() throws Exception {
        unpack(home);
    }

    static void unpack(Path home) throws Exception {
        Process tar = new ProcessBuilder(
                        "sh",
                        "-c",
                        "tar -xzf target/pipekrylov-*.tar.gz --strip-components=1 -C \"$0\"",
                        home.toString())
                .inheritIO()
                .start();
        assertThat(tar.waitFor()).isZero();
    }

    private ProcessBuilder launcher(String variable, String options, String words) {
        List<String> command =
                new ArrayList<>(List.of(home.resolve("bin/pipekrylov").toString()));
        command.addAll(List.of(words.split(" ")));
        ProcessBuilder builder = new ProcessBuilder(command).directory(folder.toFile());
        builder.environment()
                .keySet()
                .removeAll(List.of(OURS, "JAVA_TOOL_OPTIONS", "JDK_JAVA_OPTIONS", "_JAVA_OPTIONS"));
        builder.environment().put("JAVA_HOME", System.getProperty("java.home"));
        builder.environment().put(variable, options);
        return builder;
    }

    private Command run(String variable, String options, String words) throws Exception {
        Path out = folder.resolve("out");
        Path err = folder.resolve("err");
        Process process = launcher(variable, options, words)
                .redirectOutput(out.toFile())
                .redirectError(err.toFile())
                .start();
        try {
            return new Command(process.waitFor(), Files.readString(out), Files.readString(err));
        } finally {
            process.destroyForcibly();
        }
    }

    @Test
    void aSolveRunsOnSimdKernelsAndTheJvmSaysNothing() throws Exception {
        Command command = run(OURS, "", "solve ptp1:8 --json --max-iterations 1");
        assertThat(command.exit()).isEqualTo(1);
        assertThat(command.json()).containsEntry("kernels", "simd");
        assertThat(command.err()).doesNotContainIgnoringCase("warning");
    }

    @Test
    void aSmallSolveLoadsOurClassesFromTheArchiveAndNoneThatItDoesNotNeed() throws Exception {
        run(OURS, "-Xlog:class+load:file=classes", "solve ptp1:10 --pc auto --rtol 1e-8")
                .succeeded();
        List<String> loaded = Files.readAllLines(folder.resolve("classes"));
        assertThat(loaded)
                .noneMatch(line -> line.matches(".*(SweepCommand|\\.Simd|ObjectMethods|java\\.sql\\.).*"))
                .filteredOn(line -> line.matches(".*\\] org\\.pipekrylov\\.[\\w.]+ .*"))
                .hasSizeGreaterThan(100)
                .allMatch(line -> line.endsWith("shared objects file"));
    }

    @ParameterizedTest
    @CsvSource({
        "PIPEKRYLOV_JAVA_OPTS, -XX:+UseG1GC, UseG1GC, true",
        "JAVA_TOOL_OPTIONS, -XX:+UseSerialGC, UseSerialGC, true",
        "JDK_JAVA_OPTIONS, @options, UseSerialGC, true",
        "JAVA_TOOL_OPTIONS, -XX:MaxRAMPercentage=20, MaxRAMPercentage, 20.0",
        "JAVA_TOOL_OPTIONS, -XX:+UnlockDiagnosticVMOptions -Xverify:remote, BytecodeVerificationRemote, true"
    })
    void theUsersOptionWins(String variable, String option, String flag, String value) throws Exception {
        Files.writeString(folder.resolve("options"), "-XX:+UseSerialGC\n");
        Command command =
                run(variable, option + " -XX:+PrintFlagsFinal", "--version").succeeded();
        assertThat(command.out() + command.err()).containsPattern(" " + flag + " += " + value);
    }

    @Test
    void aCommandLeavesNearlyAllOfSetUpToC1UnlessTheJvmHasNone() throws Exception {
        String shown = "-XX:+PrintCommandLineFlags -XX:+PrintVMOptions";
        Command tiered = run("PIPEKRYLOV_JAVA_OPTS", shown, "--version").succeeded();
        Command alone = run("PIPEKRYLOV_JAVA_OPTS", shown + " -XX:-TieredCompilation", "--version")
                .succeeded();
        assertThat(tiered.out() + tiered.err())
                .contains("MaxNodeLimit,", "::addRows,80000")
                .doesNotContain("::classify,80000");
        assertThat(alone.out() + alone.err()).contains("dontinline,").doesNotContain("MaxNodeLimit,");
    }

    @Test
    void theLaunchersOwnJvmChecksNoBoundsUnlessTheUserAsks() throws Exception {
        String options = "-Dagrona.disable.bounds.checks=false -XshowSettings:properties";
        assertThat(run("JDK_JAVA_OPTIONS", options, "--version").succeeded().err())
                .contains("VECTOR_ACCESS_OOB_CHECK = 0", "agrona.disable.bounds.checks = false");
    }

    @ParameterizedTest
    @CsvSource({
        "-Xmx1k, Too small",
        "-XX:+UseG1GC -XX:+UseSerialGC, Multiple garbage",
        "-javaagent:absent.jar, absent.jar"
    })
    void aJvmThatCannotStartIsNoResultAndItsErrorIsKept(String options, String error) throws Exception {
        Command command = run(OURS, options, "solve ptp1:8");
        assertThat(command.exit()).isEqualTo(2);
        assertThat(command.out()).isEmpty();
        assertThat(command.err()).contains(error, "the JVM could not start");
    }

    /** Each JDK is a script that passes for one, and makes archives of a single line. */
    @Test
    void eachJdkKeepsItsClassArchiveUntilTheJarChanges(@TempDir Path installation) throws Exception {
        unpack(installation);
        for (String jdk : List.of("one", "two")) {
            Path java = Files.createDirectories(folder.resolve(jdk + "/bin")).resolve("java");
            Files.writeString(folder.resolve(jdk + "/release"), "JAVA_VERSION=" + jdk);
            Files.writeString(
                    java,
                    """
                    #!/bin/sh
                    case $* in *-Xshare:dump*) echo "$JAVA_HOME" >> dumps ;; *) exit 0 ;; esac
                    for word; do case $word in -XX:SharedArchiveFile=*) echo classes > "${word#*=}" ;; esac; done
                    """);
            assertThat(java.toFile().setExecutable(true)).isTrue();
        }
        for (String start :
                List.of("one UTC0 C", "one JST-9 C.UTF-8", "two UTC0 C", "one EST5 C", "two JST-9 C.UTF-8")) {
            start(installation, start);
        }
        assertThat(Files.readAllLines(folder.resolve("dumps"))).containsExactly("one", "two");
        assertThat(archives(installation)).hasSize(2);
        Files.setLastModifiedTime(installation.resolve("lib/pipekrylov.jar"), FileTime.fromMillis(1_000_000));
        start(installation, "two UTC0 C");
        assertThat(Files.readAllLines(folder.resolve("dumps"))).containsExactly("one", "two", "two");
        assertThat(archives(installation)).hasSize(1);
    }

    private void start(Path installation, String jdkZoneAndLocale) throws Exception {
        String[] words = jdkZoneAndLocale.split(" ");
        ProcessBuilder builder = launcher(OURS, "", "--version");
        builder.command().set(0, installation.resolve("bin/pipekrylov").toString());
        builder.environment().putAll(Map.of("JAVA_HOME", words[0], "TZ", words[1], "LC_ALL", words[2]));
        assertThat(builder.start().waitFor()).isZero();
    }

    private static List<Path> archives(Path installation) throws Exception {
        return Fixtures.filesIn(installation.resolve("lib")).stream()
                .filter(file -> file.toString().endsWith(".jsa"))
                .toList();
    }

    @Test
    void dataMayFillMostOfTheHeap() throws Exception {
        // The matrix and the vectors alone take 73% of it.
        Command command = run(OURS, "-XX:MaxRAM=512m", "solve ptp1:1220 --ranks 2" + VIRTUAL);
        assertThat(command.out()).as(command.err()).contains("iteration_limit");
    }

    @Test
    void whatCannotFitIsRefusedWithItsLargestParts() throws Exception {
        Command vectors = run(OURS, "-XX:MaxRAM=256m", "solve ptp1:700 --method gmres --restart 100");
        assertThat(vectors.exit()).isEqualTo(2);
        assertThat(vectors.err()).hasLineCount(1).contains("needs at least", "for vectors", "-Xmx");

        int size = 100_000;
        int[] rows = IntStream.range(0, 6 * size).map(entry -> entry / 6).toArray();
        int[] columns = new SplittableRandom(1).ints(rows.length, 0, size).toArray();
        MatrixFiles.writeMatrix(
                folder.resolve("scattered.mtx"),
                SparseMatrix.fromTriplets(size, size, rows, columns, Systems.vector(1, rows.length)));
        Command links = run(OURS, "-XX:MaxRAM=256m", "solve scattered.mtx --ranks 512" + VIRTUAL);
        assertThat(links.exit()).isEqualTo(2);
        assertThat(links.err()).hasLineCount(1).contains("for halo links");
    }

    @ParameterizedTest
    @CsvSource({"TERM, 143", "KILL, 137"})
    void theJvmEndsWithItsLauncher(String signal, int exit) throws Exception {
        ProcessBuilder builder =
                launcher(OURS, "-Dpipekrylov.terminal=true", "solve ptp2:100 --reduction-latency 20ms --rtol 0");
        builder.environment().put("TERM", "xterm");
        Process process = builder.start();
        ProcessTest.awaitProgress(process.getErrorStream(), "iteration");
        ProcessHandle jvm = process.children().findFirst().orElseThrow();
        new ProcessBuilder("sh", "-c", "kill -s " + signal + " " + process.pid()).start();
        assertThat(process.waitFor()).isEqualTo(exit);
        // An orphan that has ended may stay listed until it is reaped, but has no command any more.
        while (jvm.info().command().isPresent()) {
            Thread.sleep(50);
        }
    }

    @Test
    void aMatrixCanComeThroughStandardInput() throws Exception {
        Process process = launcher(OURS, "", "matrices info /dev/stdin")
                .redirectInput(new File("matrices/ptp1_10.mtx"))
                .start();
        assertThat(new String(process.getInputStream().readAllBytes(), UTF_8)).contains("100 x 100");
    }
}
