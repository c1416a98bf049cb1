package org.pipekrylov.internal.testbed.experiment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.fail;

import java.util.Iterator;
import java.util.List;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.pipekrylov.internal.fabric.measure.Phase;
import org.pipekrylov.internal.fabric.measure.Profile;
import org.pipekrylov.internal.fabric.measure.Recorder;
import org.pipekrylov.internal.fabric.measure.Tracing;

/** The times here are made up. */
class SolveRepeatsTest {
    private static final SolveRepeats STEADY = repeats(100, 0, 0, 0);

    /** Returns solves of ten iterations, in the last of which each stalls for some time. */
    private static SolveRepeats repeats(double iterationNanos, double... stalls) {
        return new SolveRepeats(DoubleStream.of(stalls)
                .mapToObj(stall -> {
                    Recorder recorder = Recorder.timing(0, 1, Tracing.OFF);
                    recorder.beginIterations(0);
                    for (int iteration = 1; iteration <= 10; iteration++) {
                        double end = iteration * iterationNanos + (iteration == 10 ? stall : 0);
                        recorder.spent(Phase.SPMV, (iteration - 1) * iterationNanos, end);
                        recorder.iterated(1, end);
                    }
                    return Profile.of(List.of(recorder));
                })
                .toList());
    }

    @Test
    void aDisturbedPointIsMeasuredAgainAsAWholeEvenIfItIsThenSlower() {
        SolveRepeats disturbed = repeats(100, 0, 700);
        assertThat(disturbed.time().uncertainty()).isGreaterThan(0.5);
        List<SolveRepeats> slowerButSteady = List.of(repeats(150, 0, 0, 0), repeats(150, 0, 10, 0));
        Iterator<List<SolveRepeats>> attempts = List.of(List.of(STEADY, repeats(100, 900, 900, 0)), slowerButSteady)
                .iterator();
        assertThat(SolveRepeats.steadiest(List.of(STEADY, disturbed), 0.01, attempts::next))
                .isSameAs(slowerButSteady);
    }

    @Test
    void aPointThatStaysDisturbedKeepsItsUncertainty() {
        List<SolveRepeats> first = List.of(repeats(100, 200, 200));
        assertThat(SolveRepeats.steadiest(first, 0.01, () -> List.of(repeats(100, 500, 500, 500))))
                .isSameAs(first);
    }

    @Test
    void aPointThatIsAsSteadyAsItsIterationsIsNotMeasuredAgain() {
        assertThat(SolveRepeats.steadiest(List.of(STEADY), 0.01, () -> fail("measured again")))
                .containsExactly(STEADY);
        assertThat(SolveRepeats.steadiest(List.of(repeats(100, 0, 100)), 0.2, () -> fail("measured again")))
                .hasSize(1);
    }
}
