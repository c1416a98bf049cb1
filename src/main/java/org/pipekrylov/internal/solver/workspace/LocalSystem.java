package org.pipekrylov.internal.solver.workspace;

import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;
import org.pipekrylov.internal.solver.checked.OperatorProbe;
import org.pipekrylov.internal.solver.matrix.BackwardError;
import org.pipekrylov.internal.solver.matrix.Scale;
import org.pipekrylov.internal.solver.matrix.VectorLayout;
import org.pipekrylov.internal.solver.option.Kernels;
import org.pipekrylov.internal.solver.preconditioner.RankPreconditioner;
import org.pipekrylov.internal.solver.spmv.Operator;
import org.pipekrylov.internal.solver.spmv.Product;

/**
 * One rank's share of a prepared system.
 *
 * @param size the rows of the whole matrix
 * @param rows gives the user's number for each of this rank's rows
 * @param places where the vectors of a solve have them
 * @param weights a vector of one over each row's largest entry, in the scaled block. For a user's operator an {@link
 *     OperatorProbe} fills it
 * @param coupledWeights the same, lowered for rows that have little to do with the others, or null if there are none
 * @param backwardError null if the unknowns have like units
 */
@SuppressWarnings("ArrayRecordComponent")
public record LocalSystem(
        int size,
        IntUnaryOperator rows,
        RowPlaces places,
        VectorLayout layout,
        Scale scale,
        double[] weights,
        double @Nullable [] coupledWeights,
        @Nullable BackwardError backwardError,
        Properties properties,
        UserCode userCode,
        Operator operator,
        Product transposed,
        RankPreconditioner preconditioner,
        Kernels kernels)
        implements LinearSystem {
    /**
     * What is known of the whole matrix.
     *
     * @param largestExponent that of its largest scaled entry, which is 0 unless the smallest would then underflow
     * @param symmetric whether the method may rely on that
     * @param rowsSumToZero whether constants are a null space
     * @param declared whether the user has said that they are
     */
    public record Properties(int largestExponent, boolean symmetric, boolean rowsSumToZero, boolean declared) {}

    /**
     * Which parts are a user's code, of which only an {@link OperatorProbe} can learn anything.
     *
     * @param recurred whether the method takes preconditioned vectors from recurrences, which hold for a linear map
     *     only
     * @param symmetric whether the method needs symmetric maps
     */
    public record UserCode(boolean operator, boolean preconditioner, boolean recurred, boolean symmetric) {
        public static final UserCode NONE = new UserCode(false, false, false, false);
    }

    static final LocalSystem EMPTY = new LocalSystem(
            0,
            row -> row,
            new RowPlaces(0, 0, null),
            new VectorLayout(0, 0),
            new Scale(0, false),
            new double[0],
            null,
            null,
            new Properties(0, false, false, false),
            UserCode.NONE,
            Operator.ABSENT,
            Operator.ABSENT,
            RankPreconditioner.NONE,
            Kernels.SCALAR);

    /** {@return the same for vectors that hold only this rank's rows, with another preconditioner and method} */
    public LocalSystem forOwnRows(RankPreconditioner other, UserCode code) {
        return new LocalSystem(
                size,
                rows,
                new RowPlaces(layout.rows(), 0, null),
                layout,
                scale,
                weights,
                coupledWeights,
                backwardError,
                properties,
                code,
                operator,
                transposed,
                other,
                kernels);
    }

    @Override
    public void residual(double[] b, double[] x, double[] r) {
        operator.residual(b, x, r);
    }
}
