package org.pipekrylov.internal.testbed.experiment;

import java.util.List;
import org.pipekrylov.internal.fabric.measure.Tracing;
import org.pipekrylov.internal.solver.settings.Settings;
import org.pipekrylov.internal.testbed.measurement.LatencyCurve;
import org.pipekrylov.internal.testbed.measurement.Measurement;

/** Several solvers on one problem and rank count, measured at several reduction latencies. */
interface Comparison extends AutoCloseable {
    /** Room for the first iterations of each rank's trace, and for all ranks together. */
    int SPANS_PER_RANK = 1024;

    int SPANS = 1 << 19;

    /**
     * What a comparison found.
     *
     * @param points for each latency, a measurement of each solver
     * @param curves of each solver, which hold where its runs have a time
     */
    record Measured(List<List<Measurement>> points, List<LatencyCurve> curves) {}

    /** Makes one more solver ready. If that throws, the earlier ones can still be measured. */
    void enter(Settings settings, String label);

    /** {@return S, of the last solver: the latency at which pipelining gains most} */
    double hideableNanos();

    /** An interrupt cuts this short and stays set; the result is then less precise, or empty. */
    Measured measure(List<Double> latencies);

    @Override
    void close();

    static Tracing tracing(int ranks, boolean allRanks) {
        return allRanks
                ? new Tracing(Math.min(SPANS_PER_RANK, SPANS / ranks), true)
                : new Tracing(2 * SPANS_PER_RANK, false);
    }
}
