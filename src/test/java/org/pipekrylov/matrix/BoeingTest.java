package org.pipekrylov.matrix;

import static java.nio.charset.StandardCharsets.UTF_16;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BoeingTest extends FileTest {
    private static final String TEXT =
            """
            Title
                         5             1             1             2             1
            RUA                        2             2             3             0
            (3I1)           (3I2)           (1P,2D9.2)          (4F4.1)
            FNN                        2             0
            134
             1 2 2
             4.00D 00-2.00D+00
             1.50-101
             1.0 2.0 3.0 4.0
            """;
    private static final double[][] MATRIX = {{4, 0}, {-2, 1.5e-101}};

    @Test
    void fieldsMayTouchOrHoldABlank() throws IOException {
        assertThat(matrix(TEXT)).isEqualTo(MATRIX);
        assertThat(matrix(TEXT.replace("\n", "\r\n").getBytes(UTF_16))).isEqualTo(MATRIX);
    }

    @ParameterizedTest
    @CsvSource({"''", "% 1", "12", "BZh9"})
    void anyTitleServes(String title) throws IOException {
        assertThat(matrix(TEXT.replace("Title", title))).isEqualTo(MATRIX);
    }

    @Test
    void numbersMayIgnoreTheDeclaredWidths() throws IOException {
        String free = "t\n3 1 1 1\nrua 2 2 3 0\n(8i) (16I5) (3E25.16)\n1 3 4\n1 2\n2\n4\t-2 1.5e-101\n";
        assertThat(matrix(free)).isEqualTo(MATRIX);
    }

    @Test
    void symmetricStorageIsExpanded() throws IOException {
        assertThat(matrix(TEXT.replace("RUA", "RSA"))[0]).containsExactly(4, -2);
        assertThat(matrix(TEXT.replace("RUA", "rza"))[0]).containsExactly(4, 2);
        assertThat(matrix(TEXT.replace("RUA", "PSA"))[0]).containsExactly(1, 1);
    }

    @Test
    void theFirstRightHandSideIsRead() throws IOException {
        assertThat(vector(TEXT)).containsExactly(1, 2);
        assertThat(vector(TEXT.replace("FNN", "F X"))).containsExactly(1, 2);
        String sparse = TEXT.replaceAll("FNN.*", "MNN 2 2").replace(" 1.0 2.0 3.0 4.0", "123\n 2 1\n 7.0 8.0");
        assertThat(vector(sparse)).containsExactly(0, 7);
    }

    @Test
    void everyRightHandSideIsRead() throws IOException {
        assertThat(vectors(TEXT)).isEqualTo(new double[][] {{1, 2}, {3, 4}});
        String sparse = TEXT.replaceAll("FNN.*", "MNN 2 2").replace(" 1.0 2.0 3.0 4.0", "123\n 2 1\n 7.0 8.0");
        assertThat(vectors(sparse)).isEqualTo(new double[][] {{0, 7}, {8, 0}});
        assertThat(vectors("t\nrhsrd CASE r 2 2 4\n(3F4.1)\n 1.0 2.0 3.0\n 4.0\n"))
                .isEqualTo(new double[][] {{1, 2}, {3, 4}});
    }

    @Test
    void fixedPointFieldsFollowFortran() throws IOException {
        assertThat(vector(TEXT.replace(" 1.0 2.0", "  15    "))).containsExactly(1.5, 0);
        assertThat(vector(TEXT.replace("(4F4.1)", "(1P4F4.1)"))).containsExactly(0.1, 0.2);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            textBlock =
                    """
            RUA | CUA | line 3: the values are complex
            RUA | RUE | line 3: the data is elemental
            RUA | QUA | values in another file
            RUA | RXA | type 'rxa' is unknown
            134 | 034 | line 6: column pointer 1 is 0
            134 | 133 | line 6: column pointer 3 is 3
            ' 1 2 2' | ' 1 3 2' | line 7: the row index is 3
            ' 1 2 2' | ' 0 1 1' | indices start at 1
            1.50-101 | 1.50+400 | line 9: '1.50+400' overflows
            1.50-101 | ******** | line 9: '********' is not a number
            1.50-101 | '      15' | line 9: '15' is ambiguous
            (3I2).* | '' | line 4: expected 3 Fortran formats
            (?s)1.50.* | '' | 3 values promised, 2 found
            (?s)FNN.* | '' | ends inside its header
            """)
    void errorsGiveTheLineAndTheCause(String pattern, String replacement, String message) {
        assertRefused(() -> matrix(TEXT.replaceAll(pattern, replacement))).hasMessageContaining(message);
    }
}
