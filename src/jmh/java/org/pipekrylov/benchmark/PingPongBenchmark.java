package org.pipekrylov.benchmark;

import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.pipekrylov.internal.fabric.host.Cores;
import org.pipekrylov.internal.fabric.host.Level;
import org.pipekrylov.internal.testbed.calibration.PingPongProbe;
import org.pipekrylov.internal.testbed.calibration.Probe;

/** A message, one way, between two cores that meet at some level of the machine. */
public class PingPongBenchmark extends Probing {
    @Param("CACHE")
    public Level level;

    @Param
    public PingPongProbe.Carrier carrier;

    @Override
    Probe newProbe() {
        Ranks.checked(2);
        if (level.pairIn(Cores.topology()).isEmpty()) {
            System.out.println("WARNING: no two CPUs are known to meet at " + level + ", so the ranks are not pinned.");
        }
        return new PingPongProbe(level, carrier);
    }

    @Benchmark
    @OperationsPerInvocation(PingPongProbe.BATCH_MESSAGES)
    public void message() {
        probe.batch();
    }
}
