package org.pipekrylov;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.pipekrylov.matrix.SparseMatrix;

/** Matrices of the kinds that defeat a plain multigrid, for tests and benchmarks. */
public final class HardCases {
    private HardCases() {}

    /** {@return the Laplacian of a grid's graph, of which only a share of the edges is kept, and no lone node} */
    public static SparseMatrix percolated(int side, double kept) {
        Random random = new Random(1);
        Meshes graph = new Meshes();
        Map<Integer, Integer> numbers = new HashMap<>();
        for (int node = 0; node < side * side; node++) {
            for (int other : new int[] {(node + 1) % side == 0 ? side * side : node + 1, node + side}) {
                if (other < side * side && random.nextDouble() < kept) {
                    numbers.putIfAbsent(node, numbers.size());
                    numbers.putIfAbsent(other, numbers.size());
                    graph.edge(numbers.get(node), numbers.get(other), 1);
                }
            }
        }
        return graph.matrix(numbers.size());
    }

    /** {@return so many copies of a matrix along the diagonal} */
    public static SparseMatrix copies(SparseMatrix a, int count) {
        Meshes all = new Meshes();
        for (int copy = 0; copy < count; copy++) {
            all.add(a, copy * a.rows());
        }
        return all.matrix(count * a.rows());
    }

    /** {@return a matrix with one more unknown, in the first or the last row, that is tied to all the others} */
    public static SparseMatrix withWell(SparseMatrix a, double weight, boolean first) {
        Meshes all = new Meshes();
        all.add(a, first ? 1 : 0);
        for (int row = 0; row < a.rows(); row++) {
            all.edge(first ? row + 1 : row, first ? 0 : a.rows(), weight);
        }
        return all.matrix(a.rows() + 1);
    }

    /**
     * {@return the Laplacian of a graph that has grown by preferential attachment, with one node grounded}
     *
     * @param digits the weights lie between 10 to this power and its reciprocal
     */
    public static SparseMatrix scaleFree(int nodes, double digits) {
        Random random = new Random(1);
        Meshes graph = new Meshes();
        List<Integer> ends = new ArrayList<>(List.of(0));
        for (int node = 1; node < nodes; node++) {
            for (int edge = 0, before = ends.size(); edge < 3; edge++) {
                int other = ends.get(random.nextInt(before));
                graph.edge(node, other, Math.pow(10, digits * random.nextDouble(-1, 1)));
                ends.addAll(List.of(node, other));
            }
        }
        graph.link(0, -1, 1);
        return graph.matrix(nodes);
    }

    /** {@return diffusion with one coefficient along x and one along y, by bilinear elements or else by five points} */
    public static SparseMatrix anisotropic(int side, double alongX, double alongY, boolean bilinear) {
        double[] stiffness = {2, -1};
        double[] mass = bilinear ? new double[] {4.0 / 6, 1.0 / 6} : new double[] {1, 0};
        Meshes mesh = new Meshes();
        for (int row = 0; row < side * side; row++) {
            for (int neighbour = 0; neighbour < 9; neighbour++) {
                int dx = neighbour % 3 - 1;
                int dy = neighbour / 3 - 1;
                int x = row % side + dx;
                int y = row / side + dy;
                double value =
                        alongX * stiffness[dx * dx] * mass[dy * dy] + alongY * mass[dx * dx] * stiffness[dy * dy];
                if (Math.min(x, y) >= 0 && Math.max(x, y) < side && value != 0) {
                    mesh.add(row, x + side * y, value);
                }
            }
        }
        return mesh.matrix(side * side);
    }

    /** {@return a multiple of a matrix, plus one of the identity} */
    public static SparseMatrix shifted(SparseMatrix a, double factor, double shift) {
        return Meshes.changed(a, (row, column, value) -> factor * value + (row == column ? shift : 0));
    }

    /** {@return a matrix with each row times a factor} */
    public static SparseMatrix rowsScaled(SparseMatrix a, IntToDoubleFunction factor) {
        double[] factors = IntStream.range(0, a.rows()).mapToDouble(factor).toArray();
        return Meshes.changed(a, (row, column, value) -> factors[row] * value);
    }
}
