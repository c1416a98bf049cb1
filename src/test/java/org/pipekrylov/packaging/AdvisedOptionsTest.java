package org.pipekrylov.packaging;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import jdk.incubator.vector.DoubleVector;
import org.agrona.concurrent.UnsafeBuffer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.pipekrylov.matrix.Fixtures;

/** A user's own code, under the options that the docs advise. */
class AdvisedOptionsTest {
    /** Reads past the end of a buffer. The Vector API's interpreted code checks anyway, so its switch is read. */
    public static void main(String[] arguments) {
        assertThatThrownBy(() -> new UnsafeBuffer(new byte[64], 0, 8).getLong(16))
                .isInstanceOf(IndexOutOfBoundsException.class);
        assertThat(System.getProperty("jdk.incubator.vector.VECTOR_ACCESS_OOB_CHECK"))
                .isNull();
        assertThatThrownBy(() -> DoubleVector.fromArray(DoubleVector.SPECIES_128, new double[2], 1))
                .hasMessageContaining("out of bounds");
        System.out.println("checked");
    }

    @Test
    void boundsAreStillCheckedAndTheUsersLogIsKept(@TempDir Path folder) throws Exception {
        Path log = folder.resolve("gc.log");
        ProcessBuilder builder = Fixtures.java(
                "-Xlog:gc:file=\"" + log + "\"",
                "@bin/jvm.options",
                "-Xmx64m",
                getClass().getName());
        assertThat(Fixtures.output(builder.start(), 0).lines()).containsExactly("checked");
        assertThat(log).content().contains("Using Parallel");
    }
}
