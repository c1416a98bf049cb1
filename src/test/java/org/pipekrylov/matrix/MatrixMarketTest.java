package org.pipekrylov.matrix;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.pipekrylov.matrix.Fixtures.market;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class MatrixMarketTest extends FileTest {
    private static final String TEXT =
            market("coordinate real symmetric / % by M\u00FCller / 2 2 3 / 1 1 2 / 2 1 -1 / 2 2 2");
    private static final double[][] MATRIX = {{2, -1}, {-1, 2}};

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            textBlock =
                    """
            coordinate real skew-symmetric / 2 2 1 / 2 1 3 | [[0, -3], [3, 0]]
            array real skew-symmetric / 3 3 / 1 / 2 / 3 | [[0, -1, -2], [1, 0, -3], [2, 3, 0]]
            array integer symmetric / 2 2 / 1 / 2 / 3 | [[1, 2], [2, 3]]
            array real general / 2 3 / 1 / 2 / 3 / 4 / 5 / 6 | [[1, 3, 5], [2, 4, 6]]
            coordinate real symmetric / 2 2 3 / 1 1 2 / 1 2 -1 / 2 2 2 | [[2, -1], [-1, 2]]
            coordinate real symmetric / 3 3 3 / 2 1 1 / 1 3 2 / 2 1 4 | [[0, 5, 2], [5, 0, 0], [2, 0, 0]]
            coordinate real general / 1 2 3 / 1 2 1 / 1 1 5 / 1 2 2 | [[5, 3]]
            coordinate real general / 4 1 2 / 1 1 1 / 3 1 5 | [[1], [0], [5], [0]]
            coordinate pattern general / 2 2 2 / 2 1 / 1 2 | [[0, 1], [1, 0]]
            coordinate real general / 1 2 1 / 1.0 2.000e+00 7 % note | [[0, 7]]
            coordinate real general / 1 1 0 | [[0]]
            coordinate general / 1 2 1 / 1 2 7.5 | [[0, 7.5]]
            coordinate real general / 2 1 / 3 / 4 | [[3], [4]]
            coordinate unsigned-integer general / 1 2 1 / 1 2 4294967 | [[0, 4294967]]
            """)
    void readsEveryStorage(String lines, String expected) throws IOException {
        assertThat(Arrays.deepToString(matrix(market(lines))).replace(".0", "")).isEqualTo(expected);
    }

    @Test
    void spacingCaseAndLineEndsChangeNothing() throws IOException {
        for (String text : List.of(
                TEXT.replace("\n", "\r\n"),
                TEXT.replace("\n", "\r"),
                "\n" + TEXT.replace("\n", " \n\n  "),
                TEXT.replace(' ', '\t'),
                TEXT.replace(' ', '\u00A0'),
                TEXT.toUpperCase(Locale.ROOT),
                TEXT.strip(),
                TEXT + "\032",
                "% " + "long ".repeat(40_000) + "\n" + TEXT)) {
            assertThat(matrix(text)).isEqualTo(MATRIX);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"})
    void aByteOrderMarkNamesTheEncoding(String charset) throws IOException {
        assertThat(matrix(("\uFEFF" + TEXT).getBytes(charset))).isEqualTo(MATRIX);
    }

    @Test
    void wideTextWithoutAMarkIsRefusedAsSuch() {
        assertRefused(() -> matrix(TEXT.getBytes(UTF_16LE))).hasMessageContaining("UTF-16 without a byte-order mark");
    }

    @Test
    void commentsMayBeLatin1() throws IOException {
        assertThat(matrix(TEXT.getBytes(ISO_8859_1))).isEqualTo(MATRIX);
    }

    @ParameterizedTest
    @CsvSource({
        "-.25, -0.25",
        "+.5, 0.5",
        "1.5D+02, 150",
        "1.5-101, 1.5e-101",
        "1.5+101, 1.5e101",
        "12., 12",
        "1e-400, 0",
        "0e99999999999999999999, 0",
        "9007199254740993, 9007199254740992",
        "1.2345678901234567d-300, 1.2345678901234567e-300"
    })
    void readsFortranAndCSpellings(String word, double value) throws IOException {
        assertThat(vector(word)).containsExactly(value);
    }

    @Test
    void roundsAsTheJdkDoes() throws IOException {
        Random random = new Random(1);
        String[] words = new String[20_000];
        for (int k = 0; k < words.length; k++) {
            words[k] = (random.nextLong() >> random.nextInt(64)) + "." + random.nextInt(1000) + "e"
                    + (random.nextInt(60) - 30);
        }
        assertThat(vector(String.join("\n", words)))
                .isEqualTo(Arrays.stream(words).mapToDouble(Double::parseDouble).toArray());
    }

    @ParameterizedTest
    @ValueSource(strings = {"1,5", "1f", "1d", "NaN", "Infinity", "1E310", "0x10", "1e", "1e+", "-", ".", "1.2.3"})
    void refusesWhatIsNoFiniteNumber(String word) {
        assertRefused(() -> matrix(market("coordinate real general / 1 1 1 / 1 1 " + word)))
                .hasMessageContaining("line 3: '" + word + "'");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            textBlock =
                    """
            coordinate real symmetric / 2 2 3 / 1 1 2 / 2 1 -1 / 1 2 -1 | line 5: entry (1, 2) mirrors
            coordinate real symmetric / 2 2 3 / 1 1 2 / 2 1 -1 | line 4: 3 entries promised, 2 found
            coordinate real general / 2 2 2000000000 / 1 1 2 | 2000000000 entries promised, 1 found
            array real general / 40000 40000 / 1 | 1600000000 entries promised, 1 found
            coordinate real general / 3000000000 2 1 / 1 1 2 | would pass the limit
            array real general / 4294967296 4294967296 / 1 | would pass the limit
            coordinate real general / 2 2 99999999999999999999 | past the limit
            coordinate real general / 2 2 1 / 1 1 2 / 2 2 2 | line 4: the size line promised 1
            coordinate real general / 2 2 1 / 0 1 2 | line 3: the row index is 0, but indices start at 1
            coordinate real general / 2 2 1 / 1 3 2 | line 3: the column index is 3
            coordinate real general / 2 2 1 / 1.5 1 2 | line 3: the row index must be a whole number
            coordinate real general / 2 2 1 / 1 1 | line 3: the line ends before the value
            coordinate real general / 2 2 1 / 1 1 2 3 | follows a whole entry
            coordinate pattern general / 2 2 1 / 1 1 2 | a pattern has no values
            coordinate real general / 1 1 2 / 1 1 1e308 / 1 1 1e308 | row 1, column 1 sum to Infinity
            coordinate real general / -2 2 1 | line 2: the number of rows must be
            coordinate real symmetric / 2 3 0 | must be square
            coordinate complex general / 1 1 1 / 1 1 2 3 | line 1: the values are complex
            coordinate general / 1 1 1 / 1 1 | line 3: the line ends before the value
            coordinate general / 1 1 1 / 1 1 2 3 | follows a whole entry
            coordinate real general / 3 1 / 1 1 5 | line 3: this line has indices
            coordinate real / 1 1 0 | line 1: the banner must give
            coordinate real skew symmetric / 1 1 0 | must be one of general
            coordinate real general | ends before the line that gives the size
            array real general / 2 2 4 / 1 1 1 | line 2: the size line has
            array real general / 2 2 / 1 2 / 3 4 | line 3: an array has one value on each line
            """)
    void errorsGiveTheLineAndTheCause(String lines, String message) {
        assertRefused(() -> matrix(market(lines))).hasMessageContaining(message);
    }

    @Test
    void aMirrorImageIsFoundAmongManyMixedEntries() {
        StringBuilder text = new StringBuilder(market("coordinate real symmetric / 500 500 500"));
        for (int i = 2; i <= 500; i++) {
            text.append(i % 2 == 0 ? i + " 1 1\n" : "1 " + i + " 1\n");
        }
        assertRefused(() -> matrix(text + "1 40 1\n")).hasMessageContaining("line 502: entry (1, 40) mirrors");
    }

    @ParameterizedTest
    @ValueSource(strings = {"", " ", "  "})
    void linesAreCountedRightWhereverABufferSplitsCrlf(String shift) {
        assertRefused(() -> vector(shift + "1\r\n".repeat(50_000) + "x\r\n")).hasMessageContaining("line 50001:");
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "%%MatrixMarket matrix array real general\n5 1\n"})
    void aCutWithinTheLastOfEvenlyPrintedNumbersIsNoticed(String header) throws IOException {
        String start = header + "1.50e+00\n-2.50e-03\n".repeat(2);
        assertThat(vector(start + "-7.25e-10")).endsWith(-7.25e-10);
        assertThat(vector(start + "-7.25e-1\n")).endsWith(-0.725);
        assertThat(vector(header + "1e-05\n2e-05\n3e-05\n4e-05\n0.0")).endsWith(0);
        for (String cut : List.of("-7.25e-1", "-7.25", "-7")) {
            assertRefused(() -> vector(start + cut)).hasMessageContaining("cut short");
        }
    }

    @Test
    void aCutAtTheEndOfALongSparseFileIsNoticed() {
        String start = market("coordinate real general / 1 1 1001") + "1 1 1.50e+00\n".repeat(1000);
        assertRefused(() -> matrix(start + "1 1 7.25e-1")).hasMessageContaining("cut short");
    }

    @Test
    void aMissingBannerShowsTheLineToAdd() {
        assertRefused(() -> matrix("2 1\n1\n2\n"))
                .hasMessageContaining("'%%MatrixMarket matrix coordinate real general'");
    }

    @Test
    void vectorsComeInManyForms() throws IOException {
        for (String text : List.of(
                market("array real general / 3 1 / 1 / 0 / 3"),
                market("array real general / 1 3 / 1 0 3"),
                market("coordinate real general / 3 1 2 / 3 1 3 / 1 1 1"),
                market("coordinate real general / 1 3 2 / 1 3 3 / 1 1 1"),
                "%%MatrixMarket vector array real general\n3\n1\n0\n3\n",
                "%%MatrixMarket vector coordinate real general\n3 3\n1 1\n3 1\n3 2\n",
                "\"1\"\n0,\n3;;\n",
                "# b\n1\n0\n\n3")) {
            assertThat(vector(text)).containsExactly(1, 0, 3);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"#N/A", "#DIV/0!", "1,5", "\u22121"})
    void aBadCellInAColumnIsNeverSkippedOrCut(String cell) {
        assertRefused(() -> vector("1.5\n" + cell + "\n3\n")).hasMessageContaining("line 2: '" + cell + "'");
    }

    @Test
    void aTableIsNoVector() {
        assertRefused(() -> vector(TEXT)).hasMessageContaining("2 x 2 matrix");
        assertRefused(() -> vector("1 2\n3 4\n")).hasMessageContaining("2 x 2 values");
    }
}
