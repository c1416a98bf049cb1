package org.pipekrylov.packaging;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.lang.module.ModuleDescriptor.Requires;
import java.lang.module.ModuleFinder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.pipekrylov.matrix.Fixtures;

/**
 * Runs the bare jar, with no launcher and no option, on a runtime that jlink has made from the JDK's modules that ours
 * requires.
 */
@Tag("long")
class SmallRuntimeIT {
    @TempDir
    static Path folder;

    private static String modules;

    @BeforeAll
    static void link() throws Exception {
        modules =
                ModuleFinder.of(Packaged.LIBRARY).find("org.pipekrylov").orElseThrow().descriptor().requires().stream()
                        .filter(required -> !required.modifiers().contains(Requires.Modifier.STATIC))
                        .map(Requires::name)
                        .filter(name -> !name.equals("java.base")
                                && ModuleFinder.ofSystem().find(name).isPresent())
                        .sorted()
                        .collect(Collectors.joining(","));
        Packaged.run(0, "jlink", List.of("--add-modules", modules, "--output", "" + folder.resolve("runtime")));
        ModulePathIT.writeInputs(folder);
        Files.copy(Path.of("examples/methods/cg.krylov"), folder.resolve("cg.krylov"));
        Files.writeString(folder.resolve("Mine.java"), "class Mine {}");
    }

    @Test
    void theDocsNameThoseModules() {
        assertThat(Path.of("docs/machine.md")).content().contains("--add-modules " + modules + ",");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            textBlock =
                    """
                    solve ptp1:30 --ranks 2 --csv s.csv --report s.html | 0 | converged
                    solve m.tar.gz --rhs b.csv | 0 | converged
                    sweep ptp1:12 --ranks 4 --rank-bandwidth 5GB/s --reduction-latency 0,9us | 0 | p-bicgstab
                    derive cg.krylov | 0 | reduction
                    solve absent.mtx | 2 | absent.mtx
                    solve ptp1:8 --method-file Mine.java | 2 | needs a JDK
                    """)
    void aCommandRuns(String command, int exit, String said) throws Exception {
        List<String> arguments = new ArrayList<>(List.of("-jar", "" + Packaged.COMMAND_LINE));
        arguments.addAll(List.of(command.split(" ")));
        assertThat(java(exit, arguments)).contains(said).doesNotContain("Exception");
    }

    @Test
    @EnabledOnOs(OS.LINUX)
    void ranksArePinned() throws Exception {
        assertThat(java(0, List.of("-jar", "" + Packaged.COMMAND_LINE, "solve", "ptp1:8", "--ranks", "1", "--json")))
                .contains("\"pinned\" : true");
    }

    @Test
    void aProgramRuns() throws Exception {
        String jar = Packaged.COMMAND_LINE.toString();
        Path classes = folder.resolve("classes");
        Packaged.run(
                0, "javac", List.of("-cp", jar, "-d", "" + classes, ModulePathIT.SOURCE + "/example/Consumer.java"));
        String output = java(
                0,
                List.of(
                        "--add-opens=java.base/jdk.internal.misc=ALL-UNNAMED",
                        "-Xlog:class+load:file=loaded",
                        "-cp",
                        classes + File.pathSeparator + jar,
                        "example.Consumer",
                        folder.toString()));
        ModulePathIT.assertEveryPartWorked(output, folder);
    }

    private static String java(int exit, List<String> arguments) throws Exception {
        ProcessBuilder builder =
                new ProcessBuilder(folder.resolve("runtime/bin/java").toString());
        builder.command().addAll(arguments);
        return Fixtures.output(
                builder.directory(folder.toFile()).redirectErrorStream(true).start(), exit);
    }
}
