package org.pipekrylov.internal.solver.checked;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.pipekrylov.internal.solver.settings.StoppingSettings.Mode;
import org.pipekrylov.value.Status;

class RestartPolicyTest {
    private final RestartPolicy policy = new RestartPolicy();

    @Test
    void itGivesUpAfterFourCyclesInARowThatGainLessThanATenth() {
        failCycles(3, StopReason.BREAKDOWN);
        policy.ended(StopReason.BREAKDOWN, 1, 0.9);
        assertThat(policy.shadowSeed()).isZero();
        failCycles(3, StopReason.BREAKDOWN);
        assertThat(policy.givesUp(Mode.SOLVE)).isFalse();
        assertThat(policy.shadowSeed()).isEqualTo(7);
        failCycles(1, StopReason.DIVERGED);
        assertThat(policy.givesUp(Mode.SOLVE)).isTrue();
        assertThat(policy.reason().status()).isEqualTo(Status.DIVERGENCE);
        assertThat(policy.restarts()).isEqualTo(7);
    }

    @Test
    void aBreakdownAtTheLimitOfRoundingCountsAsStagnation() {
        failCycles(1, StopReason.TARGET);
        failCycles(3, StopReason.BREAKDOWN);
        assertThat(policy.reason().status()).isEqualTo(Status.STAGNATION);
    }

    @Test
    void anIndefiniteMatrixEndsItAtOnceUnlessThePreconditionerChanges() {
        failCycles(1, StopReason.INDEFINITE);
        assertThat(policy.givesUp(Mode.SOLVE)).isTrue();
        policy.systemChanged();
        assertThat(policy.givesUp(Mode.SOLVE)).isFalse();
    }

    @Test
    void aResidualThatStaysInfiniteHasNotFallen() {
        for (int cycle = 0; cycle < 4; cycle++) {
            policy.ended(StopReason.BREAKDOWN, Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY);
        }
        assertThat(policy.givesUp(Mode.SOLVE)).isTrue();
    }

    private void failCycles(int count, StopReason reason) {
        for (int cycle = 0; cycle < count; cycle++) {
            policy.ended(reason, 1, 0.91);
        }
    }
}
