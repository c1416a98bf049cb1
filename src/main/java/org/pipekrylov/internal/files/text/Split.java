package org.pipekrylov.internal.files.text;

import org.pipekrylov.internal.common.Workers;

/** How many workers parse a text side by side, and how many bytes each takes in a round. */
public record Split(int workers, int pieceBytes) {
    /** No shorter text is split, since loading the code for that would cost a fresh JVM more than it gains. */
    public static final long LEAST_BYTES = 4 << 20;

    /** A piece takes several times as long to parse as its worker takes to wake. */
    private static final int LEAST_PIECE = 1 << 16;

    /** A piece and its entries stay in a core's cache. */
    private static final int LARGEST_PIECE = 1 << 20;

    /** A round holds this part of a long text, so that its buffers are small beside the matrix. */
    private static final int USUAL_ROUNDS = 32;

    /** Of a shorter one it may hold so much, which is little anywhere and gives 64 workers a piece each. */
    private static final int SMALL_ROUND = 1 << 22;

    /** So many pieces are about a millisecond of work, for which a thread is worth starting. */
    private static final int LEAST_ROUNDS = 8;

    /** A round holds at most this part of the heap, so that its buffers do not decide whether the matrix fits. */
    private static final int HEAP_PARTS = 256;

    /** Together they parse some gigabytes in a second, which is more than a pipe or an unpacker gives. */
    private static final int MOST_FOR_A_STREAM = 8;

    /** {@return that of a plain file, or of a stream that is likely to have at least so many bytes} */
    public static Split of(long bytes, boolean stream) {
        long wanted = Math.max(bytes / USUAL_ROUNDS, Math.min(bytes / LEAST_ROUNDS, SMALL_ROUND));
        long round = Math.min(wanted, Runtime.getRuntime().maxMemory() / HEAP_PARTS);
        long most = Math.max(1, Math.min(round / LEAST_PIECE, stream ? MOST_FOR_A_STREAM : Long.MAX_VALUE));
        int workers = (int) Math.min(Workers.worthFor(wanted, LEAST_PIECE), most);
        long piece = Math.max(LEAST_PIECE, Math.min(round, bytes / USUAL_ROUNDS) / workers);
        return new Split(workers, (int) Math.min(piece, LARGEST_PIECE));
    }
}
