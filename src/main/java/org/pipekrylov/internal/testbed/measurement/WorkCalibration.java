package org.pipekrylov.internal.testbed.measurement;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.pipekrylov.internal.common.BadInputException;
import org.pipekrylov.internal.fabric.Instrumentation;
import org.pipekrylov.internal.fabric.host.Cores;
import org.pipekrylov.internal.fabric.measure.Phase;
import org.pipekrylov.internal.fabric.measure.Profile;
import org.pipekrylov.internal.fabric.model.Machine;
import org.pipekrylov.internal.fabric.model.work.WorkCost;
import org.pipekrylov.internal.solver.matrix.InputMatrix;
import org.pipekrylov.internal.solver.matrix.Partition;
import org.pipekrylov.internal.solver.partition.Decomposition;
import org.pipekrylov.internal.solver.settings.Settings;
import org.pipekrylov.internal.solver.settings.StoppingSettings;
import org.pipekrylov.internal.testbed.problem.Problem;
import org.pipekrylov.matrix.SparseMatrix;
import org.pipekrylov.value.Partitioning;

/**
 * Measures what each phase of a method costs a byte on this machine. It times blocks of the size that the virtual ranks
 * have, as many at once as there are cores, so that they share caches and memory as real ranks would.
 */
public final class WorkCalibration {
    private static final int ROUNDS = 21;
    private static final double ROUND_NANOS = 6e6;
    private static final int LEAST_ROWS = 16;

    /** Rounds in one process cannot show how the JIT's code and the place of the arrays differ in the next. */
    public static final double LEAST_UNCERTAINTY = 0.1;

    private WorkCalibration() {}

    static WorkCost of(SolverBench bench) {
        return (bench.settings().rankCount() <= Cores.physical()
                        ? measure(List.of(bench))
                        : of(bench.engine().decomposition(), List.of(bench.settings())))
                .get(0);
    }

    /** {@return the costs for each of some solvers that share out a matrix alike} */
    public static List<WorkCost> of(Decomposition decomposition, List<Settings> solvers) {
        SparseMatrix matrix = decomposition.owned();
        Partition partition = decomposition.partition();
        int cores = Math.min(Cores.physical(), partition.ranks());
        int firstRank = (partition.ranks() - cores) / 2;
        int end = Math.max(partition.end(firstRank + cores - 1), Math.min(matrix.rows(), LEAST_ROWS));
        int first = Math.max(0, Math.min(partition.first(firstRank), end - LEAST_ROWS));
        boolean whole = cores == partition.ranks();
        double[] b = new SplittableRandom(1).doubles(end - first).toArray();
        Problem part = new Problem(
                "its middle rows",
                whole ? decomposition.input() : InputMatrix.whole(decomposition.diagonalBlock(first, end)),
                b,
                null);
        if (!whole && solvers.stream().anyMatch(settings -> settings.hasOwnCode())) {
            throw new BadInputException(
                    "an operator or preconditioner of your own cannot be calibrated on more ranks than cores; give"
                            + " {--rank-bandwidth}");
        }
        Decomposition decomposed = whole ? decomposition : new Decomposition(part.matrix(), cores, Partitioning.ROWS);
        List<SolverBench> small = new ArrayList<>();
        try {
            solvers.forEach(settings -> small.add(new SolverBench(
                    part,
                    decomposed,
                    settings.withConstantNullSpace(whole && settings.constantNullSpace())
                            .withRankCount(cores)
                            .with(StoppingSettings.DEFAULT))));
            return measure(small);
        } catch (IllegalArgumentException unsuitable) {
            if (whole) {
                throw unsuitable;
            }
            BadInputException refusal = new BadInputException("cannot calibrate the virtual clock on the rows of "
                    + (cores == 1 ? "rank " + firstRank : "ranks " + firstRank + " to " + (firstRank + cores - 1))
                    + " alone; give {--rank-bandwidth}");
            refusal.initCause(unsuitable);
            throw refusal;
        } finally {
            small.forEach(SolverBench::close);
        }
    }

    /** The methods take turns, or a change in the machine's speed would be frozen into their ratio. */
    private static List<WorkCost> measure(List<SolverBench> benches) {
        Instrumentation wall = Instrumentation.timing(Machine.UNDELAYED);
        List<List<Profile>> rounds = new ArrayList<>();
        int[] iterations = new int[benches.size()];
        for (SolverBench bench : benches) {
            bench.warmUp(wall);
            double cost = SolverBench.costOfIteration(bench.timed(wall, bench.iterationsIn(0, 1)));
            iterations[rounds.size()] = bench.iterationsIn(ROUND_NANOS, cost);
            rounds.add(new ArrayList<>());
        }
        for (int round = 0; round < ROUNDS; round++) {
            for (int method = 0; method < benches.size(); method++) {
                rounds.get(method)
                        .add(benches.get(method).timed(wall, iterations[method]).profile());
            }
        }
        return rounds.stream().map(WorkCalibration::cost).toList();
    }

    private static WorkCost cost(List<Profile> rounds) {
        double[] work = rounds.stream()
                .mapToDouble(round ->
                        Phase.WORK.stream().mapToDouble(round::phaseNanos).sum())
                .toArray();
        return WorkCost.measured(
                Profile.pooled(rounds),
                Math.max(LEAST_UNCERTAINTY, Estimate.of(work).uncertainty()));
    }
}
