package org.pipekrylov;

import java.util.Arrays;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.pipekrylov.matrix.SparseMatrix;

/** Linear elasticity on irregular triangles or tetrahedra, for tests and benchmarks. */
public final class Solids {
    /** Which displacements are fixed, and so left out of the matrix. */
    public enum Support {
        /** All of them at x = 0. */
        CLAMPED,
        /** The one across each of the faces through the origin, so that the nodes there have fewer unknowns. */
        ROLLERS,
        NONE
    }

    /** A matrix, with the coordinates of the nodes that have an unknown. */
    public record Solid(SparseMatrix matrix, double[][] coordinates) {}

    private final int axes;
    private final int[] strides;
    private final double[][] places;
    private final int[] unknowns;
    private final IntStream.Builder rows = IntStream.builder();
    private final IntStream.Builder columns = IntStream.builder();
    private final DoubleStream.Builder values = DoubleStream.builder();
    private int size;

    private Solids(Support support, int[] cells) {
        axes = cells.length;
        strides = new int[axes + 1];
        Arrays.setAll(strides, axis -> axis == 0 ? 1 : strides[axis - 1] * (cells[axis - 1] + 1));
        places = new double[axes][strides[axes]];
        unknowns = new int[axes * strides[axes]];
        Random random = new Random(1);
        for (int node = 0; node < strides[axes]; node++) {
            for (int axis = 0; axis < axes; axis++) {
                int index = index(node, axis);
                places[axis][node] = index + (index % cells[axis] == 0 ? 0 : random.nextDouble(-0.15, 0.15));
                boolean fixed =
                        support == Support.CLAMPED ? index(node, 0) == 0 : support == Support.ROLLERS && index == 0;
                unknowns[axes * node + axis] = fixed ? -1 : size++;
            }
        }
    }

    /**
     * {@return a box of so many cells along two or three axes, each cut into simplices}
     *
     * @param modulus Young's, at a share of the length along x
     */
    public static Solid box(Support support, DoubleUnaryOperator modulus, double poisson, int... cells) {
        Solids mesh = new Solids(support, cells);
        int[][] paths = cells.length == 2
                ? new int[][] {{0, 1}, {1, 0}}
                : new int[][] {{0, 1, 2}, {0, 2, 1}, {1, 0, 2}, {1, 2, 0}, {2, 0, 1}, {2, 1, 0}};
        int[] nodes = IntStream.range(0, mesh.places[0].length).toArray();
        for (int corner : nodes) {
            if (IntStream.range(0, cells.length).allMatch(axis -> mesh.index(corner, axis) < cells[axis])) {
                for (int[] path : paths) {
                    mesh.addSimplex(
                            corner, path, modulus.applyAsDouble((mesh.index(corner, 0) + 0.5) / cells[0]), poisson);
                }
            }
        }
        int[] free = Arrays.stream(nodes)
                .filter(node ->
                        IntStream.range(0, mesh.axes).anyMatch(axis -> mesh.unknowns[mesh.axes * node + axis] >= 0))
                .toArray();
        return new Solid(
                SparseMatrix.fromTriplets(
                        mesh.size,
                        mesh.size,
                        mesh.rows.build().toArray(),
                        mesh.columns.build().toArray(),
                        mesh.values.build().toArray()),
                Arrays.stream(mesh.places)
                        .map(axis -> Arrays.stream(free)
                                .mapToDouble(node -> axis[node])
                                .toArray())
                        .toArray(double[][]::new));
    }

    private int index(int node, int axis) {
        return node % strides[axis + 1] / strides[axis];
    }

    /** The simplex follows the edges of a cell from one corner to the opposite one, along the axes in some order. */
    private void addSimplex(int corner, int[] path, double modulus, double poisson) {
        int[] nodes = new int[axes + 1];
        Arrays.setAll(nodes, k -> k == 0 ? corner : nodes[k - 1] + strides[path[k - 1]]);
        DMatrixRMaj gradients = new DMatrixRMaj(axes + 1, axes + 1);
        for (int k = 0; k <= axes; k++) {
            for (int axis = 0; axis <= axes; axis++) {
                gradients.set(axis, k, axis == axes ? 1 : places[axis][nodes[k]] - places[axis][corner]);
            }
        }
        double mu = modulus / (2 + 2 * poisson) * Math.abs(CommonOps_DDRM.det(gradients)) / (axes == 2 ? 2 : 6);
        double lambda = 2 * mu * poisson / (1 - 2 * poisson);
        CommonOps_DDRM.invert(gradients);
        for (int i = 0; i < nodes.length * axes; i++) {
            for (int j = 0; j < nodes.length * axes; j++) {
                double value = lambda * (gradients.get(i / axes, i % axes) * gradients.get(j / axes, j % axes))
                        + mu * (gradients.get(i / axes, j % axes) * gradients.get(j / axes, i % axes));
                for (int axis = 0; axis < axes && i % axes == j % axes; axis++) {
                    value += mu * (gradients.get(i / axes, axis) * gradients.get(j / axes, axis));
                }
                add(unknowns[axes * nodes[i / axes] + i % axes], unknowns[axes * nodes[j / axes] + j % axes], value);
            }
        }
    }

    private void add(int row, int column, double value) {
        if (row >= 0 && column >= 0) {
            rows.add(row);
            columns.add(column);
            values.add(value);
        }
    }
}
