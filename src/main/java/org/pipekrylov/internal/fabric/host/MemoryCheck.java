package org.pipekrylov.internal.fabric.host;

import com.sun.management.OperatingSystemMXBean;
import java.lang.management.ManagementFactory;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.Collectors;

/** Refuses work that cannot fit, before the JVM spends minutes on finding that out. */
public final class MemoryCheck {
    /** What a rank's thread takes outside the heap: the part of its stack that it touches, and the kernel's. */
    private static final long THREAD_BYTES = 80 << 10;

    /** Fewer threads fit into what the JVM leaves beside its heap. */
    private static final int MANY_THREADS = 256;

    private MemoryCheck() {}

    /**
     * Throws {@link IllegalArgumentException} if the least that some work needs is too much.
     *
     * @param parts the bytes of heap for each thing that the work keeps
     */
    public static void require(String work, Map<String, Long> parts, int threads) {
        long bytes = 0;
        for (long part : parts.values()) {
            bytes += part;
        }
        long heap = Runtime.getRuntime().maxMemory();
        if (bytes > heap) {
            throw refusal(
                    work,
                    parts,
                    bytes,
                    "the Java heap has " + mebibytes(heap) + "; raise it with the JVM option -Xmx"
                            + (bytes * 3 / 2 / (1 << 30) + 1) + "g, or");
        }
        if (threads >= MANY_THREADS
                && ManagementFactory.getOperatingSystemMXBean() instanceof OperatingSystemMXBean system) {
            long all = bytes + threads * THREAD_BYTES;
            if (all > system.getTotalMemorySize()) {
                Map<String, Long> withThreads = new LinkedHashMap<>(parts);
                withThreads.put("threads", threads * THREAD_BYTES);
                throw refusal(
                        work,
                        withThreads,
                        all,
                        "this machine or container has " + mebibytes(system.getTotalMemorySize()) + ";");
            }
        }
    }

    private static IllegalArgumentException refusal(String work, Map<String, Long> parts, long bytes, String limit) {
        String large = parts.entrySet().stream()
                .filter(part -> part.getValue() >= bytes / 20)
                .map(part -> mebibytes(part.getValue()) + " for " + part.getKey())
                .collect(Collectors.joining(", "));
        return new IllegalArgumentException("out of memory: " + work + " needs at least " + mebibytes(bytes) + " ("
                + large + "), but " + limit + " choose fewer ranks or a smaller problem");
    }

    private static String mebibytes(long bytes) {
        return (bytes >> 20) + " MiB";
    }
}
