package org.pipekrylov.internal.fabric.host;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * The JVM's count of what the calling thread has allocated, by which compiled code is told from code that is not yet
 * compiled. HotSpot counts every byte at once. Another JVM may count late, or not at all.
 */
public final class AllocatedBytes {
    private static final long UNKNOWN = -1;

    /** A count that moves only when a thread takes a new buffer may do so at one probe, but not at several in a row. */
    private static final int PROBES = 4;

    private static final @Nullable ThreadMXBean THREADS =
            ManagementFactory.getThreadMXBean() instanceof ThreadMXBean threads
                            && threads.isThreadAllocatedMemorySupported()
                    ? threads
                    : null;

    /** Keeps the JIT from leaving out a probe's allocation. */
    @SuppressWarnings("UnusedVariable")
    private static volatile @Nullable Object probe;

    private AllocatedBytes() {}

    /** {@return the count, which stays the same where there is none} */
    public static long now() {
        return THREADS == null ? UNKNOWN : THREADS.getCurrentThreadAllocatedBytes();
    }

    /** {@return whether a count that stays the same proves that nothing was allocated} */
    public static boolean exact() {
        return exact(AllocatedBytes::now);
    }

    static boolean exact(LongSupplier count) {
        for (int left = PROBES; left > 0; left--) {
            long before = count.getAsLong();
            probe = new Object();
            if (count.getAsLong() == before) {
                return false;
            }
        }
        return true;
    }
}
