package org.pipekrylov.internal.testbed.calibration;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.pipekrylov.internal.fabric.Instrumentation;
import org.pipekrylov.internal.fabric.Processes;
import org.pipekrylov.internal.fabric.measure.Profile;
import org.pipekrylov.internal.fabric.measure.Samples;
import org.pipekrylov.internal.fabric.model.Machine;
import org.pipekrylov.internal.fabric.model.work.MeasuredWork;
import org.pipekrylov.internal.fabric.ring.SingleProcess;
import org.pipekrylov.internal.solver.settings.Settings;
import org.pipekrylov.internal.testbed.measurement.SolverBench;
import org.pipekrylov.internal.testbed.measurement.StatusListener;
import org.pipekrylov.internal.testbed.problem.GeneratedMatrix;
import org.pipekrylov.internal.testbed.problem.Problem;
import org.pipekrylov.value.Method;
import org.pipekrylov.value.Preconditioner;

/**
 * Measures how the rate of a rank's work falls as the other ranks of the first node join in, on data that no cache
 * holds. Over MPI each process that takes part iterates on a system of its own. The counts take turns.
 */
public final class MemoryBenchmark {
    private static final int ROUNDS = 9;
    private static final Instrumentation WALL = Instrumentation.timing(Machine.UNDELAYED);

    private MemoryBenchmark() {}

    /** {@return the rates for the powers of two, and for a whole node} */
    public static List<MeasuredWork.Sharing> of(Processes processes, int ranksPerNode, StatusListener progress) {
        List<Integer> counts = Calibrator.counts(1, ranksPerNode, ranksPerNode);
        int side = WorkBenchmark.largestSide(processes, Math.max(ranksPerNode, processes.size()));
        List<@Nullable SolverBench> benches = new ArrayList<>();
        try {
            for (int count : counts) {
                progress.tell("preparing to share memory among " + count + " ranks");
                int own = processes.size() == 1 ? count : processes.id() < count ? 1 : 0;
                processes.together(() -> benches.add(own == 0 ? null : warmBench(side, own)));
            }
            double[][] nanosPerByte = new double[counts.size()][ROUNDS];
            for (int round = 0; round < ROUNDS; round++) {
                progress.tell("timing memory, round " + (round + 1) + " of " + ROUNDS);
                for (int index = 0; index < counts.size(); index++) {
                    nanosPerByte[index][round] = processes.max(nanosPerByte(benches.get(index)));
                }
            }
            return IntStream.range(0, counts.size())
                    .mapToObj(index ->
                            new MeasuredWork.Sharing(counts.get(index), 1e9 / Samples.median(nanosPerByte[index])))
                    .toList();
        } finally {
            for (SolverBench bench : benches) {
                if (bench != null) {
                    bench.close();
                }
            }
        }
    }

    private static SolverBench warmBench(int side, int ranks) {
        GeneratedMatrix grid = new GeneratedMatrix("ptp1", List.of(side, side * ranks));
        SolverBench bench = new SolverBench(
                Problem.withKnownSolution(grid.name(), grid.distributed(SingleProcess.INSTANCE)),
                Settings.of(Method.BICGSTAB, Preconditioner.NONE, ranks));
        bench.warmUp(WALL);
        return bench;
    }

    private static double nanosPerByte(@Nullable SolverBench bench) {
        if (bench == null) {
            return 0;
        }
        Profile profile = bench.timed(WALL, bench.iterationsIn(0, 1)).profile();
        return profile.iterationNanos(0.5) / profile.bytesPerIteration();
    }
}
