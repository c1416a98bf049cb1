package org.pipekrylov.internal.testbed.problem;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.pipekrylov.internal.common.Workers;
import org.pipekrylov.matrix.SparseMatrix;
import org.pipekrylov.value.Partitioning;

class MatrixFactsTest {
    /** Each matrix has three columns, and stores its zeros. */
    @ParameterizedTest
    @CsvSource({
        "1 2 0  2 0 3  0 3 4, symmetric, 6, 1",
        "0 0 0  0 0 0  0 0 0, symmetric, 0, 3",
        "0 2 0  -2 0 3  0 -3 0, skew-symmetric, 4, 3",
        "0 2 0  -2 0 3  0 -3 1, symmetric pattern, 5, 2",
        "1 2 0  2 1 3  0 5 1, symmetric pattern, 7, 0",
        "1 2 0  2 1 0  7 0 1, unsymmetric, 6, 0",
        "1 0 7  0 1 2  0 2 1, unsymmetric, 6, 0",
        "1 2 0  2 0 3, not square, 4, 1"
    })
    void anyTeamFindsTheSameFacts(String rows, String symmetry, int nonzeros, int zeroDiagonals) {
        double[] values =
                Arrays.stream(rows.split(" +")).mapToDouble(Double::parseDouble).toArray();
        SparseMatrix matrix = SparseMatrix.fromTriplets(
                values.length / 3,
                3,
                IntStream.range(0, values.length).map(entry -> entry / 3).toArray(),
                IntStream.range(0, values.length).map(entry -> entry % 3).toArray(),
                values);
        try (Workers team = Workers.of(4)) {
            assertThat(MatrixFacts.of(matrix, 2, Partitioning.ROWS, team))
                    .isEqualTo(MatrixFacts.of(matrix, 2, Partitioning.ROWS, Workers.CALLER))
                    .extracting(MatrixFacts::symmetry, MatrixFacts::nonzeros, MatrixFacts::zeroDiagonals)
                    .containsExactly(symmetry, nonzeros, zeroDiagonals);
        }
    }
}
