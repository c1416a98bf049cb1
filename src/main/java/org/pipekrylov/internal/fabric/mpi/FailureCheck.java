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

    private final MpiComm comm;
    private final NativeBuffer states = new NativeBuffer(2L * STATES * Double.BYTES);
    private final Requests request;

    FailureCheck(MpiComm comm) {
        this.comm = comm;
        request = comm.requests(1);
    }

    /** {@return whether all answered in time} A long wait is slept through, so that it takes no core from anyone. */
    @SuppressWarnings("ThreadPriorityCheck") // Only speed depends on the scheduler.
    boolean report(State state, long patienceNanos) {
        for (State each : State.values()) {
            states.putDouble(each.ordinal(), each == state ? comm.size() - comm.id() : 0);
        }
        comm.beginMax(states.address(0), states.address((long) STATES * Double.BYTES), STATES, request.address(0));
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
        return fromLast == 0 ? OptionalInt.empty() : OptionalInt.of(comm.size() - fromLast);
    }
}
