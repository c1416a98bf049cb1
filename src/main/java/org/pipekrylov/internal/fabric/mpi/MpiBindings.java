package org.pipekrylov.internal.fabric.mpi;

import com.sun.jna.Native;
import com.sun.jna.NativeLibrary;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.function.LongToIntFunction;

/**
 * MPI's functions, mapped directly so that a call allocates nothing. Each is C's of the same name: {@code commRank} is
 * {@code MPI_Comm_rank}. Each returns a code for {@link #check}, since a host program that has started MPI may have
 * told it not to end the job on an error.
 *
 * <p>Addresses and handles are longs. MPICH's handles have 32 bits, and on a little-endian 64-bit machine it finds them
 * in the lower half.
 */
@MpiBindings.CheckReturnValue
final class MpiBindings {
    /** {@code MPI_MAX_ERROR_STRING}, or more. */
    private static final int LONGEST_ERROR = 1024;

    private static volatile Consumer<RuntimeException> onError = error -> {};

    /** Error Prone knows it by its name. */
    @interface CheckReturnValue {}

    /** Likewise. */
    @interface CanIgnoreReturnValue {}

    private MpiBindings() {}

    /** Names what is to happen before {@link #check} throws. */
    static void onError(Consumer<RuntimeException> handler) {
        onError = handler;
    }

    /** Throws unless a call has returned {@code MPI_SUCCESS}. */
    static void check(int code) {
        if (code != 0) {
            RuntimeException error = new MpiUnavailableException("MPI reports an error: " + meaning(code));
            onError.accept(error);
            throw error;
        }
    }

    /** {@return the int or the handle that a call stores at an address} */
    @CanIgnoreReturnValue
    static long result(LongToIntFunction call) {
        try (NativeBuffer out = new NativeBuffer(Long.BYTES)) {
            check(call.applyAsInt(out.address(0)));
            return out.getLong();
        }
    }

    private static String meaning(int code) {
        try (NativeBuffer text = new NativeBuffer(LONGEST_ERROR);
                NativeBuffer length = new NativeBuffer(Long.BYTES)) {
            return errorString(code, text.address(0), length.address(0)) == 0
                    ? text.bulk().getString(0)
                    : "code " + code;
        }
    }

    static void bindTo(NativeLibrary library) {
        Native.register(MpiBindings.class, library);
    }

    static String nameInC(String method) {
        return "MPI_" + Character.toUpperCase(method.charAt(0))
                + method.substring(1).replaceAll("[A-Z]", "_$0").toLowerCase(Locale.ROOT);
    }

    static native int initialized(long flag);

    static native int finalized(long flag);

    static native int errorString(int code, long text, long length);

    static native int initThread(long argc, long argv, int required, long provided);

    static native int queryThread(long provided);

    static native int getLibraryVersion(long text, long length);

    static native int abort(long comm, int code);

    static native int commDup(long comm, long copy);

    static native int commRank(long comm, long rank);

    static native int commSize(long comm, long size);

    static native int commSplit(long comm, int color, int key, long part);

    static native int commSplitType(long comm, int type, int key, long info, long part);

    static native int allreduce(long in, long out, int count, long type, long op, long comm);

    static native int iallreduce(long in, long out, int count, long type, long op, long comm, long request);

    static native int iallgather(
            long in, int inCount, long inType, long out, int outCount, long outType, long comm, long request);

    static native int iallgatherv(
            long in,
            int inCount,
            long inType,
            long out,
            long counts,
            long offsets,
            long outType,
            long comm,
            long request);

    static native int send(long in, int count, long type, int to, int tag, long comm);

    static native int recv(long out, int count, long type, int from, int tag, long comm, long status);

    static native int isend(long in, int count, long type, int to, int tag, long comm, long request);

    static native int irecv(long out, int count, long type, int from, int tag, long comm, long request);

    static native int waitall(int count, long requests, long statuses);

    static native int testall(int count, long requests, long flag, long statuses);
}
