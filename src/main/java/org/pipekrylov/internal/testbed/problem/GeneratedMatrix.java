package org.pipekrylov.internal.testbed.problem;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.pipekrylov.internal.common.Workers;
import org.pipekrylov.internal.common.stencil.Elasticity;
import org.pipekrylov.internal.common.stencil.GridMatrix;
import org.pipekrylov.internal.common.stencil.Stencil;
import org.pipekrylov.internal.fabric.Processes;
import org.pipekrylov.internal.solver.matrix.Discretisation;
import org.pipekrylov.internal.solver.matrix.InputMatrix;
import org.pipekrylov.internal.solver.matrix.Partition;
import org.pipekrylov.matrix.Generators;
import org.pipekrylov.matrix.SparseMatrix;

/**
 * A generator and its grid, as in {@code ptp1:300} or {@code convdiff3d:48x48x96}.
 *
 * @param sides the points along each axis
 */
public record GeneratedMatrix(String generator, List<Integer> sides) {
    private record Kind(
            int dimensions, Function<List<Integer>, SparseMatrix> matrix, Function<List<Integer>, GridMatrix> grid) {}

    private static final Map<String, Kind> KINDS = new TreeMap<>(Map.of(
            "ptp1",
            new Kind(2, n -> Generators.ptp1(n.get(0), n.get(1)), n -> Stencil.ptp1(n.get(0), n.get(1))),
            "ptp2",
            new Kind(2, n -> Generators.ptp2(n.get(0), n.get(1)), n -> Stencil.ptp2(n.get(0), n.get(1))),
            "poisson2d",
            new Kind(2, n -> Generators.poisson2d(n.get(0), n.get(1)), n -> Stencil.poisson2d(n.get(0), n.get(1))),
            "poisson3d",
            new Kind(
                    3,
                    n -> Generators.poisson3d(n.get(0), n.get(1), n.get(2)),
                    n -> Stencil.poisson3d(n.get(0), n.get(1), n.get(2))),
            "convdiff3d",
            new Kind(
                    3,
                    n -> Generators.convdiff3d(n.get(0), n.get(1), n.get(2)),
                    n -> Stencil.convdiff3d(n.get(0), n.get(1), n.get(2))),
            "vortex2d",
            new Kind(2, n -> Generators.vortex2d(n.get(0), n.get(1)), n -> Stencil.vortex2d(n.get(0), n.get(1))),
            "elasticity3d",
            new Kind(
                    3,
                    n -> Generators.elasticity3d(n.get(0), n.get(1), n.get(2)),
                    n -> new Elasticity(n.get(0), n.get(1), n.get(2)))));

    /** {@return what a name stands for, unless it starts with no generator's} */
    static Optional<GeneratedMatrix> parse(String name) {
        String[] parts = name.toLowerCase(Locale.ROOT).split(":", 2);
        Kind kind = KINDS.get(parts[0]);
        if (kind == null) {
            return Optional.empty();
        }
        String[] words = parts.length < 2 ? new String[] {""} : parts[1].split("x", -1);
        if ((words.length != 1 && words.length != kind.dimensions)
                || !Arrays.stream(words).allMatch(word -> word.matches("[0-9]{1,9}"))) {
            throw new IllegalArgumentException(
                    "'" + name + "' needs a whole number of points a side, of at most nine digits," + " as in "
                            + parts[0] + ":100 or " + parts[0] + ":100x50" + (kind.dimensions == 3 ? "x20" : ""));
        }
        return Optional.of(new GeneratedMatrix(
                parts[0],
                IntStream.range(0, kind.dimensions)
                        .mapToObj(axis -> Integer.parseInt(words[axis % words.length]))
                        .toList()));
    }

    static String names() {
        return String.join(":N, ", KINDS.keySet()) + ":N";
    }

    public SparseMatrix matrix() {
        return Objects.requireNonNull(KINDS.get(generator)).matrix.apply(sides);
    }

    /** {@return the matrix, with its coordinates if it has some} Each process makes only its own rows. */
    public InputMatrix distributed(Processes processes) {

        GridMatrix grid = Objects.requireNonNull(KINDS.get(generator)).grid.apply(sides);
        InputMatrix matrix = InputMatrix.of(processes, processes.size() == 1 ? matrix() : ownRows(grid, processes));
        int unknowns = grid.blockSize();
        double[][] axes;
        try (Workers team = unknowns == 1 ? Workers.CALLER : Workers.forEntries(matrix.rows())) {
            axes = grid.coordinates(matrix.first() / unknowns, (matrix.first() + matrix.rows()) / unknowns, team);
        }
        return axes.length == 0
                ? matrix
                : matrix.described(
                        Discretisation.UNKNOWN.withBlockSize(unknowns).withCoordinates(axes));
    }

    /** {@return so many of this grid side by side, as near to a square or cube as their number allows} */
    public GeneratedMatrix times(int copies) {
        List<Integer> grown = new ArrayList<>(sides);
        int left = copies;
        for (int factor = copies; left > 1; factor--) {
            while (left % factor == 0 && prime(factor)) {
                int shortest = grown.lastIndexOf(Collections.min(grown));
                grown.set(shortest, (int) Math.min(Integer.MAX_VALUE, (long) grown.get(shortest) * factor));
                left /= factor;
            }
        }
        return new GeneratedMatrix(generator, List.copyOf(grown));
    }

    public String name() {
        return sides.stream()
                .limit(sides.stream().distinct().count() == 1 ? 1 : sides.size())
                .map(String::valueOf)
                .collect(Collectors.joining("x", generator + ":", ""));
    }

    private static SparseMatrix ownRows(GridMatrix grid, Processes processes) {
        int size = grid.sizeOn(processes.size());
        Partition blocks = Partition.balanced(
                processes, Partition.even(size, processes.size()), grid::entriesBefore, processes.size());
        int first = blocks.first(processes.id()) / grid.blockSize() * grid.blockSize();
        int end = blocks.end(processes.id()) / grid.blockSize() * grid.blockSize();
        GridMatrix.Rows rows = grid.rows(first, end, Workers.CALLER);
        return SparseMatrix.fromCsr(end - first, size, rows.start(), rows.column(), rows.value());
    }

    private static boolean prime(int number) {
        return IntStream.range(2, number).noneMatch(divisor -> number % divisor == 0);
    }
}
