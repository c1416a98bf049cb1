package org.pipekrylov.internal.fabric.mpi;

import java.util.List;
import org.pipekrylov.internal.fabric.Halo;
import org.pipekrylov.internal.fabric.measure.Phase;

/** A {@link Halo} by {@code MPI_Irecv}, {@code MPI_Isend} and {@code MPI_Waitall}. */
final class MpiHalo implements Halo, AutoCloseable {
    private final MpiRank rank;
    private final MpiComm comm;
    private final long type;
    private final int tag;
    private final Send[] sends;
    private final Receive[] receives;
    private final NativeBuffer outgoing;
    private final NativeBuffer incoming;
    private final Requests requests;

    MpiHalo(MpiRank rank, MpiComm comm, int tag, List<Send> sends, List<Receive> receives) {
        this.rank = rank;
        this.comm = comm;
        this.type = comm.constants().doubles();
        this.tag = tag;
        this.sends = sends.toArray(Send[]::new);
        this.receives = receives.toArray(Receive[]::new);
        outgoing =
                room(sends.stream().mapToLong(send -> send.positions().length).sum());
        incoming = room(receives.stream().mapToLong(Receive::count).sum());
        requests = comm.requests(sends.size() + receives.size());
    }

    @Override
    public void begin(double[] vector) {
        rank.lap(Phase.VECTOR);
        rank.haloBegun(tag);
        if (sends.length + receives.length == 0) {
            return;
        }
        int request = 0;
        int next = 0;
        for (Receive receive : receives) {
            comm.beginReceive(
                    incoming.address((long) Double.BYTES * next),
                    receive.count(),
                    type,
                    receive.from(),
                    tag,
                    requests.address(request++));
            next += receive.count();
        }
        next = 0;
        for (Send send : sends) {
            int[] positions = send.positions();
            for (int i = 0; i < positions.length; i++) {
                outgoing.putDouble(next + i, vector[positions[i]]);
            }
            comm.beginSend(
                    outgoing.address((long) Double.BYTES * next),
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
        requests.await(rank.ownCore());
        rank.haloEnded();
        int next = 0;
        for (Receive receive : receives) {
            for (int i = 0, offset = receive.offset(); i < receive.count(); i++) {
                vector[offset + i] = incoming.getDouble(next + i);
            }
            next += receive.count();
        }
        rank.lap(Phase.HALO);
    }

    @Override
    public void close() {
        outgoing.close();
        incoming.close();
        requests.close();
    }

    private static NativeBuffer room(long values) {
        if (values > Integer.MAX_VALUE / Double.BYTES) {
            throw new IllegalArgumentException("a rank would exchange " + values
                    + " values in each product, too many for one buffer; use another partition");
        }
        return new NativeBuffer(values * Double.BYTES);
    }
}
