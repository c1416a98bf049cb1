package org.pipekrylov.internal.files.market;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.pipekrylov.internal.files.atomic.AtomicFile;
import org.pipekrylov.matrix.MatrixFiles;
import org.pipekrylov.matrix.SparseMatrix;

class MarketWriterTest {
    private static final String ARRAY = "%%MatrixMarket matrix array real general\n";
    private static final String COORDINATE = "%%MatrixMarket matrix coordinate real general\n";

    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource({"1, 1", "1, 100", "2, 1", "3, 2", "5, 100", "16, 1"})
    void plainTextIsTheSameHoweverItIsCut(int workers, int longest) throws IOException {
        // Rows 1, 3, 4 and 7 are empty.
        SparseMatrix a = SparseMatrix.fromTriplets(
                7, 12, new int[] {1, 1, 1, 4, 5, 5}, new int[] {0, 2, 11, 4, 1, 5}, new double[] {
                    1, -2.5, 0, 1e-300, -Double.MIN_NORMAL, 1e7
                });
        assertText(
                coordinate(a),
                workers,
                longest,
                COORDINATE + "7 12 6\n2 1 1.0\n2 3 -2.5\n2 12 0.0\n5 5 1.0E-300\n6 2 -2.2250738585072014E-308\n"
                        + "6 6 1.0E7\n");
        assertText(
                MarketText.array(new double[][] {{1, -0.0, 0.1}, {4, 5e-7, 6}}),
                workers,
                longest,
                ARRAY + "3 2\n1.0\n-0.0\n0.1\n4.0\n5.0E-7\n6.0\n");
        assertText(MarketText.array(new double[2][0]), workers, longest, ARRAY + "0 2\n");
        assertText(
                coordinate(SparseMatrix.fromTriplets(0, 0, new int[0], new int[0], new double[0])),
                workers,
                longest,
                COORDINATE + "0 0 0\n");
    }

    @ParameterizedTest
    @ValueSource(strings = {"x.mtx.gz", "x.MTX.BZ2"})
    void compressedPiecesReadBackAndDoNotDependOnTheWorkers(String name) throws IOException {
        double[] values = new Random(1).doubles(50).toArray();
        Path file = folder.resolve(name);
        MarketWriter writer = new MarketWriter(MarketText.array(new double[][] {values}), Compression.of(file));
        ByteArrayOutputStream alone = new ByteArrayOutputStream();
        writer.writeTo(alone, 1, 12);
        AtomicFile.write(file, out -> writer.writeTo(out, 3, 12));
        assertThat(Files.readAllBytes(file)).isEqualTo(alone.toByteArray());
        assertThat(alone.toString(US_ASCII)).doesNotContain(ARRAY);
        assertThat(MatrixFiles.readVector(file)).isEqualTo(values);
    }

    @Test
    void aVectorOfSeveralWholePiecesReadsBack() throws IOException {
        double[] values = new Random(2)
                .ints(2 * MarketWriter.PIECE + 1, 0, 100)
                .asDoubleStream()
                .toArray();
        Path file = folder.resolve("x.mtx.gz");
        MatrixFiles.writeVector(file, values);
        assertThat(MatrixFiles.readVector(file)).isEqualTo(values);
    }

    private void assertText(MarketText text, int workers, int longest, String expected) throws IOException {
        MarketWriter writer = new MarketWriter(text, Compression.NONE);
        ByteArrayOutputStream stream = new ByteArrayOutputStream();
        writer.writeTo(stream, workers, longest);
        assertThat(stream.toString(US_ASCII)).isEqualTo(expected);
        Path file = folder.resolve("a.mtx");
        AtomicFile.write(file, out -> writer.writeTo(out, workers, longest));
        assertThat(Files.readString(file)).isEqualTo(expected);
    }

    private static MarketText coordinate(SparseMatrix a) {
        return MarketText.coordinate(a.rows(), a.columns(), a::rowStart, a::column, a::value);
    }
}
