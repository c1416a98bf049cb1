package org.pipekrylov.internal.operator;

import java.util.Arrays;
import org.agrona.collections.IntArrayList;
import org.pipekrylov.internal.fabric.Link;
import org.pipekrylov.matrix.SparseMatrix;

/** Which entries each rank needs from which other. It makes no link, so it can tell what the links would take. */
public final class Ghosts {
    /** Hears of a stretch of a rank's ghosts that one other rank owns. */
    interface RouteVisitor {
        void route(int owner, int rank, int firstGhost, int count);
    }

    private final Partition partition;
    private final int[][] columns;

    public Ghosts(SparseMatrix matrix, Partition partition) {
        this.partition = partition;
        this.columns = new int[partition.ranks()][];
        int[] seenBy = new int[matrix.columns()];
        IntArrayList found = new IntArrayList();
        for (int rank = 0; rank < columns.length; rank++) {
            int first = partition.first(rank);
            int end = partition.end(rank);
            found.clear();
            for (int entry = matrix.rowStart(first), last = matrix.rowStart(end); entry < last; entry++) {
                int column = matrix.column(entry);
                if ((column < first || column >= end) && seenBy[column] != rank + 1 && matrix.value(entry) != 0) {
                    seenBy[column] = rank + 1;
                    found.addInt(column);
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

    /** {@return the heap that the links of a halo exchange take} */
    public long linkBytes() {
        long[] bytes = {0};
        forEachRoute((owner, rank, firstGhost, count) -> bytes[0] += Link.bytes(count, HaloPlan.MESSAGES));
        return bytes[0];
    }

    /** {@return in ascending order, the columns of a rank's rows that other ranks own} */
    int[] of(int rank) {
        return columns[rank];
    }

    void forEachRoute(RouteVisitor visitor) {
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
