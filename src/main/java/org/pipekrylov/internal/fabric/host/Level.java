package org.pipekrylov.internal.fabric.host;

import java.util.List;
import org.pipekrylov.internal.fabric.host.Topology.Core;

/**
 * The groups in which a node's hardware threads nest, from the inside out. A cache that spans several NUMA domains
 * counts as one for each.
 */
public enum Level {
    CORE("core"),
    CACHE("shared cache"),
    DOMAIN("NUMA domain"),
    SOCKET("socket"),
    NODE("node");

    private final String noun;

    Level(String noun) {
        this.noun = noun;
    }

    /** {@return the smallest group that is known to hold two different cores} */
    public static Level between(Topology topology, Core one, Core other) {
        if (one.socket() != other.socket()) {
            return NODE;
        } else if (one.node() != other.node()) {
            return SOCKET;
        } else if (topology.cacheBytes() == 0) {
            return topology.domains().size() > 1 ? DOMAIN : NODE;
        }
        return one.cache() == other.cache() ? CACHE : DOMAIN;
    }

    /** {@return two hardware threads that meet at this level and no lower, or none if the process has no such pair} */
    public List<Core> pairIn(Topology topology) {
        List<Core> cores = topology.cores();
        for (int index = 0; index < cores.size(); index++) {
            Core core = cores.get(index);
            if (this == CORE && core.cpus().size() > 1) {
                return List.of(core.thread(0), core.thread(1));
            } else if (index > 0 && between(topology, cores.get(index - 1), core) == this) {
                return List.of(cores.get(index - 1).thread(0), core.thread(0));
            }
        }
        return List.of();
    }

    /** {@return how many cores fill the first group of this level} */
    public int coresIn(Topology topology) {
        List<Core> cores = topology.cores();
        int count = Math.min(1, cores.size());
        while (count < cores.size()
                && between(topology, cores.get(0), cores.get(count)).compareTo(this) <= 0) {
            count++;
        }
        return count;
    }

    /** {@return how many groups of this level the cores lie in} */
    public int groupsIn(Topology topology) {
        List<Core> cores = topology.cores();
        int count = 1;
        for (int index = 1; index < cores.size(); index++) {
            count += between(topology, cores.get(index - 1), cores.get(index)).compareTo(this) > 0 ? 1 : 0;
        }
        return count;
    }

    /** {@return what one group is called in a sentence} */
    public String noun() {
        return noun;
    }
}
