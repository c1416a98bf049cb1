package org.pipekrylov.internal.experiment;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.agrona.collections.IntArrayList;
import org.pipekrylov.internal.engine.Setup;
import org.pipekrylov.internal.fabric.Conditions;
import org.pipekrylov.internal.fabric.Cores;
import org.pipekrylov.internal.fabric.Network;
import org.pipekrylov.internal.fabric.WorkCost;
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
    private static final int BATCHES = 7;
    private static final double BATCH_NANOS = 20e6;
    private static final int LEAST_ROWS = 16;

    private Calibration() {}

    static WorkCost of(Bench bench) {
        Setup setup = bench.setup();
        if (setup.ranks() <= Cores.available()) {
            return measure(bench);
        }
        int cores = Cores.available();
        SparseMatrix matrix = bench.problem().matrix();
        Partition partition = Partition.balanced(matrix, setup.ranks());
        int firstRank = (setup.ranks() - cores) / 2;
        int end = Math.max(partition.end(firstRank + cores - 1), Math.min(matrix.rows(), LEAST_ROWS));
        int first = Math.max(0, Math.min(partition.first(firstRank), end - LEAST_ROWS));
        double[] b = new SplittableRandom(1).doubles(end - first).toArray();
        Problem part = new Problem("its middle rows", square(matrix, first, end), b, null);
        try (Bench small = new Bench(part, setup.withRanks(cores), Goal.byDefault())) {
            return measure(small);
        } catch (IllegalArgumentException unsuitable) {
            throw new IllegalArgumentException(
                    "cannot calibrate the virtual clock on rows " + (first + 1) + " to " + end
                            + " alone; give --rank-bandwidth",
                    unsuitable);
        }
    }

    private static WorkCost measure(Bench bench) {
        Conditions wall = Conditions.wall(Network.NONE);
        bench.warmUp(wall);
        List<Profile> batches = new ArrayList<>();
        double iterationNanos = BATCH_NANOS;
        for (int batch = 0; batch < BATCHES; batch++) {
            Profile profile = bench.time(wall, bench.iterationsIn(BATCH_NANOS, iterationNanos))
                    .profile();
            iterationNanos = profile.meanIterationNanos();
            batches.add(profile);
        }
        Profile all = Profile.pooled(batches);
        return new WorkCost(rate(all, Phase.SPMV), rate(all, Phase.PRECONDITIONER), rate(all, Phase.VECTOR), true);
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
