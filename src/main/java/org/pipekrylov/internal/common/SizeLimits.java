package org.pipekrylov.internal.common;

import java.util.Optional;

/** Decides whether a matrix can be held, before anything is allocated for it. */
public final class SizeLimits {
    /** The most rows, columns or entries: a little below the longest array that a JVM makes. */
    public static final int MAX_COUNT = Integer.MAX_VALUE - 15;

    private static final long MEBIBYTE = 1 << 20;
    private static final long GIBIBYTE = 1 << 30;

    private SizeLimits() {}

    /** Whether compressed rows of this size are within the limit and the heap. */
    public static boolean fits(long rows, long entries) {
        return Math.max(rows, entries) <= MAX_COUNT && heapHolds(compressedBytes(rows, entries));
    }

    /** Throws {@link IllegalArgumentException} unless compressed rows of this size fit. */
    public static void require(String what, long rows, long entries) {
        Optional<String> obstacle = obstacle(Math.max(rows, entries), compressedBytes(rows, entries));
        if (obstacle.isPresent()) {
            throw new IllegalArgumentException(what + " " + obstacle.get() + "use a smaller size");
        }
    }

    /** What to say after an {@link OutOfMemoryError}. */
    public static String heapExhausted() {
        return "does not fit in what is left of the Java heap of " + heapBytes() / MEBIBYTE
                + " MiB; raise it with the JVM option -Xmx";
    }

    /** Why something cannot be held, as the middle of a sentence that the caller ends with its own advice. */
    public static Optional<String> obstacle(long largestCount, long bytes) {
        if (largestCount > MAX_COUNT) {
            return Optional.of("would pass the limit of " + MAX_COUNT + " rows, columns or entries; ");
        }
        if (!heapHolds(bytes)) {
            return Optional.of("would need " + bytes / MEBIBYTE + " MiB, too much for the Java heap of "
                    + heapBytes() / MEBIBYTE + " MiB; raise it with the JVM option -Xmx"
                    + (2 * bytes / GIBIBYTE + 1) + "g, or ");
        }
        return Optional.empty();
    }

    public static long compressedBytes(long rows, long entries) {
        return Integer.BYTES * rows + (Integer.BYTES + Double.BYTES) * entries;
    }

    /** A collector cannot hand out the whole heap as a few large arrays. */
    private static boolean heapHolds(long bytes) {
        return bytes <= heapBytes() - heapBytes() / 8;
    }

    private static long heapBytes() {
        return Runtime.getRuntime().maxMemory();
    }
}
