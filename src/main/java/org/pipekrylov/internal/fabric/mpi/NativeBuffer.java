package org.pipekrylov.internal.fabric.mpi;

import com.sun.jna.Native;
import com.sun.jna.Pointer;
import org.agrona.concurrent.UnsafeBuffer;

/** Zeroed memory outside the heap, which stays in its place while MPI works on it. Access allocates nothing. */
final class NativeBuffer implements AutoCloseable {
    /** What MPI may still be using must never be freed, so only {@link #close} does that. */
    private final Pointer memory;

    private final UnsafeBuffer view;

    NativeBuffer(long bytes) {
        long address = Native.malloc(Math.max(1, bytes));
        if (address == 0) {
            throw new OutOfMemoryError("no memory outside the heap for a message of " + bytes + " bytes");
        }
        memory = new Pointer(address);
        memory.clear(Math.max(1, bytes));
        view = new UnsafeBuffer(address, (int) Math.min(bytes, Integer.MAX_VALUE));
    }

    long address(long offset) {
        return view.addressOffset() + offset;
    }

    /** {@return the memory, for copying whole arrays} */
    Pointer bulk() {
        return memory;
    }

    int getInt() {
        return view.getInt(0);
    }

    long getLong() {
        return view.getLong(0);
    }

    void putLong(long value) {
        view.putLong(0, value);
    }

    double getDouble(int index) {
        return view.getDouble(index * Double.BYTES);
    }

    void putDouble(int index, double value) {
        view.putDouble(index * Double.BYTES, value);
    }

    @Override
    public void close() {
        Native.free(address(0));
    }
}
