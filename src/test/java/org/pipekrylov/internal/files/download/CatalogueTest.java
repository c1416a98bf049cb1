package org.pipekrylov.internal.files.download;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.pipekrylov.internal.files.download.CatalogueEntry.Outcome;
import org.pipekrylov.internal.files.download.CatalogueEntry.Table2;
import org.pipekrylov.internal.files.download.CatalogueEntry.Table3;
import org.pipekrylov.matrix.Fixtures;
import org.pipekrylov.matrix.MatrixFiles;
import org.pipekrylov.matrix.SparseMatrix;

class CatalogueTest {
    @ParameterizedTest
    @ValueSource(strings = {"fidap014", "ex14", "FIDAP/ex14", "FIDAP014"})
    void everyNameLeadsToEveryColumn(String name) {
        OptionalInt dash = OptionalInt.empty();
        assertThat(Catalogue.find(name))
                .contains(new CatalogueEntry(
                        "fidap014",
                        new CollectionName("FIDAP", "ex14"),
                        "none",
                        3.5e16,
                        3251,
                        65747,
                        2.7e6,
                        new Table2(new Outcome(OptionalInt.of(121), 2.6), new Outcome(OptionalInt.of(123), 2.6)),
                        new Table3(
                                new Outcome(dash, 4.3e-3),
                                new Outcome(dash, 9.7e-3),
                                new Outcome(dash, 4.3e-3),
                                50,
                                3)));
    }

    @Test
    void holdsThePapersMatricesAndNoOthers() {
        assertThat(Catalogue.entries()).hasSize(21);
        assertThat(Catalogue.find("HB/ex14")).isEmpty();
    }

    @Test
    void theCollectionsFilesHaveThePublishedSizeAndNorm() throws IOException {
        Path folder = Fixtures.collection().resolve("paper");
        List<CatalogueEntry> present = Catalogue.entries().stream()
                .filter(entry -> MatrixCache.findIn(folder, entry).isPresent())
                .toList();
        assertThat(present).isNotEmpty();
        for (CatalogueEntry entry : present) {
            SparseMatrix matrix =
                    MatrixFiles.readMatrix(MatrixCache.findIn(folder, entry).orElseThrow());
            double[] x = new double[entry.rows()];
            Arrays.fill(x, 1 / Math.sqrt(x.length));
            double norm =
                    Math.sqrt(Arrays.stream(matrix.multiply(x)).map(b -> b * b).sum());
            assertThat(norm).as(entry.name()).isCloseTo(entry.initialResidual(), withinPercentage(5));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"bfw782a.mtx.gz", "bfwa782.rua", "bfwa782/bfwa782.mtx", "Bai/bfwa782.tar.gz"})
    void aUsersFolderMayUseEitherName(String name, @TempDir Path folder) throws IOException {
        CatalogueEntry entry = Catalogue.find("bfw782a").orElseThrow();
        Files.createFile(folder.resolve("bfw782a_b.mtx"));
        assertThat(MatrixCache.findIn(folder, entry)).isEmpty();
        Path file = folder.resolve(name);
        Files.createDirectories(file.getParent());
        Files.createFile(file);
        assertThat(MatrixCache.findIn(folder, entry)).contains(file);
    }

    @Test
    void theEnvironmentChoosesTheCache(@TempDir Path base) {
        String path = base.toString();
        assertThat(cache(Map.of("PIPEKRYLOV_CACHE", "own", "XDG_CACHE_HOME", path)))
                .isEqualTo(Path.of("own"));
        assertThat(cache(Map.of("PIPEKRYLOV_CACHE", "", "XDG_CACHE_HOME", path)))
                .isEqualTo(base.resolve("pipekrylov"));
        assertThat(cache(Map.of("XDG_CACHE_HOME", "relative", "HOME", path)))
                .isEqualTo(base.resolve(".cache/pipekrylov"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "?", "no-such-folder"})
    void anUnusableHomeIsPassedOver(String home, @TempDir Path base) {
        Path usual = base.resolve(".cache/pipekrylov");
        assertThat(MatrixCache.fromEnvironment(Map.of("HOME", home), base.toString())
                        .folder())
                .isEqualTo(usual);
        assertThat(MatrixCache.fromEnvironment(Map.of("HOME", base.toString()), home)
                        .folder())
                .isEqualTo(usual);
        MatrixCache none = MatrixCache.fromEnvironment(Map.of("HOME", home), "?");
        assertThat(none.folder()).isNull();
        assertThat(none.locate("bfw782a")).isEmpty();
    }

    private static Path cache(Map<String, String> environment) {
        return MatrixCache.fromEnvironment(environment).folder();
    }
}
