package org.pipekrylov.internal.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.io.PrintStream;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.pipekrylov.matrix.Fixtures;

/** Runs what the documents tell a reader to run, and follows their links. */
@Tag("long")
class DocumentationTest {
    @TempDir
    Path folder;

    static List<List<String>> tutorialChapters() throws IOException {
        String tutorial = Files.readString(Path.of("docs/tutorial.md")).replaceAll(" \\\\\n +", " ");
        List<List<String>> chapters = Stream.of(tutorial.split("\n## "))
                .filter(chapter -> Character.isDigit(chapter.charAt(0)))
                .map(chapter -> chapter.lines()
                        .filter(line -> line.startsWith("    bin/pipekrylov "))
                        .map(line -> line.substring("    bin/pipekrylov ".length()))
                        .toList())
                .toList();
        assertThat(chapters).hasSize(9);
        return chapters;
    }

    @ParameterizedTest
    @MethodSource("tutorialChapters")
    void theTutorialsCommandsRun(List<String> commands) throws IOException {
        for (String words : commands) {
            String inFolder = words.replaceAll(
                    " (?=\\w+\\.(html|krylov))", Matcher.quoteReplacement(" " + folder + File.separator));
            // Scalar kernels give the same figures, and start sooner.
            Command.run(inFolder + (words.matches("(reproduce|derive) .*") ? "" : " --kernels scalar"))
                    .succeeded();
        }
        assertThat(Fixtures.filesIn(folder))
                .filteredOn(file -> file.toString().endsWith(".html"))
                .singleElement()
                .satisfies(page -> assertThat(page).content().contains("\"finding\""));
    }

    @Test
    void theReadmesExampleCompilesAndSolves() throws Exception {
        Matcher block = Pattern.compile("(?s)```java\n(.*?)```").matcher(Files.readString(Path.of("README.md")));
        assertThat(block.find()).isTrue();
        Map<Boolean, List<String>> lines =
                block.group(1).lines().collect(Collectors.partitioningBy(line -> line.startsWith("import ")));
        Path source = Files.writeString(
                folder.resolve("Example.java"),
                String.join("\n", lines.get(true))
                        + "\npublic class Example { public static void run(java.io.PrintStream out)"
                        + " throws Exception {\n"
                        + String.join("\n", lines.get(false)).replace("System.out", "out") + "\n}}");
        String classPath = System.getProperty("java.class.path");
        assertThat(ToolProvider.getSystemJavaCompiler()
                        .run(null, null, null, "-proc:none", "-cp", classPath, source.toString()))
                .isZero();
        ByteArrayOutputStream printed = new ByteArrayOutputStream();
        try (URLClassLoader loader =
                new URLClassLoader(new URL[] {folder.toUri().toURL()})) {
            loader.loadClass("Example")
                    .getMethod("run", PrintStream.class)
                    .invoke(null, new PrintStream(printed, true, UTF_8));
        }
        List<String> words = List.of(printed.toString(UTF_8).split("[\\[\\],\\s]+"));
        assertThat(words.get(0)).isEqualTo("converged");
        assertThat(words.stream().skip(1).mapToDouble(Double::parseDouble).toArray())
                .containsExactly(new double[] {1, 2, 3}, within(1e-9));
    }

    @Test
    void linksLeadToFiles() throws IOException {
        List<Path> pages = new ArrayList<>(List.of(Path.of("README.md"), Path.of("matrices/README.md")));
        Fixtures.filesIn(Path.of("docs")).stream()
                .filter(file -> file.toString().endsWith(".md"))
                .forEach(pages::add);
        for (Path page : pages) {
            Pattern.compile("]\\((?!https?:)([^)#]+)")
                    .matcher(Files.readString(page))
                    .results()
                    .forEach(link -> assertThat(page.resolveSibling(link.group(1)))
                            .as("in %s", page)
                            .exists());
        }
    }
}
