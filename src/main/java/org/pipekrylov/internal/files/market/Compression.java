package org.pipekrylov.internal.files.market;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.Locale;
import java.util.zip.GZIPOutputStream;
import org.pipekrylov.internal.files.text.Bzip2;

/** How a file that is written is compressed. Both formats let pieces that were compressed apart follow each other. */
public enum Compression {
    NONE,
    GZIP,
    BZIP2;

    private static final int BUFFER_BYTES = 1 << 16;

    /** {@return that for which a file's name asks} */
    public static Compression of(Path file) {
        String name = file.toString().toLowerCase(Locale.ROOT);
        return name.endsWith(".gz") ? GZIP : name.endsWith(".bz2") ? BZIP2 : NONE;
    }

    /** {@return the heap that a byte of text takes while it is written: four copies, and bzip2's tables for sorting} */
    int heapPerByte() {
        return this == BZIP2 ? 16 : 4;
    }

    byte[] compress(byte[] plain) {
        if (this == NONE) {
            return plain;
        }
        ByteArrayOutputStream packed = new ByteArrayOutputStream(plain.length / 2);
        try (OutputStream out =
                this == GZIP ? new GZIPOutputStream(packed, BUFFER_BYTES) : Bzip2.compress(packed, plain.length)) {
            out.write(plain);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return packed.toByteArray();
    }
}
