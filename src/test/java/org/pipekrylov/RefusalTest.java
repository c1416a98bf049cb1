package org.pipekrylov;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.pipekrylov.matrix.Generators;
import org.pipekrylov.matrix.SparseMatrix;
import org.pipekrylov.value.Partitioning;

/** The ranks find a fault in their own rows. The error names the first in the user's order, and nothing is lost. */
class RefusalTest {
    private static final SparseMatrix A = Generators.poisson2d(12);
    private static final double[] B = Systems.vector(1, A.rows());

    @ParameterizedTest
    @CsvSource({"1,ROWS", "2,ROWS", "9,ROWS", "9,GRID"})
    void ofAVectorOrAPattern(int ranks, Partitioning partition) {
        try (Solver solver = Solver.builder(A).ranks(ranks).partition(partition).prepare()) {
            double[] x = solver.solve(B).solution();
            for (double bad : new double[] {Double.NaN, Double.NEGATIVE_INFINITY}) {
                // On the grid, a lower rank has the later row.
                double[] twice = B.clone();
                twice[11] = bad;
                twice[12] = Double.POSITIVE_INFINITY;
                double[] last = B.clone();
                last[143] = bad;
                assertThatIllegalArgumentException()
                        .isThrownBy(() -> solver.solve(twice, last))
                        .withMessage("the right-hand side holds " + bad + " in row 11");
                assertThatIllegalArgumentException()
                        .isThrownBy(() -> solver.solve(last))
                        .withMessage("the right-hand side holds " + bad + " in row 143");
                assertThatIllegalArgumentException()
                        .isThrownBy(() -> solver.solve(B, last))
                        .withMessage("the first guess holds " + bad + " in row 143");
                assertThat(solver.solve(B).solution()).isEqualTo(x);
            }
            for (int first : new int[] {0, 71, 142}) {
                assertThatIllegalArgumentException()
                        .isThrownBy(() -> solver.update(withMoreEntriesIn(first, 143)))
                        .withMessageContaining("row " + first + " has entries in other columns");
            }
            assertThat(solver.solve(B).solution()).isEqualTo(x);
        }
    }

    /** They are long enough for a worker each, where there are the cores. */
    @Test
    void ofLongCoordinates() {
        double[][] axes = new double[3][150_000];
        axes[1][149_999] = Double.NaN;
        axes[2][0] = Double.NaN;
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Solver.builder(A).coordinates(axes))
                .withMessage("one axis of the coordinates holds NaN in row 149999");
    }

    private static SparseMatrix withMoreEntriesIn(int one, int other) {
        int[] rows = IntStream.concat(
                        IntStream.range(0, A.rows())
                                .flatMap(row -> IntStream.range(A.rowStart(row), A.rowStart(row + 1))
                                        .map(entry -> row)),
                        IntStream.of(one, other))
                .toArray();
        int[] columns = IntStream.concat(IntStream.range(0, A.entries()).map(A::column), IntStream.of(40, 40))
                .toArray();
        return SparseMatrix.fromTriplets(A.rows(), A.rows(), rows, columns, new double[rows.length]);
    }
}
