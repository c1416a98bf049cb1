package org.pipekrylov.internal.fabric.mpi;

/** Room for some non-blocking operations that are awaited together. Nothing here allocates. */
final class Requests implements AutoCloseable {
    private final MpiConstants handles;
    private final int count;

    /** A flag, and then the requests. */
    private final NativeBuffer buffer;

    Requests(MpiConstants handles, int count) {
        this.handles = handles;
        this.count = count;
        buffer = new NativeBuffer(Long.BYTES * (count + 1L));
    }

    long address(int request) {
        return buffer.address(Long.BYTES + (long) request * handles.requestBytes());
    }

    /** {@return whether all are done} MPI moves them on meanwhile. */
    boolean test() {
        MpiBindings.check(MpiBindings.testall(count, address(0), buffer.address(0), handles.noStatus()));
        return buffer.getInt() != 0;
    }

    /** Waits. MPI may spin, which on a core that is shared would keep the awaited rank from running. */
    @SuppressWarnings("ThreadPriorityCheck") // Only speed depends on the scheduler.
    void await(boolean ownCore) {
        if (ownCore) {
            MpiBindings.check(MpiBindings.waitall(count, address(0), handles.noStatus()));
            return;
        }
        while (!test()) {
            Thread.yield();
        }
    }

    @Override
    public void close() {
        buffer.close();
    }
}
