package org.pipekrylov.internal.fabric.ring;

/** One rank's view of one reduction between its begin and its end. Reused, so that posting allocates nothing. */
final class PendingReduction {
    final double[] sums;
    final double[] incoming;
    int count;

    /** The next step of the rank's schedule. */
    int step;

    double posted;

    /** The latest time at which any rank heard of so far posted this reduction. */
    double lastPosted;

    /** The modelled time at which the sums so far exist. Under offload the data runs ahead of it. */
    double ready;

    /** What the rank has spent on it before its end: in posting, and in polls. */
    double overheadNanos;

    boolean stop;
    int callHash;

    PendingReduction(int width) {
        sums = new double[width];
        incoming = new double[width];
    }

    void post(double[] values, int valueCount, double now, boolean stopRequested, int callHashNow) {
        callHash = callHashNow;
        System.arraycopy(values, 0, sums, 0, valueCount);
        count = valueCount;
        step = 0;
        posted = now;
        lastPosted = now;
        ready = now;
        stop = stopRequested;
    }
}
