package org.pipekrylov.internal.solver.matrix;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.pipekrylov.Systems;

class RowStatisticsTest {
    @ParameterizedTest
    @ValueSource(doubles = {1e-290, 1, 4e307})
    void whichDiagonalsAreWeakDoesNotDependOnTheUnits(double unit) {
        RowStatistics found =
                new RowStatistics(InputMatrix.whole(Systems.dense(4 * unit, -4 * unit, unit, 1e-9 * unit)));
        assertThat(found.weakDiagonals()).isOne();
        assertThat(found.highestDiagonal()).isEqualTo(4 * unit);
    }
}
