package org.pipekrylov.packaging;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.lang.module.ModuleDescriptor;
import java.lang.module.ModuleFinder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.pipekrylov.internal.fabric.host.Cores;
import org.pipekrylov.matrix.Fixtures;
import org.pipekrylov.value.Method;

/** Runs a module that requires only ours, with the jars that Maven would give it. */
class ModulePathIT {
    static final Path SOURCE = Path.of("src/test/resources/consumer");
    private static final String OPENS = "java.base/jdk.internal.misc=org.agrona";
    private static final String SCALAR = "using slower scalar kernels";

    @TempDir
    static Path folder;

    private static String modulePath;

    @BeforeAll
    static void compileTheConsumer() throws Exception {
        String library = Packaged.dependencies().stream()
                .filter(dependency -> !dependency.optional())
                .map(dependency -> File.pathSeparator + dependency.jar())
                .collect(Collectors.joining("", Packaged.LIBRARY.toString(), ""));
        Path classes = folder.resolve("classes");
        List<String> arguments = new ArrayList<>(List.of("-Xlint:all", "-Werror", "-p", library, "-d", "" + classes));
        Fixtures.filesIn(SOURCE).forEach(file -> arguments.add(file.toString()));
        Packaged.run(0, "javac", arguments);
        modulePath = classes + File.pathSeparator + library;
        writeInputs(folder);
    }

    static void writeInputs(Path folder) throws IOException {
        Files.writeString(folder.resolve("b.csv"), "\"load, in kN\"\n\"1.5\"\n");
        // So many digits are beyond our own parser, which hands them to FastDoubleParser.
        String matrix = Fixtures.market("coordinate real general / 1 1 1 / 1 1 2.50000000000000000000000001e-200");
        Files.write(folder.resolve("m.tar.gz"), Fixtures.archive("m/m.mtx", matrix));
    }

    @Test
    void everyPartWorksWithTheVectorApi() throws Exception {
        String output = consume(0, "--add-opens", OPENS, "--add-modules", "jdk.incubator.vector");
        assertEveryPartWorked(output, folder);
        assertThat(output).doesNotContain(SCALAR);
    }

    @Test
    void theVectorApiIsOptionalAndSoIsEveryModuleThatNoneRequires() throws Exception {
        String output = consume(0, "--add-opens", OPENS, "--limit-modules", "example");
        assertEveryPartWorked(output, folder);
        assertThat(output).contains(SCALAR);
    }

    @Test
    void theMissingOptionIsNamedForAgronasModule() throws Exception {
        String output = consume(1);
        assertThat(output).contains("any ranks converged", "needs the JVM option --add-opens " + OPENS);
        assertThat(output.contains("using one rank")).isEqualTo(Cores.physical() > 1);
    }

    @Test
    void allButTheInternalPackagesAreExported() {
        ModuleDescriptor module = ModuleFinder.of(Packaged.LIBRARY)
                .find("org.pipekrylov")
                .orElseThrow()
                .descriptor();
        assertThat(module.exports().stream().map(ModuleDescriptor.Exports::source))
                .isNotEmpty()
                .containsExactlyInAnyOrderElementsOf(module.packages().stream()
                        .filter(name -> !name.contains(".internal"))
                        .toList());
    }

    static void assertEveryPartWorked(String output, Path folder) throws IOException {
        assertThat(output.lines()).contains("tar 2.5E-200", "bzip2 2.5E-200", "csv 1.5");
        for (Method method : Method.values()) {
            assertThat(output.lines()).contains(method + " converged, heard");
        }
        assertThat(folder.resolve("r.html")).content().contains("echarts");
        // A failure to load JNA's native code is silent, and Function is loaded only after it.
        if (OS.LINUX.isCurrentOs()) {
            assertThat(Files.readString(folder.resolve("loaded"))).contains(" com.sun.jna.Function ");
        }
        assertThat(Files.readString(folder.resolve("loaded")))
                .contains(" ch.randelshofer.fastdoubleparser.", " org.ejml.dense.");
    }

    private static String consume(int exit, String... options) throws Exception {
        List<String> arguments = new ArrayList<>(List.of(options));
        arguments.add("-Xlog:class+load:file=\"" + folder.resolve("loaded") + "\"");
        arguments.addAll(List.of("-p", modulePath, "-m", "example/example.Consumer", folder.toString()));
        return Packaged.run(exit, "java", arguments);
    }
}
