package org.pipekrylov.internal.files.pieces;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.pipekrylov.internal.common.Workers;
import org.pipekrylov.internal.files.text.LineReader;
import org.pipekrylov.internal.files.text.Split;
import org.pipekrylov.internal.files.text.TextScanner;

/**
 * In a round each worker delivers its last piece and parses its next, and then the reader's thread joins those in
 * order. A piece runs from the first line end at or after its cut, to the first at or after the next cut.
 */
final class Rounds {
    /** How far past a cut a line end is looked for. A longer line is no entry, and is left to the reader. */
    static final int OVERLAP = 1 << 12;

    /** A piece that has parsed, with the scanner that did it and the offset of its last line end. */
    private record Piece(PieceParser parser, TextScanner lines, long end) {}

    private final TextScanner in;
    private final TextBlocks blocks;
    private final Split split;
    private final Supplier<PieceParser> parsers;
    private final @Nullable Piece[] pieces;
    private long roundStart;
    private long joinedEnd;

    /** How many of the last round's pieces were joined. */
    private int joined;

    Rounds(TextScanner in, TextBlocks blocks, Split split, Supplier<PieceParser> parsers) {
        this.in = in;
        this.blocks = blocks;
        this.split = split;
        this.parsers = parsers;
        pieces = new Piece[split.workers()];
    }

    void run(Workers workers) throws IOException {
        do {
            blocks.advance();
            workers.each(this::work);
            for (joined = 0; joined < pieces.length && join(pieces[joined]); ) {
                joined++;
            }
            roundStart += (long) pieces.length * split.pieceBytes();
        } while (joined == pieces.length);
        workers.each(this::deliver);
        in.resume(blocks.from(joinedEnd));
    }

    private void work(int worker) {
        if (worker == pieces.length) {
            blocks.prefetch();
            return;
        }
        deliver(worker);
        Piece last = pieces[worker];
        try {
            pieces[worker] = parse(worker, last == null ? parsers.get() : last.parser);
        } catch (IOException metAgainByTheReader) {
            pieces[worker] = null;
        }
    }

    private void deliver(int worker) {
        Piece piece = worker < joined ? pieces[worker] : null;
        if (piece != null && in.sink() == null) {
            piece.parser.deliver();
        }
    }

    private @Nullable Piece parse(int worker, PieceParser parser) throws IOException {
        long cut = roundStart + (long) worker * split.pieceBytes();
        ByteBuffer block = blocks.block(worker, cut, split.pieceBytes() + OVERLAP);
        int to = lineEnd(block, block.position() + split.pieceBytes());
        if (to >= block.limit()) {
            return null;
        }
        TextScanner lines = in.piece(block.array(), lineEnd(block, block.position()), to);
        parser.parse(lines);
        return new Piece(parser, lines, cut + to - block.position());
    }

    private boolean join(@Nullable Piece piece) throws IOException {
        if (piece == null || !piece.parser.join()) {
            return false;
        }
        in.pass(piece.lines);
        joinedEnd = piece.end;
        // A sink takes entries in their order, and from the reader's thread.
        if (in.sink() != null) {
            piece.parser.deliver();
        }
        return true;
    }

    private static int lineEnd(ByteBuffer block, int from) {
        int at = from;
        while (at < block.limit() && !LineReader.isLineEnd(block.get(at))) {
            at++;
        }
        return at;
    }
}
