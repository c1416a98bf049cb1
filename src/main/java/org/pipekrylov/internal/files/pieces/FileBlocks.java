package org.pipekrylov.internal.files.pieces;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** The blocks of a plain file, each of which its worker reads itself. */
final class FileBlocks implements TextBlocks {
    private final PlainFile file;
    private final long start;
    private final byte[] @Nullable [] buffers;

    FileBlocks(PlainFile file, long start, int workers) {
        this.file = file;
        this.start = start;
        buffers = new byte[workers][];
    }

    @Override
    public ByteBuffer block(int worker, long offset, int length) throws IOException {
        byte[] buffer = buffers[worker] == null ? new byte[length] : buffers[worker];
        buffers[worker] = buffer;
        return ByteBuffer.wrap(buffer, 0, file.readAt(start + offset, buffer));
    }

    @Override
    public InputStream from(long offset) throws IOException {
        file.seek(start + offset);
        return file;
    }
}
