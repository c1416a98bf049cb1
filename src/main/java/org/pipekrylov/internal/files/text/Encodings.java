package org.pipekrylov.internal.files.text;

import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;

/**
 * Brings text to a form in which ASCII characters are single bytes. Only comments and titles hold any others, so which
 * of UTF-8 and the code pages a file uses does not matter.
 */
public final class Encodings {
    private static final String UTF_8_MARK = "\357\273\277";

    private Encodings() {}

    /** Converts UTF-16 and UTF-32, marked or not, and drops byte-order marks. */
    public static PeekableStream asciiCompatible(PeekableStream in) throws IOException {
        String head = headOf(in);
        PeekableStream text = in;
        if (head.length() >= 4) {
            boolean littleEndian = head.startsWith("\377\376") || (head.charAt(0) != 0 && head.charAt(1) == 0);
            boolean bigEndian = head.startsWith("\376\377") || head.charAt(0) == 0;
            if (littleEndian || bigEndian) {
                String width = head.startsWith("\0\0", littleEndian ? 2 : 0) ? "UTF-32" : "UTF-16";
                Charset charset = Charset.forName(width + (littleEndian ? "LE" : "BE"));
                text = new PeekableStream(new Utf8Stream(new InputStreamReader(in, charset)));
            }
        }
        while (headOf(text).startsWith(UTF_8_MARK)) {
            text.skipNBytes(UTF_8_MARK.length());
        }
        return text;
    }

    private static String headOf(PeekableStream in) throws IOException {
        return new String(in.head(), StandardCharsets.ISO_8859_1);
    }

    private static final class Utf8Stream extends InputStream {
        private final Reader source;
        private final char[] characters = new char[1 << 13];
        private byte[] bytes = new byte[0];
        private int position;

        Utf8Stream(Reader source) {
            this.source = source;
        }

        @Override
        public int read() throws IOException {
            return hasBytes() ? Byte.toUnsignedInt(bytes[position++]) : -1;
        }

        @Override
        public int read(byte[] into, int offset, int length) throws IOException {
            if (length > 0 && !hasBytes()) {
                return -1;
            }
            int count = Math.min(length, bytes.length - position);
            System.arraycopy(bytes, position, into, offset, count);
            position += count;
            return count;
        }

        private boolean hasBytes() throws IOException {
            if (position == bytes.length) {
                int count = Math.max(0, source.read(characters));
                bytes = new String(characters, 0, count).getBytes(StandardCharsets.UTF_8);
                position = 0;
            }
            return position < bytes.length;
        }
    }
}
