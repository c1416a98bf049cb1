package org.pipekrylov.internal.testbed.problem;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.pipekrylov.internal.common.Workers;
import org.pipekrylov.matrix.Generators;
import org.pipekrylov.matrix.SparseMatrix;

class ProblemTest {
    @ParameterizedTest
    @ValueSource(ints = {1, 3, 40})
    void anyTeamGivesTheBitsOfThePlainProduct(int count) {
        SparseMatrix matrix = Generators.convdiff3d(3);
        double[] x = new double[matrix.columns()];
        Arrays.fill(x, 0.1);
        try (Workers team = Workers.of(count)) {
            assertThat(Problem.timesConstant(matrix, 0.1, team)).isEqualTo(matrix.multiply(x));
        }
    }
}
