package org.pipekrylov.benchmark;

import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.pipekrylov.internal.fabric.host.Arrangement;
import org.pipekrylov.internal.testbed.calibration.AllreduceProbe;
import org.pipekrylov.internal.testbed.calibration.Probe;

/** An allreduce of five doubles. */
public class AllreduceBenchmark extends Probing {
    @Param("SPREAD")
    public Arrangement placement;

    @Param("2")
    public int ranks;

    @Param("0")
    public double reductionLatencyNanos;

    @Override
    Probe newProbe() {
        return new AllreduceProbe(placement, Ranks.checked(ranks), reductionLatencyNanos);
    }

    @Benchmark
    @OperationsPerInvocation(AllreduceProbe.BATCH_REDUCTIONS)
    public void allreduce() {
        probe.batch();
    }
}
