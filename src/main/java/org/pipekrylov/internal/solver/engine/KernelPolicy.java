package org.pipekrylov.internal.solver.engine;

import org.pipekrylov.internal.fabric.host.Cores;
import org.pipekrylov.internal.solver.matrix.InputMatrix;
import org.pipekrylov.internal.solver.matrix.Partition;
import org.pipekrylov.internal.solver.preconditioner.PreconditionerKind;

/** Foresees which solves repay compiling SIMD kernels before their scalar forms have shown it. */
final class KernelPolicy {
    /** With this many on a rank, even the products of a short solve do. */
    private static final int MANY_ENTRIES = 1_500_000;

    /** With this much work in an iteration, in entries, all the kernels of a long solve do. */
    private static final long LONG_SOLVE_WORK = 6_000_000;

    /** A solve that may not take this many is over before the SIMD kernels are ready. */
    private static final int MANY_ITERATIONS = 50;

    private KernelPolicy() {}

    /** {@return whether set-up is to ask for the kernels of a product with one rank's rows} */
    static boolean repaysProduct(InputMatrix rankRows) {
        return rankRows.entries() >= MANY_ENTRIES;
    }

    /** {@return whether a solve with a process's rows and a preconditioner will repay every kernel} */
    static boolean boundToBeLong(InputMatrix input, PreconditionerKind used) {
        return Partition.work(input.stored()) * input.processes().size() >= LONG_SOLVE_WORK
                && !used.has(PreconditionerKind.Trait.FEW_ITERATIONS);
    }

    /**
     * {@return whether set-up is to end by waiting for them all} Ranks on all cores would hold up the JIT, and
     * meanwhile get little done on scalar kernels.
     */
    static boolean repaysWaiting(InputMatrix input, PreconditionerKind used, int ranks, int iterationLimit) {
        return ranks >= Cores.available()
                && input.stored().entries() / ranks >= MANY_ENTRIES
                && iterationLimit >= MANY_ITERATIONS
                && boundToBeLong(input, used);
    }
}
