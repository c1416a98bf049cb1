package org.pipekrylov.internal.fabric.mpi;

/** Room for some non-blocking operations that are awaited together. Nothing here allocates. */
final class Requests implements AutoCloseable {
    private final Handles handles;
    private final int count;

    /** A flag, and then the requests. */
    private final Buffer buffer;

    Requests(Handles handles, int count) {
        this.handles = handles;
        this.count = count;
        buffer = new Buffer(Long.BYTES * (count + 1L));
    }

    long address(int request) {
        return buffer.address(Long.BYTES + (long) request * handles.requestBytes());
    }

    /** {@return whether all are done} MPI moves them on meanwhile. */
    boolean test() {
        Calls.check(Calls.testall(count, address(0), buffer.address(0), handles.noStatus()));
        return buffer.getInt() != 0;
    }

    /** Waits. MPI may spin, which on a core that is shared would keep the awaited rank from running. */
    @SuppressWarnings("ThreadPriorityCheck") // Only speed depends on the scheduler.
    void await(boolean ownCore) {
        if (ownCore) {
            Calls.check(Calls.waitall(count, address(0), handles.noStatus()));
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
