package org.pipekrylov;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleBinaryOperator;
import java.util.function.Function;
import java.util.function.IntUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.pipekrylov.extension.Block;
import org.pipekrylov.extension.LocalOperator;
import org.pipekrylov.matrix.SparseMatrix;

/** Discretised differential equations, for tests and benchmarks of preconditioners. */
public final class Meshes {
    private final IntStream.Builder rows = IntStream.builder();
    private final IntStream.Builder columns = IntStream.builder();
    private final DoubleStream.Builder values = DoubleStream.builder();

    /** Gives an entry its new value. */
    public interface Change {
        double of(int row, int column, double value);
    }

    public Meshes() {}

    /**
     * {@return the Laplacian by linear elements on irregular triangles, with so many inner nodes a side, in random
     * order}
     */
    public static SparseMatrix triangles(int side) {
        Random random = new Random(1);
        List<Integer> numbers =
                new ArrayList<>(IntStream.range(0, side * side).boxed().toList());
        Collections.shuffle(numbers, random);
        int width = side + 2;
        double[] x = IntStream.range(0, width * width)
                .mapToDouble(node -> node % width + random.nextDouble(-0.25, 0.25))
                .toArray();
        double[] y = IntStream.range(0, width * width)
                .mapToDouble(node -> Math.floorDiv(node, width) + random.nextDouble(-0.25, 0.25))
                .toArray();
        IntUnaryOperator unknown =
                node -> Math.min(node % width, node / width) == 0 || Math.max(node % width, node / width) > side
                        ? -1
                        : numbers.get((node / width - 1) * side + node % width - 1);
        Meshes mesh = new Meshes();
        for (int cell = 0; cell < (side + 1) * (side + 1); cell++) {
            int corner = cell / (side + 1) * width + cell % (side + 1);
            int[] ring = {corner, corner + 1, corner + width + 1, corner + width};
            int slant = random.nextInt(2);
            for (int[] nodes : new int[][] {
                {ring[slant], ring[slant + 1], ring[slant + 2]}, {ring[slant + 2], ring[(slant + 3) % 4], ring[slant]}
            }) {
                for (int k = 0; k < 3; k++) {
                    int apex = nodes[k];
                    int a = nodes[(k + 1) % 3];
                    int b = nodes[(k + 2) % 3];
                    double cotangent = ((x[a] - x[apex]) * (x[b] - x[apex]) + (y[a] - y[apex]) * (y[b] - y[apex]))
                            / ((x[a] - x[apex]) * (y[b] - y[apex]) - (y[a] - y[apex]) * (x[b] - x[apex]));
                    mesh.link(unknown.applyAsInt(a), unknown.applyAsInt(b), cotangent / 2);
                    mesh.link(unknown.applyAsInt(b), unknown.applyAsInt(a), cotangent / 2);
                }
            }
        }
        return mesh.matrix(side * side);
    }

    /**
     * {@return diffusion and an upwinded vortex on the unit square, by finite volumes}
     *
     * @param peclet the greatest speed times the width of a cell
     * @param closed whether nothing leaves through the sides, which makes the constants a null space
     */
    public static SparseMatrix cells(int side, DoubleBinaryOperator diffusivity, double peclet, boolean closed) {
        Meshes mesh = new Meshes();
        for (int cell = 0; cell < side * side; cell++) {
            double x = (cell % side + 0.5) / side;
            double y = (Math.floorDiv(cell, side) + 0.5) / side;
            for (int[] step : new int[][] {{1, 0}, {-1, 0}, {0, 1}, {0, -1}}) {
                double otherX = x + (double) step[0] / side;
                double otherY = y + (double) step[1] / side;
                boolean inside = Math.min(otherX, otherY) > 0 && Math.max(otherX, otherY) < 1;
                double outflow =
                        peclet * (step[0] * 4 * x * (1 - x) * (2 * y - 1) - step[1] * 4 * y * (1 - y) * (2 * x - 1));
                double own = diffusivity.applyAsDouble(x, y);
                double conductance = inside ? 2 / (1 / own + 1 / diffusivity.applyAsDouble(otherX, otherY)) : own;
                if (inside || !closed) {
                    mesh.link(cell, inside ? cell + step[0] + side * step[1] : -1, conductance + Math.max(0, -outflow));
                }
            }
        }
        return mesh.matrix(side * side);
    }

    /**
     * {@return diffusion in a cube of so many cells a side, by finite volumes} Ten layers differ in their diffusivity
     * by up to a factor of 1,000, and the cells of a layer by up to 2.
     */
    public static SparseMatrix layers(int side) {
        Random random = new Random(1);
        double[] ofLayer =
                random.doubles(10, 0, 3).map(digits -> Math.pow(10, digits)).toArray();
        double[] ofCell = IntStream.range(0, side * side * side)
                .mapToDouble(cell -> ofLayer[cell / (side * side) * 10 / side] * random.nextDouble(1, 2))
                .toArray();
        Meshes mesh = new Meshes();
        for (int cell = 0; cell < ofCell.length; cell++) {
            for (int stride : new int[] {1, side, side * side}) {
                int index = cell / stride % side;
                if (index == 0 || index == side - 1) {
                    mesh.link(cell, -1, 2 * ofCell[cell]);
                }
                if (index > 0) {
                    mesh.edge(cell, cell - stride, 2 / (1 / ofCell[cell] + 1 / ofCell[cell - stride]));
                }
            }
        }
        return mesh.matrix(ofCell.length);
    }

    /** {@return the Laplacian by quadratic elements on squares, so many a side} Their stiffness differs by up to 2. */
    public static SparseMatrix quadratic(int elements) {
        double[][] stiffness = {{7, -8, 1}, {-8, 16, -8}, {1, -8, 7}};
        double[][] mass = {{4, 2, -1}, {2, 16, 2}, {-1, 2, 4}};
        int side = 2 * elements - 1;
        Random random = new Random(1);
        Meshes mesh = new Meshes();
        for (int element = 0; element < elements * elements; element++) {
            double factor = random.nextDouble(1, 2) / 90;
            int[] nodes = new int[9];
            for (int k = 0; k < nodes.length; k++) {
                int x = 2 * (element % elements) + k % 3 - 1;
                int y = 2 * (element / elements) + k / 3 - 1;
                nodes[k] = Math.min(x, y) < 0 || Math.max(x, y) >= side ? -1 : y * side + x;
            }
            for (int pair = 0; pair < 81; pair++) {
                int i = pair / 9;
                int j = pair % 9;
                if (nodes[i] >= 0 && nodes[j] >= 0) {
                    mesh.add(
                            nodes[i],
                            nodes[j],
                            factor
                                    * (stiffness[i % 3][j % 3] * mass[i / 3][j / 3]
                                            + mass[i % 3][j % 3] * stiffness[i / 3][j / 3]));
                }
            }
        }
        return mesh.matrix(side * side);
    }

    /**
     * {@return the drift and diffusion of carriers across a junction, on a square or a cube} Its fluxes are those of
     * Scharfetter and Gummel, as in a semiconductor's simulation. Two opposite sides are contacts.
     */
    public static SparseMatrix drift(int side, int dimensions) {
        int size = (int) Math.round(Math.pow(side, dimensions));
        double[] potential = new double[size];
        for (int cell = 0; cell < size; cell++) {
            double x = (cell % side + 0.5) / side;
            double y = (cell / side % side + 0.5) / side;
            potential[cell] = 4 * Math.tanh(12 * (x - 0.4 - 0.2 * y * y)) + 20 * x;
        }
        Meshes mesh = new Meshes();
        for (int cell = 0; cell < size; cell++) {
            if (cell % side % (side - 1) == 0) {
                mesh.link(cell, -1, 2);
            }
            for (int stride = 1; stride < size; stride *= side) {
                if (cell / stride % side > 0) {
                    double step = potential[cell] - potential[cell - stride];
                    double down = step == 0 ? 1 : step / Math.expm1(step);
                    mesh.add(cell, cell, down);
                    mesh.add(cell - stride, cell, -down);
                    mesh.add(cell - stride, cell - stride, down + step);
                    mesh.add(cell, cell - stride, -down - step);
                }
            }
        }
        return mesh.matrix(size);
    }

    /** {@return the five-point Laplacian of {@code Generators.poisson2d} as an operator, with no stored matrix} */
    public static Function<Block, LocalOperator> laplacian(int side) {
        return block -> {
            int first = block.first();
            int rows = block.rows();
            block.reads(first - side, first + rows + side);
            int shift = block.indexOf(first);
            return (x, y) -> {
                for (int i = 0, column = first % side; i < rows; i++, column = column + 1 == side ? 0 : column + 1) {
                    int k = i + shift;
                    y[i] = 4 * x[k]
                            - (column > 0 ? x[k - 1] : 0)
                            - (column < side - 1 ? x[k + 1] : 0)
                            - (k >= side ? x[k - side] : 0)
                            - (k + side < x.length ? x[k + side] : 0);
                }
            };
        };
    }

    /** {@return a matrix with the same pattern, and each value changed} */
    public static SparseMatrix changed(SparseMatrix a, Change change) {
        double[] values = new double[a.entries()];
        for (int row = 0; row < a.rows(); row++) {
            for (int entry = a.rowStart(row); entry < a.rowStart(row + 1); entry++) {
                values[entry] = change.of(row, a.column(entry), a.value(entry));
            }
        }
        return SparseMatrix.fromCsr(
                a.rows(),
                a.columns(),
                IntStream.rangeClosed(0, a.rows()).map(a::rowStart).toArray(),
                IntStream.range(0, values.length).map(a::column).toArray(),
                values);
    }

    /** {@return a matrix with its nodes, of so many rows each, in a seeded random order} */
    public static SparseMatrix shuffled(SparseMatrix a, int unknowns) {
        List<Integer> numbers =
                new ArrayList<>(IntStream.range(0, a.rows() / unknowns).boxed().toList());
        Collections.shuffle(numbers, new Random(1));
        return renumbered(a, row -> numbers.get(row / unknowns) * unknowns + row % unknowns);
    }

    /** {@return a matrix with a new number for each row, and the same for its column} */
    public static SparseMatrix renumbered(SparseMatrix a, IntUnaryOperator number) {
        Meshes mesh = new Meshes();
        for (int row = 0; row < a.rows(); row++) {
            for (int entry = a.rowStart(row); entry < a.rowStart(row + 1); entry++) {
                mesh.add(number.applyAsInt(row), number.applyAsInt(a.column(entry)), a.value(entry));
            }
        }
        return mesh.matrix(a.rows());
    }

    /** Ties a row to another, or to the boundary, which has the number -1. */
    void link(int row, int other, double weight) {
        if (row >= 0) {
            add(row, row, weight);
            if (other >= 0) {
                add(row, other, -weight);
            }
        }
    }

    public void add(int row, int column, double value) {
        rows.add(row);
        columns.add(column);
        values.add(value);
    }

    /** Adds a matrix whose first row and column have some number. */
    void add(SparseMatrix a, int first) {
        for (int row = 0; row < a.rows(); row++) {
            for (int entry = a.rowStart(row); entry < a.rowStart(row + 1); entry++) {
                add(first + row, first + a.column(entry), a.value(entry));
            }
        }
    }

    void edge(int one, int other, double weight) {
        link(one, other, weight);
        link(other, one, weight);
    }

    public SparseMatrix matrix(int size) {
        return SparseMatrix.fromTriplets(
                size,
                size,
                rows.build().toArray(),
                columns.build().toArray(),
                values.build().toArray());
    }
}
