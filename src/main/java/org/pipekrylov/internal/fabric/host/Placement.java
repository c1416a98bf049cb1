package org.pipekrylov.internal.fabric.host;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.pipekrylov.internal.fabric.host.Topology.Core;

/**
 * Where ranks are pinned. The cores are dealt out in order, so that neighbouring ranks share a socket and every
 * socket's memory is used.
 *
 * <p>With cores to spare a rank gets several, none of them another rank's, and the kernel picks an idle one among them.
 * Only the kernel knows what other processes and containers are running, and a fixed choice would be theirs too.
 *
 * @param bindings one for each rank, or none if the ranks are not pinned
 */
public record Placement(List<Binding> bindings) {
    public static final Placement NONE = new Placement(List.of());

    /** The CPUs on which one rank may run, and the sockets and NUMA nodes that those belong to. */
    public record Binding(List<Integer> cpus, List<Integer> sockets, List<Integer> nodes) {
        private static Binding on(List<Core> cores) {
            return new Binding(
                    cores.stream().flatMap(core -> core.cpus().stream()).toList(),
                    cores.stream().map(Core::socket).distinct().toList(),
                    cores.stream().map(Core::node).distinct().toList());
        }
    }

    public static Placement of(Topology topology, int ranks) {
        if (topology.cores().isEmpty() || ranks > topology.threads()) {
            return NONE;
        }
        List<List<Core>> shares =
                ranks > topology.cores().size() ? onThreads(topology.cores(), ranks) : onCores(topology, ranks);
        return new Placement(shares.stream().map(Binding::on).toList());
    }

    /**
     * {@return a rank on each core that an arrangement takes} Without one, or with too few cores, all are dealt out.
     */
    public static Placement of(Topology topology, int ranks, @Nullable Arrangement arrangement) {
        return arrangement == null || ranks > topology.physicalCores()
                ? of(topology, ranks)
                : onEach(arrangement.cores(topology, ranks));
    }

    /** {@return a rank on each of some cores, in their order} */
    public static Placement onEach(List<Core> cores) {
        return new Placement(
                cores.stream().map(core -> Binding.on(List.of(core))).toList());
    }

    public boolean pinned() {
        return !bindings.isEmpty();
    }

    private static List<List<Core>> onCores(Topology topology, int ranks) {
        List<List<Core>> domains = topology.domains();
        if (ranks < domains.size()) {
            return split(domains, ranks).stream()
                    .map(some -> some.stream().flatMap(List::stream).toList())
                    .toList();
        }
        List<List<Core>> shares = new ArrayList<>();
        int coresSoFar = 0;
        for (List<Core> domain : domains) {
            coresSoFar += domain.size();
            int ranksSoFar =
                    Math.round((float) ranks * coresSoFar / topology.cores().size());
            shares.addAll(split(domain, ranksSoFar - shares.size()));
        }
        return shares;
    }

    /** Every core takes one rank before any takes a second, and the further ones are spread evenly. */
    private static List<List<Core>> onThreads(List<Core> cores, int ranks) {
        int[] taken = new int[cores.size()];
        for (int round = 0, left = ranks; left > 0; round++) {
            int bound = round;
            List<Integer> roomy = IntStream.range(0, cores.size())
                    .filter(core -> cores.get(core).cpus().size() > bound)
                    .boxed()
                    .toList();
            int count = Math.min(left, roomy.size());
            split(roomy, count).forEach(some -> taken[some.get(0)]++);
            left -= count;
        }
        List<List<Core>> shares = new ArrayList<>();
        for (int index = 0; index < taken.length; index++) {
            Core core = cores.get(index);
            for (List<Integer> cpus : split(core.cpus(), taken[index])) {
                shares.add(List.of(new Core(core.socket(), core.node(), core.cache(), cpus)));
            }
        }
        return shares;
    }

    private static <T> List<List<T>> split(List<T> items, int parts) {
        return IntStream.range(0, parts)
                .mapToObj(part -> items.subList(part * items.size() / parts, (part + 1) * items.size() / parts))
                .toList();
    }
}
