package org.pipekrylov.internal.files.pieces;

import java.io.IOException;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.pipekrylov.internal.common.Workers;
import org.pipekrylov.internal.files.text.Split;
import org.pipekrylov.internal.files.text.TextScanner;

/**
 * Takes a reader through the long middle of a text. Workers parse it side by side, up to the first piece that has a
 * fault or that needs to know what went before. The reader goes on from there by itself, so it alone words an error and
 * meets the end, whatever the number of workers.
 */
public final class Pieces {
    /** A stream that states no length has shown by so many lines that it is not small. */
    private static final int PROVING_LINES = 1 << 14;

    /** It is then taken to be long enough for all the workers that a stream can feed. */
    private static final long LONG_STREAM_BYTES = 1 << 25;

    private final TextScanner in;
    private final @Nullable PlainFile file;
    private final @Nullable Split given;
    private long bytes;
    private boolean offered;

    /**
     * Starts with no thread.
     *
     * @param file that of so many bytes which the scanner reads, or null if it has a stream
     * @param given null to go by the text's length and the CPUs
     */
    public Pieces(TextScanner in, @Nullable PlainFile file, long size, @Nullable Split given) {
        this.in = in;
        this.file = file;
        bytes = size;
        this.given = given;
    }

    /** Takes a guess at the text's length, which serves if that is not known. */
    public void expect(long guess) {
        bytes = bytes == TextScanner.UNKNOWN_SIZE ? guess : bytes;
    }

    /** {@return whether to {@link #parse} now} A reader may ask after every line. This is true once at most. */
    public boolean areDue() {
        if (offered || (bytes == TextScanner.UNKNOWN_SIZE && given == null && in.line() < PROVING_LINES)) {
            return false;
        }
        offered = true;
        expect(LONG_STREAM_BYTES);
        return !in.lacksLineEnd() && (given != null || bytes >= Split.LEAST_BYTES) && split().workers() > 1;
    }

    /**
     * Parses what follows the scanner's line, and leaves the scanner at the end of the last line that was joined. No
     * thread is left when this returns.
     */
    public void parse(Supplier<PieceParser> parsers) throws IOException {
        parse(workers -> {}, parsers);
    }

    /** Likewise, once the same workers have made room for what the pieces hold. */
    public void parse(Consumer<Workers> makeRoom, Supplier<PieceParser> parsers) throws IOException {
        Split split = split();
        TextBlocks blocks = file == null
                ? new StreamBlocks(in.handOver(), split.workers() * split.pieceBytes(), Rounds.OVERLAP)
                : new FileBlocks(file, in.offsetOfLineEnd(), split.workers());
        // A stream has one more, which fetches it.
        try (Workers workers = Workers.of(split.workers() + (file == null ? 1 : 0))) {
            makeRoom.accept(workers);
            new Rounds(in, blocks, split, parsers).run(workers);
        }
    }

    private Split split() {
        return given != null ? given : Split.of(bytes, file == null);
    }
}
