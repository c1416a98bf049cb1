package org.pipekrylov.matrix;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.pipekrylov.matrix.Fixtures.archive;
import static org.pipekrylov.matrix.Fixtures.gzip;
import static org.pipekrylov.matrix.Fixtures.listing;
import static org.pipekrylov.matrix.Fixtures.market;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PackedFilesTest extends FileTest {
    private static final String TEXT = market("coordinate real general / 1 2 1 / 1 2 5");
    private static final String SIDES = market("array real general / 2 2 / 1 / 2 / 3 / 4");
    private static final double[][] MATRIX = {{0, 5}};

    @ParameterizedTest
    @CsvSource({"a.mtx, 37", "a.mtx.gz, 31", "a.MTX.BZ2, 66"})
    void whatIsWrittenReadsBackExactly(String name, byte firstByte) throws IOException {
        Path file = folder.resolve(name);
        SparseMatrix matrix = Generators.convdiff3d(9);
        MatrixFiles.writeMatrix(file, matrix);
        assertThat(Files.readAllBytes(file)[0]).isEqualTo(firstByte);
        assertThat(listing(MatrixFiles.readMatrix(file))).isEqualTo(listing(matrix));

        double[] vector = DoubleStream.concat(
                        DoubleStream.of(0.0, -0.0, Double.MIN_VALUE, -Double.MAX_VALUE, 2e23),
                        new Random(2).longs(2000).mapToDouble(Double::longBitsToDouble))
                .filter(Double::isFinite)
                .toArray();
        MatrixFiles.writeVector(file, vector);
        assertThat(MatrixFiles.readVector(file)).isEqualTo(vector);
    }

    @Test
    void aVectorThatCouldNotBeReadBackIsNotWritten() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> MatrixFiles.writeVector(folder.resolve("x"), new double[] {1, Double.NaN}))
                .withMessageContaining("vector[1] is NaN");
        assertThat(folder).isEmptyDirectory();
    }

    @Test
    void anArchiveYieldsItsMatrixAndFirstRightHandSide() throws IOException {
        byte[] archive = archive("m/m_coord.mtx", SIDES, "m/._m.mtx", "junk", "m/m_b.mtx", SIDES, "./m/m.mtx", TEXT);
        assertThat(matrix(archive)).isEqualTo(MATRIX);
        assertThat(MatrixFiles.readVector(file(archive))).containsExactly(1, 2);
        assertThat(Fixtures.filesIn(folder)).hasSize(1);
    }

    @Test
    void aMatrixWhoseNameEndsLikeARightHandSideIsNotTakenForOne() throws IOException {
        Path archive = file(archive("m_b/m_b.mtx", TEXT, "m_b/m_b_b.mtx", SIDES));
        assertThat(MatrixFiles.readVector(archive)).containsExactly(1, 2);
    }

    @Test
    void anotherArchiveServesOnlyIfThereIsNoChoice() throws IOException {
        assertThat(matrix(archive("README", "hello", "data/a.mtx", TEXT))).isEqualTo(MATRIX);
        assertRefused(() -> matrix(archive("a.mtx", TEXT, "b.mtx", TEXT))).hasMessageContaining("a.mtx, b.mtx");
        assertRefused(() -> MatrixFiles.readVector(file(archive("m/m.mtx", TEXT))))
                .hasMessageContaining("no right-hand side");
        assertRefused(() -> matrix(archive("a.mtx", TEXT.replace("5", "x")))).hasMessageContaining("(a.mtx), line 3");
    }

    @Test
    void gzipMembersJoinAndNest() throws IOException {
        ByteArrayOutputStream joined = new ByteArrayOutputStream();
        joined.write(gzip(TEXT.substring(0, 20).getBytes(UTF_8)));
        joined.write(gzip(TEXT.substring(20).getBytes(UTF_8)));
        assertThat(matrix(gzip(joined.toByteArray()))).isEqualTo(MATRIX);
    }

    @Test
    void everyTruncationOfPackedDataIsRefused() throws IOException {
        Path bzip2 = folder.resolve("a.bz2");
        MatrixFiles.writeMatrix(bzip2, Generators.ptp1(2));
        for (byte[] whole :
                new byte[][] {gzip(TEXT.getBytes(UTF_8)), archive("m/m.mtx", TEXT), Files.readAllBytes(bzip2)}) {
            for (int length = 10; length < whole.length; length += 3) {
                byte[] part = Arrays.copyOf(whole, length);
                assertRefused(() -> matrix(part)).hasMessageContaining("cut short");
            }
        }
    }

    @Test
    void aWrongChecksumIsRefused() throws IOException {
        byte[] archive = archive("m/m.mtx", TEXT, "m/notes.txt", "x".repeat(100_000));
        archive[archive.length - 6] ^= 1;
        assertRefused(() -> matrix(archive)).hasMessageContaining("damaged");
    }

    @ParameterizedTest
    @CsvSource(
            ignoreLeadingAndTrailingWhitespace = false,
            value = {
                "'',the file is empty",
                "% note,only comments",
                "PK\003\004,zip archive",
                "\3757zXZ,xz -dc",
                "\223NUMPY,numpy.atleast_2d",
                "MATLAB 7.3 MAT-file,-v7",
                "<!DOCTYPE html>,HTML",
                "MATLAB 5.0 MAT-file,MATLAB file",
                "version https://git-lfs,Git LFS"
            })
    void otherFilesAreCalledWhatTheyAre(String content, String message) {
        assertRefused(() -> matrix(content.getBytes(ISO_8859_1))).hasMessageContaining(message);
    }

    @ParameterizedTest
    @CsvSource({
        "indices.npy, 'scipy.io.mmwrite(''out.mtx'', scipy.sparse.load_npz(FILE)'",
        "arr_0.npy, numpy.load(FILE)[NAME]",
        "[Content_Types].xml, as CSV",
        "a.mtx, unzip"
    })
    void aZipArchiveGetsTheAdviceThatSuitsItsContent(String member, String advice) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
            zip.putNextEntry(new ZipEntry(member));
        }
        assertRefused(() -> matrix(bytes.toByteArray())).hasMessageContaining(advice);
    }

    @Test
    void anUnreadablePathIsExplained() {
        Path missing = folder.resolve("missing");
        assertThatIOException()
                .isThrownBy(() -> MatrixFiles.readMatrix(missing))
                .withMessage(missing + ": cannot read: no such file");
        assertThatIOException().isThrownBy(() -> MatrixFiles.readVector(folder)).withMessageContaining("is a folder");
    }
}
