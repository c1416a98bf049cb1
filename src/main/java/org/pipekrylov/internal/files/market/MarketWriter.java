package org.pipekrylov.internal.files.market;

import java.io.IOException;
import java.io.OutputStream;
import org.pipekrylov.internal.common.Workers;
import org.pipekrylov.internal.files.atomic.AtomicFile;
import org.pipekrylov.internal.files.atomic.PieceWriter;

/** Cuts a Matrix Market file into pieces, which are formatted and compressed side by side. */
public record MarketWriter(MarketText text, Compression compression) implements AtomicFile.Content {
    /**
     * The most entries in a piece. Formatting so many takes several times as long as waking a worker, and compressing
     * them apart from the rest costs about a hundredth in size.
     */
    public static final int PIECE = 1 << 14;

    /** A worker formats so many entries in about the time that several threads take to start. */
    private static final int LEAST_EACH = PIECE / 2;

    /** All workers together take no more than one part in so many of the heap, which a matrix may nearly fill. */
    private static final int HEAP_PARTS = 16;

    @Override
    public void writeTo(OutputStream out) throws IOException {
        long bytesEach = (long) PIECE * text.longestLine() * compression.heapPerByte();
        long room = Math.max(1, Runtime.getRuntime().maxMemory() / HEAP_PARTS / bytesEach);
        writeTo(out, (int) Math.min(room, Workers.worthFor(text.entries(), LEAST_EACH)), PIECE);
    }

    /** {@return the bytes that stand in the file for the entries from one up to another} */
    public byte[] piece(long from, long to) {
        return compression.compress(text.bytes(from, to));
    }

    void writeTo(OutputStream out, int workers, int longest) throws IOException {
        long entries = text.entries();
        // Plain pieces shrink until all workers have equally many. Compressed bytes depend on where the cuts lie.
        long length = compression == Compression.NONE
                ? parts(entries, workers * parts(entries, (long) workers * longest))
                : longest;
        PieceWriter.write(
                out,
                Math.toIntExact(parts(entries, length)),
                piece -> piece(piece * length, Math.min(entries, (piece + 1) * length)),
                workers);
    }

    private static long parts(long whole, long each) {
        return Math.max(1, (whole + each - 1) / each);
    }
}
