package org.pipekrylov.internal.testbed.paper;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.concurrent.CancellationException;
import java.util.stream.Stream;
import org.pipekrylov.internal.fabric.measure.Counter;
import org.pipekrylov.internal.fabric.measure.Tracing;
import org.pipekrylov.internal.fabric.model.FabricPreset;
import org.pipekrylov.internal.fabric.model.Hardware;
import org.pipekrylov.internal.fabric.model.Level;
import org.pipekrylov.internal.fabric.model.MachineBuilder;
import org.pipekrylov.internal.fabric.model.work.Cache;
import org.pipekrylov.internal.fabric.model.work.CoreRates;
import org.pipekrylov.internal.fabric.model.work.Rates;
import org.pipekrylov.internal.solver.engine.Recording;
import org.pipekrylov.internal.solver.engine.SolveObserver;
import org.pipekrylov.internal.solver.matrix.InputMatrix;
import org.pipekrylov.internal.solver.method.MethodOptions;
import org.pipekrylov.internal.solver.settings.Settings;
import org.pipekrylov.internal.solver.settings.StoppingSettings;
import org.pipekrylov.internal.testbed.experiment.Series;
import org.pipekrylov.internal.testbed.measurement.Clock;
import org.pipekrylov.internal.testbed.measurement.Measurement;
import org.pipekrylov.internal.testbed.measurement.SolverBench;
import org.pipekrylov.internal.testbed.measurement.StatusListener;
import org.pipekrylov.internal.testbed.problem.Problem;
import org.pipekrylov.matrix.Generators;

/**
 * The paper's strong scaling experiment, on the virtual clock.
 *
 * <p>The cluster has the levels of its data sheet, and two free parameters. Both come from the paper's figures for
 * BiCGStab alone: by what factor its core is slower than the typical one, from the time on one node, and the time that
 * a reduction takes beyond the wire from the time on twenty. That extra time is assumed to grow with the logarithm of
 * the node count. So the figures for p-BiCGStab are predictions.
 *
 * @param series PTP1, then PTP2
 * @param slowdown that factor, which stands for an older core and for a solver that moves more bytes
 * @param reductionNanos added to a reduction on twenty nodes
 * @param paperSize whether the problems have the paper's size, without which its figures do not apply
 */
public record PaperScaling(
        List<Series> series, double slowdown, double reductionNanos, boolean solved, boolean paperSize) {
    static final int RANKS_PER_NODE = 12;
    public static final int MOST_NODES = 20;

    /** Two Xeon X5660 in each node. Their messages go through {@code shm}, and their cores have typical proportions. */
    private static final List<Level> NODE = List.of(
            Level.of(1, null).withCache(Cache.of(256 << 10)),
            Level.of(RANKS_PER_NODE / 2, null).withCache(Cache.of(12 << 20)).withMemory(Rates.of(32e9)),
            Level.of(RANKS_PER_NODE, null));

    /** PTP2 took BiCGStab 9.8 s for 1670 iterations on twenty nodes. */
    private static final double TWENTY_NODE_NANOS = 9.8e9 / 1670;

    /** BiCGStab's speed-up on twenty nodes. The paper gives it for PTP1 only, whose iterations cost the same. */
    private static final double BICGSTAB_SPEED_UP = 3.30;

    private static final double[] PIPELINED_SPEED_UP = {7.89, 7.52};
    /** Enough that the core sets the pace, and not the memory. */
    private static final double FIRST_SLOWDOWN = 100;

    private static final int PERIOD = 100;
    private static final int MOST_REPLACEMENTS = 10;
    private static final int QUICK_ITERATIONS = 5;

    /** Table 4: iterations on PTP2, for each variant, on 1 to 20 nodes. */
    private static final int[][] TABLE_4 = {
        {
            1563, 1805, 1789, 1875, 1710, 1852, 1789, 1555, 1641, 1909, 1805, 1715, 1875, 1717, 1765, 1722, 1657, 2050,
            1778, 1670
        },
        {
            1807, 1614, 1779, 1787, 1673, 1547, 1668, 1773, 1640, 1673, 1936, 1811, 1629, 1642, 1849, 1843, 1726, 1796,
            1713, 1870
        },
        {
            1857, 1788, 1728, 1570, 1677, 1721, 1688, 1283, 1884, 1718, 1845, 1628, 1562, 1861, 1650, 1647, 1889, 1750,
            1701, 2112
        }
    };

    /** On twenty nodes PTP1 took BiCGStab and p-BiCGStab this many. */
    private static final int[] PTP1_ITERATIONS = {254, 270};

    /**
     * Runs both problems. One node is always among the counts, since speed-ups are over BiCGStab on it. An interrupt
     * keeps the node counts that are finished.
     *
     * @param solve whether to solve at each point, and not only time a few iterations
     */
    public static PaperScaling run(int size, List<Integer> nodeCounts, boolean solve, StatusListener progress) {
        List<Problem> problems = List.of(
                Problem.withSolution("ptp1:" + size, InputMatrix.whole(Generators.ptp1(size)), 1),
                Problem.withSolution("ptp2:" + size, InputMatrix.whole(Generators.ptp2(size)), 1));
        progress.tell("fitting the cluster to BiCGStab");
        double slowdown = fitSlowdown(problems.get(1));
        double reductionNanos = fitReduction(problems.get(1), slowdown);
        List<Integer> nodes = Stream.concat(Stream.of(1), nodeCounts.stream())
                .distinct()
                .sorted()
                .toList();
        List<Series> series = new ArrayList<>();
        for (Problem problem : problems) {
            List<List<Measurement>> points = new ArrayList<>();
            for (int count : nodes) {
                StatusListener step = progress.within(problem.name() + " (" + (series.size() + 1) + " of 2) on " + count
                        + " nodes (" + (points.size() + 1) + " of " + nodes.size() + ")");
                double added = reductionNanos * Math.log(count) / Math.log(MOST_NODES);
                try {
                    points.add(variants(solve).stream()
                            .map(variant -> measure(
                                    problem, variant, count, slowdown, added, solve, step.solving(variant.label())))
                            .toList());
                } catch (CancellationException interrupted) {
                    if (series.isEmpty() && points.isEmpty()) {
                        throw interrupted;
                    }
                    break;
                }
            }
            if (!points.isEmpty()) {
                series.add(new Series(Series.Axis.RANKS, points));
            }
        }
        return new PaperScaling(series, slowdown, reductionNanos, solve, size == PaperAccuracy.PAPER_SIZE);
    }

    /** {@return the bytes that a rank of BiCGStab touches in a second, on one node} */
    double rankBandwidth() {
        Measurement run = series.get(0).first();
        return 1e9 * run.profile().bytesPerIteration() / run.iterationNanos();
    }

    /** {@return what is run at each point} A few iterations would never reach a replacement. */
    static List<Variant> variants(boolean solve) {
        return solve
                ? List.of(Variant.BICGSTAB, Variant.PIPELINED, Variant.PERIODIC)
                : List.of(Variant.BICGSTAB, Variant.PIPELINED);
    }

    /** {@return the paper's speed-up of an iteration over BiCGStab on one node, where it gives one} */
    OptionalDouble paperSpeedUp(int problem, int variant, int nodes) {
        if (!paperSize || nodes != MOST_NODES || variant > 1 || (variant == 0 && problem == 1)) {
            return OptionalDouble.empty();
        }
        return OptionalDouble.of(variant == 0 ? BICGSTAB_SPEED_UP : PIPELINED_SPEED_UP[problem]);
    }

    /** {@return the iterations that the paper's solve took, where it gives them} */
    OptionalInt paperIterations(int problem, int variant, int nodes) {
        if (!paperSize) {
            return OptionalInt.empty();
        } else if (problem == 1) {
            return OptionalInt.of(TABLE_4[variant][nodes - 1]);
        }
        return nodes == MOST_NODES && variant < PTP1_ITERATIONS.length
                ? OptionalInt.of(PTP1_ITERATIONS[variant])
                : OptionalInt.empty();
    }

    /** Time on one node is as good as proportional to the slowdown, so two corrections settle it. */
    private static double fitSlowdown(Problem problem) {
        double slowdown = FIRST_SLOWDOWN;
        for (int correction = 0; correction < 2; correction++) {
            double nanos = measure(problem, Variant.BICGSTAB, 1, slowdown, 0, false, SolveObserver.NOBODY)
                    .iterationNanos();
            slowdown *= BICGSTAB_SPEED_UP * TWENTY_NODE_NANOS / nanos;
        }
        return slowdown;
    }

    /** Likewise, time on twenty nodes is as good as linear in what is added to a reduction. */
    private static double fitReduction(Problem problem, double slowdown) {
        double added = 0;
        for (int correction = 0; correction < 2; correction++) {
            Measurement run =
                    measure(problem, Variant.BICGSTAB, MOST_NODES, slowdown, added, false, SolveObserver.NOBODY);
            double reductions = run.profile().perIteration(Counter.REDUCTIONS);
            added = Math.max(0, added + (TWENTY_NODE_NANOS - run.iterationNanos()) / reductions);
        }
        return added;
    }

    private static Measurement measure(
            Problem problem,
            Variant variant,
            int nodes,
            double slowdown,
            double addedNanos,
            boolean solve,
            SolveObserver observer) {
        int ranks = nodes * RANKS_PER_NODE;
        Settings settings = Settings.byDefault()
                .with(variant.method().with(MethodOptions.SEPARATE_NORM, variant.equals(Variant.BICGSTAB)))
                .withRankCount(ranks);
        MachineBuilder cluster = new MachineBuilder();
        cluster.hardware(new Hardware("the paper's cluster", NODE, 0, CoreRates.TYPICAL, null, List.of(), true, 0, 0));
        cluster.fabric(FabricPreset.IB_QDR.toString());
        cluster.reductionLatency(addedNanos);
        StoppingSettings whole = StoppingSettings.DEFAULT
                .with(variant.replacement(PERIOD))
                .asInPaper(StoppingSettings.Mode.SOLVE, MOST_REPLACEMENTS);
        StoppingSettings stopping = solve ? whole : whole.timed(QUICK_ITERATIONS);
        try (SolverBench bench = new SolverBench(problem, settings.with(stopping))) {
            Clock clock = Clock.of(cluster.build().simulatedAt(CoreRates.TYPICAL.slowed(slowdown, slowdown)), bench);
            Recording run = clock.time(
                    instrumentation -> bench.run(stopping, instrumentation, observer), new Tracing(256, true));
            return Measurement.of(bench, variant.label(), clock, run, 0);
        }
    }
}
