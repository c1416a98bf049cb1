package org.pipekrylov.internal.solver.settings;

import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.pipekrylov.internal.fabric.host.Arrangement;
import org.pipekrylov.internal.fabric.host.Cores;
import org.pipekrylov.internal.fabric.host.Placement;
import org.pipekrylov.internal.fabric.ring.RankThreads;
import org.pipekrylov.internal.solver.matrix.InputMatrix;
import org.pipekrylov.internal.solver.matrix.Partition;
import org.pipekrylov.internal.solver.option.Kernels;
import org.pipekrylov.value.Partitioning;

/**
 * How many ranks there are, which rows each gets, and how they run.
 *
 * @param givenCount null while that is left to the matrix, as the partition may be
 * @param pinning whether ranks are pinned, where each can have a core
 * @param arrangement which cores they are pinned to, or null to deal out all
 */
public record RankSettings(
        @Nullable Integer givenCount,
        @Nullable Partitioning givenPartitioning,
        boolean pinning,
        @Nullable Arrangement arrangement,
        Kernels kernels) {
    /** With less work than this, in entries, a rank would spend its time talking. */
    private static final long LEAST_WORK_PER_RANK = 10_000;

    public RankSettings {
        if (givenCount != null) {
            checkCount(givenCount);
        }
        if (kernels == Kernels.SIMD && Kernels.obstacle().isPresent()) {
            throw new IllegalArgumentException(
                    "SIMD kernels cannot run: " + Kernels.obstacle().get());
        }
    }

    public static RankSettings byDefault() {
        return new RankSettings(null, null, true, null, Kernels.best());
    }

    public static void checkCount(int count) {
        RankThreads.checkSize(count);
    }

    /** {@return over MPI the number of processes, and else the physical cores, or fewer for a small system} */
    public static int countFor(InputMatrix matrix) {
        long worthwhile = Math.max(1, Partition.work(matrix.stored()) / LEAST_WORK_PER_RANK);
        return matrix.processes().fixedRankCount().orElse((int)
                Math.min(worthwhile, Math.min(Cores.physical(), RankThreads.MAX_RANKS)));
    }

    int count() {
        return Objects.requireNonNullElse(givenCount, 1);
    }

    public Partitioning partitioning() {
        return Objects.requireNonNullElse(givenPartitioning, Partitioning.ROWS);
    }

    RankSettings withCount(int count) {
        return new RankSettings(count, givenPartitioning, pinning, arrangement, kernels);
    }

    public RankSettings with(Partitioning other) {
        return new RankSettings(givenCount, other, pinning, arrangement, kernels);
    }

    public RankSettings withPinning(boolean other) {
        return new RankSettings(givenCount, givenPartitioning, other, arrangement, kernels);
    }

    public RankSettings with(@Nullable Arrangement other) {
        return new RankSettings(givenCount, givenPartitioning, pinning, other, kernels);
    }

    public Placement placement() {
        return pinning ? Placement.of(Cores.topology(), count(), arrangement) : Placement.NONE;
    }

    public RankSettings with(Kernels other) {
        return new RankSettings(givenCount, givenPartitioning, pinning, arrangement, other);
    }
}
