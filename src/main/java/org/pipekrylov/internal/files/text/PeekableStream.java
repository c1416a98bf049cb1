package org.pipekrylov.internal.files.text;

import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A stream whose first bytes can be looked at. It never seeks, so a pipe serves, and it leaves its source open. */
public final class PeekableStream extends InputStream {
    private static final int HEAD_BYTES = 1 << 11;

    private final InputStream source;
    private byte @Nullable [] head;
    private int position;
    private boolean failed;

    public PeekableStream(InputStream source) {
        this.source = source;
    }

    /** The first bytes, less those already read. */
    public byte[] head() throws IOException {
        byte[] all = fetchedHead();
        return Arrays.copyOfRange(all, position, all.length);
    }

    /** Whether the source itself has thrown, which tells its failures from those of a decoder on top. */
    public boolean failed() {
        return failed;
    }

    @Override
    public int read() throws IOException {
        byte[] one = new byte[1];
        return readNBytes(one, 0, 1) == 1 ? Byte.toUnsignedInt(one[0]) : -1;
    }

    @Override
    public int read(byte[] into, int offset, int length) throws IOException {
        byte[] all = fetchedHead();
        if (position < all.length) {
            int count = Math.min(length, all.length - position);
            System.arraycopy(all, position, into, offset, count);
            position += count;
            return count;
        }
        try {
            // A short head has met the end already, and a terminal would wait for a second one.
            return all.length < HEAD_BYTES && length > 0 ? -1 : source.read(into, offset, length);
        } catch (IOException e) {
            failed = true;
            throw e;
        }
    }

    /** Never 0, which GZIPInputStream takes for the end of the members, even where a pipe is just slow. */
    @Override
    public int available() {
        return 1;
    }

    private byte[] fetchedHead() throws IOException {
        if (head == null) {
            try {
                head = source.readNBytes(HEAD_BYTES);
            } catch (IOException e) {
                failed = true;
                throw e;
            }
        }
        return head;
    }
}
