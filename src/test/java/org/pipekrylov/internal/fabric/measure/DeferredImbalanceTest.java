package org.pipekrylov.internal.fabric.measure;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class DeferredImbalanceTest {
    /** The rank waits from 100 to 200 for a reduction that the last rank posts at 170. */
    @Test
    void waitingForALateRankBecomesImbalanceAndSurvivesTheJourneyToAnotherProcess() {
        Recorder recorder = Recorder.timing(0, 1, new Tracing(8, true));
        recorder.beginIterations(0);
        recorder.spent(Phase.VECTOR, 0, 90);
        recorder.spent(Phase.EXPOSED, 90, 200);
        recorder.iterated(1, 200);
        DeferredImbalance deferredImbalance = new DeferredImbalance();
        deferredImbalance.add(90, 10, 100, 200, 200);
        deferredImbalance.settle(recorder, 1, own -> new double[] {170});

        Profile profile = Profile.of(RecorderCodec.unpack(List.of(RecorderCodec.pack(recorder))));
        assertThat(profile.totalNanos(Phase.IMBALANCE)).isEqualTo(70);
        assertThat(profile.totalNanos(Phase.EXPOSED)).isEqualTo(40);
        assertThat(profile.reductionTimes().getMaxValue()).isEqualTo(30);
        assertThat(profile.iterationNanos(0.5)).isEqualTo(200);
        Trace spans = profile.traces().get(0);
        assertThat(IntStream.range(0, spans.size())
                        .mapToObj(span -> List.of(spans.kind(span), (int) spans.start(span), (int) spans.end(span))))
                .containsExactly(
                        List.of(Phase.VECTOR.ordinal(), 0, 90),
                        List.of(Phase.EXPOSED.ordinal(), 90, 100),
                        List.of(Phase.IMBALANCE.ordinal(), 100, 170),
                        List.of(Phase.EXPOSED.ordinal(), 170, 200),
                        List.of(Trace.ITERATION, 0, 200),
                        List.of(Trace.POSTED, 90, 170),
                        List.of(Trace.FLIGHT, 170, 200));
    }
}
