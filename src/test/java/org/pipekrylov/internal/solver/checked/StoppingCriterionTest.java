package org.pipekrylov.internal.solver.checked;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.pipekrylov.value.Status;

class StoppingCriterionTest {
    private static final Norms B = new Norms(8, 2);
    private static final Norms NOTHING = new Norms(0, 0);
    private static final StoppingCriterion RELATIVE = new StoppingCriterion(B, 0x1p-20, 0, NOTHING);

    @Test
    void eitherToleranceIsEnough() {
        assertThat(RELATIVE.isReachedBy(0x1p-17)).isTrue();
        assertThat(RELATIVE.isReachedBy(Math.nextUp(0x1p-17))).isFalse();
        assertThat(RELATIVE.isReachedBy(Double.NaN)).isFalse();
        StoppingCriterion both = new StoppingCriterion(B, 0x1p-20, 0.5, NOTHING);
        assertThat(both.isReachedBy(0.5)).isTrue();
        assertThat(both.scaledTarget()).isEqualTo(0.125);
    }

    @Test
    void rowsAreHiddenIfTheScaledResidualMissesTheToleranceAndLiesFarAboveThePlainOne() {
        assertThat(RELATIVE.hidesRows(new Norms(0x1p-30, 0x1p-18))).isTrue();
        assertThat(RELATIVE.hidesRows(new Norms(0x1p-30, 0x1p-19))).isFalse();
        assertThat(RELATIVE.hidesRows(new Norms(0x1p-17, 0x1p-13))).isFalse();
    }

    @ParameterizedTest
    @EnumSource(StopReason.class)
    void theResidualAloneSaysWhetherASolveHasConverged(StopReason ending) {
        assertThat(RELATIVE.verdict(new Norms(0x1p-17, 100 * 0x1p-19), ending)).isEqualTo(Status.CONVERGED);
        for (Norms failing : new Norms[] {
            new Norms(0, 101 * 0x1p-19),
            new Norms(0, 0, 101 * 0x1p-19, 0),
            new Norms(0, 0, 0, 101 * 0x1p-20),
            new Norms(0x1p-16, 0),
            new Norms(0, Double.NaN),
            Norms.WORST
        }) {
            assertThat(RELATIVE.verdict(failing, ending))
                    .isEqualTo(ending.status())
                    .isNotEqualTo(Status.CONVERGED);
        }
    }

    @Test
    void whereRowsAreHiddenTheSlackIsLessUnlessTheToleranceIsTight() {
        assertThat(RELATIVE.isMetBy(new Norms(0, 10 * 0x1p-19))).isTrue();
        assertThat(RELATIVE.isMetBy(new Norms(0, 11 * 0x1p-19))).isFalse();
        StoppingCriterion tight = new StoppingCriterion(B, 2e-10, 0, NOTHING);
        assertThat(tight.isMetBy(new Norms(0, 1.9e-8))).isTrue();
        assertThat(tight.isMetBy(new Norms(0, 2.1e-8))).isFalse();
    }

    @Test
    void aLooseToleranceStillBindsTheScaledResidual() {
        StoppingCriterion loose = new StoppingCriterion(B, 0x1p-4, 0, NOTHING);
        assertThat(loose.isMetBy(new Norms(0, 0.5))).isTrue();
        assertThat(loose.isMetBy(new Norms(0, 0.51))).isFalse();
        assertThat(loose.hidesRows(new Norms(0.5, 0.51))).isTrue();
    }

    @Test
    void aNegligibleScaledResidualPassesAnyTolerance() {
        StoppingCriterion tight = new StoppingCriterion(B, 0, 1e-30, new Norms(0, 1e-12));
        assertThat(tight.isMetBy(new Norms(1e-30, 1e-12))).isTrue();
        assertThat(tight.hidesRows(new Norms(1e-30, 1e-12))).isFalse();
        assertThat(tight.isMetBy(new Norms(1e-30, 2e-12))).isFalse();
    }
}
