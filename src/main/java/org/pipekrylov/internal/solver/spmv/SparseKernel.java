package org.pipekrylov.internal.solver.spmv;

import org.pipekrylov.internal.fabric.Rank;
import org.pipekrylov.internal.fabric.measure.Counter;
import org.pipekrylov.internal.fabric.measure.Phase;
import org.pipekrylov.internal.fabric.measure.WorkKind;

/** Some rows of a linear map in one storage format, as a series of units that can be applied a few at a time. */
public interface SparseKernel {
    /** Polls in one application of a block, when a reduction wants them. */
    int POLLS = 32;

    /** The most units in one call. Kernels that are called often get compiled whole, and early. */
    int MOST_UNITS = 512;

    int units();

    /** {@return the bytes of matrix and vectors that applying all units touches} */
    double bytes();

    /** {@return the same, if each value that rows share counted for each of them} */
    default double operandBytes() {
        return bytes();
    }

    default WorkKind kind() {
        return WorkKind.IRREGULAR_PRODUCTS;
    }

    /**
     * {@return about how long that takes, where an entry of {@link SlicedEllpack} takes 1} It is counted, not timed.
     */
    default double cost() {
        return bytes() / (Integer.BYTES + Double.BYTES);
    }

    void apply(double[] in, double[] out, int fromUnit, int toUnit);

    /** {@return whether its kernel is to be SIMD, but runs scalar for good} */
    default boolean fellBack() {
        return false;
    }

    /** Applies all units on behalf of a rank, which is charged for them and polls in between if it has to. */
    default void apply(double[] in, double[] out, Rank rank, Phase phase) {
        int units = units();
        int betweenPolls = Math.min(MOST_UNITS, (units + POLLS - 1) / POLLS);
        for (int from = 0; from < units; ) {
            boolean polling = rank.wantsPolls();
            int to = Math.min(units, from + (polling ? betweenPolls : MOST_UNITS));
            apply(in, out, from, to);
            if (polling) {
                rank.poll(phase);
            }
            from = to;
        }
        if (units > 0) {
            charge(rank, phase, 1, (double) betweenPolls / units);
        }
    }

    /** Charges a rank for a share of the units, of which it has applied another share between two polls. */
    default void charge(Rank rank, Phase phase, double share, double betweenPolls) {
        rank.worked(phase, kind(), share * bytes(), share * operandBytes(), betweenPolls * bytes());
        if (fellBack()) {
            rank.count(Counter.SCALAR_FALLBACKS, 1);
        }
    }
}
