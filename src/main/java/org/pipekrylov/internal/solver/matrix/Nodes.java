package org.pipekrylov.internal.solver.matrix;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.pipekrylov.internal.common.Audience;
import org.pipekrylov.internal.common.BadInputException;
import org.pipekrylov.internal.fabric.Message;
import org.pipekrylov.internal.fabric.Processes;

/**
 * How a process's rows group into <i>nodes</i>: consecutive unknowns that belong to one point of a mesh, such as its
 * three displacements. A node that two processes share counts as one on each.
 */
public final class Nodes {
    /** Coordinates imply no larger block size, since a file that is much too short is more likely. */
    public static final int LARGEST_IMPLIED = 8;

    private final Processes processes;
    private final int first;
    private final int rows;
    private final int size;

    /** If this is above 1, the unknowns are ordered by component, and those of a node lie far apart. */
    private final int components;
    /** Where some nodes lack unknowns, the first row of each and then the number of rows. */
    private final int @Nullable [] starts;

    Nodes(InputMatrix input, int size, int @Nullable [] starts) {
        this(input, size, starts, 1);
    }

    private Nodes(InputMatrix input, int size, int @Nullable [] starts, int components) {
        this.components = components;
        this.processes = input.processes();
        this.first = input.first();
        this.rows = input.rows();
        this.size = size;
        this.starts = starts;
    }

    /** {@return those of a matrix} It refuses a block size that does not fit. All processes call it together. */
    static Nodes of(InputMatrix input, int blockSize) {
        if (blockSize > 0 && input.size() % blockSize != 0) {
            throw new IllegalArgumentException(
                    "the block size " + blockSize + " does not divide the matrix's " + input.size() + " rows");
        }
        if (blockSize > 0) {
            return new Nodes(input, blockSize, null);
        }
        Nodes found = NodeDetection.of(input);
        boolean visible = input.isWhole() && input.size() == input.stored().columns();
        return found.size == 1 && visible ? new Nodes(input, 1, null, ComponentOrder.of(input.stored())) : found;
    }

    /** {@return the same, given that there are so many in all} An error calls what says so by a name. */
    public static Nodes counting(InputMatrix input, int blockSize, long count, String name) {
        Nodes found = of(input, blockSize);
        long all = found.uniform()
                ? input.size() / found.unknowns()
                : input.processes().total(found.count());
        boolean settled = blockSize > 0 || (found.size > 1 && found.uniform());
        long implied = count > 0 && input.size() % count == 0 ? input.size() / count : Long.MAX_VALUE;
        // In a mesh that is one element thick, two nodes have the same neighbours and look like one.
        boolean paired = blockSize == 0 && implied > 1 && 2 * implied == found.size;
        if (count == all) {
            return found;
        } else if (implied <= LARGEST_IMPLIED && (paired || !settled)) {
            return new Nodes(input, (int) implied, null);
        }
        throw new BadInputException(name + " have length " + count + ", but the matrix has " + input.size() + " rows"
                + (found.size == 1 && !settled
                        ? ", which is not that many nodes of up to " + LARGEST_IMPLIED + " unknowns"
                        : " in " + all + " nodes of " + (found.uniform() ? "" : "up to ") + found.size)
                + (blockSize > 0
                        ? ""
                        : "; if the length is right, give {--block-size}, or {--near-null-space} where"
                                + " nodes lack unknowns"));
    }

    /** {@return how many components lie one after the other, or 1} Only a whole matrix shows those. */
    public int components() {
        return components;
    }

    /** {@return the unknowns of a node that lacks none, wherever they lie} */
    public int unknowns() {
        return size * components;
    }

    /** {@return the consecutive rows of such a node} */
    public int size() {
        return size;
    }

    /** {@return whether every node of the whole matrix has all its unknowns} */
    public boolean uniform() {
        return starts == null;
    }

    public int count() {
        if (components > 1) {
            return rows / components;
        }
        return starts != null ? starts.length - 1 : rows == 0 ? 0 : (first + rows - 1) / size - first / size + 1;
    }

    /** {@return a node's first row, counted from this process's} After the last node, it is the number of rows. */
    public int start(int node) {
        return starts != null ? starts[node] : (int) Math.max(0, Math.min(rows, (long) size * node - first % size));
    }

    /** {@return the node of a row} Both are counted from this process's first. */
    public int nodeOf(int row) {
        if (components > 1) {
            return row % count();
        } else if (starts == null) {
            return (row + first % size) / size;
        }
        int node = Arrays.binarySearch(starts, row);
        return node >= 0 ? node : ~node - 1;
    }

    /** {@return how many nodes each process has} It refuses a shared one. All processes call it together. */
    public Partition shares() {
        double cut = processes.max(uniform() && first % size != 0 ? first : 0);
        if (cut > 0) {
            throw new BadInputException(
                    "coordinates need whole nodes on each process, but one starts at row " + Audience.row((long) cut)
                            + ", within a node of " + size + "; share the rows out by {--block-size " + size + "}");
        }
        return Partition.ofCounts(processes.gather(Message.ofInts(count())));
    }

    /** {@return some consecutive rows, with each cut moved to the start of a node} All processes call it together. */
    public Partition aligned(Partition ranges) {
        if (size == 1) {
            return ranges;
        }
        double[] cuts = new double[ranges.ranks() + 1];
        Arrays.setAll(cuts, rank -> nearestStart(ranges.first(rank)));
        return Partition.consecutive(
                Arrays.stream(processes.maxima(cuts)).mapToInt(cut -> (int) cut).toArray());
    }

    /** Returns 0 where only another process can tell. */
    private int nearestStart(int row) {
        if (starts == null) {
            return (int) ((row + size / 2L) / size * size);
        } else if (row < first || row > first + rows) {
            return 0;
        }
        int node = Arrays.binarySearch(starts, row - first);
        return first + starts[node >= 0 ? node : ~node - 1];
    }
}
