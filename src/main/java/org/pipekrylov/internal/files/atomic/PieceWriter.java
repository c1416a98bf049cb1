package org.pipekrylov.internal.files.atomic;

import java.io.IOException;
import java.io.OutputStream;
import java.util.function.IntFunction;
import org.pipekrylov.internal.common.Rethrow;
import org.pipekrylov.internal.common.Workers;

/**
 * Writes pieces of bytes in their order, while workers make them. In each round every worker makes one piece, and those
 * of the round before are written. So no more than two for each worker are ever held.
 */
public final class PieceWriter {
    private static final byte[] NOTHING = {};

    /** A worker's part of a round. */
    private interface Step {
        void run(int worker) throws IOException;
    }

    private final int pieces;
    private final IntFunction<byte[]> maker;
    private final int makers;

    private PieceWriter(int pieces, IntFunction<byte[]> maker, int makers) {
        this.pieces = pieces;
        this.maker = maker;
        this.makers = makers;
    }

    /** Writes so many pieces, each made from its number by one of so many workers. */
    public static void write(OutputStream out, int pieces, IntFunction<byte[]> maker, int workers) throws IOException {
        PieceWriter writer = new PieceWriter(pieces, maker, Math.min(workers, pieces));
        if (writer.makers <= 1) {
            for (int piece = 0; piece < pieces; piece++) {
                out.write(maker.apply(piece));
            }
        } else if (out instanceof PositionedOutput file) {
            writer.writeAtOffsets(file);
        } else {
            writer.writeInOrder(out);
        }
    }

    /** Each worker writes its own pieces, once the lengths of those before are known. */
    private void writeAtOffsets(PositionedOutput file) throws IOException {
        byte[][] made = new byte[makers][0];
        long[] offsets = new long[makers + 1];
        try (Workers team = Workers.of(makers);
                EarlyFlush flush = new EarlyFlush(file::force)) {
            for (long next = 0, start = 0; next < pieces + makers; next += makers) {
                long first = next;
                long base = start;
                round(team, worker -> {
                    byte[] ready = made[worker];
                    // A file system may take one write to a file at a time, so not all come at once.
                    if (worker % 2 == 0) {
                        file.writeAt(base + offsets[worker], ready);
                        made[worker] = piece(worker, first);
                    } else {
                        made[worker] = piece(worker, first);
                        file.writeAt(base + offsets[worker], ready);
                    }
                });
                for (int worker = 0; worker < makers; worker++) {
                    offsets[worker + 1] = offsets[worker] + made[worker].length;
                }
                start = file.reserve(offsets[makers]);
                // The last rounds leave too little time to gain anything.
                if (next + makers < pieces) {
                    flush.reached(start);
                }
            }
        }
    }

    /** One more worker does all the writing, so that a pipe's reader is kept busy while the next pieces are made. */
    private void writeInOrder(OutputStream out) throws IOException {
        byte[][] made = {};
        try (Workers team = Workers.of(makers + 1)) {
            for (long next = 0; next < pieces + makers; next += makers) {
                long first = next;
                byte[][] ready = made;
                byte[][] coming = new byte[makers][];
                round(team, worker -> {
                    if (worker < makers) {
                        coming[worker] = piece(worker, first);
                    } else {
                        for (byte[] bytes : ready) {
                            out.write(bytes);
                        }
                    }
                });
                made = coming;
            }
        }
    }

    private byte[] piece(int worker, long firstOfRound) {
        return firstOfRound + worker < pieces ? maker.apply((int) firstOfRound + worker) : NOTHING;
    }

    /** Throws what a worker threw, as it is. */
    private static void round(Workers team, Step step) throws IOException {
        team.each(worker -> {
            try {
                step.run(worker);
            } catch (IOException failure) {
                throw Rethrow.unchecked(failure);
            }
        });
    }
}
