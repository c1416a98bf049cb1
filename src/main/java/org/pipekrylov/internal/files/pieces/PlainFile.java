package org.pipekrylov.internal.files.pieces;

import java.io.IOException;
import java.io.InputStream;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import org.pipekrylov.internal.files.text.InputFile;

/**
 * A file that workers can read anywhere, while its reader has it as a stream. The stream does not go through the
 * channel, which an interrupt of the reader's thread would close.
 */
public final class PlainFile extends InputStream {
    /** A channel reads through a native buffer as large as the request, which it keeps for the thread. */
    private static final int LONGEST_READ = 1 << 16;

    private final RandomAccessFile file;
    private final FileChannel channel;
    private long textStart;

    private PlainFile(Path path) throws IOException {
        file = new RandomAccessFile(path.toFile(), "r");
        channel = file.getChannel();
        // On some systems /dev/stdin goes on where another program has stopped.
        textStart = file.getFilePointer();
    }

    /** {@return one, as a stream so that the verifier of a caller need not load this class} */
    public static InputStream open(Path path) throws IOException {
        return new PlainFile(path);
    }

    /** {@return whether a regular file can be opened as one} */
    public static boolean opens(Path path) {
        return !InputFile.isStandardInput(path)
                && path.getFileSystem().equals(FileSystems.getDefault())
                && Files.isReadable(path);
    }

    /** Leaves a byte-order mark of so many bytes out of the offsets. */
    public void passMark(int bytes) {
        textStart += bytes;
    }

    @Override
    public int read() throws IOException {
        return file.read();
    }

    @Override
    public int read(byte[] into, int offset, int length) throws IOException {
        return file.read(into, offset, length);
    }

    @Override
    public void close() throws IOException {
        file.close();
    }

    void seek(long offset) throws IOException {
        file.seek(textStart + offset);
    }

    /** {@return how much of an array the text from an offset on has filled} */
    int readAt(long offset, byte[] into) throws IOException {
        int filled = 0;
        while (filled < into.length) {
            ByteBuffer part = ByteBuffer.wrap(into, filled, Math.min(LONGEST_READ, into.length - filled));
            int read = channel.read(part, textStart + offset + filled);
            if (read < 0) {
                break;
            }
            filled += read;
        }
        return filled;
    }
}
