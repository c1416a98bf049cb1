package org.pipekrylov.matrix;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.assertj.core.api.AbstractThrowableAssert;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.io.TempDir;

/** Reads content from a file whose name gives no hint of its format. */
abstract class FileTest {
    @TempDir
    Path folder;

    Path file(byte[] content) throws IOException {
        return Files.write(folder.resolve("input"), content);
    }

    Path file(String content) throws IOException {
        return file(content.getBytes(UTF_8));
    }

    double[][] matrix(String content) throws IOException {
        return Fixtures.dense(MatrixFiles.readMatrix(file(content)));
    }

    double[][] matrix(byte[] content) throws IOException {
        return Fixtures.dense(MatrixFiles.readMatrix(file(content)));
    }

    double[] vector(String content) throws IOException {
        return MatrixFiles.readVector(file(content));
    }

    double[][] vectors(String content) throws IOException {
        return MatrixFiles.readVectors(file(content));
    }

    AbstractThrowableAssert<?, ? extends Throwable> assertRefused(ThrowingCallable reading) {
        return assertThatThrownBy(reading)
                .isInstanceOf(MatrixFormatException.class)
                .hasMessageStartingWith(folder.resolve("input").toString())
                .hasMessageNotContainingAny("\n", "\r", "Exception");
    }
}
