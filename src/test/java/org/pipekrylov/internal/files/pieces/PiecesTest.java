package org.pipekrylov.internal.files.pieces;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.pipekrylov.internal.files.MatrixReader;
import org.pipekrylov.internal.files.text.EntrySink;
import org.pipekrylov.internal.files.text.ReadOptions;
import org.pipekrylov.internal.files.text.ReadRequest;
import org.pipekrylov.internal.files.text.ReadTarget;
import org.pipekrylov.internal.files.text.Split;
import org.pipekrylov.internal.files.text.TextScanner;
import org.pipekrylov.internal.files.text.Triplets;
import org.pipekrylov.matrix.Fixtures;

/** A text in pieces must give what one thread reads from it, wherever the cuts fall. */
class PiecesTest {
    private static final Split WHOLE = new Split(1, 1);
    private static final List<Split> SPLITS = List.of(new Split(2, 101), new Split(5, 23));
    private static final int ENTRIES = 150;

    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource({"true, 1", "true, 2", "true, 7", "false, 1", "false, 2", "false, 7"})
    void workersGetEachLineOnceAndThenEnd(boolean plain, int pieceBytes) throws IOException {
        String[] ends = {"\n", "\r\n", "\r", "\r\n\r\n"};
        String text = lines(40, k -> k + ends[k % 4]) + "last";
        Path file = Files.writeString(folder.resolve("a"), text);
        Set<Thread> threads = ConcurrentHashMap.newKeySet();
        List<String> joined = new ArrayList<>();
        try (InputStream source = plain ? PlainFile.open(file) : new ByteArrayInputStream(text.getBytes(UTF_8))) {
            TextScanner in = new TextScanner(source, "a", TextScanner.UNKNOWN_SIZE, null);
            in.nextLine();
            new Pieces(in, plain ? (PlainFile) source : null, text.length(), new Split(3, pieceBytes))
                    .parse(() -> new PieceParser() {
                        private final List<String> own = new ArrayList<>();

                        @Override
                        public void parse(TextScanner lines) throws IOException {
                            threads.add(Thread.currentThread());
                            own.clear();
                            while (lines.nextLine()) {
                                own.add(lines.rest());
                            }
                        }

                        @Override
                        public boolean join() {
                            joined.addAll(own);
                            return true;
                        }
                    });
            assertThat(joined.size()).isGreaterThan(40);
            while (in.nextLine()) {
                joined.add(in.rest());
            }
            assertThat(joined).isEqualTo(text.lines().skip(1).toList());
            assertThat(in.line()).isEqualTo(text.lines().count());
        }
        assertThat(threads).hasSize(3).noneMatch(Thread::isAlive);
    }

    @ParameterizedTest
    @ValueSource(strings = {"real general", "real symmetric", "real skew-symmetric", "pattern symmetric"})
    void entriesKeepTheirOrder(String kind) throws IOException {
        String text = market(kind, ENTRIES);
        text = kind.startsWith("pattern") ? text.replaceAll(" \\S+e.\\d\\d\n", "\n") : text;
        assertThat(agree(text, ReadTarget.MATRIX)).startsWith("9 x 9");
    }

    @Test
    void theFormOfTheTextChangesNothing() throws IOException {
        String text = market("real general", ENTRIES);
        String whole = agree(text, ReadTarget.MATRIX);
        for (byte[] form : List.of(
                text.replace("\n", "\r\n").getBytes(UTF_8),
                text.replace("0\n", "0 % so\n\n# and so\n").getBytes(UTF_8),
                withLine(text, 20, "%" + "long".repeat(3000) + "\n" + entry(17)).getBytes(UTF_8),
                text.strip().getBytes(UTF_8),
                ("\uFEFF" + text).getBytes(UTF_8),
                text.getBytes(UTF_16),
                Fixtures.gzip(text.getBytes(UTF_8)),
                Fixtures.archive("m/m.mtx", text))) {
            assertThat(agree(form, ReadTarget.MATRIX)).isEqualTo(whole);
        }
    }

    @ParameterizedTest
    @CsvSource({"1 1 x, 'x'", "10 1 1, at most 9", "1 1, ends before", "1 1 1 1, follows a whole", "1 2 1, mirrors"})
    void theFirstBadLineIsNamed(String bad, String cause) throws IOException {
        String text = withLine(withLine(market("real symmetric", ENTRIES), 33, "worse\n"), 30, bad + "\n");
        assertThat(agree(text, ReadTarget.MATRIX)).contains("line 30: ", cause);
        assertThat(agree(Fixtures.gzip(text.getBytes(UTF_8)), ReadTarget.MATRIX))
                .contains("line 30: ", cause);
    }

    @Test
    void theCountOfEntriesIsHeldToThePromise() throws IOException {
        assertThat(agree(market("real general", 120), ReadTarget.MATRIX)).contains("line 123: the size line promised");
        assertThat(agree(market("real general", 999), ReadTarget.MATRIX))
                .contains("line 152: 999 entries", "150 found");
        String text = market("real general", ENTRIES);
        assertThat(agree(text.substring(0, text.length() - 2), ReadTarget.MATRIX))
                .contains("last number is shorter");
    }

    @Test
    void aBadLineIsNamedBeforeTheDamageThatFollowsIt() throws IOException {
        String text = market("real general", 9999) + "% more\n".repeat(10_000);
        List<Split> farAhead = List.of(new Split(2, 1 << 16));
        for (String expected : List.of("packed data is cut short", "line 150: ")) {
            byte[] packed =
                    Fixtures.gzip((expected.startsWith("line") ? withLine(text, 150, "x\n") : text).getBytes(UTF_8));
            assertThat(agree(Arrays.copyOf(packed, packed.length - 9), ReadTarget.MATRIX, farAhead))
                    .contains(expected);
        }
    }

    @ParameterizedTest
    @CsvSource({"150 1, \\n", "10 15, \\n", "1 150, ' '"})
    void anArraysElementsFindTheirPlaces(String size, String gap) throws IOException {
        String text = Fixtures.market("array real general / " + size)
                + lines(ENTRIES, k -> k % 7 + (k % 3 == 2 ? "\n" : gap.translateEscapes()));
        assertThat(agree(text, ReadTarget.MATRIX)).startsWith(size.replace(" ", " x "));
    }

    @Test
    void tripletsAgree() throws IOException {
        String text = "% symmetric\n" + lines(60, PiecesTest::entry);
        String whole = agree(text, ReadTarget.MATRIX);
        assertThat(whole).startsWith("9 x 9");
        assertThat(agree(text.replaceAll("(?<=\\d) ", ";").replace('.', ','), ReadTarget.MATRIX))
                .isEqualTo(whole);
        assertThat(agree(withLine(text, 40, "1 1 1,5\n"), ReadTarget.MATRIX)).contains("line 40: '1,5' has ','");
        assertThat(agree(text.substring(0, text.length() - 2), ReadTarget.MATRIX))
                .contains("last number is shorter");
        assertThat(agree(withLine("1;1;2\n".repeat(60), 40, "1;1;1.500\n"), ReadTarget.MATRIX))
                .contains("line 40: '1.500' is ambiguous");
    }

    @Test
    void aBareColumnAgrees() throws IOException {
        String text = "load\n" + lines(90, k -> k % 5 + ".25\n");
        assertThat(agree(text, ReadTarget.VECTORS)).startsWith("90 x 1");
        assertThat(agree(withLine(text, 70, "#N/A\n"), ReadTarget.VECTORS)).contains("line 70: '#N/A'");
        assertThat(agree(withLine(text, 70, "\n"), ReadTarget.VECTORS)).contains("line 71: an empty row");
    }

    @Test
    void aSinkGetsTheSameEntriesFromTheReadersThread() throws IOException {
        Path file = Files.writeString(folder.resolve("a"), market("real skew-symmetric", ENTRIES));
        Thread reader = Thread.currentThread();
        List<String> taken = new ArrayList<>();
        EntrySink sink = new EntrySink() {
            @Override
            public int holders() {
                return 2;
            }

            @Override
            public void restart() {}

            @Override
            public void take(int[] row, int[] column, double[] value, int count) {
                assertThat(Thread.currentThread()).isSameAs(reader);
                taken.add(listing(row, column, value, count));
            }
        };
        for (Split split : List.of(WHOLE, SPLITS.get(1))) {
            MatrixReader.read(file, request(ReadTarget.MATRIX, split).into(sink));
        }
        assertThat(taken).hasSize(2).containsOnly(taken.get(0));
    }

    @Test
    void anInterruptStaysSetAndSpoilsNothing() throws IOException {
        Path file = Files.writeString(folder.resolve("a"), market("real general", ENTRIES));
        Thread.currentThread().interrupt();
        String read = outcome(file, ReadTarget.MATRIX, SPLITS.get(0));
        assertThat(Thread.interrupted()).isTrue();
        assertThat(read).isEqualTo(outcome(file, ReadTarget.MATRIX, WHOLE)).startsWith("9 x 9");
    }

    private String agree(String text, ReadTarget target) throws IOException {
        return agree(text.getBytes(UTF_8), target);
    }

    private String agree(byte[] content, ReadTarget target) throws IOException {
        return agree(content, target, SPLITS);
    }

    /** Returns the entries or the error, which must be the same under all splits. */
    private String agree(byte[] content, ReadTarget target, List<Split> splits) throws IOException {
        Path file = Files.write(folder.resolve("a"), content);
        String whole = outcome(file, target, WHOLE);
        for (Split split : splits) {
            assertThat(outcome(file, target, split)).as("%s", split).isEqualTo(whole);
        }
        return whole;
    }

    private static String outcome(Path file, ReadTarget target, Split split) {
        try {
            Triplets read = MatrixReader.read(file, request(target, split)).entries();
            return read.rows() + " x " + read.columns() + "\n"
                    + listing(read.row(), read.column(), read.value(), read.count());
        } catch (IOException e) {
            return e.getMessage();
        }
    }

    private static ReadRequest request(ReadTarget target, Split split) {
        return new ReadRequest(target, new ReadOptions(false, notice -> {}, split));
    }

    private static String listing(int[] row, int[] column, double[] value, int count) {
        return lines(count, k -> row[k] + " " + column[k] + " " + value[k] + "\n");
    }

    private static String market(String kind, int promised) {
        return Fixtures.market("coordinate " + kind + " / 9 9 " + promised) + lines(ENTRIES, PiecesTest::entry);
    }

    /** They lie in the lower triangle, in no order, and many repeat. */
    private static String entry(int k) {
        int row = k * 5 % 9;
        return String.format(Locale.ROOT, "%d %d %.3e\n", row + 1, k / 9 % (row + 1) + 1, Math.sin(k + 1));
    }

    private static String lines(int count, IntFunction<String> line) {
        return IntStream.range(0, count).mapToObj(line).collect(Collectors.joining());
    }

    private static String withLine(String text, int number, String line) {
        List<String> lines = text.lines().toList();
        return lines(lines.size(), k -> k == number - 1 ? line : lines.get(k) + "\n");
    }
}
