package org.pipekrylov.internal.fabric.model;

/**
 * The memory bandwidth of a node, which its ranks share evenly on the virtual clock.
 *
 * @param ranks how many consecutive ones a node has
 */
public record SharedMemory(double bytesPerSecond, int ranks) {
    public static final SharedMemory UNLIMITED = new SharedMemory(Double.POSITIVE_INFINITY, 1);

    public boolean limits() {
        return Double.isFinite(bytesPerSecond);
    }

    /** {@return what work costs one of some ranks, of which the last node may have fewer} */
    public WorkCost slowed(WorkCost alone, int rank, int size) {
        int sharing = Math.min(ranks, size - rank / ranks * ranks);
        return alone.atLeast(1e9 * sharing / bytesPerSecond);
    }
}
