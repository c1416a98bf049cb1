package org.pipekrylov.internal.solver.partition.graph;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.function.IntToLongFunction;
import java.util.stream.IntStream;
import org.pipekrylov.internal.common.Workers;
import org.pipekrylov.matrix.SparseMatrix;

/** A partition that was checked to hold each row once, and its qualities. */
final class Measured {
    final int[] starts;
    final int[] order;
    final int[] owner;
    final long[] load;
    private final SparseMatrix matrix;

    Measured(SparseMatrix matrix, int parts) {
        this(matrix, parts, row -> matrix.rowStart(row + 1) - matrix.rowStart(row) + 8);
    }

    Measured(SparseMatrix matrix, int parts, IntToLongFunction work) {
        GraphPartitioner.Parts result =
                GraphPartitioner.partition(Pattern.of(matrix, Workers.CALLER), parts, work, Workers.CALLER);
        this.matrix = matrix;
        starts = result.starts();
        order = result.order();
        assertThat(starts).hasSize(parts + 1).isSorted().startsWith(0).endsWith(matrix.rows());
        assertThat(Arrays.stream(order).sorted().toArray())
                .isEqualTo(IntStream.range(0, matrix.rows()).toArray());
        owner = new int[order.length];
        load = new long[parts];
        for (int part = 0; part < parts; part++) {
            for (int index = starts[part]; index < starts[part + 1]; index++) {
                owner[order[index]] = part;
                load[part] += work.applyAsLong(order[index]);
            }
        }
    }

    int rows(int part) {
        return starts[part + 1] - starts[part];
    }

    /** The greatest load over the mean, leaving out parts of one row, which cannot be made lighter. */
    double balance() {
        long greatest = IntStream.range(0, load.length)
                .filter(part -> rows(part) > 1)
                .mapToLong(part -> load[part])
                .max()
                .orElse(0);
        return greatest / Arrays.stream(load).average().orElseThrow();
    }

    long halo() {
        return haloBetweenGroupsOf(1);
    }

    /** The halo if so many consecutive parts were one. */
    long haloBetweenGroupsOf(int parts) {
        return Arrays.stream(order)
                .boxed()
                .flatMapToLong(row -> columns(row)
                        .filter(column -> owner[column] / parts != owner[row] / parts)
                        .mapToLong(column -> (long) column * load.length + owner[row] / parts))
                .distinct()
                .count();
    }

    /** The greatest distance from the diagonal within any part's own block, in the new order. */
    int bandwidth() {
        int[] place = new int[order.length];
        for (int index = 0; index < order.length; index++) {
            place[order[index]] = index;
        }
        return Arrays.stream(order)
                .flatMap(row -> columns(row)
                        .filter(column -> owner[column] == owner[row])
                        .map(column -> Math.abs(place[column] - place[row])))
                .max()
                .orElse(0);
    }

    private IntStream columns(int row) {
        return IntStream.range(matrix.rowStart(row), matrix.rowStart(row + 1))
                .filter(entry -> matrix.value(entry) != 0)
                .map(matrix::column);
    }
}
