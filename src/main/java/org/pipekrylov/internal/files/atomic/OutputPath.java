package org.pipekrylov.internal.files.atomic;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.BasicFileAttributes;

/** Where a name leads once its links are followed, and whether what is there may be replaced. */
record OutputPath(Path path, boolean replaceable) {
    static final Path DASH = Path.of("-");

    private static final int MOST_LINKS = 40;
    private static final Path DESCRIPTORS = Path.of("/dev/fd");

    static OutputPath of(Path file) throws IOException {
        if (file.equals(DASH)) {
            return new OutputPath(DASH, false);
        }
        Path path = file.toAbsolutePath();
        // /dev/stdout may lead on to a regular file, which the shell holds open and which must not be replaced.
        for (int links = 0; !isDescriptor(path) && Files.isSymbolicLink(path); links++) {
            if (links == MOST_LINKS) {
                throw new IOException("its symbolic links form a loop");
            }
            path = path.resolveSibling(Files.readSymbolicLink(path));
        }
        BasicFileAttributes existing;
        try {
            existing = Files.readAttributes(path, BasicFileAttributes.class);
        } catch (NoSuchFileException e) {
            if (!Files.isDirectory(path.resolveSibling("."))) {
                throw new IOException("the folder " + path.getParent() + " does not exist", e);
            }
            return new OutputPath(path, true);
        }
        if (existing.isDirectory()) {
            throw new IOException("it is a folder; name a file inside it");
        }
        if (!isStandardStream(path) && !Files.isWritable(path)) {
            throw new AccessDeniedException(path.toString());
        }
        return new OutputPath(path, existing.isRegularFile() && !isDescriptor(path));
    }

    Destination openDirectly() throws IOException {
        if (!isStandardStream(path)) {
            return new Direct(Files.newOutputStream(path, StandardOpenOption.APPEND), true);
        }
        // Opened afresh, a redirected stream would get a position of its own, and later prints would overwrite it.
        System.out.flush();
        return new Direct(new FileOutputStream(path.endsWith("2") ? FileDescriptor.err : FileDescriptor.out), false);
    }

    private static boolean isStandardStream(Path path) throws IOException {
        return path.equals(DASH) || ((path.endsWith("1") || path.endsWith("2")) && isDescriptor(path));
    }

    private static boolean isDescriptor(Path path) throws IOException {
        Path folder = path.getParent();
        return folder != null
                && Files.isDirectory(folder)
                && Files.isDirectory(DESCRIPTORS)
                && folder.toRealPath().equals(DESCRIPTORS.toRealPath());
    }

    private record Direct(OutputStream stream, boolean owned) implements Destination {
        @Override
        public void commit() throws IOException {
            stream.flush();
        }

        @Override
        public void close() throws IOException {
            if (owned) {
                stream.close();
            }
        }
    }
}
