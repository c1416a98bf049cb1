package org.pipekrylov.internal.testbed.calibration;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.pipekrylov.internal.fabric.Host;
import org.pipekrylov.internal.fabric.Instrumentation;
import org.pipekrylov.internal.fabric.measure.Profile;
import org.pipekrylov.internal.fabric.measure.Samples;
import org.pipekrylov.internal.fabric.model.Machine;
import org.pipekrylov.internal.solver.engine.Recording;
import org.pipekrylov.internal.solver.settings.Settings;
import org.pipekrylov.internal.testbed.measurement.Measurement;
import org.pipekrylov.internal.testbed.measurement.SolverBench;
import org.pipekrylov.internal.testbed.problem.Problem;

/**
 * A method's iterations, on ranks that are placed as a solve places them. The ranks time these themselves, since a
 * large problem's batch is so short that its start and its end would count.
 */
public final class IterationProbe implements Probe {
    private static final Instrumentation WALL = Instrumentation.timing(Machine.UNDELAYED);

    private final SolverBench bench;
    private final int iterations;
    private final List<Recording> batches = new ArrayList<>();

    /** Takes so many iterations in a batch. */
    public IterationProbe(Problem problem, Settings settings, int iterations) {
        this.iterations = iterations;
        bench = new SolverBench(problem, settings);
        bench.warmUp(WALL);
    }

    @Override
    public void batch() {
        batches.add(bench.timed(WALL, iterations).withoutSolution());
    }

    @Override
    public Map<Figure, Double> figures() {
        List<Recording> runs = List.copyOf(batches);
        batches.clear();
        Profile last = runs.get(runs.size() - 1).profile();
        return Map.of(
                Figure.PINNED,
                runs.stream().allMatch(run -> run.placement().pinned()) ? 1.0 : 0.0,
                Figure.CORE_SHARE,
                Samples.median(
                        runs.stream().mapToDouble(run -> run.coreShare(0)).toArray()),
                Figure.UNMOVED,
                Host.mayHaveMovedArraysBetweenNodes() ? 0.0 : 1.0,
                Figure.COMPILED,
                bench.warm() && !last.scalarFallback() ? 1.0 : 0.0,
                Figure.ITERATION,
                Measurement.iterationOf(runs).nanos(),
                Figure.BYTES_MOVED,
                last.bytesPerIteration(),
                Figure.BYTES_HELD,
                bench.measuredSolver().workingBytes());
    }

    @Override
    public void close() {
        bench.close();
    }
}
