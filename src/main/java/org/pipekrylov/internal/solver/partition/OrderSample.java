package org.pipekrylov.internal.solver.partition;

import java.util.Arrays;
import org.agrona.collections.IntArrayList;
import org.agrona.collections.IntHashSet;
import org.pipekrylov.internal.fabric.Message;
import org.pipekrylov.internal.solver.matrix.InputMatrix;
import org.pipekrylov.internal.solver.matrix.Nodes;
import org.pipekrylov.internal.solver.matrix.RowRandom;

/**
 * What a few rows tell of the order of a square matrix. They are the same rows on any transport. A column counts once,
 * since a dense one is far from most rows in any order.
 *
 * @param scattered whether many entries lie far from the diagonal, as they also do if a user has ordered the unknowns
 *     by field or by colour
 * @param random whether, beside that, the columns of a row tell nothing of those of the next, while the graph
 *     is one that a better order would suit
 * @param reach how far from the diagonal the median row has an entry
 */
public record OrderSample(boolean scattered, boolean random, int reach) {
    /** Fewer rows are not worth ordering, and leave no room for a sample. */
    public static final int LEAST_ROWS = 1000;

    /** So many give a share to within a few hundredths. */
    private static final int SAMPLES = 256;

    private static final int MOST_ENTRIES = 100;

    /** A sampled row is compared with one so much later, which lies in another node. */
    private static final int GAP = Nodes.LARGEST_IMPLIED;

    /** An entry is far at this share of the rows from the diagonal. In a random order, four in five are. */
    private static final double FAR = 0.1;

    private static final double MANY_FAR = 0.25;

    /** Rows are alike if their middle columns are within this share of the rows. By chance, under a tenth are. */
    private static final double ALIKE = 0.01;

    private static final double FEW_ALIKE = 0.25;

    /** With two new rows from each, a search so deep reaches twice as many rows as the sample has. */
    private static final int SEARCH_DEPTH = 9;

    /** In a mesh, under half of the entries that a search follows lead to a new row. At random, 3 in 4 or more. */
    private static final double MOSTLY_NEW = 0.7;

    /** Takes a matrix of at least {@link #LEAST_ROWS}. All processes call it together. */
    public static OrderSample of(InputMatrix input) {
        int size = input.size();
        int[] rows = rows(size);
        int[][] columns = columns(input, rows);
        IntHashSet counted = new IntHashSet(16 * SAMPLES);
        int[] reaches = new int[rows.length / 2];
        int far = 0;
        int alike = 0;
        int pairs = 0;
        for (int sample = 0; sample < reaches.length; sample++) {
            int[] one = columns[2 * sample];
            int[] other = columns[2 * sample + 1];
            for (int column : one) {
                if (counted.add(column)) {
                    int distance = Math.abs(column - rows[2 * sample]);
                    far += distance > FAR * size ? 1 : 0;
                    reaches[sample] = Math.max(reaches[sample], distance);
                }
            }
            if (one.length > 0 && other.length > 0) {
                pairs++;
                alike += Math.abs(one[one.length / 2] - other[other.length / 2]) < ALIKE * size + 2 * GAP ? 1 : 0;
            }
        }
        Arrays.sort(reaches);
        // Each row also has its place on the diagonal.
        boolean scattered = far > MANY_FAR * (counted.size() + reaches.length);
        boolean random = scattered && alike < FEW_ALIKE * pairs && !expands(input, rows[rows.length / 2]);
        return new OrderSample(scattered, random, reaches[reaches.length / 2]);
    }

    /**
     * Returns whether a short search from a row keeps finding new ones, as it does where the entries themselves were
     * placed at random. No order gives such a matrix a small halo.
     */
    private static boolean expands(InputMatrix input, int root) {
        IntHashSet reached = new IntHashSet();
        reached.add(root);
        int[] level = {root};
        int followed = 0;
        for (int depth = 0; depth < SEARCH_DEPTH && reached.size() < 2 * SAMPLES; depth++) {
            IntArrayList next = new IntArrayList();
            for (int[] columns : columns(input, level)) {
                // A long row may be a well or a constraint, which leads anywhere in a mesh too.
                for (int index = 0; columns.length < MOST_ENTRIES - 1 && index < columns.length; index++) {
                    followed++;
                    if (reached.add(columns[index])) {
                        next.addInt(columns[index]);
                    }
                }
            }
            level = next.toIntArray();
            Arrays.sort(level);
        }
        return reached.size() >= 2 * SAMPLES && reached.size() > MOSTLY_NEW * followed;
    }

    /** Returns pairs of rows, in ascending order. Even steps could all meet the same face of a grid. */
    private static int[] rows(int size) {
        int samples = Math.min(SAMPLES, size / (GAP + 2));
        int step = size / samples;
        int[] rows = new int[2 * samples];
        for (int sample = 0; sample < samples; sample++) {
            rows[2 * sample] = sample * step + (int) (RowRandom.of(0, sample) * (step - GAP));
            rows[2 * sample + 1] = rows[2 * sample] + GAP;
        }
        return rows;
    }

    /** Returns the first columns of some ascending rows, but for the diagonal's. */
    private static int[][] columns(InputMatrix input, int[] rows) {
        IntArrayList held = new IntArrayList();
        for (int row : rows) {
            if (input.owns(row)) {
                int count = held.size();
                held.addInt(0);
                int first = input.rowStart(row - input.first());
                int length = Math.min(MOST_ENTRIES, input.rowStart(row - input.first() + 1) - first);
                for (int entry = first; entry < first + length; entry++) {
                    if (input.column(entry) != row) {
                        held.addInt(input.column(entry));
                    }
                }
                held.setInt(count, held.size() - count - 1);
            }
        }
        int[][] columns = new int[rows.length][];
        int next = 0;
        for (Message message : input.processes().gather(Message.ofInts(held.toIntArray()))) {
            int[] lists = message.ints();
            for (int count = 0; count < lists.length; count += 1 + lists[count]) {
                columns[next++] = Arrays.copyOfRange(lists, count + 1, count + 1 + lists[count]);
            }
        }
        return columns;
    }
}
