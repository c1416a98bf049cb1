package org.pipekrylov.internal.fabric.mpi;

/**
 * Relates this process's clock to that of process 0, so that times of different ranks can be compared. Each process
 * asks one that already knows, down a binary tree; the answer was read between the question and its arrival.
 */
final class ClockSync {
    private static final int QUESTIONS = 8;

    /** No halo uses this tag. */
    private static final int TAG = 0;

    private final MpiComm comm;

    ClockSync(MpiComm comm) {
        this.comm = comm;
    }

    /** {@return what to add to {@link System#nanoTime} here} On process 0's node that is exactly 0. */
    long offsetNanos() {
        long offset = 0;
        int id = comm.id();
        try (NativeBuffer message = new NativeBuffer(Long.BYTES)) {
            for (int knowing = 1; knowing < comm.size(); knowing *= 2) {
                if (id < knowing && id + knowing < comm.size()) {
                    answer(id + knowing, offset, message);
                } else if (id >= knowing && id < 2 * knowing) {
                    offset = ask(id - knowing, message);
                }
            }
        }
        return offset;
    }

    private void answer(int asker, long offset, NativeBuffer message) {
        for (int question = 0; question < QUESTIONS; question++) {
            receive(asker, message);
            message.putLong(System.nanoTime() + offset);
            send(asker, message);
        }
    }

    private long ask(int source, NativeBuffer message) {
        long least = Long.MIN_VALUE;
        long most = Long.MAX_VALUE;
        for (int question = 0; question < QUESTIONS; question++) {
            long asked = System.nanoTime();
            send(source, message);
            receive(source, message);
            least = Math.max(least, message.getLong() - System.nanoTime());
            most = Math.min(most, message.getLong() - asked);
        }
        return least <= 0 && most >= 0 ? 0 : least + (most - least) / 2;
    }

    private void send(int to, NativeBuffer message) {
        MpiBindings.check(
                MpiBindings.send(message.address(0), 2, comm.constants().ints(), to, TAG, comm.handle()));
    }

    private void receive(int from, NativeBuffer message) {
        MpiBindings.check(MpiBindings.recv(
                message.address(0),
                2,
                comm.constants().ints(),
                from,
                TAG,
                comm.handle(),
                comm.constants().noStatus()));
    }
}
