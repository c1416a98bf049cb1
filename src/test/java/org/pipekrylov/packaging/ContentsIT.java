package org.pipekrylov.packaging;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveInputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.pipekrylov.packaging.Packaged.Dependency;

/** What the packages and the reports carry beside code: licences, sources and Javadoc. */
class ContentsIT {
    private static final Path LICENCES = Path.of("src/main/resources/META-INF/licenses");
    private static final String LEGAL = "(?i)(?!.*\\.class$).*(licen[cs]e|notice|copying|/AL2|/LGPL)[^/]*";
    private static final String ECHARTS = "| `echarts-";

    @Test
    void everyBundledJarHasALicenceEntry() throws IOException {
        assertThat(found("(?m)^\\| `(.+?)` \\| [^ |]", index()))
                .as("the rows of %s", LICENCES.resolve("README.md"))
                .containsExactlyInAnyOrderElementsOf(Packaged.dependencies().stream()
                        .map(dependency -> dependency.jar().getFileName().toString())
                        .toList());
    }

    @Test
    void theCommandLineKeepsEveryLicenceFileOfItsDependencies() throws IOException {
        Map<String, String> kept = entries(Packaged.COMMAND_LINE, LEGAL);
        int compared = 0;
        for (Dependency dependency : Packaged.dependencies()) {
            for (var file : entries(dependency.jar(), LEGAL).entrySet()) {
                assertThat(kept.get(file.getKey()))
                        .as("%s of %s", file.getKey(), dependency.jar().getFileName())
                        .contains(file.getValue());
                compared++;
            }
        }
        assertThat(compared).isPositive();
    }

    @Test
    void theCommandLineAndTheReleaseCarryTheLicencesOfEmbeddedCode() throws IOException {
        Map<String, String> jar = entries(Packaged.COMMAND_LINE, "META-INF/licenses/.+");
        Map<String, String> release = releasedLicences();
        assertThat(release).containsEntry("licenses/README.md", index());
        for (String name : linked(index())) {
            String text = Files.readString(LICENCES.resolve(name));
            assertThat(jar).containsEntry("META-INF/licenses/" + name, text);
            assertThat(release).containsEntry("licenses/" + name, text);
        }
    }

    @Test
    void aReportCarriesTheLicencesOfItsScripts(@TempDir Path folder) throws Exception {
        Path page = folder.resolve("page.html");
        Packaged.run(0, "java", List.of("-jar", "" + Packaged.COMMAND_LINE, "solve", "ptp1:4", "--report", "" + page));
        String comments = String.join("", found("(?s)\n<!--(.*?)-->", Files.readString(page)));
        assertThat(entries(Packaged.COMMAND_LINE, ".*/echarts/[^/]+/(LICENSE|NOTICE)"))
                .hasSize(2)
                .allSatisfy((name, text) -> assertThat(comments).contains(text));
        String row = index().lines()
                .filter(line -> line.startsWith(ECHARTS))
                .findFirst()
                .orElseThrow();
        for (String name : linked(row)) {
            assertThat(comments).contains(Files.readString(LICENCES.resolve(name)));
        }
    }

    @Test
    void everyPackageStartsWithOurOwnLicence() throws IOException {
        String own = Files.readString(Path.of("LICENSE"));
        for (Path jar : List.of(Packaged.LIBRARY, Packaged.SOURCES, Packaged.COMMAND_LINE)) {
            assertThat(entries(jar, LEGAL).get("META-INF/LICENSE")).as("" + jar).startsWith(own);
        }
        assertThat(releasedLicences()).containsEntry("LICENSE", own);
    }

    @Test
    void theLibraryComesWithItsSourcesAndTheJavadocOfItsApi() throws IOException {
        assertThat(entries(Packaged.SOURCES, ".*\\.java")).containsKey("org/pipekrylov/Solver.java");
        assertThat(entries(Packaged.JAVADOC, ".*\\.html").keySet())
                .anyMatch(name -> name.endsWith("org/pipekrylov/Solver.html"))
                .noneMatch(name -> name.contains("/internal/"));
    }

    private static String index() throws IOException {
        return Files.readString(LICENCES.resolve("README.md"));
    }

    private static List<String> linked(String markdown) {
        return found("]\\((.+?)\\)", markdown);
    }

    private static List<String> found(String regex, String text) {
        List<String> groups = Pattern.compile(regex)
                .matcher(text)
                .results()
                .map(match -> match.group(1))
                .toList();
        assertThat(groups).as(regex).isNotEmpty();
        return groups;
    }

    /** {@return the text of each file in a jar whose name matches} */
    private static Map<String, String> entries(Path jar, String regex) throws IOException {
        Map<String, String> texts = new HashMap<>();
        Pattern wanted = Pattern.compile(regex);
        try (ZipFile zip = new ZipFile(jar.toFile())) {
            for (ZipEntry entry : zip.stream().toList()) {
                if (wanted.matcher(entry.getName()).matches()) {
                    texts.put(entry.getName(), text(zip.getInputStream(entry)));
                }
            }
        }
        return texts;
    }

    /** {@return the licence files of the tar.gz, by their paths below its one folder} */
    private static Map<String, String> releasedLicences() throws IOException {
        Map<String, String> texts = new HashMap<>();
        try (var tar = new TarArchiveInputStream(new GZIPInputStream(Files.newInputStream(Packaged.RELEASE)))) {
            for (TarArchiveEntry entry = tar.getNextEntry(); entry != null; entry = tar.getNextEntry()) {
                String name = entry.getName().replaceFirst("[^/]*/", "");
                if (name.matches("LICENSE|licenses/.+")) {
                    texts.put(name, text(tar));
                }
            }
        }
        return texts;
    }

    private static String text(InputStream in) throws IOException {
        return new String(in.readAllBytes(), UTF_8);
    }
}
