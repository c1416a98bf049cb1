package org.pipekrylov.internal.fabric.host;

import java.nio.file.Path;
import java.util.concurrent.atomic.AtomicInteger;

/** This machine's cores, and how many of them this JVM's ranks are using. Claims come between runs, never in one. */
public final class Cores {
    private static final Topology TOPOLOGY =
            Topology.read(Path.of("/"), Runtime.getRuntime().availableProcessors());
    private static final int THREADS = TOPOLOGY.threads();
    private static final AtomicInteger CLAIMED = new AtomicInteger();

    /** Apart, so that native code is loaded only for whoever asks. */
    private static final class Counted {
        static final int CORES = CoreCount.ofThisMachine().coresOf(THREADS);
    }

    private Cores() {}

    public static Topology topology() {
        return TOPOLOGY;
    }

    /** {@return how many ranks can run at once, if they may share physical cores} */
    public static int available() {
        return THREADS;
    }

    /** {@return how many ranks can have a physical core each} */
    public static int physical() {
        return TOPOLOGY.cores().isEmpty() ? Counted.CORES : TOPOLOGY.physicalCores();
    }

    /** {@return whether so many more ranks can run at once} If so, they count until {@link #release}. */
    public static synchronized boolean claim(int count) {
        boolean room = CLAIMED.get() + count <= THREADS;
        CLAIMED.addAndGet(room ? count : 0);
        return room;
    }

    /** {@return whether a hardware thread has no rank spinning on it} */
    public static boolean spare() {
        return CLAIMED.get() < THREADS;
    }

    public static void release(int count) {
        CLAIMED.addAndGet(-count);
    }
}
