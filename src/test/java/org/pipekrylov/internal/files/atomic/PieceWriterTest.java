package org.pipekrylov.internal.files.atomic;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntConsumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PieceWriterTest {
    private static final int WORKERS = 3;

    private final Set<Thread> threads = ConcurrentHashMap.newKeySet();
    private final AtomicInteger made = new AtomicInteger();

    @TempDir
    Path folder;

    private Path file;

    @BeforeEach
    void writeOldFile() throws IOException {
        file = Files.writeString(folder.resolve("a"), "old");
    }

    @AfterEach
    void noThreadOrTemporaryFileIsLeft() throws IOException {
        assertThat(threads).hasSize(WORKERS).noneMatch(Thread::isAlive);
        try (Stream<Path> files = Files.list(folder)) {
            assertThat(files).containsExactly(file);
        }
    }

    @Test
    void piecesLieBetweenWhatIsWrittenBeforeAndAfter() throws IOException {
        AtomicFile.write(file, out -> {
            out.write('<');
            write(out, 11, piece -> {});
            out.write('>');
        });
        assertThat(file).hasContent("<012345678910>");
    }

    @Test
    void aFailureMidwayLeavesTheOldFile() {
        OutOfMemoryError failure = new OutOfMemoryError();
        assertThatThrownBy(() -> AtomicFile.write(
                        file,
                        out -> write(out, 100, piece -> {
                            if (piece == 7) {
                                throw failure;
                            }
                        })))
                .isSameAs(failure);
        assertThat(made).hasValueLessThan(10);
        assertThat(file).hasContent("old");
    }

    @Test
    void anInterruptEndsTheWriteAndLeavesTheOldFile() {
        Thread caller = Thread.currentThread();
        try {
            assertThatThrownBy(() -> AtomicFile.write(
                            file,
                            out -> write(out, 100, piece -> {
                                if (piece == 7) {
                                    caller.interrupt();
                                }
                            })))
                    .isInstanceOf(IOException.class)
                    .hasMessage(file + ": cannot write: interrupted");
        } finally {
            assertThat(Thread.interrupted()).isTrue();
        }
        assertThat(made).hasValueLessThan(10);
        assertThat(file).hasContent("old");
    }

    @Test
    void fewPiecesAreMadeAheadOfAStreamAndItsFailureEndsThem() {
        IOException failure = new IOException("Broken pipe");
        StringBuilder text = new StringBuilder();
        OutputStream pipe = new OutputStream() {
            @Override
            public void write(int b) throws IOException {
                assertThat(made).hasValueLessThanOrEqualTo(text.length() + 2 * WORKERS);
                if (b == '8') {
                    throw failure;
                }
                text.append((char) b);
            }
        };
        assertThatThrownBy(() -> write(pipe, 100, piece -> {})).isSameAs(failure);
        assertThat(text).hasToString("01234567");
        assertThat(made).hasValue(4 * WORKERS);
    }

    private void write(OutputStream out, int pieces, IntConsumer first) throws IOException {
        PieceWriter.write(
                out,
                pieces,
                piece -> {
                    threads.add(Thread.currentThread());
                    made.incrementAndGet();
                    first.accept(piece);
                    return Integer.toString(piece).getBytes(US_ASCII);
                },
                WORKERS);
    }
}
