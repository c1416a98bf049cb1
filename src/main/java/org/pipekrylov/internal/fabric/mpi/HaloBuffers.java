package org.pipekrylov.internal.fabric.mpi;

/** The memory outside the heap that all of a rank's halos share, since only one of them is under way at a time. */
final class HaloBuffers implements AutoCloseable {
    private final MpiComm comm;
    private NativeBuffer values = new NativeBuffer(0);
    private Requests requests;
    private long mostValues;
    private int mostMessages;

    HaloBuffers(MpiComm comm) {
        this.comm = comm;
        requests = comm.requests(0);
    }

    /** Makes room for an exchange of so many values and messages, sent and received together. */
    void reserve(long valueCount, int messages) {
        if (valueCount > Integer.MAX_VALUE / Double.BYTES) {
            throw new IllegalArgumentException("a rank would exchange " + valueCount
                    + " values in each product, too many for one buffer; use another partition");
        }
        if (valueCount > mostValues) {
            NativeBuffer larger = new NativeBuffer(valueCount * Double.BYTES);
            values.close();
            values = larger;
            mostValues = valueCount;
        }
        if (messages > mostMessages) {
            Requests more = comm.requests(messages);
            requests.close();
            requests = more;
            mostMessages = messages;
        }
    }

    NativeBuffer values() {
        return values;
    }

    Requests requests() {
        return requests;
    }

    @Override
    public void close() {
        values.close();
        requests.close();
    }
}
