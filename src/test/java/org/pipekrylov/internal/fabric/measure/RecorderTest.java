package org.pipekrylov.internal.fabric.measure;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

class RecorderTest {
    @Test
    void aReductionIsExposedByHowFarItHoldsUpTheLastRank() {
        List<Recorder> ranks = Recorder.forOneThread(2, Tracing.OFF);
        double[][] waitStarts = {{0, 100, 200}, {40, 130, 210}};
        double[][] waitEnds = {{50, 150, 300}, {40, 150, 300}};
        for (int rank = 0; rank < 2; rank++) {
            ranks.get(rank).beginIterations(0);
            for (int each = 0; each < 3; each++) {
                ranks.get(rank).reduced(0, 100, waitStarts[rank][each], waitEnds[rank][each], 0);
            }
        }
        assertThat(Profile.of(ranks).exposedNanos()).isEqualTo(20);
    }

    @Test
    void upkeepAndUnfinishedIterationsAreNotCounted() {
        Recorder recorder = Recorder.timing(0, 1, Tracing.OFF);
        recorder.count(Counter.SPMVS, 1);
        recorder.beginIterations(0);
        recorder.count(Counter.SPMVS, 2);
        recorder.spent(Phase.SPMV, 0, 30);
        recorder.beginUpkeep();
        recorder.count(Counter.SPMVS, 4);
        recorder.spent(Phase.SPMV, 30, 100);
        recorder.endUpkeep();
        recorder.iterated(1, 100);
        recorder.count(Counter.SPMVS, 8);
        recorder.endIterations();
        Profile profile = Profile.of(List.of(recorder));
        assertThat(profile.perIteration(Counter.SPMVS)).isEqualTo(2);
        assertThat(List.of(
                        profile.phaseNanos(Phase.SPMV), profile.totalNanos(Phase.UPKEEP), profile.iterationNanos(0.5)))
                .containsExactly(30.0, 70.0, 100.0);
    }

    @Test
    void aFullTraceCountsWhatItDrops() {
        Recorder recorder = Recorder.timing(0, 1, new Tracing(2, true));
        recorder.beginIterations(0);
        for (int span = 0; span < 5; span++) {
            recorder.spent(span % 2 == 0 ? Phase.SPMV : Phase.VECTOR, span, span + 1);
        }
        assertThat(recorder.trace().size()).isEqualTo(2);
        assertThat(recorder.trace().dropped()).isEqualTo(3);
    }
}
