package org.pipekrylov.matrix;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIndexOutOfBoundsException;
import static org.pipekrylov.matrix.Fixtures.dense;

import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SparseMatrixTest {
    @ParameterizedTest
    @CsvSource({"1, 1, 5", "30, 20, 300", "3, 70000, 2000", "2, 300, 5000", "4, 4, 0"})
    void shuffledTripletsAreSummedInTheOrderGiven(int rows, int columns, int count) {
        Random random = new Random(count);
        int[] row = random.ints(count, 0, rows).toArray();
        int[] column = random.ints(count, 0, columns).toArray();
        double[] value = random.doubles(count).toArray();
        double[][] expected = new double[rows][columns];
        for (int k = 0; k < count; k++) {
            expected[row[k]][column[k]] += value[k];
        }
        SparseMatrix matrix = SparseMatrix.fromTriplets(rows, columns, row, column, value);
        assertThat(dense(matrix)).isEqualTo(expected);
        for (int i = 0; i < rows; i++) {
            assertThat(IntStream.range(matrix.rowStart(i), matrix.rowStart(i + 1))
                            .map(matrix::column)
                            .toArray())
                    .isSorted()
                    .doesNotHaveDuplicates();
        }
    }

    @Test
    void compressedRowsAreCopiedAndKeepTheirZeros() {
        int[] start = {0, 3, 3, 4};
        int[] column = {1, 0, 1, 1};
        double[] value = {2, 0, 3, 7};
        SparseMatrix matrix = SparseMatrix.fromCsr(3, 2, start, column, value);
        assertThat(start).containsExactly(0, 3, 3, 4);
        assertThat(column).containsExactly(1, 0, 1, 1);
        assertThat(value).containsExactly(2, 0, 3, 7);
        value[3] = 9;
        assertThat(dense(matrix)).isEqualTo(new double[][] {{0, 5}, {0, 0}, {0, 7}});
        assertThat(matrix).hasToString("SparseMatrix[3 x 2, 3 entries]");
    }

    @Test
    void multipliesAndTransposesARectangle() {
        SparseMatrix matrix =
                SparseMatrix.fromTriplets(2, 3, new int[] {0, 0, 1}, new int[] {0, 2, 1}, new double[] {1, 2, 3});
        assertThat(matrix.multiply(new double[] {1, 10, 100})).containsExactly(201, 30);
        assertThat(dense(matrix.transpose())).isEqualTo(new double[][] {{1, 0}, {0, 3}, {2, 0}});
        assertThatIllegalArgumentException()
                .isThrownBy(() -> matrix.multiply(new double[2]))
                .withMessageContaining("3 columns");
        assertThatIndexOutOfBoundsException().isThrownBy(() -> matrix.get(0, 3));
    }

    @ParameterizedTest
    @CsvSource({
        "2, 2, 0, 1, row[1] is 2",
        "2, 0, -1, 1, column[1] is -1",
        "2, 0, 1, NaN, value[1] is NaN",
        "2, 0, 0, 1e308, sum to Infinity",
        "-1, 0, 0, 1, -1 x 2"
    })
    void badTripletsAreNamed(int rows, int i, int j, double value, String message) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> SparseMatrix.fromTriplets(
                        rows, 2, new int[] {0, i}, new int[] {0, j}, new double[] {1e308, value}))
                .withMessageContaining(message);
    }

    @ParameterizedTest
    @CsvSource({
        "2, 1, 1, 2, rowStart[0] is 1",
        "2, 0, 3, 2, rowStart[2] is 2",
        "2, 0, 1, 1, 2 values",
        "3, 0, 1, 2, need 4"
    })
    void badOffsetsAreNamed(int rows, int first, int second, int third, String message) {
        assertThatIllegalArgumentException()
                .isThrownBy(() ->
                        SparseMatrix.fromCsr(rows, 2, new int[] {first, second, third}, new int[2], new double[2]))
                .withMessageContaining(message);
    }
}
