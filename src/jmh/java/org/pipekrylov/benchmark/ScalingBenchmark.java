package org.pipekrylov.benchmark;

import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.pipekrylov.internal.fabric.ring.SingleProcess;
import org.pipekrylov.internal.solver.settings.Settings;
import org.pipekrylov.internal.testbed.calibration.IterationProbe;
import org.pipekrylov.internal.testbed.calibration.Probe;
import org.pipekrylov.internal.testbed.node.Scaling;
import org.pipekrylov.internal.testbed.problem.GeneratedMatrix;
import org.pipekrylov.internal.testbed.problem.Problem;
import org.pipekrylov.value.Method;
import org.pipekrylov.value.Preconditioner;

/**
 * A batch of iterations on one of the node study's grids, with its start and its end. The time of an iteration alone is
 * among the {@link Probing.Figures}.
 */
public class ScalingBenchmark extends Probing {
    @Param("STRONG_SMALL")
    public Scaling scaling;

    @Param("P_BICGSTAB")
    public Method method;

    @Param("2")
    public int ranks;

    @Param("8192")
    public int rows;

    @Param("100")
    public int iterations;

    @Override
    Probe newProbe() {
        GeneratedMatrix grid = scaling.grid(rows);
        return new IterationProbe(
                Problem.withKnownSolution(grid.name(), grid.distributed(SingleProcess.INSTANCE)),
                Settings.of(method, Preconditioner.NONE, Ranks.checked(ranks)),
                iterations);
    }

    @Benchmark
    public void batch() {
        probe.batch();
    }
}
