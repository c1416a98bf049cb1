package org.pipekrylov.internal.solver.preconditioner.amg.coarsening;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.pipekrylov.internal.solver.matrix.CompressedRows;

/** The lengths lie around the one at which the accumulator first has to grow. */
class SparseAccumulatorTest {
    /** Returns one row, with each column's number for its value. */
    private static CompressedRows counting(int length) {
        CompressedRows rows = new CompressedRows(1, length);
        IntStream.range(0, length).forEach(column -> rows.add(column, column));
        rows.endRow();
        return rows;
    }

    private static void assertHolds(SparseAccumulator sum, int length, double factor) {
        CompressedRows result = new CompressedRows(2, 0);
        sum.moveTo(result);
        sum.moveTo(result);
        assertThat(result.start).containsExactly(0, length, length);
        assertThat(Arrays.copyOf(result.column, length))
                .containsExactly(IntStream.range(0, length).toArray());
        assertThat(Arrays.copyOf(result.value, length))
                .containsExactly(IntStream.range(0, length)
                        .mapToDouble(column -> factor * column)
                        .toArray());
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 255, 256, 257, 1000})
    void sumsRowsOfAnyLengthAndStartsAfresh(int length) {
        SparseAccumulator sum = new SparseAccumulator(length);
        sum.addRow(counting(length), 0);
        sum.addRow(counting(length), 0);
        assertHolds(sum, length, 2);
        sum.addRow(counting(length), 0);
        assertHolds(sum, length, 1);
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 255, 256, 257, 1000})
    void sumsProductsOfAnyLengthAndEmptiesTheirLeftFactor(int length) {
        SparseAccumulator left = new SparseAccumulator(1);
        SparseAccumulator sum = new SparseAccumulator(length);
        left.add(0, 3);
        sum.addProduct(left, counting(length));
        left.add(0, 4);
        sum.addProduct(left, counting(length));
        assertHolds(sum, length, 7);
    }
}
