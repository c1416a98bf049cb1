package org.pipekrylov.internal.testbed.problem;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.pipekrylov.ProcessesInOneJvm;
import org.pipekrylov.Systems;
import org.pipekrylov.internal.fabric.Processes;
import org.pipekrylov.internal.fabric.ring.SingleProcess;
import org.pipekrylov.internal.files.atomic.AtomicFile;
import org.pipekrylov.internal.files.text.ReadOptions;
import org.pipekrylov.internal.files.text.ReadRequest;
import org.pipekrylov.internal.files.text.ReadTarget;
import org.pipekrylov.internal.solver.matrix.InputMatrix;
import org.pipekrylov.internal.solver.matrix.Partition;
import org.pipekrylov.matrix.Fixtures;
import org.pipekrylov.matrix.MatrixFiles;
import org.pipekrylov.matrix.SparseMatrix;

/** A file that is streamed to several processes must give what one process reads from it. */
class DistributedFilesTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(
            strings = {
                "coordinate real symmetric / 3 3 4 / 2 1 1 / 3 3 2 / 2 3 3 / 1 1 4",
                "coordinate real skew-symmetric / 3 3 2 / 2 1 1 / 3 1 2",
                "coordinate real general / 2 2 4 / 2 2 1e16 / 1 1 5 / 2 2 1 / 2 2 -1e16",
                "coordinate pattern general / 5 5 1 / 5 1",
                "array real symmetric / 2 2 / 1 / 2 / 3",
                "array real general / 1 4 / 1 / -0.0 / 0 / 4",
                "array real general / 3 2 / 1 / 2 / 3 / 4 / 5 / 6"
            })
    void smallFilesAgree(String lines) throws Exception {
        agree(Files.writeString(folder.resolve("a"), Fixtures.market(lines)));
    }

    @Test
    void spreadsheetsAndArchivesAgree() throws Exception {
        for (String table : List.of(
                "load\n1\n2\n0\n4\n", ",a,b\n0,1.5,2\n1,0,3\n", "b,1.5,0,2\n", "% symmetric\n1 1 2.5\n2 1 3\n")) {
            assertThat(agree(Files.writeString(folder.resolve("a"), table))).isPositive();
        }
        agree(Files.write(
                folder.resolve("a"),
                Fixtures.archive(
                        "other.mtx",
                        Fixtures.market("coordinate real general / 1 1 1 / 1 1 9"),
                        "m/m.mtx",
                        Fixtures.market("coordinate real general / 2 2 1 / 2 1 3"),
                        "m/m_b.mtx",
                        Fixtures.market("array real general / 2 2 / 1 / 2 / 3 / 4"))));
    }

    @Test
    void theCollectionsSamplesAgree() throws Exception {
        for (Path file : Fixtures.filesIn(Fixtures.collection().resolve("formats"))) {
            agree(file);
        }
    }

    /** Their entries make several batches, and a Boeing file's indices overflow into a temporary one. */
    @Test
    void longFilesAgree() throws Exception {
        int size = 70_000;
        StringBuilder text = new StringBuilder("title\n%d %d %d %d\nRUA %d %d %d 0\n(1I8) (1I8) (1F8.1)\n"
                .formatted(5 * size + 1, size + 1, 2 * size, 2 * size, size, size, 2 * size));
        IntStream.rangeClosed(0, size)
                .forEach(column -> text.append(2 * column + 1).append('\n'));
        IntStream.range(0, 2 * size)
                .forEach(entry -> text.append(entry * 7919L % size + 1).append('\n'));
        IntStream.range(0, 2 * size).forEach(entry -> text.append(entry).append(".5\n"));
        assertThat(agree(Files.writeString(folder.resolve("a"), text))).isEqualTo(1);
        Path vector = folder.resolve("b");
        MatrixFiles.writeVector(vector, Systems.vector(1, 3 * size));
        agree(vector);
        ProcessesInOneJvm.run(2, processes -> {
            InputMatrix input = rows(processes, 3 * size);
            DistributedWriter.writeVectors(
                    input,
                    folder.resolve("c"),
                    readVectors(input.processes(), vector, length -> input.partition()),
                    AtomicFile::write);
            return 0;
        });
        assertThat(folder.resolve("c")).hasSameBinaryContentAs(vector);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "coordinate real symmetric / 3 3 2 / 3 1 1 / 1 3 1 | entry (1, 3) mirrors the earlier entry (3, 1)",
                "coordinate real symmetric / 3 3 2 / 1 3 1 / 3 1 1 | entry (3, 1) mirrors the earlier entry (1, 3)",
                "coordinate real general / 3 3 2 / 3 3 1e308 / 3 3 1e308 | rows 3 to 3, sum to more",
                "coordinate real general / 3 3 2 / 3 3 1 | line 3: 2 entries promised"
            })
    void aFaultIsNamedWhereverItIsFound(String lines, String cause) throws IOException {
        Path file = Files.writeString(folder.resolve("a"), Fixtures.market(lines));
        assertThatThrownBy(() -> matrix(file, 3))
                .isInstanceOf(IOException.class)
                .hasMessageContainingAll(file.toString(), cause);
    }

    /** Returns as how many of a matrix and vectors the file could be read, which must be the same for any processes. */
    private static int agree(Path file) throws Exception {
        int readings = 0;
        for (ProcessesInOneJvm.Program<List<String>> reading : List.<ProcessesInOneJvm.Program<List<String>>>of(
                processes -> matrix(file, processes), processes -> vectors(file, processes))) {
            List<String> whole;
            try {
                whole = reading.run(SingleProcess.INSTANCE);
            } catch (IOException refused) {
                assertThatThrownBy(() -> ProcessesInOneJvm.run(3, reading))
                        .as("%s", file)
                        .isInstanceOf(IOException.class);
                continue;
            }
            readings++;
            assertThat(ProcessesInOneJvm.run(3, reading).stream()
                            .flatMap(List::stream)
                            .toList())
                    .as("%s", file)
                    .isEqualTo(whole);
        }
        return readings;
    }

    private static void matrix(Path file, int size) throws Exception {
        ProcessesInOneJvm.run(size, processes -> matrix(file, processes));
    }

    private static List<String> matrix(Path file, Processes processes) throws IOException {
        InputMatrix input = DistributedFiles.readMatrix(
                processes,
                file,
                DistributedFiles.reading(file, new ReadRequest(ReadTarget.MATRIX, ReadOptions.DEFAULT)),
                (rows, columns) -> {});
        SparseMatrix own = input.stored();
        return IntStream.range(0, own.rows())
                .mapToObj(row -> IntStream.range(own.rowStart(row), own.rowStart(row + 1))
                        .mapToObj(entry -> own.column(entry) + "=" + Double.doubleToRawLongBits(own.value(entry)))
                        .collect(Collectors.joining(" ")))
                .toList();
    }

    private static double[][] readVectors(Processes processes, Path file, IntFunction<Partition> shares)
            throws IOException {
        ReadRequest request = new ReadRequest(ReadTarget.VECTORS, ReadOptions.DEFAULT);
        return DistributedFiles.readVectors(processes, file, DistributedFiles.reading(file, request), shares);
    }

    private static List<String> vectors(Path file, Processes processes) throws IOException {
        int length = readVectors(SingleProcess.INSTANCE, file, rows -> Partition.even(rows, 1))[0].length;
        Partition shares = rows(processes, length).partition();
        double[][] own = readVectors(processes, file, rows -> {
            assertThat(rows).isEqualTo(length);
            return shares;
        });
        return IntStream.range(0, own[0].length)
                .mapToObj(row -> Stream.of(own)
                        .map(vector -> Long.toString(Double.doubleToRawLongBits(vector[row])))
                        .collect(Collectors.joining(" ")))
                .toList();
    }

    private static InputMatrix rows(Processes processes, int size) {
        int own = Partition.even(size, processes.size()).rows(processes.id());
        return InputMatrix.of(processes, SparseMatrix.fromTriplets(own, size, new int[0], new int[0], new double[0]));
    }
}
