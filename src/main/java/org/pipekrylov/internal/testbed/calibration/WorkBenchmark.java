package org.pipekrylov.internal.testbed.calibration;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.function.IntConsumer;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.pipekrylov.internal.common.SizeLimits;
import org.pipekrylov.internal.common.Workers;
import org.pipekrylov.internal.fabric.Instrumentation;
import org.pipekrylov.internal.fabric.Processes;
import org.pipekrylov.internal.fabric.measure.OperationLog;
import org.pipekrylov.internal.fabric.measure.Phase;
import org.pipekrylov.internal.fabric.model.Machine;
import org.pipekrylov.internal.fabric.model.work.WorkCost;
import org.pipekrylov.internal.solver.engine.Recording;
import org.pipekrylov.internal.solver.kernel.KernelWarmer;
import org.pipekrylov.internal.solver.matrix.InputMatrix;
import org.pipekrylov.internal.solver.matrix.Partition;
import org.pipekrylov.internal.solver.settings.Settings;
import org.pipekrylov.internal.testbed.measurement.Estimate;
import org.pipekrylov.internal.testbed.measurement.JitWarmUp;
import org.pipekrylov.internal.testbed.measurement.SolverBench;
import org.pipekrylov.internal.testbed.measurement.StatusListener;
import org.pipekrylov.internal.testbed.problem.Problem;
import org.pipekrylov.matrix.Generators;
import org.pipekrylov.matrix.SparseMatrix;
import org.pipekrylov.value.Method;
import org.pipekrylov.value.Preconditioner;

/**
 * Times real iterations, on data from far inside the caches to far outside them, and with each team of ranks. All cases
 * take turns, or a change in the machine's speed would be frozen into their ratio.
 */
final class WorkBenchmark {
    /**
     * One phase of a solver's iterations, on each of so many packed ranks.
     *
     * @param work what a rank does in that phase, in some iterations
     * @param spread of its rounds, as a share of its time
     * @param weight its share of the time of an iteration
     */
    record Sample(
            int ranks,
            double workingBytes,
            List<OperationLog.Work> work,
            double nanosPerByte,
            double spread,
            double weight) {}

    /**
     * Between them they have every kind of work, short and long passes, and stencils with and without shared values.
     */
    private enum Model {
        CONSTANT_STENCIL(Method.BICGSTAB, Preconditioner.NONE, 50),
        PIPELINED(Method.P_BICGSTAB, Preconditioner.ILU0, 180),
        VARYING_STENCIL(Method.BICGSTAB, Preconditioner.ILU0, 220),
        IRREGULAR(Method.P_BICGSTAB, Preconditioner.NONE, 240);

        final Method method;
        final Preconditioner preconditioner;
        /** About what an iteration keeps in use. It only chooses the sizes. */
        final int bytesPerRow;

        Model(Method method, Preconditioner preconditioner, int bytesPerRow) {
            this.method = method;
            this.preconditioner = preconditioner;
            this.bytesPerRow = bytesPerRow;
        }
    }

    private record Plan(Team team, Model model, int rows) {}

    /** A rank's data, as multiples of its innermost cache and of all that it has. */
    private static final double[] INNER_MULTIPLES = {0.08, 0.4, 1.5, 4};

    private static final double[] OUTER_MULTIPLES = {0.3, 0.6, 1, 2, 5};

    /** With fewer rows a solve ends before it can be timed, and more take too long to set up. */
    private static final int FEWEST_ROWS = 400;

    private static final int MOST_ROWS = 3 << 20;

    private static final int ENTRIES_PER_ROW = 12;
    private static final int BAND = 300;

    /** A row takes twice its working bytes of the heap, and so many for the checks' vectors and the caller's matrix. */
    private static final double HEAP_BYTES_PER_ROW = 300;

    /** What the JVM and the records take. */
    private static final double FIXED_HEAP_BYTES = 48e6;

    private static final int ROUNDS = 9;
    /** Data that about fill a cache take some iterations to settle there, after another case has used it. */
    private static final double LARGE_ROUND_NANOS = 30e6;

    private static final double SMALL_ROUND_NANOS = 5e6;
    private static final Instrumentation WALL = Instrumentation.timing(Machine.UNDELAYED);

    /** A plan's solver, if this process takes part, and its timed rounds so far. */
    private static final class Case {
        final Plan plan;
        final @Nullable SolverBench bench;
        final List<double[]> rounds = new ArrayList<>();
        int iterations;

        Case(Plan plan) {
            this.plan = plan;
            int ranks = plan.team.own();
            Settings settings = Settings.of(plan.model.method, plan.model.preconditioner, Math.max(1, ranks));
            bench = ranks == 0
                    ? null
                    : new SolverBench(
                            problem(plan.model, plan.rows, ranks),
                            settings.with(settings.ranks().with(plan.team.arrangement())));
        }

        boolean small() {
            return (double) plan.rows * plan.model.bytesPerRow < OUTER_MULTIPLES[0] / 2 * plan.team.allCacheBytes();
        }

        /** Returns each phase's time for a byte, on the slowest process. */
        double[] time() {
            double[] own = new double[Phase.WORK.size()];
            if (bench != null) {
                Recording batch = bench.timed(WALL, bench.iterationsIn(iterations, 1));
                iterations = bench.iterationsIn(
                        small() ? SMALL_ROUND_NANOS : LARGE_ROUND_NANOS, SolverBench.costOfIteration(batch));
                WorkCost cost = WorkCost.measured(batch.profile(), 0);
                Arrays.setAll(own, phase -> cost.nanosPerByte(Phase.WORK.get(phase)));
            }
            return plan.team.processes().maxima(own);
        }
    }

    private WorkBenchmark() {}

    /** {@return the samples of the cases in which this process took part} */
    static List<Sample> of(Processes processes, List<Team> teams, StatusListener progress) {
        List<Case> cases = new ArrayList<>();
        try {
            for (Plan plan : fitting(processes, plans(teams))) {
                progress.tell("preparing " + plan.rows + " rows on each of " + plan.team.ranks() + " ranks");
                processes.together(() -> cases.add(new Case(plan)));
            }
            progress.tell("warming up");
            Set<Model> warm = EnumSet.noneOf(Model.class);
            for (Case each : cases) {
                if (each.bench != null && warm.add(each.plan.model)) {
                    each.bench.warmUp(WALL);
                }
            }
            cases.forEach(Case::time);
            KernelWarmer.await();
            JitWarmUp.untilQuiet(
                    processes, () -> cases.stream().filter(Case::small).forEach(Case::time));
            for (int round = 1; round <= ROUNDS; round++) {
                progress.tell("timing work, round " + round + " of " + ROUNDS);
                cases.forEach(each -> each.rounds.add(each.time()));
            }
            return cases.stream().flatMap(WorkBenchmark::samples).toList();
        } finally {
            cases.stream().flatMap(each -> Stream.ofNullable(each.bench)).forEach(SolverBench::close);
        }
    }

    /** A lone rank and those of one shared cache show all the caches. Larger teams differ only in their memory. */
    private static List<Plan> plans(List<Team> teams) {
        List<Plan> plans = new ArrayList<>();
        for (Team team : teams) {
            DoubleStream sizes = team.level() > 1
                    ? DoubleStream.of(OUTER_MULTIPLES[OUTER_MULTIPLES.length - 1] * team.allCacheBytes())
                    : DoubleStream.concat(
                            Arrays.stream(INNER_MULTIPLES)
                                    .map(multiple ->
                                            multiple * team.cacheBytes().get(0)),
                            Arrays.stream(OUTER_MULTIPLES).map(multiple -> multiple * team.allCacheBytes()));
            for (double bytes : sizes.toArray()) {
                for (Model model : Model.values()) {
                    double most = Math.min(MOST_ROWS, (double) SizeLimits.MAX_COUNT / ENTRIES_PER_ROW / team.ranks());
                    plans.add(new Plan(
                            team, model, (int) Math.max(FEWEST_ROWS, Math.min(most, bytes / model.bytesPerRow))));
                }
            }
        }
        return plans;
    }

    /** Leaves out the cases with most rows, until the heap of every process holds the others. */
    private static List<Plan> fitting(Processes processes, List<Plan> plans) {
        double room = processes.min((double) Runtime.getRuntime().maxMemory()) - FIXED_HEAP_BYTES;
        ToDoubleFunction<Plan> bytes = plan -> (HEAP_BYTES_PER_ROW + 2 * plan.model.bytesPerRow)
                * plan.rows
                * (processes.size() == 1 ? plan.team.ranks() : 1);
        List<Plan> kept = new ArrayList<>(plans);
        while (kept.size() > Model.values().length
                && kept.stream().mapToDouble(bytes).sum() > room) {
            kept.remove(Collections.max(kept, Comparator.comparingDouble(bytes)));
        }
        return kept;
    }

    private static Stream<Sample> samples(Case timed) {
        SolverBench bench = timed.bench;
        if (bench == null) {
            return Stream.empty();
        }
        List<OperationLog> logs = bench.timed(Instrumentation.NONE.withLog(), bench.iterationsIn(0, 1))
                .logs();
        Map<Phase, List<OperationLog.Work>> work = logs.get(logs.size() / 2).workOfLaterIterations().stream()
                .collect(Collectors.groupingBy(OperationLog.Work::phase));
        Function<Phase, Estimate> perByte = phase -> Estimate.of(timed.rounds.stream()
                .mapToDouble(round -> round[Phase.WORK.indexOf(phase)])
                .toArray());
        ToDoubleFunction<Phase> nanos = phase -> perByte.apply(phase).nanos()
                * work.getOrDefault(phase, List.of()).stream()
                        .mapToDouble(OperationLog.Work::bytes)
                        .sum();
        double whole = Phase.WORK.stream().mapToDouble(nanos).sum();
        return Phase.WORK.stream()
                .filter(phase -> nanos.applyAsDouble(phase) > 0)
                .map(phase -> new Sample(
                        timed.plan.team.ranks(),
                        bench.measuredSolver().workingBytes(),
                        Objects.requireNonNull(work.get(phase)),
                        perByte.apply(phase).nanos(),
                        perByte.apply(phase).uncertainty(),
                        nanos.applyAsDouble(phase) / whole));
    }

    private static Problem problem(Model model, int rows, int ranks) {
        int side = (int) Math.round(Math.sqrt(rows));
        int edge = (int) Math.round(Math.cbrt(rows));
        SparseMatrix matrix =
                switch (model) {
                    case CONSTANT_STENCIL, PIPELINED -> Generators.ptp1(side, side * ranks);
                    case VARYING_STENCIL -> Generators.convdiff3d(edge, edge, edge * ranks);
                    case IRREGULAR -> banded(rows * ranks);
                };
        return new Problem(
                "a model problem",
                InputMatrix.whole(matrix),
                new SplittableRandom(1).doubles(matrix.rows()).toArray(),
                null);
    }

    /** Returns a matrix whose entries lie at random near the diagonal, as those of a well-ordered mesh do. */
    private static SparseMatrix banded(int size) {
        int[] columns = new int[size * ENTRIES_PER_ROW];
        double[] values = new double[columns.length];
        int band = Math.min(BAND, (int) Math.sqrt(size));
        IntConsumer fill = row -> {
            SplittableRandom random = new SplittableRandom(row);
            for (int entry = row * ENTRIES_PER_ROW; entry < (row + 1) * ENTRIES_PER_ROW; entry++) {
                boolean diagonal = entry == row * ENTRIES_PER_ROW;
                columns[entry] =
                        diagonal ? row : random.nextInt(Math.max(0, row - band), Math.min(size - band, row) + band);
                values[entry] = diagonal ? ENTRIES_PER_ROW - 0.99 : -1;
            }
        };
        try (Workers team = Workers.forEntries(columns.length)) {
            Partition shares = Partition.even(size, team.count());
            team.each(worker ->
                    IntStream.range(shares.first(worker), shares.end(worker)).forEach(fill));
        }
        return SparseMatrix.fromCsr(
                size,
                size,
                IntStream.rangeClosed(0, size).map(row -> row * ENTRIES_PER_ROW).toArray(),
                columns,
                values);
    }
}
