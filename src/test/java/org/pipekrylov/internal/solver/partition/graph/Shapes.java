package org.pipekrylov.internal.solver.partition.graph;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.pipekrylov.matrix.SparseMatrix;

/** Matrices with a full diagonal and a given graph. */
final class Shapes {
    private final int size;
    private final IntStream.Builder rows = IntStream.builder();
    private final IntStream.Builder columns = IntStream.builder();

    Shapes(int size) {
        this.size = size;
        for (int row = 0; row < size; row++) {
            entry(row, row);
        }
    }

    /** Squares of nodes whose cells are each cut into triangles along a random diagonal. No edge joins two squares. */
    static Shapes meshes(int count, int side) {
        Random random = new Random(1);
        Shapes shape = new Shapes(count * side * side);
        for (int node = 0; node < shape.size; node++) {
            boolean right = node % side < side - 1;
            boolean below = node / side % side < side - 1;
            if (right) {
                shape.edge(node, node + 1);
            }
            if (below) {
                shape.edge(node, node + side);
            }
            if (right && below) {
                int slant = random.nextInt(2);
                shape.edge(node + slant, node + side + 1 - slant);
            }
        }
        return shape;
    }

    static Shapes path(int size) {
        Shapes shape = new Shapes(size);
        for (int row = 1; row < size; row++) {
            shape.edge(row - 1, row);
        }
        return shape;
    }

    /** Joins each row to one of the first few. */
    Shapes withHubs(int hubs) {
        for (int row = hubs; row < size; row++) {
            edge(row % hubs, row);
        }
        return this;
    }

    Shapes entry(int row, int column) {
        rows.add(row);
        columns.add(column);
        return this;
    }

    Shapes edge(int one, int other) {
        return entry(one, other).entry(other, one);
    }

    SparseMatrix matrix() {
        return numbered(IntStream.range(0, size).boxed().toList());
    }

    SparseMatrix shuffled() {
        List<Integer> number = new ArrayList<>(IntStream.range(0, size).boxed().toList());
        Collections.shuffle(number, new Random(2));
        return numbered(number);
    }

    private SparseMatrix numbered(List<Integer> number) {
        int[] row = rows.build().map(number::get).toArray();
        double[] ones = new double[row.length];
        Arrays.fill(ones, 1);
        return SparseMatrix.fromTriplets(
                size, size, row, columns.build().map(number::get).toArray(), ones);
    }
}
