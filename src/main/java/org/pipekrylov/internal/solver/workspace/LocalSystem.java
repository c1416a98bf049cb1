package org.pipekrylov.internal.solver.workspace;

import java.util.function.IntUnaryOperator;
import org.pipekrylov.internal.solver.checked.OperatorProbe;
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
 * @param operator gives true residuals
 * @param product is what the method multiplies by
 */
@SuppressWarnings("ArrayRecordComponent")
public record LocalSystem(
        int size,
        IntUnaryOperator rows,
        RowPlaces places,
        VectorLayout layout,
        Scale scale,
        double[] weights,
        Properties properties,
        UserCode userCode,
        Operator operator,
        Product product,
        Product transposed,
        RankPreconditioner preconditioner,
        Kernels kernels) {
    /**
     * What is known of the whole matrix.
     *
     * @param symmetric whether the method may rely on that
     * @param rowsSumToZero whether constants are a null space
     * @param declared whether the user has said that they are
     */
    public record Properties(boolean symmetric, boolean rowsSumToZero, boolean declared) {}

    /**
     * Which parts are a user's code, of which only an {@link OperatorProbe} can learn anything.
     *
     * @param recurred whether the method takes preconditioned vectors from recurrences, which hold for a linear map
     *     only
     */
    public record UserCode(boolean operator, boolean preconditioner, boolean recurred) {}

    static final LocalSystem EMPTY = new LocalSystem(
            0,
            row -> row,
            new RowPlaces(0, 0, null),
            new VectorLayout(0, 0),
            new Scale(0, false),
            new double[0],
            new Properties(false, false, false),
            new UserCode(false, false, false),
            Operator.ABSENT,
            Operator.ABSENT,
            Operator.ABSENT,
            RankPreconditioner.NONE,
            Kernels.SCALAR);

    int rowAt(int row) {
        return rows.applyAsInt(row);
    }

    public LocalSystem with(Product otherProduct, Product otherTransposed, RankPreconditioner otherPreconditioner) {
        return new LocalSystem(
                size,
                rows,
                places,
                layout,
                scale,
                weights,
                properties,
                userCode,
                operator,
                otherProduct,
                otherTransposed,
                otherPreconditioner,
                kernels);
    }
}
