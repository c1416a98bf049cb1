package org.pipekrylov.internal.experiment;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.agrona.collections.IntArrayList;
import org.pipekrylov.internal.fabric.Conditions;
import org.pipekrylov.internal.fabric.Network;
import org.pipekrylov.internal.fabric.WorkCost;
import org.pipekrylov.internal.host.Cores;
import org.pipekrylov.internal.measure.Count;
import org.pipekrylov.internal.measure.Phase;
import org.pipekrylov.internal.measure.Profile;
import org.pipekrylov.internal.method.Goal;
import org.pipekrylov.internal.operator.Partition;
import org.pipekrylov.matrix.SparseMatrix;

/**
 * Measures what each phase of a method costs a byte on this machine. It times blocks of the size that the virtual ranks
 * have, as many at once as there are cores, so that they share caches and memory as real ranks would.
 */
final class Calibration {
    private static final int ROUNDS = 21;
    private static final double ROUND_NANOS = 6e6;
    private static final int LEAST_ROWS = 16;

    private Calibration() {}

    /** {@return the costs for each of some benches, which differ only in their method} */
    static List<WorkCost> of(List<Bench> benches) {
        int ranks = benches.get(0).setup().ranks();
        int cores = Cores.physical();
        if (ranks <= cores) {
            return measure(benches);
        }
        SparseMatrix matrix = benches.get(0).problem().matrix();
        Partition partition = Partition.balanced(matrix, ranks);
        int firstRank = (ranks - cores) / 2;
        int end = Math.max(partition.end(firstRank + cores - 1), Math.min(matrix.rows(), LEAST_ROWS));
        int first = Math.max(0, Math.min(partition.first(firstRank), end - LEAST_ROWS));
        double[] b = new SplittableRandom(1).doubles(end - first).toArray();
        Problem part = new Problem("its middle rows", square(matrix, first, end), b, null);
        List<Bench> small = new ArrayList<>();
        try {
            benches.forEach(bench -> small.add(new Bench(part, bench.setup().withRanks(cores), Goal.byDefault())));
            return measure(small);
        } catch (IllegalArgumentException unsuitable) {
            throw new IllegalArgumentException(
                    "cannot calibrate the virtual clock on rows " + (first + 1) + " to " + end
                            + " alone; give --rank-bandwidth",
                    unsuitable);
        } finally {
            small.forEach(Bench::close);
        }
    }

    /** The methods take turns, or a change in the machine's speed would be frozen into their ratio. */
    private static List<WorkCost> measure(List<Bench> benches) {
        Conditions wall = Conditions.wall(Network.NONE);
        List<List<Profile>> rounds = new ArrayList<>();
        int[] iterations = new int[benches.size()];
        for (Bench bench : benches) {
            bench.warmUp(wall);
            double cost = Bench.costOfIteration(bench.time(wall, bench.iterationsIn(0, 1)));
            iterations[rounds.size()] = bench.iterationsIn(ROUND_NANOS, cost);
            rounds.add(new ArrayList<>());
        }
        for (int round = 0; round < ROUNDS; round++) {
            for (int method = 0; method < benches.size(); method++) {
                rounds.get(method)
                        .add(benches.get(method).time(wall, iterations[method]).profile());
            }
        }
        return rounds.stream()
                .map(Profile::pooled)
                .map(all -> new WorkCost(
                        rate(all, Phase.SPMV), rate(all, Phase.PRECONDITIONER), rate(all, Phase.VECTOR), true))
                .toList();
    }

    private static double rate(Profile profile, Phase phase) {
        double bytes = profile.perIteration(Count.bytesOf(phase));
        return bytes == 0 ? 0 : profile.phaseNanos(phase) / bytes;
    }

    private static SparseMatrix square(SparseMatrix matrix, int first, int end) {
        IntArrayList kept = new IntArrayList();
        int[] rowStart = new int[end - first + 1];
        for (int row = first; row < end; row++) {
            for (int entry = matrix.rowStart(row); entry < matrix.rowStart(row + 1); entry++) {
                if (matrix.column(entry) >= first && matrix.column(entry) < end) {
                    kept.addInt(entry);
                }
            }
            rowStart[row - first + 1] = kept.size();
        }
        return SparseMatrix.fromCsr(
                end - first,
                end - first,
                rowStart,
                kept.intStream().map(entry -> matrix.column(entry) - first).toArray(),
                kept.intStream().mapToDouble(matrix::value).toArray());
    }
}
