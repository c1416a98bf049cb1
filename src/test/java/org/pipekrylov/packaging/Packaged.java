package org.pipekrylov.packaging;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import org.pipekrylov.matrix.Fixtures;

/** The files that Maven has made or resolved by the time that it runs the tests named *IT. */
final class Packaged {
    private static final String NAME =
            Objects.requireNonNull(System.getProperty("packaged.name"), "run this test with mvn verify");
    private static final Pattern LISTED = Pattern.compile(":(?:compile|runtime):(.+\\.jar)( \\(optional\\))?");

    static final Path LIBRARY = Path.of(NAME + ".jar");
    static final Path SOURCES = Path.of(NAME + "-sources.jar");
    static final Path JAVADOC = Path.of(NAME + "-javadoc.jar");
    static final Path RELEASE = Path.of(NAME + ".tar.gz");
    static final Path COMMAND_LINE = LIBRARY.resolveSibling("pipekrylov.jar");

    /** The command line bundles every dependency; a program that uses the library gets no optional one. */
    record Dependency(Path jar, boolean optional) {}

    private Packaged() {}

    static List<Dependency> dependencies() throws IOException {
        List<Dependency> listed = LISTED.matcher(Files.readString(LIBRARY.resolveSibling("dependencies.txt")))
                .results()
                .map(line -> new Dependency(Path.of(line.group(1)), line.group(2) != null))
                .toList();
        assertThat(listed).extracting(Dependency::optional).contains(true, false);
        return listed;
    }

    /** Runs a tool of this JDK, checks its exit code, and returns all that it printed. */
    static String run(int exit, String tool, List<String> arguments) throws Exception {
        ProcessBuilder builder = new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", tool).toString());
        if (tool.equals("java")) {
            builder.command().addAll(Fixtures.machineOptions());
        }
        builder.command().addAll(arguments);
        return Fixtures.output(builder.redirectErrorStream(true).start(), exit);
    }
}
