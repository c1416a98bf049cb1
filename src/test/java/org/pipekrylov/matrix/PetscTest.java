package org.pipekrylov.matrix;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.pipekrylov.matrix.Fixtures.dense;
import static org.pipekrylov.matrix.Fixtures.listing;
import static org.pipekrylov.matrix.PetscBytes.INDEX_SET;
import static org.pipekrylov.matrix.PetscBytes.MATRIX;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PetscTest {
    @TempDir
    Path folder;

    private Path file(byte[] content) throws IOException {
        return Files.write(folder.resolve("system.dat"), content);
    }

    @ParameterizedTest
    @CsvSource({"4, 4", "4, 8", "8, 4", "8, 8"})
    void everySizeOfNumberIsRead(int integerBytes, int valueBytes) throws IOException {
        double[][] expected = {{4, -1, 0}, {0, 3, 0.5}, {-2, 0, 5}};
        assertThat(dense(MatrixFiles.readMatrix(
                        file(new PetscBytes(integerBytes, valueBytes).matrix().all()))))
                .isEqualTo(expected);
        assertThat(MatrixFiles.readVector(file(new PetscBytes(integerBytes, valueBytes)
                        .vector(1, 2.5, 0)
                        .all())))
                .containsExactly(1, 2.5, 0);
        Path system = file(Fixtures.gzip(new PetscBytes(integerBytes, valueBytes)
                .integers(INDEX_SET, 2, 1, 0)
                .matrix()
                .vector(1, 2, 3)
                .vector(4, 5, 6)
                .vector(7)
                .vector(8, 9, 10)
                .all()));
        assertThat(dense(MatrixFiles.readMatrix(system))).isEqualTo(expected);
        assertThat(MatrixFiles.readVector(system)).containsExactly(1, 2, 3);
        assertThat(MatrixFiles.readVectors(system)).isEqualTo(new double[][] {{1, 2, 3}, {4, 5, 6}});
    }

    @Test
    void aDenseMatrixIsListedByRowsAndMayHoldVectors() throws IOException {
        Path table = file(new PetscBytes(4, 8)
                .integers(MATRIX, 3, 2, -1)
                .values(1, 2, 0, 4, 5, 6)
                .all());
        assertThat(MatrixFiles.readMatrix(table).entries()).isEqualTo(5);
        assertThat(MatrixFiles.readVectors(table)).isEqualTo(new double[][] {{1, 0, 5}, {2, 4, 6}});
    }

    @ParameterizedTest
    @ValueSource(ints = {4, 8})
    void aFileThatIsCutAnywhereWithinAnObjectIsRefused(int integerBytes) throws IOException {
        int matrixEnd = new PetscBytes(integerBytes, 8).matrix().all().length;
        byte[] whole =
                new PetscBytes(integerBytes, 8).matrix().vector(0.1, 0.2, 0.3).all();
        for (int length = integerBytes; length < whole.length; length++) {
            Path cut = file(Arrays.copyOf(whole, length));
            if (length != matrixEnd) {
                assertThatThrownBy(() -> MatrixFiles.readMatrix(cut), "%d bytes", length)
                        .isInstanceOf(MatrixFormatException.class)
                        .hasMessageContainingAll("system.dat", "PETSc", "cut short");
            }
        }
    }

    @Test
    void aFaultIsNamed() throws IOException {
        assertRefused(new PetscBytes(4, 16).matrix(), "complex");
        assertRefused(new PetscBytes(8, 16).matrix().vector(1, 2, 3), "complex");
        assertRefused(new PetscBytes(4, 8).vector(1, 2), "a vector, not a matrix");
        assertRefused(new PetscBytes(4, 8).integers(MATRIX, -2, 1, 1), "the number of rows is -2");
        assertRefused(
                new PetscBytes(4, 8).integers(MATRIX, 1, 1, 2, 1), "its rows have 1 entries, but its header says 2");
        assertRefused(new PetscBytes(4, 8).integers(MATRIX, 1, 1, 1, 1, 1).values(1), "a column's index is 1");
        assertRefused(
                new PetscBytes(4, 8).integers(MATRIX, 1, 1, 1, 1, 0).values(Double.NaN), "row 1, column 1 is NaN");
        assertRefused(new PetscBytes(4, 8).matrix().vector(1, 2, 3).integers(7), "followed by other data");
        assertRefused(new PetscBytes(8, 8).integers(MATRIX, 1, 1, 1L << 40), "would pass the limit");
        Path alone = file(new PetscBytes(4, 8).matrix().all());
        assertThatThrownBy(() -> MatrixFiles.readVectors(alone)).hasMessageContaining("3 x 3 matrix, and no vector");
    }

    @Test
    void petscsOwnFilesAgreeWithEachOther() throws IOException {
        Path samples = Fixtures.collection().resolve("petsc");
        SparseMatrix usual = MatrixFiles.readMatrix(samples.resolve("ns-real-int32-float64"));
        assertThat(List.of(usual.rows(), usual.entries())).containsExactly(12, 46);
        for (String other : List.of("ns-real-int64-float64", "ns-real-int32-float32")) {
            assertThat(listing(MatrixFiles.readMatrix(samples.resolve(other)))).isEqualTo(listing(usual));
            assertThat(MatrixFiles.readVectors(samples.resolve(other)))
                    .isEqualTo(MatrixFiles.readVectors(samples.resolve("ns-real-int32-float64")));
        }
        assertThat(MatrixFiles.readVectors(samples.resolve("tiny_system_with_x0")))
                .isEqualTo(new double[][] {{3, 4, 4, 3}, {1, 1, 1, 1}});
        assertThatThrownBy(() -> MatrixFiles.readMatrix(samples.resolve("nh-complex-int32-float64")))
                .hasMessageContaining("complex");
    }

    private void assertRefused(PetscBytes content, String cause) throws IOException {
        Path bad = file(content.all());
        assertThatThrownBy(() -> MatrixFiles.readMatrix(bad))
                .isInstanceOf(MatrixFormatException.class)
                .hasMessageContainingAll("system.dat", cause);
    }
}
