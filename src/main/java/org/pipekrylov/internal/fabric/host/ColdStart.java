package org.pipekrylov.internal.fabric.host;

import java.util.concurrent.atomic.AtomicLong;

/**
 * The first seconds that a JVM's ranks run, during which the JIT needs about a core. If every core has a pinned rank,
 * it takes that from one of them, and all the others spin until that one is back. So meanwhile such ranks share the
 * cores with it: in a run that begins then they are not pinned, and one that waits long sleeps. Any thread may use it.
 */
public final class ColdStart {
    /** The JIT has by then compiled a solver's kernels, scalar and SIMD. */
    private static final long NANOS = 3_000_000_000L;

    public static final ColdStart OF_THIS_JVM = new ColdStart(Cores.topology(), NANOS);
    public static final ColdStart OVER = new ColdStart(Cores.topology(), 0);

    private final Topology topology;
    private final AtomicLong nanosLeft;

    public ColdStart(Topology topology, long nanos) {
        this.topology = topology;
        nanosLeft = new AtomicLong(nanos);
    }

    /**
     * {@return whether so many ranks are to share the cores with the JIT} Not on several NUMA nodes or sockets, where a
     * rank must stay near the memory that it first touches.
     */
    public boolean sharesCoresWithJit(int ranks) {
        return nanosLeft.get() > 0
                && ranks > 1
                && ranks == topology.threads()
                && topology.domains().size() <= 1;
    }

    /** Ends it early. Whoever times runs from outside must, since those look unmeasured. */
    public void end() {
        nanosLeft.set(0);
    }

    /** Hears that ranks have run for so long. */
    public void ran(long nanos) {
        nanosLeft.addAndGet(-nanos);
    }
}
