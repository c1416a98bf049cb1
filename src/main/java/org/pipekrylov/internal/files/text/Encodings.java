package org.pipekrylov.internal.files.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.util.OptionalInt;
import org.apache.commons.io.ByteOrderMark;
import org.apache.commons.io.input.BOMInputStream;
import org.apache.commons.io.input.ReaderInputStream;

/**
 * Brings text to UTF-8. A byte-order mark names its encoding, and without one it is UTF-8 already. A byte of a code
 * page passes unchanged, and can only garble a comment or a heading.
 */
public final class Encodings {
    private Encodings() {}

    /** {@return the same text in UTF-8, with no mark} */
    public static InputStream toUtf8(InputStream in) throws IOException {
        BOMInputStream text = marked(in);
        return !text.hasBOM() || text.hasBOM(ByteOrderMark.UTF_8)
                ? text
                : ReaderInputStream.builder()
                        .setReader(new InputStreamReader(text, text.getBOMCharsetName()))
                        .setCharset(UTF_8)
                        .get();
    }

    /** {@return the length of the mark that some first bytes have, or nothing if they are not in UTF-8} */
    public static OptionalInt utf8MarkLength(byte[] head) throws IOException {
        ByteOrderMark mark = marked(new ByteArrayInputStream(head)).getBOM();
        return mark == null || mark.equals(ByteOrderMark.UTF_8)
                ? OptionalInt.of(mark == null ? 0 : mark.length())
                : OptionalInt.empty();
    }

    /** Decodes a file of some name, and refuses it if a zero near its start shows that it is no such text. */
    public static String requireText(byte[] bytes, String name) throws IOException {
        String text = decode(bytes);
        if (text.lastIndexOf(0, 1) >= 0) {
            throw new BadContentException(name, FileErrors.NOT_TEXT);
        }
        return text;
    }

    public static String decode(byte[] bytes) throws IOException {
        return new String(toUtf8(new ByteArrayInputStream(bytes)).readAllBytes(), UTF_8);
    }

    private static BOMInputStream marked(InputStream in) throws IOException {
        return BOMInputStream.builder()
                .setInputStream(in)
                .setByteOrderMarks(
                        ByteOrderMark.UTF_8,
                        ByteOrderMark.UTF_16LE,
                        ByteOrderMark.UTF_16BE,
                        ByteOrderMark.UTF_32LE,
                        ByteOrderMark.UTF_32BE)
                .get();
    }
}
