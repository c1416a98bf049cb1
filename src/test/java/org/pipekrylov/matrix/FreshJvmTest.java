package org.pipekrylov.matrix;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.pipekrylov.matrix.Fixtures.market;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;

/** What only a process of its own can show: standard streams, class loading, the locale and a small heap. */
@DisabledOnOs(value = OS.WINDOWS, disabledReason = "needs /dev/stdin and /dev/stdout")
class FreshJvmTest extends FileTest {
    private static final String TEXT = market("coordinate real general / 1 1 1 / 1 1 1234.5");

    @Test
    void readsAPipeAndWritesRedirectedOutputInAnyLocale() throws Exception {
        String shouted = TEXT.replace("matrix coordinate", "MATRIX COORDINATE");
        assertThat(run("-Duser.language=tr", "/dev/stdin", Fixtures.archive("m/m.mtx", shouted)))
                .isEqualTo("before\n" + TEXT + "after\n");
    }

    @Test
    void aDashIsEitherStandardStream() throws Exception {
        assertThat(run("-Dout=-", "-", TEXT.getBytes(UTF_8))).isEqualTo("before\n" + TEXT + "after\n");
    }

    @Test
    void aPlainFileLoadsNoCompressionLibrary() throws Exception {
        Path log = folder.resolve("classes");
        assertThat(run("-Xlog:class+load:file=" + log, file(TEXT).toString(), new byte[0]))
                .contains(TEXT);
        assertThat(Files.readString(log)).contains("MarketReader").doesNotContain("org.apache.commons.compress");
    }

    @Test
    void aSizePastTheHeapIsRefusedAtTheHeader() throws Exception {
        String huge = market("coordinate real general / 100000000 100000000 1 / 1 1 1");
        assertThat(run("-Xmx32m", "/dev/stdin", huge.getBytes(UTF_8))).contains("line 2", "381 MiB", "-Xmx1g");
        assertThat(run("-Xmx32m", "/dev/stdin", "100000000 100000000 1\n1 1 1\n".getBytes(UTF_8)))
                .contains("381 MiB", "check the first line");
        assertThat(run("-Xmx32m", "/dev/stdin", "2000000000 2000000000 1.5\n".getBytes(UTF_8)))
                .contains("row 1 has no entry");
    }

    private String run(String option, String path, byte[] input) throws Exception {
        Path output = folder.resolve("output");
        Process child = Fixtures.java(option, Convert.class.getName(), path)
                .redirectOutput(output.toFile())
                .start();
        try (OutputStream in = child.getOutputStream()) {
            in.write(input);
        }
        assertThat(child.waitFor()).isZero();
        return Files.readString(output);
    }

    static final class Convert {
        public static void main(String[] arguments) throws IOException {
            System.out.println("before");
            try {
                MatrixFiles.writeMatrix(
                        Path.of(System.getProperty("out", "/dev/stdout")),
                        MatrixFiles.readMatrix(Path.of(arguments[0])));
            } catch (MatrixFormatException e) {
                System.out.println(e.getMessage());
            }
            System.out.println("after");
        }
    }
}
