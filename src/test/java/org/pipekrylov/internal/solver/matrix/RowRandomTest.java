package org.pipekrylov.internal.solver.matrix;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.SplittableRandom;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RowRandomTest {
    /** The JDK's generator is SplitMix64 too. */
    @ParameterizedTest
    @CsvSource({"0, 0", "0, 1", "1, 0", "7, 999999", "-1, 2147483647"})
    void isTheFirstNumberOfSplitMix64(int seed, int row) {
        assertThat(RowRandom.of(seed, row))
                .isEqualTo(new SplittableRandom((long) seed << Integer.SIZE | row).nextDouble());
    }
}
