package org.pipekrylov.internal.fabric.host;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.ToIntFunction;
import org.pipekrylov.internal.fabric.host.Topology.Core;

/** Which cores some ranks take, one each, where there are more cores than ranks. */
public enum Arrangement {
    /** They fill a cache before the next, then a NUMA domain, then a socket. Messages stay near. */
    PACKED,
    /** They take turns among the sockets, the domains of each, and their caches. Each gets the most bandwidth. */
    SPREAD;

    private static final List<ToIntFunction<Core>> OUTSIDE_IN = List.of(Core::socket, Core::node, Core::cache);

    /** {@return a core for each rank, with neighbouring ranks close together, or none if there are not so many} */
    public List<Core> cores(Topology topology, int ranks) {
        List<Core> all = topology.cores();
        if (ranks > all.size()) {
            return List.of();
        }
        Set<Core> taken = new HashSet<>((this == PACKED ? all : inTurns(all, 0)).subList(0, ranks));
        return all.stream().filter(taken::contains).toList();
    }

    /** {@return whether so many ranks take the same cores either way} */
    public static boolean agree(Topology topology, int ranks) {
        return PACKED.cores(topology, ranks).equals(SPREAD.cores(topology, ranks));
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }

    private static List<Core> inTurns(List<Core> cores, int depth) {
        if (depth == OUTSIDE_IN.size()) {
            return cores;
        }
        Map<Integer, List<Core>> groups = new LinkedHashMap<>();
        for (Core core : cores) {
            groups.computeIfAbsent(OUTSIDE_IN.get(depth).applyAsInt(core), key -> new ArrayList<>())
                    .add(core);
        }
        groups.replaceAll((key, group) -> inTurns(group, depth + 1));
        List<Core> order = new ArrayList<>();
        for (int turn = 0; order.size() < cores.size(); turn++) {
            for (List<Core> group : groups.values()) {
                if (turn < group.size()) {
                    order.add(group.get(turn));
                }
            }
        }
        return order;
    }
}
