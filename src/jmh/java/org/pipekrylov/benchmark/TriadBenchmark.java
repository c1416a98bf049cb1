package org.pipekrylov.benchmark;

import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.pipekrylov.internal.fabric.host.Arrangement;
import org.pipekrylov.internal.fabric.host.Cores;
import org.pipekrylov.internal.testbed.calibration.Probe;
import org.pipekrylov.internal.testbed.calibration.TriadProbe;

/** Memory bandwidth. An operation is a byte on every rank, so operations a nanosecond are each rank's GB/s. */
@BenchmarkMode(Mode.Throughput)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
public class TriadBenchmark extends Probing {
    @Param("SPREAD")
    public Arrangement placement;

    @Param("2")
    public int ranks;

    /** For each rank, or 0 for well beyond the caches. */
    @Param("0")
    public int megabytes;

    static Probe beyondCaches(Arrangement placement, int ranks) {
        long heap = Runtime.getRuntime().maxMemory();
        return new TriadProbe(placement, ranks, TriadProbe.megabytes(Cores.topology(), placement, ranks, heap));
    }

    @Override
    Probe newProbe() {
        Ranks.checked(ranks);
        return megabytes == 0 ? beyondCaches(placement, ranks) : new TriadProbe(placement, ranks, megabytes);
    }

    @Benchmark
    @OperationsPerInvocation(TriadProbe.BATCH_BYTES)
    public void bytes() {
        probe.batch();
    }
}
