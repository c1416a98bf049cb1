package org.pipekrylov.internal.solver.preconditioner.amg.coarsening;

import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.pipekrylov.internal.common.ArrayPool;
import org.pipekrylov.internal.fabric.Rank;
import org.pipekrylov.internal.solver.matrix.CompressedRows;
import org.pipekrylov.internal.solver.matrix.DistributedMatrix;
import org.pipekrylov.internal.solver.matrix.HaloPlan;

/**
 * A matrix and its transpose on one pattern, the union of theirs.
 *
 * @param larger has at each place the one of their entries that opposes the diagonal more. Convection ties a row to its
 *     neighbour upstream, and this ties it to the one downstream too
 */
record MirroredMatrix(CompressedRows plain, CompressedRows transposed, DistributedMatrix larger) {
    /** All ranks call it together. */
    static MirroredMatrix of(Rank rank, DistributedMatrix a, double[] diagonal) {
        DistributedMatrix mirror = GalerkinProduct.transposed(rank, a);
        HaloPlan both = new HaloPlan(
                a.partition(),
                a.owner(),
                Stream.of(a, mirror)
                        .flatMapToInt(each -> IntStream.range(each.ownColumns(), each.localColumns())
                                .map(each.halo()::globalIndex))
                        .toArray());
        int[] placeOf = ArrayPool.ints(a.ownColumns() + both.ghostCount());
        Arrays.fill(placeOf, -1);
        CompressedRows plain = new CompressedRows(a.rows(), Math.max(a.entries(), mirror.entries()) + 256);
        double[] mirrored = ArrayPool.doubles(plain.value.length);
        for (int row = 0; row < a.rows(); row++) {
            plain.reserve(a.localRows().length(row) + mirror.localRows().length(row));
            mirrored = mirrored.length < plain.value.length ? Arrays.copyOf(mirrored, plain.value.length) : mirrored;
            merge(a, row, both, placeOf, plain, plain.value);
            merge(mirror, row, both, placeOf, plain, mirrored);
            plain.endRow();
        }
        double[] larger = ArrayPool.doubles(plain.entries());
        for (int row = 0; row < a.rows(); row++) {
            for (int entry = plain.start[row]; entry < plain.start[row + 1]; entry++) {
                larger[entry] = (plain.value[entry] < mirrored[entry]) == (diagonal[row] > 0)
                        ? plain.value[entry]
                        : mirrored[entry];
            }
        }
        return new MirroredMatrix(
                plain, plain.withValues(mirrored), DistributedMatrix.of(plain.withValues(larger), both));
    }

    /** Writes a row's values to their places in the union, which gets the columns that it lacks. */
    private static void merge(
            DistributedMatrix a, int row, HaloPlan both, int[] placeOf, CompressedRows union, double[] values) {
        CompressedRows rows = a.localRows();
        for (int entry = rows.start[row]; entry < rows.start[row + 1]; entry++) {
            int column = rows.column[entry] < rows.rows() ? rows.column[entry] : both.localIndex(a.column(entry));
            if (placeOf[column] < union.start[row]) {
                placeOf[column] = union.entries();
                union.add(column, 0);
            }
            values[placeOf[column]] = rows.value[entry];
        }
    }
}
