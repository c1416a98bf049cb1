package org.pipekrylov.internal.operator;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.agrona.collections.IntArrayList;
import org.pipekrylov.internal.fabric.Halo;
import org.pipekrylov.internal.fabric.Link;
import org.pipekrylov.internal.fabric.Rank;
import org.pipekrylov.matrix.SparseMatrix;

/** Which entries each rank needs from which other, with a link for each pair that has something to send. */
public final class HaloPlan {
    /** A stretch of the receiver's ghosts that one rank owns. */
    private record Route(Link link, int firstGhost, int count) {}

    private final Partition partition;
    private final int[][] ghosts;
    private final List<List<Route>> outgoing = new ArrayList<>();
    private final List<List<Route>> incoming = new ArrayList<>();

    public HaloPlan(SparseMatrix matrix, Partition partition) {
        this.partition = partition;
        this.ghosts = ghostColumns(matrix, partition);
        for (int rank = 0; rank < ghosts.length; rank++) {
            outgoing.add(new ArrayList<>());
            incoming.add(new ArrayList<>());
        }
        for (int rank = 0; rank < ghosts.length; rank++) {
            int[] columns = ghosts[rank];
            for (int first = 0, end = 0; first < columns.length; first = end) {
                int owner = partition.owner(columns[first]);
                while (end < columns.length && columns[end] < partition.end(owner)) {
                    end++;
                }
                Route route = new Route(new Link(owner, rank, end - first, 2), first, end - first);
                outgoing.get(owner).add(route);
                incoming.get(rank).add(route);
            }
        }
    }

    /** {@return for each rank, in ascending order, the columns of its rows that other ranks own} */
    public static int[][] ghostColumns(SparseMatrix matrix, Partition partition) {
        int[][] ghosts = new int[partition.ranks()][];
        int[] seenBy = new int[matrix.columns()];
        IntArrayList found = new IntArrayList();
        for (int rank = 0; rank < ghosts.length; rank++) {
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
            ghosts[rank] = found.toIntArray();
            Arrays.sort(ghosts[rank]);
        }
        return ghosts;
    }

    int[] ghosts(int rank) {
        return ghosts[rank];
    }

    /** Makes a rank's ends of its links. Call it on that rank's thread. */
    Halo connect(Rank rank, Layout layout) {
        int shift = Layout.FIRST - partition.first(rank.id());
        List<Halo.Send> sends = new ArrayList<>();
        for (Route route : outgoing.get(rank.id())) {
            int[] wanted = ghosts[route.link.to()];
            int[] positions = new int[route.count];
            Arrays.setAll(positions, i -> wanted[route.firstGhost + i] + shift);
            sends.add(new Halo.Send(route.link, positions));
        }
        List<Halo.Receive> receives = incoming.get(rank.id()).stream()
                .map(route -> new Halo.Receive(route.link, layout.firstGhost() + route.firstGhost, route.count))
                .toList();
        return new Halo(rank, sends, receives);
    }
}
