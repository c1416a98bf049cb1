package org.pipekrylov.internal.testbed.experiment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.pipekrylov.Systems;
import org.pipekrylov.internal.fabric.measure.Counter;
import org.pipekrylov.internal.fabric.measure.Phase;
import org.pipekrylov.internal.fabric.model.FabricPreset;
import org.pipekrylov.internal.fabric.model.Machine;
import org.pipekrylov.internal.fabric.model.Noise;
import org.pipekrylov.internal.fabric.model.work.CoreRates;
import org.pipekrylov.internal.solver.matrix.InputMatrix;
import org.pipekrylov.internal.solver.settings.MethodSettings;
import org.pipekrylov.internal.solver.settings.Settings;
import org.pipekrylov.internal.solver.settings.StoppingSettings;
import org.pipekrylov.internal.testbed.measurement.CostModel;
import org.pipekrylov.internal.testbed.measurement.Measurement;
import org.pipekrylov.internal.testbed.measurement.StatusListener;
import org.pipekrylov.internal.testbed.paper.PaperAccuracy;
import org.pipekrylov.internal.testbed.paper.PaperScaling;
import org.pipekrylov.internal.testbed.problem.Problem;
import org.pipekrylov.matrix.Generators;
import org.pipekrylov.matrix.SparseMatrix;
import org.pipekrylov.value.Method;
import org.pipekrylov.value.Preconditioner;
import org.pipekrylov.value.Progress;
import org.pipekrylov.value.Replacement;

/** Timing, tested exactly: no real time enters any of these. */
class VirtualClockTest {
    private static final double BANDWIDTH = 1e9;
    private static final List<Method> BICGSTAB_FAMILY = List.of(Method.BICGSTAB, Method.CA_BICGSTAB, Method.P_BICGSTAB);

    /** Times iterations, and skips the solves. */
    private record Timing(Experiment experiment, Workload workload, int ranks) {
        Series overLatency(List<Double> latencies) {
            return experiment
                    .sweep(workload, List.of(ranks), latencies)
                    .series()
                    .get(0);
        }

        Series overRanks(List<Integer> counts) {
            return experiment.scale(count -> workload, counts).series().get(0);
        }
    }

    private static Timing sweeps(
            SparseMatrix matrix, List<Method> methods, Preconditioner pc, int ranks, Machine machine, int iterations) {
        List<Settings> solvers = methods.stream()
                .map(method -> Systems.scalar(method, pc, ranks))
                .toList();
        Problem problem = new Problem("test", InputMatrix.whole(matrix), Systems.vector(1, matrix.rows()), null);
        StoppingSettings stopping = StoppingSettings.solve(0, 1000, Replacement.OFF);
        return new Timing(
                new Experiment(
                        Conditions.of(machine.simulatedAt(CoreRates.ofBandwidth(BANDWIDTH))),
                        iterations,
                        false,
                        false,
                        StatusListener.SILENT),
                new Workload(
                        problem,
                        solvers.stream()
                                .map(settings -> settings.with(stopping))
                                .toList()),
                ranks);
    }

    /** Ranks with equal blocks and no halo, so that nothing but the model is left. */
    private static SparseMatrix identicalBlocks(int ranks) {
        SparseMatrix block = Generators.poisson2d(32);
        int entries = block.entries();
        int[] rowStart = IntStream.rangeClosed(0, ranks * block.rows())
                .map(row -> row / block.rows() * entries + block.rowStart(row % block.rows()))
                .toArray();
        return SparseMatrix.fromCsr(
                ranks * block.rows(),
                ranks * block.rows(),
                rowStart,
                IntStream.range(0, ranks * entries)
                        .map(k -> k / entries * block.rows() + block.column(k % entries))
                        .toArray(),
                IntStream.range(0, ranks * entries)
                        .mapToDouble(k -> block.value(k % entries))
                        .toArray());
    }

    private static double work(Measurement run, Phase phase) {
        return run.profile().perIteration(Counter.bytesOf(phase)) * 1e9 / BANDWIDTH;
    }

    @ParameterizedTest
    @EnumSource(value = Method.class, mode = EnumSource.Mode.MATCH_NONE, names = ".*GMRES|PL_.*|AUTO")
    void anIterationCostsWhatItsFormulaSays(Method method) {
        Series series = sweeps(identicalBlocks(4), List.of(method), Preconditioner.JACOBI, 4, Machine.UNDELAYED, 12)
                .overLatency(List.of(0.0, 1e4, 1e5, 1e6));
        for (Measurement run : series.all()) {
            double g = run.machine().reductionNanos();
            double spmvs = run.profile().perIteration(Counter.SPMVS);
            double product = work(run, Phase.SPMV) / spmvs;
            double s = product + work(run, Phase.PRECONDITIONER) / spmvs;
            double expected = work(run, Phase.VECTOR)
                    + switch (method) {
                        case BICGSTAB -> 2 * s + 3 * g;
                        case CA_BICGSTAB -> 2 * s + 2 * g;
                        case P_BICGSTAB -> 2 * Math.max(g, s);
                        case IBICGSTAB -> 2 * s + g;
                        case P_IBICGSTAB -> Math.max(g, 3 * s);
                        case S_STEP_BICGSTAB -> (15 * s + g) / 4;
                        case CG, MINRES -> s + 2 * g;
                        case CG_CG -> s + g;
                        case P_CG -> Math.max(g, s);
                        case P_BICGSAFE -> s + Math.max(g, s);
                        case P_PR_CG -> Math.max(g, 2 * s);
                        case P_CR -> s - product + Math.max(g, product);
                        default -> throw new AssertionError(method);
                    };
            // Some iterations also save their iterate, so the shortest is the plain one.
            assertThat(run.pureNanos()).isCloseTo(g, within(1e-3));
            assertThat(run.profile().iterationNanos(0)).isCloseTo(expected, within(1e-3));
            assertThat(run.modelNanos().orElseThrow()).isCloseTo(expected, within(1e-3));
        }
    }

    /** Their work grows through a cycle, so only the part that latency adds is exact. */
    @ParameterizedTest
    @CsvSource({"GMRES, 2", "P1_GMRES, 1", "PL_GMRES, 0.5", "PL_CG, 0.5"})
    void whereLatencyDominatesGmresGrowsByItsReductionsOverItsDepth(Method method, double slope) {
        List<Measurement> runs = sweeps(
                        identicalBlocks(4), List.of(method), Preconditioner.JACOBI, 4, Machine.UNDELAYED, 28)
                .overLatency(List.of(1e7, 2e7))
                .all();
        assertThat(runs.get(1).profile().meanIterationNanos()
                        - runs.get(0).profile().meanIterationNanos())
                .isCloseTo(slope * 1e7, within(1e-2));
        assertThat(runs.get(1).iterationNanos() - runs.get(0).iterationNanos()).isCloseTo(slope * 1e7, within(1e-2));
        assertThat(runs.get(0).modelNanos().orElseThrow()).isCloseTo(runs.get(0).iterationNanos(), withinPercentage(1));
    }

    @Test
    void aDepthOfTwoHidesALatencyThatADepthOfOneCannot() {
        List<Measurement> runs = sweeps(
                        identicalBlocks(4),
                        List.of(Method.P1_GMRES, Method.PL_GMRES),
                        Preconditioner.NONE,
                        4,
                        Machine.UNDELAYED,
                        30)
                .overLatency(List.of(1e5))
                .all();
        assertThat(runs.get(0).overlap().orElseThrow()).isLessThan(0.3);
        assertThat(runs.get(1).overlap().orElseThrow()).isEqualTo(1);
    }

    @ParameterizedTest
    @CsvSource({"OFFLOAD, 0.95, 1", "POLL, 0.9, 1", "NONE, 0.15, 0.19"})
    void progressDecidesHowMuchOfSixStagesIsHidden(Progress progress, double least, double most) {
        Machine machine = Machine.of(FabricPreset.IB_QDR).withProgress(progress);
        List<Measurement> runs = sweeps(Generators.ptp1(256), BICGSTAB_FAMILY, Preconditioner.ILU0, 64, machine, 6)
                .overLatency(List.of(8e4))
                .all();
        assertThat(CostModel.hideableNanos(runs.get(2).baseline())).isBetween(1e5, 2e5);
        assertThat(runs.get(0).overlap().orElseThrow()).isLessThan(0.01);
        assertThat(runs.get(1).overlap().orElseThrow()).isLessThan(0.01);
        assertThat(runs.get(2).overlap().orElseThrow()).isBetween(least, most);
        assertThat(runs.get(2).modelNanos().orElseThrow()).isCloseTo(runs.get(2).iterationNanos(), withinPercentage(3));
    }

    @ParameterizedTest
    @EnumSource(Progress.class)
    void noiseRepeatsWithItsSeedAndOnlyWithThat(Progress progress) {
        List<List<Double>> times = new ArrayList<>();
        for (long seed : new long[] {1, 1, 2}) {
            Machine machine =
                    Machine.of(FabricPreset.IB_QDR).withProgress(progress).withNoise(new Noise(500, 2000, 3e4, seed));
            times.add(sweeps(
                            Generators.ptp1(40),
                            List.of(Method.P_BICGSTAB, Method.PL_GMRES),
                            Preconditioner.NONE,
                            11,
                            machine,
                            30)
                    .overLatency(List.of(0.0))
                    .all()
                    .stream()
                    .flatMap(run -> Stream.of(
                            run.profile().meanIterationNanos(), run.profile().exposedNanos(), run.pureNanos()))
                    .toList());
        }
        assertThat(times.get(0)).isEqualTo(times.get(1)).isNotEqualTo(times.get(2));
    }

    @ParameterizedTest
    @ValueSource(ints = {3, 5, 6, 12, 16})
    void aBlockingMethodGetsNoCreditForUnevenRanksOrJitter(int ranks) {
        Machine machine = Machine.of(FabricPreset.IB_QDR).withNoise(new Noise(2000, 2000, 5e4, 1));
        Series series = sweeps(Generators.ptp1(60), List.of(Method.BICGSTAB), Preconditioner.NONE, ranks, machine, 30)
                .overLatency(List.of(0.0, 1e4));
        assertThat(series.all())
                .allSatisfy(run -> assertThat(run.overlap().orElseThrow()).isLessThan(1e-6));
    }

    @Test
    void interruptionsCostTheirRateTimesTheirLength() {
        double[] means = DoubleStream.of(0, 20_000)
                .map(rate -> sweeps(
                                identicalBlocks(1),
                                List.of(Method.BICGSTAB),
                                Preconditioner.NONE,
                                1,
                                Machine.UNDELAYED.withNoise(new Noise(0, rate, 25_000, 1)),
                                500)
                        .overLatency(List.of(0.0))
                        .all()
                        .get(0)
                        .profile()
                        .meanIterationNanos())
                .toArray();
        assertThat(means[1] / means[0]).isCloseTo(1.5, within(0.03));
    }

    @Test
    void pipeliningStartsToWinAtSomeRankCount() {
        Series series = sweeps(
                        Generators.ptp1(64),
                        BICGSTAB_FAMILY,
                        Preconditioner.NONE,
                        1,
                        Machine.of(FabricPreset.IB_QDR),
                        6)
                .overRanks(List.of(32, 1, 4));
        assertThat(series.speedUp(0, 2)).isLessThan(1);
        assertThat(series.points().get(0).get(2).overlap()).isEmpty();
        assertThat(series.winsFrom(2)).isEqualTo(2);
    }

    @Test
    void thePapersClusterIsFittedToBiCgStabAlone() {
        Series ptp2 = PaperScaling.run(120, List.of(20), false, progress -> {})
                .series()
                .get(1);
        assertThat(ptp2.points().get(1).get(0).iterationNanos()).isCloseTo(9.8e9 / 1670, withinPercentage(1));
        assertThat(ptp2.speedUpOverFirstPoint(1, 0)).isCloseTo(3.30, withinPercentage(1));
        assertThat(ptp2.points().get(1).get(0).profile().perIteration(Counter.REDUCTIONS))
                .isEqualTo(4);
    }

    @Test
    void pipeliningLosesDigitsAndReplacementWinsThemBack() {
        List<Double> best = PaperAccuracy.attainable(
                        50,
                        List.of(MethodSettings.of(Method.BICGSTAB), MethodSettings.of(Method.P_BICGSTAB)),
                        progress -> {})
                .problems()
                .get(0)
                .stream()
                .map(PaperAccuracy.Run::residual)
                .toList();
        assertThat(best.get(1)).isGreaterThan(5 * best.get(0));
        assertThat(best.get(2)).isLessThan(best.get(0));
        assertThat(best.get(3)).isLessThan(best.get(0));
    }
}
