package org.pipekrylov.internal.measure;

import java.util.Arrays;
import org.HdrHistogram.Histogram;
import org.jspecify.annotations.Nullable;

/**
 * One rank's times and counts in one run. For that rank's thread; nothing here allocates after construction.
 *
 * <p>Between {@link #beginUpkeep} and {@link #endUpkeep}, and outside iterations, all time goes to {@link Phase#UPKEEP}
 * and nothing is counted.
 */
public final class Recorder {
    /** The heap that the smallest recorder takes, most of it in its histogram. */
    public static final long LEAST_BYTES = 42_000;

    private static final long LONGEST_NANOS = 3_600_000_000_000L;
    private static final int SAMPLES_OF_ALL_RANKS = 1 << 16;

    final double[] totalNanos = new double[Phase.COUNT];
    final double[] totalCounts = new double[Count.COUNT];
    final Samples[] phaseSamples = new Samples[Phase.COUNT];
    final Samples iterationSamples;
    final Samples exposedSamples;
    final Samples elsewhereSamples;
    final Histogram reductionTimes = new Histogram(LONGEST_NANOS, 2);

    /** Kept by rank 0 alone, since reductions hold all ranks to one pace. */
    final @Nullable Histogram iterationTimes;

    long iterations;
    double iterationNanos;

    private final Spans spans;
    private final double[] nanos = new double[Phase.COUNT];
    private final double[] counts = new double[Count.COUNT];
    private double iterationStart;
    private boolean iterating;
    private int upkeepDepth;

    public Recorder(int rank, int ranks, int spanCapacity) {
        int capacity = Math.max(64, Math.min(4096, Integer.highestOneBit(SAMPLES_OF_ALL_RANKS / ranks)));
        Arrays.setAll(phaseSamples, phase -> new Samples(capacity));
        iterationSamples = new Samples(capacity);
        exposedSamples = new Samples(2 * capacity);
        elsewhereSamples = new Samples(2 * capacity);
        iterationTimes = rank == 0 ? new Histogram(LONGEST_NANOS, 3) : null;
        spans = new Spans(spanCapacity);
    }

    public Spans spans() {
        return spans;
    }

    public void spent(Phase phase, double from, double to) {
        int index = (inPlainIteration() ? phase : Phase.UPKEEP).ordinal();
        totalNanos[index] += to - from;
        nanos[index] += to - from;
        spans.add(index, from, to);
    }

    public void count(Count what, double amount) {
        if (inPlainIteration()) {
            counts[what.ordinal()] += amount;
        }
    }

    /**
     * Records a reduction that has ended. All ranks record the same reductions in the same order.
     *
     * @param elsewhereNanos what the rank spent on other things between the reduction's begin and its end
     */
    public void reduced(double posted, double available, double exposedNanos, double elsewhereNanos) {
        if (inPlainIteration()) {
            exposedSamples.add(exposedNanos);
            elsewhereSamples.add(elsewhereNanos);
            reductionTimes.recordValue(recordable(available - posted));
            spans.add(Spans.FLIGHT, posted, available);
        }
    }

    public void beginIterations(double now) {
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
        spans.add(Spans.ITERATION, iterationStart, now);
        beginIterations(now);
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

    private boolean inPlainIteration() {
        return iterating && upkeepDepth == 0;
    }

    private static long recordable(double nanos) {
        return Math.max(0, Math.min(LONGEST_NANOS, Math.round(nanos)));
    }
}
