package org.pipekrylov.matrix;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.pipekrylov.matrix.Fixtures.archive;
import static org.pipekrylov.matrix.Fixtures.market;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SeveralVectorsTest extends FileTest {
    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            textBlock =
                    """
            array real general / 3 2 / 1 / 2 / 3 / 4 / 0 / 6 | [[1, 2, 3], [4, 0, 6]]
            array real symmetric / 2 2 / 1 / 2 / 3 | [[1, 2], [2, 3]]
            coordinate real general / 2 3 3 / 2 3 5 / 1 1 1 / 1 1 2 | [[3, 0], [0, 0], [0, 5]]
            array real general / 2 1 / 1 / 2 | [[1, 2]]
            array real general / 1 2 / 1 / 2 | [[1, 2]]
            """)
    void eachColumnIsAVectorAndSoIsASingleRow(String lines, String expected) throws IOException {
        assertThat(Arrays.deepToString(vectors(market(lines))).replace(".0", ""))
                .isEqualTo(expected);
    }

    @Test
    void anArchiveYieldsEveryRightHandSide() throws IOException {
        Path file = file(archive("m/m_b.mtx", market("array real general / 2 2 / 1 / 2 / 3 / 4")));
        assertThat(MatrixFiles.readVectors(file)).isEqualTo(new double[][] {{1, 2}, {3, 4}});
    }

    @Test
    void aSizeThatCannotBeHeldIsRefusedAtTheHeader() {
        assertRefused(() -> vectors(market("coordinate real general / 40000 40000 1 / 1 1 1")))
                .hasMessageContainingAll("line 2: 40000 vectors of length 40000", "-Xmx");
        assertRefused(() -> vectors("t\nrhsrs CASE r 40000 40000 1\n(1I1) (1I1) (1F4.1)\n"))
                .hasMessageContainingAll("line 2: 40000 vectors of length 40000", "-Xmx");
        assertRefused(() -> vectors(market("array real general / 2 0"))).hasMessageContaining("2 x 0");
    }

    @Test
    void vectorsAreWrittenColumnAfterColumn() throws IOException {
        Path file = folder.resolve("x.mtx");
        double[][] two = {{1, -0.0}, {0, 4e-300}};
        MatrixFiles.writeVectors(file, two);
        assertThat(Files.readString(file)).isEqualTo(market("array real general / 2 2 / 1.0 / -0.0 / 0.0 / 4.0E-300"));
        assertThat(MatrixFiles.readVectors(file)).isEqualTo(two);
        MatrixFiles.writeVectors(file, new double[][] {{1, 2}});
        assertThat(Files.readString(file)).isEqualTo(market("array real general / 2 1 / 1.0 / 2.0"));
    }

    @Test
    void vectorsThatMakeNoTableAreNotWritten() {
        assertNotWritten(new double[0][], "at least one");
        assertNotWritten(new double[][] {{1, 2}, {3}}, "vectors[1] has 1 elements");
        assertNotWritten(new double[][] {{1}, {Double.NaN}}, "vectors[1][0] is NaN");
    }

    private void assertNotWritten(double[][] vectors, String message) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> MatrixFiles.writeVectors(folder.resolve("x"), vectors))
                .withMessageContaining(message);
        assertThat(folder).isEmptyDirectory();
    }
}
