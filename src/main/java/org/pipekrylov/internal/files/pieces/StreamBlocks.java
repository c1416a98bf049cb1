package org.pipekrylov.internal.files.pieces;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.nio.ByteBuffer;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The blocks of a pipe or of packed data. One thread fills the next round's window while this round's is parsed. */
final class StreamBlocks implements TextBlocks {
    /** A read that meets damaged data loses what it had unpacked, in which the first bad line may lie. */
    private static final int LONGEST_READ = 1 << 16;

    private final InputStream source;
    private final int roundBytes;
    private final int overlap;
    private byte[] window;
    private byte[] nextWindow;
    private int filled;
    private int nextFilled;
    private long windowStart;
    private boolean ended;

    /** It is thrown only once the text before it has been parsed, since that may have a fault of its own. */
    private @Nullable IOException failure;

    /** A window has a round's bytes, and so many of the next round's too. */
    StreamBlocks(InputStream source, int roundBytes, int overlap) {
        this.source = source;
        this.roundBytes = roundBytes;
        this.overlap = overlap;
        window = new byte[roundBytes + overlap];
        nextWindow = new byte[window.length];
        windowStart = -roundBytes;
        prefetch();
    }

    @Override
    public ByteBuffer block(int worker, long offset, int length) {
        int from = (int) Math.min(offset - windowStart, filled);
        return ByteBuffer.wrap(window, from, Math.min(length, filled - from));
    }

    @Override
    public void prefetch() {
        nextFilled = shared();
        System.arraycopy(window, roundBytes, nextWindow, 0, nextFilled);
        try {
            while (!ended && nextFilled < nextWindow.length) {
                int read = source.read(nextWindow, nextFilled, Math.min(LONGEST_READ, nextWindow.length - nextFilled));
                ended = read < 0;
                nextFilled += Math.max(read, 0);
            }
        } catch (IOException e) {
            failure = e;
            ended = true;
        }
    }

    @Override
    public void advance() {
        byte[] parsed = window;
        window = nextWindow;
        nextWindow = parsed;
        filled = nextFilled;
        windowStart += roundBytes;
    }

    @Override
    public InputStream from(long offset) {
        int from = (int) (offset - windowStart);
        return new SequenceInputStream(Collections.enumeration(List.of(
                new ByteArrayInputStream(window, from, filled - from),
                new ByteArrayInputStream(nextWindow, shared(), nextFilled - shared()),
                ended ? new End(failure) : source)));
    }

    /** {@return how many bytes both windows have} */
    private int shared() {
        return Math.min(overlap, Math.max(0, filled - roundBytes));
    }

    private static final class End extends InputStream {
        private final @Nullable IOException failure;

        End(@Nullable IOException failure) {
            this.failure = failure;
        }

        @Override
        public int read() throws IOException {
            if (failure != null) {
                throw failure;
            }
            return -1;
        }

        @Override
        public int read(byte[] into, int offset, int length) throws IOException {
            return read();
        }
    }
}
