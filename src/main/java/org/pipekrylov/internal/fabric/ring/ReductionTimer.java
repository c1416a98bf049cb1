package org.pipekrylov.internal.fabric.ring;

import java.util.List;
import org.pipekrylov.internal.fabric.Instrumentation;
import org.pipekrylov.internal.fabric.measure.Phase;
import org.pipekrylov.internal.fabric.measure.Profile;
import org.pipekrylov.internal.fabric.measure.Recorder;
import org.pipekrylov.internal.fabric.measure.Samples;
import org.pipekrylov.internal.fabric.measure.Tracing;
import org.pipekrylov.internal.fabric.model.Butterfly;
import org.pipekrylov.internal.fabric.model.LogGp;
import org.pipekrylov.internal.fabric.model.Machine;
import org.pipekrylov.internal.fabric.model.Noise;

/** Measures G on the wall clock: the time of an allreduce that aligned ranks post and await at once. */
final class ReductionTimer {
    private static final double MARGIN_NANOS = 2_000;

    private ReductionTimer() {}

    /** {@return the median over some reductions of the longest time that any rank spent in each} */
    static double nanos(RankThreads threads, Instrumentation instrumentation, int width, int repeats) {
        Machine machine = instrumentation.machine();
        // An interruption strikes work, and there is none here.
        Noise jitterOnly =
                new Noise(machine.noise().jitterNanos(), 0, 0, machine.noise().seed());
        List<Recorder> recorders = threads.run(
                instrumentation.withMachine(machine.withNoise(jitterOnly)).withTracing(Tracing.OFF),
                rank -> measure((RingRank) rank, new double[width], repeats, atMostNanos(machine, rank.size())));
        return Samples.median(Profile.exposedSamples(recorders));
    }

    /** Returns a time after the last posting by which every rank has its result, but for unusual jitter. */
    private static double atMostNanos(Machine machine, int ranks) {
        LogGp link = machine.link();
        double hop = link.oneWayNanos()
                + 2 * link.overheadNanos()
                + link.gapNanos()
                + 4 * machine.noise().jitterNanos();
        return machine.reductionNanos() + Butterfly.criticalHops(ranks) * (hop + MARGIN_NANOS);
    }

    private static Recorder measure(RingRank rank, double[] values, int repeats, double alignmentNanos) {
        double[] token = new double[1];
        Recorder recorder = rank.recorder();
        recorder.beginIterations(rank.lap(Phase.UPKEEP));
        for (int i = 0; i < repeats && !rank.stopAgreed(); i++) {
            recorder.beginUpkeep();
            rank.sum(token, token, 1);
            rank.clock().awaitUntil(rank.allreduce().latestPosting() + alignmentNanos);
            rank.lap(Phase.UPKEEP);
            recorder.endUpkeep();
            rank.sum(values, values, values.length);
        }
        recorder.endIterations();
        return recorder;
    }
}
