package org.pipekrylov.internal.solver.partition;

import java.util.Arrays;
import org.agrona.collections.IntArrayList;
import org.pipekrylov.matrix.SparseMatrix;

/** Which entries each rank would need from the others, by which a partition of a whole matrix is judged.  */
public final class Ghosts {

    private final Partition partition;
    private final int[][] columns;

    /** Takes the matrix in its own order. */
    public Ghosts(SparseMatrix matrix, Partition partition) {
        this.partition = partition;
        this.columns = new int[partition.ranks()][];
        int[] placeOf = partition.reorders() ? partition.places() : null;
        int[] seenBy = new int[matrix.columns()];
        IntArrayList found = new IntArrayList();
        for (int rank = 0; rank < columns.length; rank++) {
            int first = partition.first(rank);
            int end = partition.end(rank);
            found.clear();
            for (int place = first; place < end; place++) {
                int row = partition.rowAt(place);
                for (int entry = matrix.rowStart(row), last = matrix.rowStart(row + 1); entry < last; entry++) {
                    int column = placeOf == null ? matrix.column(entry) : placeOf[matrix.column(entry)];
                    if ((column < first || column >= end) && seenBy[column] != rank + 1 && matrix.value(entry) != 0) {
                        seenBy[column] = rank + 1;
                        found.addInt(column);
                    }
                }
            }
            columns[rank] = found.toIntArray();
            Arrays.sort(columns[rank]);
        }
    }

    public int count(int rank) {
        return columns[rank].length;
    }

    /** {@return the ghosts of all ranks together} */
    public long total() {
        return Arrays.stream(columns).mapToLong(own -> own.length).sum();
    }

    /** {@return from how many others each rank needs entries} */
    public int[] neighbours() {
        int[] counts = new int[columns.length];
        Arrays.setAll(counts, rank -> (int)
                Arrays.stream(columns[rank]).map(partition::owner).distinct().count());
        return counts;
    }

    /** Sorts some columns, and returns each once. */
    public static int[] distinct(int[] columns) {
        Arrays.sort(columns);
        int kept = 0;
        for (int column : columns) {
            if (kept == 0 || columns[kept - 1] != column) {
                columns[kept++] = column;
            }
        }
        return Arrays.copyOf(columns, kept);
    }
}
