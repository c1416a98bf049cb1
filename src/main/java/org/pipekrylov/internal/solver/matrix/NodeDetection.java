package org.pipekrylov.internal.solver.matrix;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.agrona.collections.IntArrayList;
import org.pipekrylov.internal.common.Workers;
import org.pipekrylov.matrix.SparseMatrix;

/**
 * Finds a matrix's {@link Nodes} from its pattern. The rows of a node have nearly the same columns, even where assembly
 * has dropped zeros, so a node starts where the likeness of one row to the next dips. On a grid with one unknown at
 * each point it does not vary, and in an irregular mesh its dips come at no fixed distance.
 */
final class NodeDetection {
    private static final int LARGEST = 8;
    /** The pattern is judged at so many places, on so many rows at each. They are the same on any transport. */
    private static final int SAMPLES = 48;

    private static final int ROWS_PER_SAMPLE = 40;
    /** Rows that share less of their columns are never of one node. */
    private static final double UNLIKE = 0.5;
    /** A dip goes below this share of the likeness beside it. */
    private static final double DIP = 0.87;
    /** So many of the sampled rows must lie in nodes of one size. */
    private static final double MOST = 0.6;
    /** If so many of those start at multiples of that size, none is taken to lack an unknown. */
    private static final double NEARLY_ALL = 0.97;

    private final SparseMatrix a;

    /** Whether any fall beside two rows with the same columns is a dip. That finds nodes with a single unknown. */
    private final boolean strict;

    private NodeDetection(SparseMatrix a, boolean strict) {
        this.a = a;
        this.strict = strict;
    }

    /** All processes call it together. */
    static Nodes of(InputMatrix input) {
        if (input.size() < ROWS_PER_SAMPLE) {
            return new Nodes(input, 1, null);
        }
        NodeDetection detection = new NodeDetection(input.stored(), false);
        // By size, the rows in nodes of that size, and those in such nodes that start at a multiple of it.
        double[] inNodes = new double[LARGEST + 2];
        double[] aligned = new double[inNodes.length];
        for (int sample = 0; sample < SAMPLES; sample++) {
            long from = (long) input.size() * sample / SAMPLES - input.first();
            int[] starts =
                    detection.starts((int) Math.max(0, from), (int) Math.min(input.rows(), from + ROWS_PER_SAMPLE));
            // The first stretch and the last may be parts of nodes, unless they are too long for that.
            for (int node = 0; node + 1 < starts.length; node++) {
                int size = starts[node + 1] - starts[node];
                if (size <= LARGEST && (node == 0 || node + 2 == starts.length)) {
                    continue;
                }
                inNodes[Math.min(size, LARGEST + 1)] += size;
                aligned[Math.min(size, LARGEST + 1)] += (input.first() + starts[node]) % size == 0 ? size : 0;
            }
        }
        double[] all = input.processes().totals(inNodes);
        double[] allAligned = input.processes().totals(aligned);
        double sampled = Arrays.stream(all).sum();
        int size = IntStream.rangeClosed(2, LARGEST)
                .filter(each -> all[each] > MOST * sampled)
                .findFirst()
                .orElse(1);
        return size == 1 || (input.size() % size == 0 && allAligned[size] >= NEARLY_ALL * all[size])
                ? new Nodes(input, size, null)
                : new Nodes(input, size, split(allStarts(input), size));
    }

    private static int[] allStarts(InputMatrix input) {
        NodeDetection detection = new NodeDetection(input.stored(), true);
        try (Workers workers = input.workers()) {
            int[][] found = new int[workers.count()][];
            // Whether a row starts a node depends on the two before it.
            workers.ranges(
                    input.rows(),
                    (worker, from, to) -> found[worker] = Arrays.stream(detection.starts(Math.max(0, from - 2), to))
                            .filter(row -> row >= from && (row < to || worker == found.length - 1))
                            .toArray());
            return Arrays.stream(found).flatMapToInt(Arrays::stream).toArray();
        }
    }

    /** Returns the first of some rows, the others that start a node, and their end. */
    private int[] starts(int from, int to) {
        IntArrayList starts = new IntArrayList();
        double before = 0;
        double here = 0;
        for (int row = from; row < to; row++) {
            double after = row + 1 < a.rows() ? likeness(row + 1) : 0;
            boolean lowest = here <= Math.min(before, after) || (strict && Math.max(before, after) == 1);
            if (here < UNLIKE || (lowest && here < DIP * Math.max(before, after))) {
                starts.addInt(row);
            }
            before = here;
            here = after;
        }
        starts.addInt(Math.max(from, to));
        return starts.toIntArray();
    }

    /** Cuts the stretches that are longer than a node can be. */
    private static int[] split(int[] starts, int size) {
        IntArrayList cut = new IntArrayList();
        for (int node = 0; node + 1 < starts.length; node++) {
            for (int row = starts[node]; row < starts[node + 1]; row += size) {
                cut.addInt(row);
            }
        }
        cut.addInt(starts[starts.length - 1]);
        return cut.toIntArray();
    }

    /** Returns the share of their columns that a row and the one before have in common. */
    private double likeness(int row) {
        int middle = a.rowStart(row);
        int end = a.rowStart(row + 1);
        int common = 0;
        for (int one = a.rowStart(row - 1), other = middle; one < middle && other < end; ) {
            int difference = a.column(one) - a.column(other);
            common += difference == 0 ? 1 : 0;
            one += difference <= 0 ? 1 : 0;
            other += difference >= 0 ? 1 : 0;
        }
        return 2.0 * common / Math.max(1, end - a.rowStart(row - 1));
    }
}
