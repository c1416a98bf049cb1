package org.pipekrylov.internal.fabric.measure;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.HdrHistogram.Histogram;
import org.jspecify.annotations.Nullable;

/**
 * One rank's times and counts in one run. For that rank's thread; nothing here allocates after construction.
 *
 * <p>Between {@link #beginUpkeep} and {@link #endUpkeep}, and outside iterations, all time goes to {@link Phase#UPKEEP}
 * and nothing is counted.
 */
public final class Recorder {
    /** The heap that the smallest recorder takes. */
    public static final long LEAST_BYTES = 1_000;

    private static final int MOST_SAMPLES = 4096;

    /** Enough for several cycles of GMRES, whose iterations differ. */
    private static final int LEAST_STEPS = 1024;

    private static final long LONGEST_NANOS = 3_600_000_000_000L;
    private static final int SAMPLES_OF_ALL_RANKS = 1 << 16;

    final double[] totalNanos = new double[Phase.COUNT];
    final double[] totalCounts = new double[Counter.COUNT];
    final Samples[] phaseSamples = new Samples[Phase.COUNT];
    final Samples iterationSamples;
    final Samples waitStarts;
    final Samples waitEnds;
    final Samples elsewhereSamples;
    final @Nullable Histogram reductionTimes;

    /** Kept by rank 0 alone, since reductions hold all ranks to one pace. */
    final @Nullable Histogram iterationTimes;

    long iterations;
    double iterationNanos;

    private final Schedule schedule;
    private Trace trace;
    private final double[] nanos = new double[Phase.COUNT];
    private final double[] counts = new double[Counter.COUNT];
    private double iterationStart;
    private boolean iterating;
    private int upkeepDepth;

    private Recorder(int samples, int spanCapacity, @Nullable Histogram reductionTimes, boolean timesIterations) {
        // With no times to keep, all series can be one.
        Samples unused = new Samples(1);
        IntFunction<Samples> series = capacity -> reductionTimes == null ? unused : new Samples(capacity);
        Arrays.setAll(phaseSamples, phase -> series.apply(samples));
        iterationSamples = series.apply(timesIterations ? MOST_SAMPLES : 1);
        waitStarts = series.apply(2 * samples);
        waitEnds = series.apply(2 * samples);
        elsewhereSamples = series.apply(2 * samples);
        int steps = Math.max(LEAST_STEPS, samples);
        schedule = new Schedule(series.apply(steps), series.apply(steps));
        this.reductionTimes = reductionTimes;
        iterationTimes = timesIterations ? new Histogram(LONGEST_NANOS, 3) : null;
        trace = new Trace(spanCapacity);
    }

    /** {@return a small recorder, for a run of which only the counts are wanted} */
    public static Recorder counting() {
        return new Recorder(1, 0, null, false);
    }

    public static Recorder timing(int rank, int ranks, Tracing tracing) {
        return timing(rank, ranks, tracing.spansOf(rank, ranks), reductionHistogram());
    }

    /** {@return recorders for all ranks, which share a histogram and so must share a thread} */
    public static List<Recorder> forOneThread(int ranks, Tracing tracing) {
        Histogram shared = reductionHistogram();
        return IntStream.range(0, ranks)
                .mapToObj(rank -> timing(rank, ranks, tracing.spansOf(rank, ranks), shared))
                .toList();
    }

    static Histogram reductionHistogram() {
        return new Histogram(LONGEST_NANOS, 2);
    }

    static Recorder timing(int rank, int ranks, int spans, Histogram reductionTimes) {
        int samples = Math.max(64, Math.min(MOST_SAMPLES, Integer.highestOneBit(SAMPLES_OF_ALL_RANKS / ranks)));
        return new Recorder(samples, spans, reductionTimes, rank == 0);
    }

    public Trace trace() {
        return trace;
    }

    public Schedule schedule() {
        return schedule;
    }

    public void spent(Phase phase, double from, double to) {
        schedule.spent(phase, to - from);
        int index = (inPlainIteration() ? phase : Phase.UPKEEP).ordinal();
        totalNanos[index] += to - from;
        nanos[index] += to - from;
        trace.add(index, from, to);
    }

    public void count(Counter what, double amount) {
        if (inPlainIteration()) {
            counts[what.ordinal()] += amount;
        }
    }

    /**
     * Records a reduction that has ended. All ranks record the same reductions in the same order.
     *
     * @param lastPosted when the last rank posted it. Until then it was not under way
     * @param waitStart when this rank would have gone on, had the reduction cost it nothing
     * @param elsewhereNanos what the rank spent on other things between the reduction's begin and its end
     */
    public void reduced(double lastPosted, double available, double waitStart, double waitEnd, double elsewhereNanos) {
        if (inPlainIteration()) {
            sample(available - lastPosted, waitStart, waitEnd, elsewhereNanos);
            trace.addFlight(waitStart - elsewhereNanos, Math.min(lastPosted, available), available);
        }
    }

    public void beginIterations(double now) {
        schedule.begun();
        openStretch(now);
    }

    private void openStretch(double now) {
        iterating = true;
        iterationStart = now;
        Arrays.fill(nanos, 0);
        Arrays.fill(counts, 0);
    }

    /** Closes a stretch of one or more iterations, which share its time evenly, and opens the next. */
    public void iterated(int steps, double now) {
        double each = (now - iterationStart) / steps;
        iterations += steps;
        iterationNanos += now - iterationStart;
        iterationSamples.add(each);
        if (iterationTimes != null) {
            iterationTimes.recordValueWithCount(recordable(each), steps);
        }
        for (int phase = 0; phase < nanos.length; phase++) {
            phaseSamples[phase].add(nanos[phase] / steps);
        }
        for (int what = 0; what < counts.length; what++) {
            totalCounts[what] += counts[what];
        }
        trace.add(Trace.ITERATION + steps - 1, iterationStart, now);
        schedule.iterated(steps);
        openStretch(now);
    }

    /** Discards the counts of an iteration that did not finish. */
    public void endIterations() {
        iterating = false;
    }

    public void beginUpkeep() {
        upkeepDepth++;
    }

    public void endUpkeep() {
        upkeepDepth--;
    }

    public boolean inPlainIteration() {
        return iterating && upkeepDepth == 0;
    }

    void sample(double reductionNanos, double waitStart, double waitEnd, double elsewhereNanos) {
        waitStarts.add(waitStart);
        waitEnds.add(waitEnd);
        elsewhereSamples.add(elsewhereNanos);
        if (reductionTimes != null) {
            reductionTimes.recordValue(recordable(reductionNanos));
        }
    }

    void replace(Trace trace) {
        this.trace = trace;
    }

    List<Samples> allSamples() {
        return Stream.concat(
                        Arrays.stream(phaseSamples),
                        Stream.of(
                                iterationSamples,
                                waitStarts,
                                waitEnds,
                                elsewhereSamples,
                                schedule.busy,
                                schedule.events))
                .toList();
    }

    private static long recordable(double nanos) {
        return Math.max(0, Math.min(LONGEST_NANOS, Math.round(nanos)));
    }
}
