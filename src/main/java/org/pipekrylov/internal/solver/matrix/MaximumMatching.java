package org.pipekrylov.internal.solver.matrix;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.agrona.collections.IntArrayList;

/**
 * Gives as many rows of a square pattern as it can a column of their own. Each phase searches breadth-first from all
 * the unmatched rows at once, for augmenting paths that share no row.
 */
public final class MaximumMatching {
    /** Stands for the partner of a row or column that has none. */
    public static final int FREE = -1;

    /**
     * Most patterns take a few phases, but a shuffled triangular one can take thousands. A hint is not worth more steps
     * than these, and than a fraction of a second's.
     */
    private static final long STEPS_PER_ENTRY = 20;

    private static final long LEAST_STEPS = 30_000_000;

    private final CompressedRows pattern;
    private final int[] columnOf;
    private final int[] rowOf;

    /** By column, the row from which the current search came to it. */
    private final int[] reachedFrom;

    /** By row, the unmatched one whose tree it is in. */
    private final int[] rootOf;

    /** The rows that the current search has reached. */
    private final IntArrayList queue = new IntArrayList();

    private long stepsLeft;

    /** It reads no value. */
    MaximumMatching(CompressedRows pattern) {
        this.pattern = pattern;
        int size = pattern.rows();
        columnOf = new int[size];
        rowOf = new int[size];
        reachedFrom = new int[size];
        rootOf = new int[size];
        Arrays.fill(columnOf, FREE);
        Arrays.fill(rowOf, FREE);
        // Any start would do, and on most matrices the diagonal leaves little to search for.
        for (int row = 0; row < size; row++) {
            for (int entry = pattern.start[row]; entry < pattern.start[row + 1]; entry++) {
                if (pattern.column[entry] == row) {
                    columnOf[row] = row;
                    rowOf[row] = row;
                }
            }
        }
        stepsLeft = LEAST_STEPS + STEPS_PER_ENTRY * pattern.entries();
        boolean grown;
        do {
            grown = augmentFrom(unmatchedRows());
        } while (grown && !gaveUp());
    }

    /**
     * {@return rows that have one column too few between them, in order, or none if only empty rows are unmatched} Such
     * a set exists by Hall's theorem. After it has given up, it may find none.
     */
    int[] crowdedRows() {
        return augmentFrom(unmatchedRows().limit(1))
                ? new int[0]
                : queue.intStream().sorted().toArray();
    }

    boolean gaveUp() {
        return stepsLeft < 0;
    }

    /** {@return the first column that no row has got} */
    int spareColumn() {
        return IntStream.range(0, rowOf.length)
                .filter(column -> rowOf[column] == FREE)
                .findFirst()
                .orElseThrow();
    }

    private IntStream unmatchedRows() {
        return IntStream.range(0, columnOf.length).filter(row -> columnOf[row] == FREE && pattern.length(row) > 0);
    }

    /** Returns whether any of some rows has been matched. */
    private boolean augmentFrom(IntStream roots) {
        Arrays.fill(reachedFrom, FREE);
        stepsLeft -= reachedFrom.length;
        queue.clear();
        roots.forEach(root -> reach(root, root));
        boolean grown = false;
        for (int next = 0; next < queue.size(); next++) {
            grown |= search(queue.getInt(next));
        }
        return grown;
    }

    /** A tree stops growing once its root is matched. */
    private boolean search(int row) {
        int root = rootOf[row];
        for (int entry = pattern.start[row]; entry < pattern.start[row + 1] && columnOf[root] == FREE; entry++) {
            int column = pattern.column[entry];
            stepsLeft--;
            if (reachedFrom[column] == FREE) {
                reachedFrom[column] = row;
                if (rowOf[column] == FREE) {
                    flipPath(column, reachedFrom, columnOf, rowOf);
                    return true;
                }
                reach(rowOf[column], root);
            }
        }
        return false;
    }

    private void reach(int row, int root) {
        rootOf[row] = root;
        queue.addInt(row);
    }

    /** Gives each column of an augmenting path to the row that it was reached from, starting at the path's end. */
    public static void flipPath(int end, int[] reachedFrom, int[] columnOf, int[] rowOf) {
        for (int column = end; column != FREE; ) {
            int row = reachedFrom[column];
            int released = columnOf[row];
            columnOf[row] = column;
            rowOf[column] = row;
            column = released;
        }
    }
}
