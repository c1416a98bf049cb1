package org.pipekrylov.internal.solver.settings;

import org.pipekrylov.internal.common.InputException;
import org.pipekrylov.internal.fabric.host.Cores;
import org.pipekrylov.internal.fabric.ring.RankThreads;
import org.pipekrylov.internal.solver.matrix.InputMatrix;
import org.pipekrylov.internal.solver.matrix.Partition;
import org.pipekrylov.internal.solver.method.Algorithm;
import org.pipekrylov.internal.solver.method.Tuning;
import org.pipekrylov.internal.solver.option.Kernels;
import org.pipekrylov.internal.solver.partition.Decomposition;
import org.pipekrylov.internal.solver.preconditioner.Dials;
import org.pipekrylov.internal.solver.preconditioner.auto.MatrixFeatures;
import org.pipekrylov.matrix.SparseMatrix;
import org.pipekrylov.value.Method;
import org.pipekrylov.value.Partitioning;
import org.pipekrylov.value.Preconditioner;

/**
 * What is fixed when a solver is prepared. With the system and the goal, it decides every bit of the solution.
 *
 * @param dials of the preconditioner
 * @param pinning whether ranks are pinned, where each can have a core
 */
public record Settings(
        Algorithm method,
        Preconditioner preconditioner,
        int ranks,
        Dials dials,
        Kernels kernels,
        Tuning tuning,
        boolean pinning,
        Partitioning partitioning,
        Additions additions) {
    /** With less work than this, in entries, a rank would spend its time talking. */
    private static final long LEAST_WORK_PER_RANK = 10_000;

    /** On more ranks, bands have such long borders that cutting the graph repays its time. */
    private static final int MOST_BANDS = 16;

    public Settings {
        RankThreads.checkSize(ranks);
        dials.checkFor(preconditioner);
        if (additions.ownCode() && partitioning != Partitioning.ROWS) {
            throw new InputException(
                    "an operator or preconditioner of your own works on consecutive rows, and so needs {--partition"
                            + " rows}");
        } else if (additions.ownCode() && method.has(Algorithm.Trait.TRANSPOSE)) {
            throw new InputException(method
                    + " needs a transpose, which an operator or preconditioner of your own does not have;"
                    + " try {--method p-ibicgstab}");
        }
        if (kernels == Kernels.SIMD && Kernels.obstacle().isPresent()) {
            throw new IllegalArgumentException(
                    "SIMD kernels cannot run: " + Kernels.obstacle().get());
        }
    }

    public static Settings of(Method method, Preconditioner preconditioner, int ranks) {
        return of(Algorithm.of(method), preconditioner, ranks);
    }

    public static Settings of(Algorithm method, Preconditioner preconditioner, int ranks) {
        return new Settings(
                method,
                preconditioner,
                ranks,
                Dials.DEFAULT,
                Kernels.best(),
                Tuning.DEFAULT,
                true,
                Partitioning.ROWS,
                Additions.NONE);
    }

    /** {@return over MPI the number of processes, and otherwise as for a whole matrix} */
    public static int ranksFor(InputMatrix share) {
        return share.processes().fixedRankCount().orElseGet(() -> ranksFor(share.stored()));
    }

    /** {@return the physical cores available, or fewer for a small system} */
    public static int ranksFor(SparseMatrix matrix) {
        long worthwhile = Math.max(1, Partition.work(matrix) / LEAST_WORK_PER_RANK);
        return (int) Math.min(worthwhile, Math.min(Cores.physical(), RankThreads.MAX_RANKS));
    }

    public MethodSettings spec() {
        return method.with(tuning);
    }

    /** {@return whether there is a preconditioner, built in or a user's} */
    public boolean preconditioned() {
        return preconditioner != Preconditioner.NONE || additions.preconditioner() != null;
    }

    public String preconditionerName() {
        return additions.preconditioner() != null ? "own" : preconditioner.toString();
    }

    public Settings with(Additions other) {
        return new Settings(method, preconditioner, ranks, dials, kernels, tuning, pinning, partitioning, other);
    }

    public Settings withRanks(int count) {
        return new Settings(method, preconditioner, count, dials, kernels, tuning, pinning, partitioning, additions);
    }

    public Settings withKernels(Kernels other) {
        return new Settings(method, preconditioner, ranks, dials, other, tuning, pinning, partitioning, additions);
    }

    public Settings withTuning(Tuning other) {
        return new Settings(method, preconditioner, ranks, dials, kernels, other, pinning, partitioning, additions);
    }

    /** {@return this, with the partition that the automatic preconditioner wants where the user has named none} */
    public Settings withFreePartition(InputMatrix share) {
        boolean reorder = preconditioner == Preconditioner.AUTO
                && !additions.ownCode()
                && share.isWhole()
                && share.size() == share.stored().columns()
                && MatrixFeatures.shuffled(share.stored());
        return reorder ? withPartitioning(ranks <= MOST_BANDS ? Partitioning.BAND : Partitioning.GRAPH) : this;
    }

    public Settings withPartitioning(Partitioning other) {
        return new Settings(method, preconditioner, ranks, dials, kernels, tuning, pinning, other, additions);
    }

    /** {@return a square matrix, shared out as this says} */
    public Decomposition distribute(InputMatrix matrix) {
        return new Decomposition(matrix, ranks, partitioning);
    }
}
