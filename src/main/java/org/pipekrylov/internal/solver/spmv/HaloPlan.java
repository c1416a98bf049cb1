package org.pipekrylov.internal.solver.spmv;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.agrona.collections.IntArrayList;
import org.jspecify.annotations.Nullable;
import org.pipekrylov.internal.fabric.Processes;
import org.pipekrylov.internal.fabric.Rank;
import org.pipekrylov.internal.solver.kernel.Kernels;
import org.pipekrylov.internal.solver.partition.Ghosts;
import org.pipekrylov.internal.solver.partition.OwnRows;
import org.pipekrylov.matrix.SparseMatrix;

/**
 * What a rank finds in its own rows before it builds its block: the entries that it needs of others, and their sizes.
 */
public final class HaloPlan {
    /** Scaling never takes the smallest entry further down than this power of two, lest it underflow. */
    private static final int LOWEST_EXPONENT = -900;

    private final OwnRows rows;

    /** A vector of each row's largest entry, until {@link #weights} has used it. */
    private final double[] sizes;

    /** In ascending order, the places of the columns that the rows use and other ranks own. */
    private int[] ghosts;

    private @Nullable Routes routes;
    private double largest;
    private double smallest = Double.MAX_VALUE;
    private double imbalance;
    private int leastBalanced;
    private boolean positive;
    private boolean negative;

    /** Surveys some rows. Stored zeros get ghosts only if that is asked for. */
    public HaloPlan(OwnRows rows, boolean zerosToo) {
        this.rows = rows;
        sizes = new double[VectorLayout.FIRST + rows.rows()];
        IntArrayList found = new IntArrayList();
        for (int row = 0; row < rows.rows(); row++) {
            survey(row, zerosToo, found);
        }
        ghosts = Ghosts.distinct(found.toIntArray());
    }

    /** {@return the power of two by which all blocks are divided, given the plans of this process's ranks} */
    public static int exponent(Processes processes, List<HaloPlan> plans) {
        double[] range = processes.maxima(
                plans.stream().mapToDouble(plan -> plan.largest).max().orElseThrow(),
                plans.stream().mapToDouble(plan -> -plan.smallest).max().orElseThrow());
        int highest = Math.max(Double.MIN_EXPONENT, Math.getExponent(range[0]));
        // The product with the largest entry must stay finite too.
        return range[0] == 0
                ? 0
                : Math.max(Math.min(highest, Math.getExponent(range[1]) - LOWEST_EXPONENT), highest + LOWEST_EXPONENT);
    }

    /** {@return whether an earlier plan has all the ghosts that these rows need} */
    public boolean fits(HaloPlan earlier) {
        return Arrays.stream(ghosts).allMatch(ghost -> Arrays.binarySearch(earlier.ghosts, ghost) >= 0);
    }

    /** Takes over the ghosts of such a plan, and its links. */
    public void inherit(HaloPlan earlier) {
        ghosts = earlier.ghosts;
        routes = earlier.routes;
    }

    public int ghosts() {
        return ghosts.length;
    }

    /** {@return how many entries each neighbour sends} */
    public IntStream messages() {
        return Routes.messages(rows.partition(), ghosts);
    }

    /** {@return the largest sum of a row, as a share of its largest entry} */
    public double imbalance() {
        return imbalance;
    }

    /** {@return the user's number of the row with that sum} */
    public int leastBalanced() {
        return rows.partition().rowAt(rows.first() + leastBalanced);
    }

    /** {@return whether the diagonal has an entry above zero, or else one below} */
    public boolean hasOnDiagonal(boolean aboveZero) {
        return aboveZero ? positive : negative;
    }

    /** {@return a vector of one over each scaled row's largest entry, or 1 for an empty row} Call it once. */
    public double[] weights(Scale scale) {
        double factor = Math.abs(scale.factor());
        for (int i = VectorLayout.FIRST; i < sizes.length; i++) {
            sizes[i] = sizes[i] * factor > Double.MIN_NORMAL ? 1 / (sizes[i] * factor) : 1;
        }
        return sizes;
    }

    /** Tells the neighbours what to send, and builds the block. All ranks call it together. */
    public RowBlock block(Rank rank, VectorLayout layout, Scale scale, Kernels kernels) {
        if (routes == null) {
            routes = new Routes(rank, rows.partition(), ghosts);
        }
        return new RowBlock(
                rank,
                new LocalRows(rows, ghosts, layout, scale.factor()),
                routes.forward(layout.firstGhost()),
                kernels);
    }

    private void survey(int row, boolean zerosToo, IntArrayList found) {
        SparseMatrix matrix = rows.matrix();
        int first = rows.first();
        int end = first + rows.rows();
        double size = 0;
        double sum = 0;
        double diagonal = 0;
        for (int entry = rows.rowStart(row), last = rows.rowStart(row + 1); entry < last; entry++) {
            double value = matrix.value(entry);
            int column = matrix.column(entry);
            size = Math.abs(value) > size ? Math.abs(value) : size;
            sum += value;
            diagonal = column == first + row ? value : diagonal;
            if (Math.abs(value) < smallest && value != 0) {
                smallest = Math.abs(value);
            }
            if ((column < first || column >= end) && (value != 0 || zerosToo)) {
                found.addInt(column);
            }
        }
        sizes[VectorLayout.FIRST + row] = size;
        largest = size > largest ? size : largest;
        positive |= diagonal > 0;
        negative |= diagonal < 0;
        if (Math.abs(sum) > imbalance * size) {
            imbalance = Math.abs(sum) / size;
            leastBalanced = row;
        }
    }
}
