package org.pipekrylov.internal.fabric.ring;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.pipekrylov.internal.fabric.host.Cores;

class RunQueueTest {
    private static final int PERMITS = 2 * Cores.available();

    @Test
    void ranksBeyondTwoForEachCoreWaitUntilOneLeavesOrNoneDoes() {
        RunQueue queue = RunQueue.of(PERMITS + 4);
        for (int rank = 0; rank < PERMITS + 4; rank++) {
            assertThat(queue.anyWaits()).isEqualTo(rank > PERMITS);
            queue.enter(new WaitStrategy(new WaitStrategy.Flags(), PERMITS + 4));
        }
        queue.widenIfStuck();
        queue.leave();
        // The first look after a rank has left admits nobody. The next admits one rank, and the third two.
        for (int look = 0; look < 2; look++) {
            assertThat(queue.anyWaits()).isTrue();
            queue.widenIfStuck();
        }
        assertThat(queue.anyWaits()).isTrue();
        queue.widenIfStuck();
        assertThat(queue.anyWaits()).isFalse();
    }
}
