package org.pipekrylov.internal.files.text;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;

/**
 * Moves through the lines of ASCII-compatible bytes. LF, CRLF and CR all end a line. The buffer always holds the whole
 * current line with its end, so the loops that scan it need no other bound.
 */
public abstract class LineReader {
    private static final int LONGEST_LINE = 1 << 24;

    byte[] buffer;
    int position;

    private final String name;
    private InputStream source;
    private int lineStart;
    private int wholeLinesEnd;
    private int filled;
    private long line;
    private long fetched;
    private boolean ended;
    private boolean lacksLineEnd;

    LineReader(InputStream source, String name) {
        this.source = source;
        this.name = name;
        buffer = new byte[1 << 16];
    }

    /** Starts on one line end in some bytes, and stops at another. It leaves them as they are. */
    LineReader(byte[] text, int from, int to, String name) {
        this.name = name;
        source = InputStream.nullInputStream();
        buffer = text;
        position = from;
        lineStart = from;
        filled = to + 1;
        wholeLinesEnd = filled;
        line = 1;
    }

    /** An error at the current line, which is the last one once the text has ended. */
    public BadContentException error(String cause) {
        return new BadContentException(place(line), cause);
    }

    /** {@return the file, with one of its lines} */
    public String place(long number) {
        return number == 0 ? name : name + ", line " + number;
    }

    public long line() {
        return line;
    }

    public String name() {
        return name;
    }

    /** Moves to the start of the next line. Returns false at the end of the text. */
    public boolean nextLine() throws IOException {
        if (ended) {
            return false;
        }
        boolean afterReturn = false;
        if (line > 0) {
            int end = lineEnd();
            afterReturn = buffer[end] == '\r';
            position = end + 1;
        }
        if (!hasLine()) {
            return false;
        }
        if (afterReturn && buffer[position] == '\n') {
            position++;
            if (!hasLine()) {
                return false;
            }
        }
        line++;
        lineStart = position;
        return true;
    }

    /** Whether the text stops in the current line, with no line end. */
    public boolean lacksLineEnd() {
        return lacksLineEnd;
    }

    public boolean hasEnded() {
        return ended;
    }

    /** {@return about so many bytes of the text, from here on} Does not move. */
    public String ahead(int bytes) throws IOException {
        int held = Math.min(bytes, filled - position);
        byte[] more = lacksLineEnd ? new byte[0] : source.readNBytes(bytes - held);
        source = new SequenceInputStream(new ByteArrayInputStream(more), source);
        return new String(buffer, position, held, StandardCharsets.UTF_8) + new String(more, StandardCharsets.UTF_8);
    }

    /** Moves back to the start of the line. */
    public void restartLine() {
        position = lineStart;
    }

    /** What is left of the line. Does not move. */
    public String rest() {
        return new String(buffer, position, lineEnd() - position, StandardCharsets.UTF_8);
    }

    /** {@return how many bytes of the text lie before the end of this line} */
    public long offsetOfLineEnd() {
        return fetched - filled + lineEnd();
    }

    /** {@return the text from the end of this line on} Nothing more can be read here until {@link #resume}. */
    public InputStream handOver() {
        return new SequenceInputStream(new ByteArrayInputStream(Arrays.copyOfRange(buffer, lineEnd(), filled)), source);
    }

    /** Goes on with a text that starts at the end of the last line that was passed. */
    public void resume(InputStream rest) throws IOException {
        source = rest;
        position = filled;
        refill();
        lineStart = position;
    }

    /** Counts the lines of a piece as read. */
    void passLines(LineReader piece) {
        line += piece.line - 1;
    }

    /** {@return the text from here on, which is then held in memory for both this and the stream} */
    InputStream copyOfRest() throws IOException {
        byte[] unread = source.readAllBytes();
        source = new ByteArrayInputStream(unread);
        InputStream buffered = new ByteArrayInputStream(buffer, position, filled - position);
        return new SequenceInputStream(buffered, new ByteArrayInputStream(unread));
    }

    private int lineEnd() {
        int at = position;
        while (!isLineEnd(buffer[at])) {
            at++;
        }
        return at;
    }

    public static boolean isLineEnd(byte b) {
        return b == '\n' || b == '\r';
    }

    private boolean hasLine() throws IOException {
        return position < wholeLinesEnd || refill();
    }

    private boolean refill() throws IOException {
        filled -= position;
        System.arraycopy(buffer, position, buffer, 0, filled);
        position = 0;
        wholeLinesEnd = 0;
        while (wholeLinesEnd == 0) {
            if (filled == buffer.length) {
                if (filled >= LONGEST_LINE) {
                    line++;
                    throw error("the line is longer than the limit of 16 MiB; put each entry on a line of its own");
                }
                buffer = Arrays.copyOf(buffer, 2 * filled);
            }
            int read = source.read(buffer, filled, buffer.length - filled);
            if (read < 0) {
                if (filled == 0) {
                    ended = true;
                    return false;
                }
                buffer[filled] = '\n';
                lacksLineEnd = true;
                read = 1;
            }
            for (int at = filled + read; at > filled && wholeLinesEnd == 0; at--) {
                wholeLinesEnd = isLineEnd(buffer[at - 1]) ? at : 0;
            }
            filled += read;
            fetched += read;
        }
        return true;
    }
}
