package org.pipekrylov.matrix;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.pipekrylov.matrix.Fixtures.listing;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Files that other programs wrote. */
class CollectionSamplesTest {
    @Test
    void everySampleIsReadOrCalledWhatItIs() throws IOException {
        List<Path> samples = Fixtures.filesIn(sample(""));
        assertThat(samples).isNotEmpty();
        for (Path file : samples) {
            String name = file.getFileName().toString();
            String refusal = refusal(name);
            Path inFull = file.resolveSibling(name.replace(".mtx", "_general.mtx"));
            if (!refusal.isEmpty()) {
                assertThatThrownBy(() -> MatrixFiles.readMatrix(file))
                        .isInstanceOf(MatrixFormatException.class)
                        .hasMessageContaining(refusal);
            } else if (!inFull.equals(file) && Files.exists(inFull)) {
                assertThat(listing(MatrixFiles.readMatrix(file))).isEqualTo(listing(MatrixFiles.readMatrix(inFull)));
            } else {
                assertThat(MatrixFiles.readMatrix(file).entries()).as(name).isPositive();
            }
        }
    }

    @ParameterizedTest
    @CsvSource({
        "west0479.rua, ../more/west0479.mtx",
        "west0479.rb, ../more/west0479.mtx",
        "bcsstk01.rsa, bcsstk01.rb",
        "nist_ex1.mtx, windows_lineendings_nist_ex1_more_freeformat.mtx",
        "eye3_array.mtx, py_matrix_coordinate_real_general.mtx.bz2",
        "eye3_pattern.mtx, py_windows_newlines.mtx"
    })
    void oneMatrixInTwoFormsIsTheSame(String first, String second) throws IOException {
        assertThat(listing(MatrixFiles.readMatrix(sample(first))))
                .isEqualTo(listing(MatrixFiles.readMatrix(sample(second))));
    }

    @ParameterizedTest
    @CsvSource({"arc130.rua, 1282, 1.025157410651445", "farm.rb, 41, 1", "can_24.psa, 160, 1"})
    void theLastEntryIsInPlace(String name, int entries, double last) throws IOException {
        SparseMatrix byColumns = MatrixFiles.readMatrix(sample(name)).transpose();
        assertThat(byColumns.entries()).isEqualTo(entries);
        assertThat(byColumns.value(entries - 1)).isEqualTo(last);
    }

    @Test
    void rightHandSidesAreRead() throws IOException {
        assertThat(MatrixFiles.readVector(sample("denserhs.rb"))).containsExactly(0, 0, 3, 4, 0);
        assertThat(MatrixFiles.readVector(sample("sparserhs.rb"))).containsExactly(0, 0, 3, 4, 0);
        assertThat(MatrixFiles.readVector(sample("solution.rb"))).containsExactly(1, 2, 3, 4, 5);
        assertThat(MatrixFiles.readVector(sample("lp_afiro.rra"))).hasSize(27).endsWith(310, 300);
        assertThat(MatrixFiles.readVector(sample("illc1033.rra"))).hasSize(1033).endsWith(-29.17049148);
        assertThat(MatrixFiles.readVectors(sample("sparserhs.rb")))
                .isEqualTo(new double[][] {{0, 0, 3, 4, 0}, {0, 0, 0, 0, 1}})
                .isEqualTo(MatrixFiles.readVectors(sample("denserhs.rb")));
        double[] sparse = MatrixFiles.readVector(sample("mahindas.rua"));
        assertThat(Arrays.copyOf(sparse, 719)).containsOnly(0);
        assertThat(Arrays.copyOfRange(sparse, 719, 827)).doesNotContain(0);
        assertThat(Arrays.copyOfRange(sparse, 827, sparse.length)).hasSize(431).containsOnly(0);
    }

    private static String refusal(String name) {
        if (name.matches(".*(complex.*|hermitian(?!_real).*|\\.csa)")) {
            return "values are complex";
        }
        if (name.matches(".*(rhs|solution)\\.rb")) {
            return "not a matrix";
        }
        return name.endsWith(".pse") ? "elemental" : name.contains("longdouble") ? "overflows" : "";
    }

    private static Path sample(String name) {
        return Fixtures.collection().resolve("formats").resolve(name);
    }
}
