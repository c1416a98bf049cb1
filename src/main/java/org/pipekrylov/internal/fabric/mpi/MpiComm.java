package org.pipekrylov.internal.fabric.mpi;

import static org.pipekrylov.internal.fabric.mpi.MpiBindings.check;

/**
 * One of MPI's communicators, as one process sees it. Its calls take addresses, throw on an error and allocate nothing.
 */
record MpiComm(MpiConstants constants, long handle, int id, int size) {
    void sum(long in, long out, int count) {
        check(MpiBindings.allreduce(in, out, count, constants.doubles(), constants.sum(), handle));
    }

    void beginSum(long in, long out, int count, long request) {
        check(MpiBindings.iallreduce(in, out, count, constants.doubles(), constants.sum(), handle, request));
    }

    void beginMax(long in, long out, int count, long request) {
        check(MpiBindings.iallreduce(in, out, count, constants.doubles(), constants.max(), handle, request));
    }

    void beginGather(long in, long out, int count, long type, long request) {
        check(MpiBindings.iallgather(in, count, type, out, count, type, handle, request));
    }

    void beginSend(long in, int count, long type, int to, int tag, long request) {
        check(MpiBindings.isend(in, count, type, to, tag, handle, request));
    }

    void beginReceive(long out, int count, long type, int from, int tag, long request) {
        check(MpiBindings.irecv(out, count, type, from, tag, handle, request));
    }

    Requests requests(int count) {
        return new Requests(constants, count);
    }
}
