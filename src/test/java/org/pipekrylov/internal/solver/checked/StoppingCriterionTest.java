package org.pipekrylov.internal.solver.checked;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.pipekrylov.internal.solver.checked.Iterates.Norms;

class StoppingCriterionTest {
    private static final StoppingCriterion RELATIVE = new StoppingCriterion(new Norms(8, 2), 0x1p-20, 0);

    @Test
    void eitherToleranceIsEnough() {
        assertThat(RELATIVE.isMetBy(0x1p-17)).isTrue();
        assertThat(RELATIVE.isMetBy(Math.nextUp(0x1p-17))).isFalse();
        assertThat(RELATIVE.isMetBy(Double.NaN)).isFalse();
        StoppingCriterion both = new StoppingCriterion(new Norms(8, 2), 0x1p-20, 0.5);
        assertThat(both.isMetBy(0.5)).isTrue();
        assertThat(both.scaledTarget()).isEqualTo(0.125);
    }

    @Test
    void rowsAreScaledOnlyIfThatResidualMissesTheToleranceAndLiesFarAboveThePlainOne() {
        assertThat(RELATIVE.needsRowScaling(new Norms(0x1p-30, 0x1p-18))).isTrue();
        assertThat(RELATIVE.needsRowScaling(new Norms(0x1p-30, 0x1p-19))).isFalse();
        assertThat(RELATIVE.needsRowScaling(new Norms(0x1p-17, 0x1p-13))).isFalse();
    }

    @Test
    void aSolutionIsBadlyScaledFromAHundredTimesTheTolerance() {
        assertThat(RELATIVE.isBadlyScaled(new Norms(0, 101 * 0x1p-19))).isTrue();
        assertThat(RELATIVE.isBadlyScaled(new Norms(0, 100 * 0x1p-19))).isFalse();
    }
}
