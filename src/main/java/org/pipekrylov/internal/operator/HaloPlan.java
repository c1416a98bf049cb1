package org.pipekrylov.internal.operator;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.pipekrylov.internal.fabric.Halo;
import org.pipekrylov.internal.fabric.Rank;
import org.pipekrylov.internal.kernel.Kernels;

/** Which entries each rank sends to which other in a product. */
public final class HaloPlan {
    /** A stretch of a rank's ghosts that one other rank owns. */
    private record Route(int owner, int rank, int firstGhost, int count) {}

    private final Distribution distribution;
    private final List<List<Route>> outgoing = new ArrayList<>();
    private final List<List<Route>> incoming = new ArrayList<>();

    public HaloPlan(Distribution distribution) {
        this.distribution = distribution;
        for (int rank = 0; rank < distribution.partition().ranks(); rank++) {
            outgoing.add(new ArrayList<>());
            incoming.add(new ArrayList<>());
        }
        distribution.ghosts().forEachRoute((owner, rank, firstGhost, count) -> {
            Route route = new Route(owner, rank, firstGhost, count);
            outgoing.get(owner).add(route);
            incoming.get(rank).add(route);
        });
    }

    /** Builds a rank's block for vectors with the given layout. Call it once, on that rank's thread. */
    public RowBlock block(Rank rank, Layout layout, Kernels kernels) {
        int shift = Layout.FIRST - distribution.partition().first(rank.id());
        List<Halo.Send> sends = new ArrayList<>();
        for (Route route : outgoing.get(rank.id())) {
            int[] wanted = distribution.ghosts().of(route.rank);
            int[] positions = new int[route.count];
            Arrays.setAll(positions, i -> wanted[route.firstGhost + i] + shift);
            sends.add(new Halo.Send(route.rank, positions));
        }
        List<Halo.Receive> receives = incoming.get(rank.id()).stream()
                .map(route -> new Halo.Receive(route.owner, layout.firstGhost() + route.firstGhost, route.count))
                .toList();
        return new RowBlock(rank, new LocalRows(distribution, rank.id(), layout), rank.halo(sends, receives), kernels);
    }
}
