package org.pipekrylov.internal.solver.partition;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.IntStream;
import org.agrona.collections.IntHashSet;
import org.pipekrylov.internal.common.Workers;
import org.pipekrylov.internal.fabric.Message;
import org.pipekrylov.internal.solver.matrix.CompressedRows;
import org.pipekrylov.internal.solver.matrix.InputMatrix;
import org.pipekrylov.internal.solver.matrix.Nodes;
import org.pipekrylov.internal.solver.matrix.Partition;
import org.pipekrylov.matrix.SparseMatrix;
import org.pipekrylov.value.Partitioning;

/**
 * The grid that a matrix's nodes are the points of, numbered along x first, then y, then z.
 *
 * @param unknowns the rows of each point
 */
public record Grid(int nx, int ny, int nz, int unknowns) {
    /** A stencil that reaches one point each way has at most so many distances between row and column. */
    private static final int MOST_OFFSETS = 13;

    /** An entry of a halo costs a rank about as much as a row does. */
    private static final double HALO_COST = 1;

    /** Some points: from x0 up to x1, and so on. */
    private record Box(int x0, int x1, int y0, int y1, int z0, int z1) {}

    /** Hears that so many consecutive rows get consecutive global indices. */
    private interface Lines {
        void line(int row, int globalIndex, int length);
    }

    /** {@return the grid on which every entry joins a point to itself or to one next to it, if there is one} */
    public static Optional<Grid> of(InputMatrix input, Workers workers) {
        Nodes nodes = input.nodes();
        int unknowns = nodes.uniform() ? nodes.size() : 1;
        int rows = input.size() / unknowns;
        int[][] found = new int[workers.count()][];
        workers.ranges(input.rows(), (worker, from, to) -> found[worker] = offsets(input, unknowns, from, to));
        int[] own = Arrays.stream(found).flatMapToInt(Arrays::stream).toArray();
        int[] offsets = CompressedRows.sortedDistinct(input.processes().gather(Message.ofInts(own)).stream()
                .flatMapToInt(message -> Arrays.stream(message.ints()))
                .toArray());
        if (offsets.length > MOST_OFFSETS) {
            return Optional.empty();
        }
        int[] strides = IntStream.concat(
                        Arrays.stream(offsets).filter(offset -> offset > 1 && rows % offset == 0),
                        IntStream.of(Math.max(1, rows)))
                .toArray();
        for (int line : strides) {
            for (int plane : strides) {
                if (plane > line || line == rows) {
                    Grid grid = new Grid(line, plane / line, rows / plane, unknowns);
                    if (plane % line == 0 && !input.processes().any(!grid.holds(input, workers))) {
                        return Optional.of(grid);
                    }
                }
            }
        }
        return Optional.empty();
    }

    /**
     * {@return a box for each rank} The grid is cut into slabs, those into strips and those into boxes. Where the rank
     * count has no suitable factors, some slabs or strips get a rank more than others, and are thicker for it.
     */
    public Partition boxes(int ranks, Workers workers) {
        int[] order = new int[unknowns * nx * ny * nz];
        return new Partition(
                Partitioning.GRID,
                lay(ranks, workers, (row, globalIndex, length) -> {
                    for (int x = 0; x < length; x++) {
                        order[globalIndex + x] = row + x;
                    }
                }),
                order);
    }

    /** {@return the same for a matrix that several processes hold, with a box for each} */
    RowMigration boxes(InputMatrix input) {
        int first = input.first();
        int[] globalIndices = new int[input.stored().rows()];
        int[] starts = lay(input.processes().size(), Workers.CALLER, (row, globalIndex, length) -> {
            for (int each = Math.max(row, first); each < Math.min(row + length, first + globalIndices.length); each++) {
                globalIndices[each - first] = globalIndex + each - row;
            }
        });
        return new RowMigration(input, new Partition(Partitioning.GRID, starts, null), globalIndices);
    }

    /** Tells of every line of every box, and returns the global index at which each box starts. */
    private int[] lay(int ranks, Workers workers, Lines lines) {
        List<Box> boxes = bestCut(ranks);
        int[] starts = new int[ranks + 1];
        for (int rank = 0; rank < ranks; rank++) {
            Box box = boxes.get(rank);
            starts[rank + 1] = starts[rank] + unknowns * (box.x1 - box.x0) * (box.y1 - box.y0) * (box.z1 - box.z0);
        }
        workers.pieces(ranks, rank -> {
            Box box = boxes.get(rank);
            int length = unknowns * (box.x1 - box.x0);
            for (int z = box.z0, globalIndex = starts[rank]; z < box.z1; z++) {
                for (int y = box.y0; y < box.y1; y++, globalIndex += length) {
                    lines.line(unknowns * (box.x0 + nx * (y + ny * z)), globalIndex, length);
                }
            }
        });
        return starts;
    }

    private List<Box> bestCut(int ranks) {
        List<Box> best = cut(ranks, 1, 1, Double.POSITIVE_INFINITY);
        double least = cost(best);
        for (int slabs = Math.min(ranks, nz); slabs >= 1; slabs--) {
            for (int strips = Math.min(ranks / slabs, ny); strips >= 1; strips--) {
                // The boxes of a cut that is far from cubes need not be counted.
                double side = (double) nx * slabs * strips / ranks;
                if (cost(side, (double) ny / strips, (double) nz / slabs) < 1.5 * least) {
                    List<Box> boxes = cut(ranks, slabs, strips, least);
                    double cost = cost(boxes);
                    best = cost < least || (cost == least && best.get(0).x1 < boxes.get(0).x1) ? boxes : best;
                    least = Math.min(least, cost);
                }
            }
        }
        return best;
    }

    /** Returns the distances between row and column, or as many as show that there is no grid. */
    private static int[] offsets(InputMatrix input, int unknowns, int from, int to) {
        SparseMatrix matrix = input.stored();
        IntHashSet offsets = new IntHashSet();
        for (int held = from; held < to && offsets.size() <= MOST_OFFSETS; held++) {
            int row = input.first() + held;
            for (int entry = matrix.rowStart(held); entry < matrix.rowStart(held + 1); entry++) {
                int offset = Math.abs(matrix.column(entry) / unknowns - row / unknowns);
                if (offset != 0) {
                    offsets.add(offset);
                }
            }
        }
        return offsets.stream()
                .limit(MOST_OFFSETS + 1)
                .mapToInt(Integer::intValue)
                .toArray();
    }

    private boolean holds(InputMatrix input, Workers workers) {
        AtomicBoolean holds = new AtomicBoolean(true);
        workers.ranges(input.rows(), (worker, from, to) -> {
            if (!holds(input, from, to)) {
                holds.set(false);
            }
        });
        return holds.get();
    }

    private boolean holds(InputMatrix input, int from, int to) {
        SparseMatrix matrix = input.stored();
        for (int held = from; held < to; held++) {
            int row = (input.first() + held) / unknowns;
            for (int entry = matrix.rowStart(held); entry < matrix.rowStart(held + 1); entry++) {
                int column = matrix.column(entry) / unknowns;
                int rowLine = row / nx;
                int columnLine = column / nx;
                if (Math.abs(row % nx - column % nx) > 1
                        || Math.abs(rowLine % ny - columnLine % ny) > 1
                        || Math.abs(rowLine / ny - columnLine / ny) > 1) {
                    return false;
                }
            }
        }
        return true;
    }

    /** Stops at the first box that costs more than a limit. */
    private List<Box> cut(int ranks, int slabs, int strips, double limit) {
        List<Box> boxes = new ArrayList<>();
        for (int slab = 0; slab < slabs; slab++) {
            int before = share(ranks, slab, slabs);
            int inSlab = share(ranks, slab + 1, slabs) - before;
            for (int strip = 0; strip < strips; strip++) {
                int first = share(inSlab, strip, strips);
                int inStrip = share(inSlab, strip + 1, strips) - first;
                for (int box = 0; box < inStrip; box++) {
                    boxes.add(new Box(
                            share(nx, box, inStrip),
                            share(nx, box + 1, inStrip),
                            share(ny, first, inSlab),
                            share(ny, first + inStrip, inSlab),
                            share(nz, before, ranks),
                            share(nz, before + inSlab, ranks)));
                    if (cost(boxes.get(boxes.size() - 1)) > limit) {
                        return boxes;
                    }
                }
            }
        }
        return boxes;
    }

    /** The slowest rank sets the pace. */
    private double cost(List<Box> boxes) {
        double most = 0;
        for (Box box : boxes) {
            most = Math.max(most, cost(box));
        }
        return most;
    }

    private double cost(Box box) {
        return cost(box.x1 - box.x0, box.y1 - box.y0, box.z1 - box.z0);
    }

    private double cost(double x, double y, double z) {
        return x * y * z + HALO_COST * (faces(x, nx) * y * z + faces(y, ny) * x * z + faces(z, nz) * x * y);
    }

    /** Returns how many neighbours a box of some length can have along one axis. */
    private static int faces(double length, int side) {
        return length >= side ? 0 : 2 * length >= side ? 1 : 2;
    }

    private static int share(int whole, int parts, int of) {
        return (int) ((2L * whole * parts + of) / (2L * of));
    }
}
