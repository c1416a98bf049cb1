package org.pipekrylov.internal.operator;

import java.util.List;
import java.util.stream.IntStream;
import org.agrona.collections.IntArrayList;
import org.pipekrylov.internal.fabric.Halo;
import org.pipekrylov.internal.fabric.Processes;
import org.pipekrylov.internal.fabric.Rank;
import org.pipekrylov.internal.kernel.Kernels;
import org.pipekrylov.internal.partition.Ghosts;
import org.pipekrylov.matrix.SparseMatrix;

/** What a rank finds in its own rows before it builds its block: the entries that it needs of others, and its scale. */
public final class HaloPlan {
    /** Scaling never takes the smallest entry further down than this power of two, lest it underflow. */
    private static final int LOWEST_EXPONENT = -900;

    private final OwnRows rows;

    /** In ascending order, the places of the columns that the rows use and other ranks own. */
    private final int[] ghosts;

    private int highest = Double.MIN_EXPONENT;
    private int lowest = Double.MAX_EXPONENT;

    public HaloPlan(OwnRows rows) {
        this.rows = rows;
        IntArrayList found = new IntArrayList();
        for (int row = 0; row < rows.count(); row++) {
            survey(row, found);
        }
        ghosts = Ghosts.distinct(found.toIntArray());
    }

    /**
     * {@return the power of two by which all blocks are divided, given the plans of this process's ranks} That changes
     * no digit, and keeps products near 1 whatever the matrix's units.
     */
    public static int exponent(Processes processes, List<HaloPlan> plans) {
        double[] range = processes.largest(
                plans.stream().mapToInt(plan -> plan.highest).max().orElseThrow(),
                plans.stream().mapToInt(plan -> -plan.lowest).max().orElseThrow());
        // The product with the largest entry must stay finite too.
        return (int) Math.max(Math.min(range[0], -range[1] - LOWEST_EXPONENT), range[0] + LOWEST_EXPONENT);
    }

    public int ghosts() {
        return ghosts.length;
    }

    /** {@return how many entries each neighbour sends} */
    public IntStream messages() {
        return Routes.stretches(rows.partition(), ghosts).stream().mapToInt(Halo.Receive::count);
    }

    /** Tells the neighbours what to send, and builds the block. All ranks call it together. */
    public RowBlock block(Rank rank, Layout layout, int exponent, Kernels kernels) {
        Routes routes = new Routes(rank, rows.partition(), ghosts);
        return new RowBlock(
                rank, new LocalRows(rows, ghosts, layout, exponent), routes.halo(layout.firstGhost()), kernels);
    }

    private void survey(int row, IntArrayList found) {
        SparseMatrix matrix = rows.matrix();
        int first = rows.first();
        int end = first + rows.count();
        for (int entry = rows.start(row), last = rows.start(row + 1); entry < last; entry++) {
            double value = matrix.value(entry);
            if (value != 0) {
                highest = Math.max(highest, Math.getExponent(value));
                lowest = Math.min(lowest, Math.getExponent(value));
                if (matrix.column(entry) < first || matrix.column(entry) >= end) {
                    found.addInt(matrix.column(entry));
                }
            }
        }
    }
}
