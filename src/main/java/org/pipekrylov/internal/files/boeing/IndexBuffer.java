package org.pipekrylov.internal.files.boeing;

import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.pipekrylov.internal.common.SizeLimits;
import org.pipekrylov.internal.files.text.FileErrors;

/** Numbers that are all written and then all read, in the same order. They may overflow into a temporary file. */
final class IndexBuffer implements Closeable {
    private static final int MOST_HELD = 1 << 16;

    private final boolean bounded;
    private int[] held = new int[16];
    private int written;
    private int read;
    private @Nullable FileChannel file;

    /** A bounded one keeps only a few numbers in memory. */
    IndexBuffer(boolean bounded) {
        this.bounded = bounded;
    }

    void add(int number) {
        if (written == held.length && bounded && written >= MOST_HELD) {
            spill();
        } else if (written == held.length) {
            held = Arrays.copyOf(held, (int) Math.min(2L * written, SizeLimits.MAX_COUNT));
        }
        held[written++] = number;
    }

    /** Ends the writing. */
    void rewind() throws IOException {
        if (file != null) {
            spill().position(0);
        }
    }

    int next() throws IOException {
        if (read == written && file != null) {
            ByteBuffer bytes = ByteBuffer.allocate(Integer.BYTES * held.length);
            while (bytes.hasRemaining() && file.position() < file.size()) {
                file.read(bytes);
            }
            written = bytes.position() / Integer.BYTES;
            read = 0;
            bytes.flip().asIntBuffer().get(held, 0, written);
        }
        return held[read++];
    }

    @Override
    public void close() throws IOException {
        if (file != null) {
            file.close();
        }
    }

    /** On Unix the file loses its name as it is opened, so nothing is left however the process ends. */
    private FileChannel spill() {
        try {
            if (file == null) {
                file = FileChannel.open(
                        Files.createTempFile("pipekrylov", ".spool"),
                        StandardOpenOption.READ,
                        StandardOpenOption.WRITE,
                        StandardOpenOption.DELETE_ON_CLOSE);
            }
            ByteBuffer bytes = ByteBuffer.allocate(Integer.BYTES * written);
            bytes.asIntBuffer().put(held, 0, written);
            while (bytes.hasRemaining()) {
                file.write(bytes);
            }
            written = 0;
            return file;
        } catch (IOException e) {
            // Unchecked, so that it cannot be taken for a fault of the file being read.
            throw new UncheckedIOException(
                    "cannot keep a file's indices in the temporary folder: " + FileErrors.reason(e), e);
        }
    }
}
