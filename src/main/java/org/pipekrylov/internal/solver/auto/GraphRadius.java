package org.pipekrylov.internal.solver.auto;

import java.util.Arrays;
import java.util.BitSet;
import java.util.SplittableRandom;
import org.agrona.collections.IntArrayList;
import org.pipekrylov.internal.fabric.Rank;
import org.pipekrylov.internal.solver.matrix.DistributedMatrix;
import org.pipekrylov.internal.solver.matrix.RowMessages;

/**
 * Estimates how many steps in the graph of a matrix's nodes reach them all, from how fast a neighbourhood grows. A
 * product carries information one step, so the iterations of a simple preconditioner are a multiple of that.
 */
final class GraphRadius {
    /** The neighbourhood grows for at most so many steps. */
    private static final int MOST_STEPS = 48;
    /** And to so many nodes, unless they are those of a solid, which is often much longer than it is thick. */
    private static final int MOST_NODES = 4000;
    /** A longer row ties distant rows together, and too weakly to matter. */
    private static final int LONGEST_ROW = 1000;
    /** It may start in a small piece, or at a row that a boundary condition has cut off. */
    private static final int ATTEMPTS = 4;
    /** The ranks add up the nodes that they have found once in so many steps. */
    private static final int STEPS_PER_SUM = 8;

    private final Rank rank;
    private final DistributedMatrix a;
    /** One row in so many stands for a node. */
    private final int blockSize;

    private final double nodes;
    private final BitSet seen = new BitSet();

    private GraphRadius(Rank rank, DistributedMatrix a, int blockSize) {
        this.rank = rank;
        this.a = a;
        this.blockSize = blockSize;
        nodes = (double) a.size() / blockSize;
    }

    /** All ranks call it together. */
    static double of(Rank rank, DistributedMatrix a, int blockSize) {
        SplittableRandom random = new SplittableRandom(1);
        double radius = 1;
        for (int attempt = 0; attempt < ATTEMPTS && a.size() > 0; attempt++) {
            GraphRadius search = new GraphRadius(rank, a, blockSize);
            // The first node of a solid is likely to lie at one end, and its whole length is what counts.
            int start = blockSize > 1 && attempt == 0 ? 0 : a.size() / 4 + random.nextInt(a.size() / 2 + 1);
            double[] sizes = search.grow(start / blockSize * blockSize);
            int last = sizes.length - 1;
            int half = last / 2;
            if (last > 0 && sizes[last] > sizes[last - 1]) {
                // The nodes within r steps grow as r + 1/2 to the power of the mesh's dimension.
                double dimension =
                        StrictMath.log(sizes[last] / sizes[half]) / StrictMath.log((last + 0.5) / (half + 0.5));
                return (last + 0.5) * StrictMath.pow(search.nodes / sizes[last], 1 / Math.max(1, dimension));
            }
            radius = Math.max(radius, last);
            if (2 * sizes[last] >= search.nodes) {
                break;
            }
        }
        return radius;
    }

    /**
     * Returns the nodes within each number of steps from a user's row. The last two are equal if no more can be
     * reached.
     */
    private double[] grow(int start) {
        IntArrayList front = new IntArrayList();
        int index = a.partition().globalIndex(start, a.owner());
        if (a.owns(index)) {
            visit(index - a.first(), front);
        }
        double most = blockSize > 1 ? Double.POSITIVE_INFINITY : Math.min(MOST_NODES, nodes / 3);
        double[] sizes = new double[MOST_STEPS + 1];
        sizes[0] = 1;
        int step = 0;
        for (boolean grows = true; grows && step < MOST_STEPS && sizes[step] < most; ) {
            double[] found = new double[STEPS_PER_SUM];
            double known = sizes[step];
            for (int k = 0; k < found.length; k++) {
                // Once one rank alone has found enough, later steps will not count.
                front = next(known < most ? front : new IntArrayList());
                found[k] = front.size();
                known += found[k];
            }
            found = rank.totals(found);
            for (int k = 0; k < found.length && grows && sizes[step] < most; k++, step++) {
                sizes[step + 1] = sizes[step] + found[k];
                grows = found[k] > 0;
            }
        }
        return Arrays.copyOf(sizes, step + 1);
    }

    private IntArrayList next(IntArrayList front) {
        IntArrayList next = new IntArrayList();
        RowMessages others = new RowMessages(a.partition());
        for (int k = 0; k < front.size(); k++) {
            expand(front.getInt(k), next, others);
        }
        RowMessages.read(
                rank.exchange(others.messages()).values(), (row, column, value) -> visit(row - a.first(), next));
        return next;
    }

    private void expand(int row, IntArrayList next, RowMessages others) {
        int from = a.rowStart(row);
        int to = a.rowStart(row + 1);
        for (int entry = from, passed = 0; entry < to && to - from <= LONGEST_ROW; entry++) {
            if (a.column(entry) >= passed && a.value(entry) != 0) {
                int other = a.column(entry) / blockSize * blockSize;
                passed = other + blockSize;
                if (a.owns(other)) {
                    visit(other - a.first(), next);
                } else {
                    others.add(other, 0, 0);
                }
            }
        }
    }

    private void visit(int row, IntArrayList front) {
        if (!seen.get(row)) {
            seen.set(row);
            front.addInt(row);
        }
    }
}
