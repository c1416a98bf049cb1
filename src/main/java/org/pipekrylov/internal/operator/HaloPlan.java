package org.pipekrylov.internal.operator;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.pipekrylov.internal.fabric.Halo;
import org.pipekrylov.internal.fabric.Link;
import org.pipekrylov.internal.fabric.Rank;
import org.pipekrylov.internal.partition.Ghosts;
import org.pipekrylov.internal.partition.Partition;

/** A link for each pair of ranks that has something to send in a product. */
public final class HaloPlan {
    /** A rank can be one product ahead of its neighbour. */
    private static final int MESSAGES = 2;

    /** A stretch of the receiver's ghosts that one rank owns. */
    private record Route(Link link, int firstGhost, int count) {}

    private final Distribution distribution;
    private final Partition partition;
    private final Ghosts ghosts;
    private final List<List<Route>> outgoing = new ArrayList<>();
    private final List<List<Route>> incoming = new ArrayList<>();

    public HaloPlan(Distribution distribution) {
        this.distribution = distribution;
        this.partition = distribution.partition();
        this.ghosts = distribution.ghosts();
        for (int rank = 0; rank < partition.ranks(); rank++) {
            outgoing.add(new ArrayList<>());
            incoming.add(new ArrayList<>());
        }
        ghosts.forEachRoute((owner, rank, firstGhost, count) -> {
            Route route = new Route(new Link(owner, rank, count, MESSAGES), firstGhost, count);
            outgoing.get(owner).add(route);
            incoming.get(rank).add(route);
        });
    }

    /** {@return the heap that the links would take} A scattered matrix has one for every pair of ranks. */
    public static long bytes(Ghosts ghosts) {
        long[] bytes = {0};
        ghosts.forEachRoute((owner, rank, firstGhost, count) -> bytes[0] += Link.bytes(count, MESSAGES));
        return bytes[0];
    }

    /** Builds a rank's block for vectors with the given layout. Call it once, on that rank's thread. */
    public RowBlock block(Rank rank, Layout layout, Kernels kernels) {
        return new RowBlock(rank, new LocalRows(distribution, rank.id(), layout), connect(rank, layout), kernels);
    }

    private Halo connect(Rank rank, Layout layout) {
        int shift = Layout.FIRST - partition.first(rank.id());
        List<Halo.Send> sends = new ArrayList<>();
        for (Route route : outgoing.get(rank.id())) {
            int[] wanted = ghosts.of(route.link.to());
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
