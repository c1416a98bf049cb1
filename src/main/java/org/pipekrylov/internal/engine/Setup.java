package org.pipekrylov.internal.engine;

import org.pipekrylov.internal.fabric.Transport;
import org.pipekrylov.internal.fabric.ring.Team;
import org.pipekrylov.internal.host.Cores;
import org.pipekrylov.internal.kernel.Kernels;
import org.pipekrylov.internal.method.Algorithm;
import org.pipekrylov.internal.method.MethodSpec;
import org.pipekrylov.internal.method.Tuning;
import org.pipekrylov.internal.operator.Distribution;
import org.pipekrylov.internal.partition.Partition;
import org.pipekrylov.internal.partition.Share;
import org.pipekrylov.matrix.SparseMatrix;
import org.pipekrylov.value.Method;
import org.pipekrylov.value.Partitioning;
import org.pipekrylov.value.Preconditioner;

/**
 * What is fixed when a solver is prepared. With the system and the goal, it decides every bit of the solution.
 *
 * @param shift the diagonal shift of ILU(0)
 * @param pinning whether ranks are pinned, where each can have a core
 */
public record Setup(
        Algorithm method,
        Preconditioner preconditioner,
        int ranks,
        double shift,
        Kernels kernels,
        Tuning tuning,
        boolean pinning,
        Partitioning partitioning) {
    /** With less work than this, in entries, a rank would spend its time talking. */
    private static final long LEAST_WORK_PER_RANK = 10_000;

    public Setup {
        Team.checkSize(ranks);
        checkShift(shift);
        if (shift != 0 && preconditioner != Preconditioner.ILU0) {
            throw new IllegalArgumentException("a diagonal shift applies only to ilu0, not to " + preconditioner);
        }
        if (kernels == Kernels.SIMD && Kernels.obstacle().isPresent()) {
            throw new IllegalArgumentException(
                    "SIMD kernels cannot run: " + Kernels.obstacle().get());
        }
    }

    public static Setup of(Method method, Preconditioner preconditioner, int ranks) {
        return of(Algorithm.of(method), preconditioner, ranks);
    }

    public static Setup of(Algorithm method, Preconditioner preconditioner, int ranks) {
        return new Setup(method, preconditioner, ranks, 0, Kernels.best(), Tuning.DEFAULT, true, Partitioning.ROWS);
    }

    public static void checkShift(double shift) {
        if (!(shift >= 0 && Double.isFinite(shift))) {
            throw new IllegalArgumentException("the diagonal shift must be finite and at least 0, not " + shift);
        }
    }

    /** {@return over MPI the number of processes, and otherwise as for a whole matrix} */
    public static int ranksFor(Share share) {
        return share.processes().transport() == Transport.MPI
                ? share.processes().size()
                : ranksFor(share.rows());
    }

    /** {@return the physical cores available, or fewer for a small system} */
    public static int ranksFor(SparseMatrix matrix) {
        long worthwhile = Math.max(1, Partition.work(matrix) / LEAST_WORK_PER_RANK);
        return (int) Math.min(worthwhile, Math.min(Cores.physical(), Team.MAX_RANKS));
    }

    public MethodSpec spec() {
        return method.with(tuning);
    }

    public Setup withRanks(int count) {
        return new Setup(method, preconditioner, count, shift, kernels, tuning, pinning, partitioning);
    }

    public Setup withKernels(Kernels other) {
        return new Setup(method, preconditioner, ranks, shift, other, tuning, pinning, partitioning);
    }

    public Setup withTuning(Tuning other) {
        return new Setup(method, preconditioner, ranks, shift, kernels, other, pinning, partitioning);
    }

    public Setup withPartitioning(Partitioning other) {
        return new Setup(method, preconditioner, ranks, shift, kernels, tuning, pinning, other);
    }

    /** {@return a square matrix, shared out as this says} */
    public Distribution distribute(Share matrix) {
        return new Distribution(matrix, ranks, partitioning);
    }
}
