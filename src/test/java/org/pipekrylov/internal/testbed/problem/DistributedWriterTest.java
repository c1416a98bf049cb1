package org.pipekrylov.internal.testbed.problem;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.pipekrylov.ProcessesInOneJvm;
import org.pipekrylov.internal.files.market.Compression;
import org.pipekrylov.internal.files.market.MarketText;
import org.pipekrylov.internal.files.market.MarketWriter;
import org.pipekrylov.internal.solver.matrix.InputMatrix;
import org.pipekrylov.matrix.SparseMatrix;

class DistributedWriterTest {
    @ParameterizedTest
    @CsvSource({
        "5 6, 1, 2, NONE",
        "0 7 0 1 3, 3, 4, NONE",
        "1 2 1, 5, 9, NONE",
        "9 0, 2, 100, NONE",
        "0 0, 2, 3, NONE",
        "4 9 2, 2, 7, GZIP"
    })
    void theLeaderGetsThePiecesThatOneProcessMakes(String shares, int columns, int piece, Compression compression)
            throws Exception {
        int[] rows =
                Arrays.stream(shares.split(" ")).mapToInt(Integer::parseInt).toArray();
        int size = Arrays.stream(rows).sum();
        double[][] whole = IntStream.range(0, columns)
                .mapToObj(column -> new Random(column).doubles(size).toArray())
                .toArray(double[][]::new);
        ByteArrayOutputStream expected = new ByteArrayOutputStream();
        MarketWriter alone = new MarketWriter(MarketText.array(whole), compression);
        for (int from = 0; from == 0 || from < size * columns; from += piece) {
            expected.write(alone.piece(from, Math.min(size * columns, from + piece)));
        }
        List<byte[]> written = ProcessesInOneJvm.run(rows.length, processes -> {
            InputMatrix input = InputMatrix.of(
                    processes,
                    SparseMatrix.fromTriplets(rows[processes.id()], size, new int[0], new int[0], new double[0]));
            double[][] own = Arrays.stream(whole)
                    .map(vector -> Arrays.copyOfRange(vector, input.first(), input.first() + input.rows()))
                    .toArray(double[][]::new);
            ByteArrayOutputStream out = new ByteArrayOutputStream();
            new DistributedWriter(input, own, compression, piece).writeTo(out);
            return out.toByteArray();
        });
        assertThat(written.get(0)).isEqualTo(expected.toByteArray());
        assertThat(written.subList(1, rows.length)).allMatch(bytes -> bytes.length == 0);
    }
}
