package org.pipekrylov.internal.fabric.mpi;

/** Room for some non-blocking operations that are awaited together. Nothing here allocates. */
final class Requests implements AutoCloseable {
    private final MpiConstants constants;
    private final int count;

    /** A flag, and then the requests. */
    private final NativeBuffer buffer;

    Requests(MpiConstants constants, int count) {
        this.constants = constants;
        this.count = count;
        buffer = new NativeBuffer(Long.BYTES * (count + 1L));
    }

    long address(int request) {
        return buffer.address(Long.BYTES + (long) request * constants.requestBytes());
    }

    /** {@return whether all are done} MPI moves them on meanwhile. */
    boolean test() {
        return test(count);
    }

    private boolean test(int first) {
        MpiBindings.check(MpiBindings.testall(first, address(0), buffer.address(0), constants.noStatus()));
        return buffer.getInt() != 0;
    }

    /** Waits. MPI may spin, which on a core that is shared would keep the awaited rank from running. */
    void await(boolean ownCore) {
        await(count, ownCore);
    }

    /** Likewise for only the first so many. */
    @SuppressWarnings("ThreadPriorityCheck") // Only speed depends on the scheduler.
    void await(int first, boolean ownCore) {
        if (ownCore) {
            MpiBindings.check(MpiBindings.waitall(first, address(0), constants.noStatus()));
            return;
        }
        while (!test(first)) {
            Thread.yield();
        }
    }

    @Override
    public void close() {
        buffer.close();
    }
}
