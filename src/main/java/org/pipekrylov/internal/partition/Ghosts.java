package org.pipekrylov.internal.partition;

import java.util.Arrays;
import org.agrona.collections.IntArrayList;
import org.pipekrylov.matrix.SparseMatrix;

/** Which entries each rank needs from which other.  */
public final class Ghosts {
    /** Hears of a stretch of a rank's ghosts that one other rank owns. */
    public interface RouteVisitor {
        void route(int owner, int rank, int firstGhost, int count);
    }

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
        forEachRoute((owner, rank, firstGhost, count) -> counts[rank]++);
        return counts;
    }

    /** {@return in ascending order, the places of the columns that a rank's rows use and other ranks own} */
    public int[] of(int rank) {
        return columns[rank];
    }

    public void forEachRoute(RouteVisitor visitor) {
        for (int rank = 0; rank < columns.length; rank++) {
            int[] own = columns[rank];
            for (int first = 0, end = 0; first < own.length; first = end) {
                int owner = partition.owner(own[first]);
                while (end < own.length && own[end] < partition.end(owner)) {
                    end++;
                }
                visitor.route(owner, rank, first, end - first);
            }
        }
    }
}
