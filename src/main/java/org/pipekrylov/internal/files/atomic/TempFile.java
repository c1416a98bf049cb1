package org.pipekrylov.internal.files.atomic;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFileAttributeView;
import java.nio.file.attribute.PosixFileAttributes;
import java.util.concurrent.ThreadLocalRandom;

/**
 * A temporary file beside a target, which either takes the target's place or is removed.
 *
 * <p>The writing thread runs on while shutdown hooks do. So the hook is registered before the file exists, and shares a
 * lock with creating and moving it: once the hook has run, neither can happen.
 */
final class TempFile {
    private static final String SHUTTING_DOWN = "the program is shutting down";

    private final Path target;
    private final Path temporary;
    private final Thread hook = new Thread(this::abandon, "pipekrylov-remove-partial-file");
    private boolean abandoned;
    private Runnable dismissCleaner = () -> {};

    TempFile(Path target) {
        this.target = target;
        // Not Files.createTempFile, which ignores the umask; nor the target's name, which may be as long as is allowed.
        String unique = Long.toHexString(ThreadLocalRandom.current().nextLong());
        temporary = target.resolveSibling(".pipekrylov-".concat(unique).concat(".tmp"));
    }

    Destination start() throws IOException {
        try {
            Runtime.getRuntime().addShutdownHook(hook);
        } catch (IllegalStateException e) {
            throw new IOException(SHUTTING_DOWN, e);
        }
        dismissCleaner = TempFileCleaner.watch(temporary);
        FileChannel channel;
        try {
            channel = create();
        } catch (IOException | RuntimeException e) {
            finish();
            throw e;
        }
        return new Open(channel, Channels.newOutputStream(channel));
    }

    private synchronized FileChannel create() throws IOException {
        requireRunning();
        FileChannel channel = FileChannel.open(temporary, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE);
        try {
            inheritAccess();
        } catch (IOException e) {
            channel.close();
            throw e;
        }
        return channel;
    }

    private void inheritAccess() throws IOException {
        PosixFileAttributeView view = Files.getFileAttributeView(temporary, PosixFileAttributeView.class);
        if (view == null || !Files.exists(target)) {
            return;
        }
        PosixFileAttributes old = Files.readAttributes(target, PosixFileAttributes.class);
        try {
            view.setPermissions(old.permissions());
            view.setGroup(old.group());
            view.setOwner(old.owner());
        } catch (FileSystemException ignored) {
            // Only a privileged user may give a file away, and some file systems have no permissions to set.
        }
    }

    private synchronized void moveIntoPlace() throws IOException {
        requireRunning();
        Files.move(temporary, target, StandardCopyOption.ATOMIC_MOVE);
    }

    private void requireRunning() throws IOException {
        if (abandoned) {
            throw new IOException(SHUTTING_DOWN);
        }
    }

    private synchronized void abandon() {
        abandoned = true;
        try {
            Files.deleteIfExists(temporary);
        } catch (IOException ignored) {
            // The failure that led here is the one to report.
        }
    }

    private void finish() {
        abandon();
        dismissCleaner.run();
        try {
            Runtime.getRuntime().removeShutdownHook(hook);
        } catch (IllegalStateException ignored) {
            // Shutdown has begun, and the hook finds nothing to remove.
        }
    }

    private final class Open implements Destination {
        private final FileChannel channel;
        private final OutputStream stream;

        Open(FileChannel channel, OutputStream stream) {
            this.channel = channel;
            this.stream = stream;
        }

        @Override
        public OutputStream stream() {
            return stream;
        }

        @Override
        public FileChannel channel() {
            return channel;
        }

        @Override
        public void commit() throws IOException {
            // Otherwise a crash could keep the rename and lose the data.
            channel.force(false);
            channel.close();
            moveIntoPlace();
        }

        @Override
        public void close() throws IOException {
            try {
                channel.close();
            } finally {
                finish();
            }
        }
    }
}
