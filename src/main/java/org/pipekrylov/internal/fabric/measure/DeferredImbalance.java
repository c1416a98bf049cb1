package org.pipekrylov.internal.fabric.measure;

import java.util.Arrays;
import java.util.function.UnaryOperator;

/**
 * The reductions of a rank that cannot know, while it waits, when the others posted them. It charges all its waiting as
 * exposed, and after the run learns how much of that was imbalance. For that rank's thread.
 */
public final class DeferredImbalance {
    /** Of a longer run, the first so many reductions stand for all. */
    private static final int CAPACITY = 1 << 15;

    private final double[] posted = new double[CAPACITY];
    private final double[] overheads = new double[CAPACITY];
    private final double[] waitStarts = new double[CAPACITY];
    private final double[] waitEnds = new double[CAPACITY];
    private final double[] known = new double[CAPACITY];
    private int size;
    private double loggedNanos;
    private double allNanos;

    /**
     * Notes a reduction of a plain iteration.
     *
     * @param overheadNanos what the rank spent on it before it began to wait
     * @param knownAt when the rank first saw that it was done
     */
    public void add(double postedAt, double overheadNanos, double from, double to, double knownAt) {
        allNanos += to - from;
        if (size < CAPACITY) {
            posted[size] = postedAt;
            overheads[size] = overheadNanos;
            waitStarts[size] = from;
            waitEnds[size] = to;
            known[size++] = knownAt;
            loggedNanos += to - from;
        }
    }

    /**
     * Completes a run's records, and starts afresh.
     *
     * @param rate of the common clock, over that of this rank's
     * @param latest gives, at each place, the largest value of any rank
     */
    public void settle(Recorder recorder, double rate, UnaryOperator<double[]> latest) {
        double[] lastPosted = latest.apply(
                Arrays.stream(posted, 0, size).map(time -> rate * time).toArray());
        double[] lateUntil = new double[size];
        double late = 0;
        for (int k = 0; k < size; k++) {
            lastPosted[k] = Math.min(known[k], lastPosted[k] / rate);
            lateUntil[k] = Math.max(waitStarts[k], lastPosted[k]);
            late += lateUntil[k] - waitStarts[k];
            double start = waitStarts[k] - overheads[k];
            recorder.sample(known[k] - lastPosted[k], rate * start, rate * waitEnds[k], start - posted[k]);
        }
        double imbalance = loggedNanos == 0 ? 0 : late * allNanos / loggedNanos;
        recorder.totalNanos[Phase.EXPOSED.ordinal()] -= imbalance;
        recorder.totalNanos[Phase.IMBALANCE.ordinal()] += imbalance;
        Trace old = recorder.trace();
        if (old.size() > 0) {
            Trace trace = old.withImbalance(waitStarts, lateUntil, size);
            for (int k = 0; k < size && waitEnds[k] <= old.end(old.size() - 1); k++) {
                trace.addFlight(posted[k], lastPosted[k], known[k]);
            }
            recorder.replace(trace);
        }
        size = 0;
        loggedNanos = 0;
        allNanos = 0;
    }
}
