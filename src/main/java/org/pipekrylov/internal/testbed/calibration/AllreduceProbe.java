package org.pipekrylov.internal.testbed.calibration;

import java.util.Map;
import org.HdrHistogram.Histogram;
import org.pipekrylov.internal.fabric.Instrumentation;
import org.pipekrylov.internal.fabric.Rank;
import org.pipekrylov.internal.fabric.host.Arrangement;
import org.pipekrylov.internal.fabric.host.Cores;
import org.pipekrylov.internal.fabric.model.Machine;
import org.pipekrylov.internal.fabric.ring.SingleProcess;
import org.pipekrylov.internal.testbed.measurement.JitWarmUp;

/**
 * The butterfly: allreduces, one after another. Reading the clock adds to each, so the percentiles come from a batch of
 * their own. Rank 0 times it, since a delay of any rank holds up all.
 */
public final class AllreduceProbe implements Probe {
    /** Fifty of them lie beyond the highest percentile. */
    public static final int BATCH_REDUCTIONS = 50_000;

    /** The doubles in the larger reduction of p-BiCGStab. */
    public static final int WIDTH = 5;

    private static final long LONGEST_NANOS = 60_000_000_000L;

    private final PinnedRanks ranks;
    private final Instrumentation instrumentation;
    private final Histogram times = new Histogram(LONGEST_NANOS, 3);

    /** Delays each reduction by some time, which may be zero. */
    public AllreduceProbe(Arrangement arrangement, int count, double latencyNanos) {
        ranks = new PinnedRanks(count, arrangement.cores(Cores.topology(), count), WIDTH);
        instrumentation = Instrumentation.delaying(Machine.UNDELAYED.withReductionNanos(latencyNanos));
        JitWarmUp.untilQuiet(SingleProcess.INSTANCE, () -> {
            batch();
            ranks.run(instrumentation, this::timeEach);
        });
    }

    /** Takes part in so many reductions. */
    public static double[] reduce(Rank rank, int count) {
        double[] values = new double[WIDTH];
        double[] sums = new double[WIDTH];
        for (int i = 0; i < count; i++) {
            rank.begin(values, WIDTH);
            rank.end(sums);
        }
        return sums;
    }

    @Override
    public void batch() {
        ranks.run(instrumentation, rank -> reduce(rank, BATCH_REDUCTIONS));
    }

    @Override
    public Map<Figure, Double> figures() {
        times.reset();
        ranks.run(instrumentation, this::timeEach);
        Map<Figure, Double> figures = ranks.conditions();
        Map.of(Figure.P50, 50.0, Figure.P90, 90.0, Figure.P99, 99.0, Figure.P99_9, 99.9)
                .forEach((figure, percentile) -> figures.put(figure, (double) times.getValueAtPercentile(percentile)));
        return figures;
    }

    @Override
    public void close() {
        ranks.close();
    }

    private void timeEach(Rank rank) {
        // The first waits for the other ranks to wake.
        double[] values = reduce(rank, 1);
        double[] sums = new double[WIDTH];
        long last = System.nanoTime();
        for (int i = 0; i < BATCH_REDUCTIONS; i++) {
            rank.begin(values, WIDTH);
            rank.end(sums);
            if (rank.id() == 0) {
                long now = System.nanoTime();
                times.recordValue(Math.min(Math.max(1, now - last), LONGEST_NANOS));
                last = now;
            }
        }
    }
}
