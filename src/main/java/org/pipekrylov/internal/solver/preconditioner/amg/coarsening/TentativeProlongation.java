package org.pipekrylov.internal.solver.preconditioner.amg.coarsening;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.pipekrylov.internal.common.ArrayPool;
import org.pipekrylov.internal.fabric.Rank;
import org.pipekrylov.internal.solver.matrix.DistributedMatrix;
import org.pipekrylov.internal.solver.matrix.HaloPlan;
import org.pipekrylov.internal.solver.matrix.Partition;

/**
 * The near-null vectors, cut into aggregates and made orthonormal on each (Vanek, Mandel and Brezina, 1996). Of their
 * QR factorisation, Q is this prolongation and R the next level's near-null vectors. R comes from the Gram matrix,
 * which can be summed over the ranks that share an aggregate. A vector that depends on the others there gets a column
 * of zeros.
 */
final class TentativeProlongation {
    /** A pivot below this share of its vector's square is what rounding leaves of zero. */
    private static final double DEPENDENT = 1e-12;

    /** For each local column of the matrix, the local index of its aggregate. */
    final int[] aggregateOf;
    /** For each local column, its entries in the columns of that aggregate. */
    final double[] values;

    final int width;
    /** That of the aggregates, each of which is a node of the next level. */
    private final HaloPlan aggregateHalo;

    private final Partition owners;
    private final Partition unknowns;
    private final int owner;
    private final double[] triangles;

    /** All ranks make theirs together. */
    TentativeProlongation(
            Rank rank,
            DistributedMatrix level,
            Diagonal diagonal,
            NearNullSpace modes,
            NodeMatrix nodes,
            Aggregates aggregates) {
        width = modes.vectors();
        owners = aggregates.owners();
        unknowns = aggregates.unknowns();
        owner = rank.id();
        aggregateOf = Arrays.stream(nodes.nodeOf).map(aggregates::aggregateOf).toArray();
        aggregateHalo = new HaloPlan(
                owners,
                owner,
                Arrays.stream(aggregateOf)
                        .filter(each ->
                                each != Aggregates.NONE && (each < owners.first(owner) || each >= owners.end(owner)))
                        .toArray());
        Arrays.setAll(
                aggregateOf,
                column -> aggregateOf[column] == Aggregates.NONE
                        ? Aggregates.NONE
                        : aggregateHalo.localIndex(aggregateOf[column]));
        int square = width * width;
        triangles = ArrayPool.doubles(Math.multiplyExact(square, aggregates()));
        values = ArrayPool.doubles(Math.multiplyExact(width, aggregateOf.length));
        for (int row = 0; row < level.rows(); row++) {
            if (aggregateOf[row] != Aggregates.NONE && !nodes.isolated[row]) {
                System.arraycopy(modes.values(), width * row, values, width * row, width);
                addToGram(square * aggregateOf[row], width * row, Math.abs(diagonal.values[row]));
            }
        }
        aggregateHalo.addToOwners(rank, triangles, square);
        for (int aggregate = 0; aggregate < owners.rows(owner); aggregate++) {
            factor(square * aggregate);
        }
        aggregateHalo.fillGhosts(rank, triangles, square);
        for (int row = 0; row < level.rows(); row++) {
            if (aggregateOf[row] != Aggregates.NONE) {
                divide(width * row, square * aggregateOf[row]);
            }
        }
        level.halo().fillGhosts(rank, values, width);
    }

    /** {@return the number of their local indices} */
    int aggregates() {
        return owners.rows(owner) + aggregateHalo.ghostCount();
    }

    /** {@return the plan for the next level's unknowns that these rows use} */
    HaloPlan halo() {
        return new HaloPlan(
                unknowns,
                owner,
                IntStream.range(width * owners.rows(owner), width * aggregates())
                        .map(column -> width * aggregateHalo.globalIndex(column / width) + column % width)
                        .toArray());
    }

    NearNullSpace coarseModes() {
        int own = owners.rows(owner);
        return new NearNullSpace(
                IntStream.rangeClosed(0, own).map(node -> width * node).toArray(),
                width,
                Arrays.copyOf(triangles, width * width * own));
    }

    /** The diagonal weights the inner product, so that the unknowns' units do not matter. */
    private void addToGram(int gram, int row, double weight) {
        for (int i = 0; i < width; i++) {
            for (int j = i; j < width; j++) {
                triangles[gram + width * i + j] += weight * values[row + i] * values[row + j];
            }
        }
    }

    /** Cholesky's factorisation, in place. */
    private void factor(int gram) {
        for (int i = 0; i < width; i++) {
            int pivot = gram + width * i + i;
            double least = DEPENDENT * triangles[pivot];
            for (int j = i; j < width; j++) {
                for (int above = 0; above < i; above++) {
                    triangles[pivot + j - i] -=
                            triangles[gram + width * above + i] * triangles[gram + width * above + j];
                }
            }
            double scale = triangles[pivot] > least ? 1 / Math.sqrt(triangles[pivot]) : 0;
            for (int j = i; j < width; j++) {
                triangles[pivot + j - i] *= scale;
            }
        }
    }

    /** Turns a row of the vectors into one of Q. */
    private void divide(int row, int triangle) {
        for (int j = 0; j < width; j++) {
            double rest = values[row + j];
            for (int i = 0; i < j; i++) {
                rest -= values[row + i] * triangles[triangle + width * i + j];
            }
            double pivot = triangles[triangle + width * j + j];
            values[row + j] = pivot == 0 ? 0 : rest / pivot;
        }
    }
}
