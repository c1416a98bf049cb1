package org.pipekrylov.internal.files.atomic;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.junit.jupiter.api.Assumptions.assumeFalse;
import static org.pipekrylov.matrix.Fixtures.filesIn;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.FutureTask;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.pipekrylov.matrix.Fixtures;

@DisabledOnOs(value = OS.WINDOWS, disabledReason = "needs POSIX permissions, links and signals")
class AtomicFileTest {
    private static final AtomicFile.Content NEW = out -> out.write("new".getBytes(UTF_8));

    @TempDir
    Path folder;

    private Path file;

    @BeforeEach
    void writeOldFile() throws IOException {
        file = Files.writeString(folder.resolve("file"), "old");
    }

    @Test
    void theOldFileStaysUntilTheNewOneIsWhole() throws IOException {
        AtomicFile.write(file, out -> {
            try (OutputStream closed = out) {
                NEW.writeTo(closed);
            }
            assertThat(file).hasContent("old");
        });
        assertThat(file).hasContent("new");
        assertThat(filesIn(folder)).containsExactly(file);
    }

    @Test
    void aFailureLeavesOnlyTheOldFile() throws IOException {
        assertThatIOException()
                .isThrownBy(() -> AtomicFile.write(file, out -> {
                    out.write(new byte[200_000]);
                    throw new IOException("gave up");
                }))
                .withMessage("gave up");
        assertThat(file).hasContent("old");
        assertThat(filesIn(folder)).containsExactly(file);
    }

    @Test
    void permissionsAreTheUsualOnesOrThoseReplaced() throws IOException {
        Path fresh = folder.resolve("n".repeat(255));
        AtomicFile.write(fresh, NEW);
        assertThat(Files.getPosixFilePermissions(fresh)).isEqualTo(Files.getPosixFilePermissions(file));
        Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("rwxrw----"));
        AtomicFile.write(file, NEW);
        assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(file)))
                .isEqualTo("rwxrw----");
    }

    @Test
    void linksAreFollowedAndKept() throws IOException {
        for (String name : new String[] {"file", "absent"}) {
            Path link = Files.createSymbolicLink(folder.resolve("to-" + name), Path.of(name));
            AtomicFile.write(link, NEW);
            assertThat(link).isSymbolicLink();
            assertThat(folder.resolve(name)).hasContent("new");
        }
    }

    @Test
    void aPipeIsWrittenAndNotReplaced() throws Exception {
        Path pipe = folder.resolve("pipe");
        assertThat(new ProcessBuilder("mkfifo", pipe.toString()).start().waitFor())
                .isZero();
        AtomicFile.checkWritable(pipe);
        FutureTask<String> reader = new FutureTask<>(() -> Files.readString(pipe));
        new Thread(reader).start();
        AtomicFile.write(pipe, NEW);
        assertThat(Files.isRegularFile(pipe)).isFalse();
        assertThat(reader.get()).isEqualTo("new");
    }

    @Test
    void theCheckExplainsAndLeavesNothing() throws IOException {
        AtomicFile.checkWritable(file);
        AtomicFile.checkWritable(folder.resolve("other"));
        assertUnwritable(folder, "it is a folder");
        assertUnwritable(folder.resolve("absent/file"), "absent does not exist");
        assertUnwritable(file.resolve("below"), "cannot write");
        assertThat(filesIn(folder)).containsExactly(file);
        assertThat(file).hasContent("old");
        assertUnwritable(Files.createSymbolicLink(folder.resolve("loop"), Path.of("loop")), "form a loop");
    }

    @Test
    void aReadOnlyFileIsNotReplaced() throws IOException {
        Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("r--r--r--"));
        assumeFalse(Files.isWritable(file), "this user may write any file");
        assertUnwritable(file, "permission denied");
    }

    @Test
    void aSignalDuringAWriteLeavesOnlyTheOldFile() throws Exception {
        Process child =
                Fixtures.java(Interrupted.class.getName(), file.toString()).start();
        try {
            assertThat(child.inputReader().readLine()).isEqualTo("writing");
            assertThat(filesIn(folder)).hasSize(2);
        } finally {
            child.destroy();
            child.waitFor();
        }
        assertThat(filesIn(folder)).containsExactly(file);
        assertThat(file).hasContent("old");
    }

    private static void assertUnwritable(Path path, String cause) {
        assertThatIOException()
                .isThrownBy(() -> AtomicFile.checkWritable(path))
                .withMessageStartingWith(path + ": ")
                .withMessageContaining(cause);
    }

    static final class Interrupted {
        public static void main(String[] arguments) throws IOException {
            AtomicFile.write(Path.of(arguments[0]), out -> {
                out.write(new byte[200_000]);
                System.out.println("writing");
                try {
                    new CountDownLatch(1).await();
                } catch (InterruptedException e) {
                    throw new IOException(e);
                }
            });
        }
    }
}
