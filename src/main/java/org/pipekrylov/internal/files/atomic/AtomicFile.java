package org.pipekrylov.internal.files.atomic;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import org.pipekrylov.internal.files.text.FileErrors;

/**
 * Writes a file whole or not at all: beside the target first, then moved over it. A link is followed and kept. A device
 * or pipe cannot be replaced, so it is written directly, as is standard output.
 */
public final class AtomicFile {
    private static final int BUFFER_BYTES = 1 << 16;

    /** What goes into a file. */
    @FunctionalInterface
    public interface Content {
        /** Writes to a buffered stream, which it may close or leave open. What it throws reaches the caller as is. */
        void writeTo(OutputStream out) throws IOException;
    }

    private AtomicFile() {}

    /** {@return whether a name stands for standard output} */
    public static boolean isStandardOutput(Path file) {
        return OutputPath.DASH.equals(file);
    }

    /** Fails now if {@link #write} could not start, and leaves nothing behind. */
    public static void checkWritable(Path file) throws IOException {
        try {
            OutputPath target = OutputPath.of(file);
            // Opening a pipe would block, and closing it would end its reader's input.
            if (target.replaceable()) {
                new TempFile(target.path()).start().close();
            }
        } catch (IOException e) {
            throw FileErrors.cannot("write", file, e);
        }
    }

    /** Creates or replaces a file. On any failure, or if the JVM shuts down first, the old file stays as it was. */
    public static void write(Path file, Content content) throws IOException {
        try (Reporting destination = new Reporting(file)) {
            FileChannel channel = destination.destination.channel();
            OutputStream buffered =
                    channel == null ? new Buffered(destination) : new Positioned(destination, channel, file);
            content.writeTo(buffered);
            buffered.flush();
            destination.commit();
        }
    }

    /** Stays open until the file is whole. */
    private static class Buffered extends BufferedOutputStream {
        Buffered(OutputStream out) {
            super(out, BUFFER_BYTES);
        }

        @Override
        public void close() throws IOException {
            flush();
        }
    }

    private static final class Positioned extends Buffered implements PositionedOutput {
        private final FileChannel channel;
        private final Path file;

        Positioned(OutputStream out, FileChannel channel, Path file) {
            super(out);
            this.channel = channel;
            this.file = file;
        }

        /** Like any use of the channel, it fails if this thread has been interrupted. */
        @Override
        public long reserve(long length) throws IOException {
            flush();
            try {
                long position = channel.position();
                channel.position(position + length);
                return position;
            } catch (IOException e) {
                throw FileErrors.cannot("write", file, e);
            }
        }

        @Override
        public void writeAt(long position, byte[] bytes) throws IOException {
            try {
                for (ByteBuffer rest = ByteBuffer.wrap(bytes); rest.hasRemaining(); ) {
                    channel.write(rest, position + rest.position());
                }
            } catch (IOException e) {
                throw FileErrors.cannot("write", file, e);
            }
        }

        @Override
        public void force() throws IOException {
            try {
                channel.force(false);
            } catch (IOException e) {
                throw FileErrors.cannot("write", file, e);
            }
        }
    }

    /** Names the file in the destination's failures, which keeps them apart from the content's own. */
    private static final class Reporting extends OutputStream {
        private final Path file;
        private final Destination destination;

        Reporting(Path file) throws IOException {
            this.file = file;
            try {
                OutputPath target = OutputPath.of(file);
                destination = target.replaceable() ? new TempFile(target.path()).start() : target.openDirectly();
            } catch (IOException e) {
                throw FileErrors.cannot("write", file, e);
            }
        }

        @Override
        public void write(int b) throws IOException {
            write(new byte[] {(byte) b}, 0, 1);
        }

        @Override
        public void write(byte[] bytes, int offset, int length) throws IOException {
            try {
                destination.stream().write(bytes, offset, length);
            } catch (IOException e) {
                throw FileErrors.cannot("write", file, e);
            }
        }

        void commit() throws IOException {
            try {
                destination.commit();
            } catch (IOException e) {
                throw FileErrors.cannot("write", file, e);
            }
        }

        @Override
        public void close() throws IOException {
            try {
                destination.close();
            } catch (IOException e) {
                throw FileErrors.cannot("write", file, e);
            }
        }
    }
}
