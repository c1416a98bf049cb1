package org.pipekrylov.internal.testbed.calibration;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.pipekrylov.internal.common.SizeLimits;
import org.pipekrylov.internal.fabric.Instrumentation;
import org.pipekrylov.internal.fabric.Processes;
import org.pipekrylov.internal.fabric.measure.Phase;
import org.pipekrylov.internal.fabric.measure.Profile;
import org.pipekrylov.internal.fabric.model.Machine;
import org.pipekrylov.internal.fabric.model.work.MeasuredWork;
import org.pipekrylov.internal.fabric.model.work.WorkCost;
import org.pipekrylov.internal.solver.engine.Recording;
import org.pipekrylov.internal.solver.kernel.KernelWarmer;
import org.pipekrylov.internal.solver.matrix.InputMatrix;
import org.pipekrylov.internal.solver.matrix.Partition;
import org.pipekrylov.internal.solver.settings.Settings;
import org.pipekrylov.internal.testbed.measurement.JitWarmUp;
import org.pipekrylov.internal.testbed.measurement.SolverBench;
import org.pipekrylov.internal.testbed.measurement.StatusListener;
import org.pipekrylov.internal.testbed.problem.GeneratedMatrix;
import org.pipekrylov.internal.testbed.problem.Problem;
import org.pipekrylov.matrix.SparseMatrix;
import org.pipekrylov.value.Method;
import org.pipekrylov.value.Preconditioner;

/**
 * Measures the rates of real iterations, on all ranks at once so that they share caches and memory as in a solve. Sizes
 * take turns, or a change in the machine's speed would be frozen into their ratio.
 */
final class WorkBenchmark {
    /** A rank's grid has so many points a side, from a few slices to far more than a cache holds. */
    private static final int[] SIDES = {16, 32, 56, 80, 112, 160, 256, 512, 1000};

    /** Methods whose passes are short, and long. */
    private static final List<Method> METHODS = List.of(Method.BICGSTAB, Method.P_BICGSTAB);

    private static final int MOST_IRREGULAR_ROWS = 1 << 18;
    private static final int ENTRIES_PER_ROW = 12;
    private static final int BAND = 300;

    /** The heap that all the problems of one size take, for each row, at most. */
    private static final double BYTES_PER_ROW = 1500;

    /** What the records of all of them take. */
    private static final double FIXED_BYTES = 64e6;

    private static final int ROUNDS = 15;
    private static final double ROUND_NANOS = 4e6;
    private static final Instrumentation WALL = Instrumentation.timing(Machine.UNDELAYED);

    /** A problem and a method, and their timed iterations so far. */
    private static final class Case {
        final SolverBench bench;
        final List<Profile> rounds = new ArrayList<>();
        int iterations;

        Case(Problem problem, Method method, Preconditioner preconditioner, int ranks) {
            bench = new SolverBench(problem, Settings.of(method, preconditioner, ranks));
        }

        Profile time() {
            Recording batch = bench.timed(WALL, bench.iterationsIn(iterations, 1));
            iterations = bench.iterationsIn(ROUND_NANOS, SolverBench.costOfIteration(batch));
            return batch.profile();
        }

        double bytesPerSecond(Phase phase) {
            return (phase == Phase.VECTOR ? bench.settings().declarations().distinctShare() : 1)
                    * 1e9
                    / WorkCost.measured(Profile.pooled(rounds), 0).nanosPerByte(phase);
        }
    }

    private WorkBenchmark() {}

    /** {@return the points a side of the largest grid for which each of some ranks has room} */
    static int largestSide(Processes processes, int ranks) {
        double mostRows = processes.min(((double) Runtime.getRuntime().maxMemory() - FIXED_BYTES) / BYTES_PER_ROW)
                * processes.size()
                / ranks;
        return IntStream.of(SIDES)
                .filter(side -> side * side <= Math.min(mostRows, (double) SizeLimits.MAX_COUNT / ranks))
                .max()
                .orElse(SIDES[0]);
    }

    static MeasuredWork of(
            Processes processes, int ranks, List<MeasuredWork.Sharing> sharing, StatusListener progress) {
        List<List<Case>> regular = new ArrayList<>();
        List<List<Case>> irregular = new ArrayList<>();
        List<Case> all = new ArrayList<>();
        int largest = largestSide(processes, ranks);
        try {
            for (int side : SIDES) {
                if (side > largest) {
                    break;
                }
                progress.tell("preparing " + side * side + " rows a rank");
                GeneratedMatrix grid = new GeneratedMatrix("ptp1", List.of(side, side * ranks));
                Problem problem = Problem.withKnownSolution(grid.name(), grid.distributed(processes));
                METHODS.forEach(method -> all.add(new Case(problem, method, Preconditioner.NONE, ranks)));
                regular.add(List.copyOf(all.subList(all.size() - METHODS.size(), all.size())));
                if (side * side <= MOST_IRREGULAR_ROWS && Integer.bitCount(side) == 1) {
                    all.add(new Case(
                            banded(processes, side * side * ranks), METHODS.get(0), Preconditioner.ILU0, ranks));
                    irregular.add(List.of(all.get(all.size() - 1)));
                }
            }
            progress.tell("warming up");
            all.subList(0, METHODS.size() + 1).forEach(each -> each.bench.warmUp(WALL));
            all.forEach(Case::time);
            KernelWarmer.await();
            JitWarmUp.untilQuiet(processes, () -> all.forEach(Case::time));
            for (int round = 1; round <= ROUNDS; round++) {
                progress.tell("timing work, round " + round + " of " + ROUNDS);
                all.forEach(each -> each.rounds.add(each.time()));
            }
            return new MeasuredWork(
                    rates(regular, Phase.VECTOR),
                    rates(regular, Phase.SPMV),
                    rates(irregular, Phase.SPMV),
                    rates(irregular, Phase.PRECONDITIONER),
                    sharing);
        } finally {
            all.forEach(each -> each.bench.close());
        }
    }

    /** Takes the geometric mean of the methods at each size. */
    private static List<MeasuredWork.Rate> rates(List<List<Case>> sizes, Phase phase) {
        return sizes.stream()
                .map(cases -> new MeasuredWork.Rate(
                        mean(cases, each -> each.bench.measuredSolver().workingBytes()),
                        mean(cases, each -> each.bytesPerSecond(phase))))
                .toList();
    }

    private static double mean(List<Case> cases, ToDoubleFunction<Case> figure) {
        return Math.exp(
                cases.stream().mapToDouble(figure).map(Math::log).average().orElseThrow());
    }

    /** Returns a system whose entries lie at random near the diagonal, as those of a well-ordered mesh do. */
    private static Problem banded(Processes processes, int size) {
        Partition blocks = Partition.even(size, processes.size());
        int first = blocks.first(processes.id());
        int count = blocks.rows(processes.id());
        SplittableRandom random = new SplittableRandom(first);
        int[] columns = new int[count * ENTRIES_PER_ROW];
        double[] values = new double[columns.length];
        int band = Math.min(BAND, (int) Math.sqrt(size));
        for (int entry = 0; entry < columns.length; entry++) {
            int row = first + entry / ENTRIES_PER_ROW;
            boolean diagonal = entry % ENTRIES_PER_ROW == 0;
            columns[entry] =
                    diagonal ? row : random.nextInt(Math.max(0, row - band), Math.min(size - band, row) + band);
            values[entry] = diagonal ? ENTRIES_PER_ROW - 0.99 : -1;
        }
        int[] starts = IntStream.rangeClosed(0, count)
                .map(row -> row * ENTRIES_PER_ROW)
                .toArray();
        return new Problem(
                "a random band",
                InputMatrix.of(processes, SparseMatrix.fromCsr(count, size, starts, columns, values)),
                random.doubles(count).toArray(),
                null);
    }
}
