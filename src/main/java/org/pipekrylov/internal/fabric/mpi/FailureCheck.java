package org.pipekrylov.internal.fabric.mpi;

import java.util.OptionalInt;
import java.util.concurrent.locks.LockSupport;

/**
 * The one call with which everything outside an iteration begins, and which a process that has failed makes too.
 * Wherever the others have got to, they therefore meet it there, and nobody waits for a message that will not come.
 */
final class FailureCheck {
    private static final long AWAKE_NANOS = 2_000_000;
    private static final long LONGEST_SLEEP_NANOS = 1_000_000;

    /** What a process answers. */
    enum State {
        WORKING,
        FAILED,
        LEAVING
    }

    private static final int STATES = State.values().length;

    private final MpiConstants handles;
    private final long comm;
    private final int id;
    private final int size;
    private final NativeBuffer states = new NativeBuffer(2L * STATES * Double.BYTES);
    private final Requests request;

    FailureCheck(MpiConstants handles, long comm, int id, int size) {
        this.handles = handles;
        this.comm = comm;
        this.id = id;
        this.size = size;
        request = new Requests(handles, 1);
    }

    /** {@return whether all answered in time} A long wait is slept through, so that it takes no core from anyone. */
    @SuppressWarnings("ThreadPriorityCheck") // Only speed depends on the scheduler.
    boolean report(State state, long patienceNanos) {
        for (State each : State.values()) {
            states.putDouble(each.ordinal(), each == state ? size - id : 0);
        }
        MpiBindings.check(MpiBindings.iallreduce(
                states.address(0),
                states.address((long) STATES * Double.BYTES),
                STATES,
                handles.doubles(),
                handles.max(),
                comm,
                request.address(0)));
        for (long start = System.nanoTime(); !request.test(); ) {
            long waited = System.nanoTime() - start;
            if (waited > patienceNanos) {
                return false;
            } else if (waited < AWAKE_NANOS) {
                Thread.yield();
            } else {
                LockSupport.parkNanos(Math.min(waited / 32, LONGEST_SLEEP_NANOS));
            }
        }
        return true;
    }

    /** {@return the first process that was in a state at the last call} */
    OptionalInt first(State state) {
        int fromLast = (int) states.getDouble(STATES + state.ordinal());
        return fromLast == 0 ? OptionalInt.empty() : OptionalInt.of(size - fromLast);
    }
}
