package org.pipekrylov.internal.fabric.mpi;

import java.util.List;
import org.pipekrylov.internal.fabric.Halo;
import org.pipekrylov.internal.fabric.measure.Phase;

/** A {@link Halo} by {@code MPI_Irecv}, {@code MPI_Isend} and {@code MPI_Waitall}. */
final class MpiHalo implements Halo {
    /** Every MPI has tags up to this one. Halos take turns and messages keep their order, so two may share a tag. */
    private static final int LAST_TAG = 32_767;

    private final MpiRank rank;
    private final MpiComm comm;
    private final long type;
    private final int tag;
    private final Send[] sends;
    private final Receive[] receives;
    private final HaloBuffers buffers;

    MpiHalo(MpiRank rank, MpiComm comm, HaloBuffers buffers, int channel, List<Send> sends, List<Receive> receives) {
        this.rank = rank;
        this.comm = comm;
        this.type = comm.constants().doubles();
        this.buffers = buffers;
        this.tag = 1 + channel % LAST_TAG;
        this.sends = sends.toArray(Send[]::new);
        this.receives = receives.toArray(Receive[]::new);
        buffers.reserve(
                sends.stream().mapToLong(send -> send.positions().length).sum()
                        + receives.stream().mapToLong(Receive::count).sum(),
                sends.size() + receives.size());
    }

    @Override
    public void begin(double[] vector) {
        rank.lap(Phase.VECTOR);
        rank.haloBegun(tag);
        if (sends.length + receives.length == 0) {
            return;
        }
        NativeBuffer values = buffers.values();
        Requests requests = buffers.requests();
        int request = 0;
        int next = 0;
        for (Receive receive : receives) {
            comm.beginReceive(
                    values.address((long) Double.BYTES * next),
                    receive.count(),
                    type,
                    receive.from(),
                    tag,
                    requests.address(request++));
            next += receive.count();
        }
        for (Send send : sends) {
            int[] positions = send.positions();
            for (int i = 0; i < positions.length; i++) {
                values.putDouble(next + i, vector[positions[i]]);
            }
            comm.beginSend(
                    values.address((long) Double.BYTES * next),
                    positions.length,
                    type,
                    send.to(),
                    tag,
                    requests.address(request++));
            next += positions.length;
        }
        rank.lap(Phase.HALO);
    }

    @Override
    public void end(double[] vector) {
        if (sends.length + receives.length == 0) {
            rank.haloEnded();
            return;
        }
        rank.lap(Phase.SPMV);
        buffers.requests().await(sends.length + receives.length, rank.ownCore());
        rank.haloEnded();
        NativeBuffer values = buffers.values();
        int next = 0;
        for (Receive receive : receives) {
            for (int i = 0, offset = receive.offset(); i < receive.count(); i++) {
                vector[offset + i] = values.getDouble(next + i);
            }
            next += receive.count();
        }
        rank.lap(Phase.HALO);
    }
}
