package org.pipekrylov.matrix;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Where the numbers of a Boeing file lie. In the tables, '_' is a blank and '~' ends a line. */
class FortranLayoutTest extends FileTest {
    private static final String SIDE = " 7.0 8.0\n";

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            textBlock =
                    """
            (2F8.1) | 2 | _____1.0________~_____3.0_____4.0 | 1 0 3 4
            (2F8.1) | 2 | _____1.0~_____3.0_____4.0 | 1 0 3 4
            (2F8.1) | 2 | 1.0~_____3.0 | 1 0 3 0
            (2F8.1) | 2 | _____________2.0~_____3.0_____4.0 | 0 2 3 4
            (2F8.1) | 2 | ~_____3.0_____4.0 | 0 0 3 4
            (2F8.1) | 2 | _____1.0_____2.0~________________ | 1 2 0 0
            (2F8.1) | 2 | ~_____1.0~~_____3.0_____4.0~ | 1 0 3 4
            (4F4.1) | 1 | _____-20-3.0 | 0 -2 -3 0
            (2I4) | 2 | _______2~___3 | 0 2 3 0
            (1X,2E9.2) | 2 | _-1.00E+00-2.00E+00~0-3.00E+00_4.00E+00 | -1 -2 -3 4
            (2(1X,E8.2)) | 2 | -1.00E+00-2.00E+00~_3.00E+00_4.00E+00 | -1 -2 3 4
            (1X,2(F3.1)) | 2 | _1.02.0~3.04.0 | 1 2 3 4
            (2(F3.1,2(F2.0))) | 1 | 1.02.3.4.0 | 1 2 3 4
            (F3.1,1P,F3.1) | 2 | 1.02.0~3.04.0 | 1 0.2 0.3 0.4
            (-1P2F3.1,0P,2F3.1) | 1 | 1.02.03.04.0 | 10 20 3 4
            (T4,F3.1,TL6,F3.1,TR3,2F3.1) | 1 | 2.01.03.04.0 | 1 2 3 4
            (T5,2F4.1) | 2 | _1___1.0~_2___3.0_4.0 | 1 0 3 4
            (F3.1/3F3.1) | 2 | 1.0~2.03.04.0 | 1 2 3 4
            (SP,2ES9.1E3,:) | 2 | +1.0E+000+2.0E+000~+3.0E+000 | 1 2 3 0
            (2F8.1) | 4 | _____1.0~_____2.0~_____3.0~_____4.0 | 1 2 3 4
            (2F8.1) | 2 | _____1.0~_____2.0~_____3.0~_____4.0 | 1 2 3 4
            (3F8.1) | 2 | _____1.0_____2.0~_____3.0_____4.0 | 1 2 3 4
            (4I4) | 2 | _______1_______2~_______3_______4 | 1 2 3 4
            (2F8.1) | 0 | _____1.0_____2.0~~_____3.0_____4.0 | 1 2 3 4
            (*) | 2 | 1_2_3~4 | 1 2 3 4
            (9999(9999(9999F1.0))) | 1 | 1_2_3_4 | 1 2 3 4
            """)
    void valuesKeepToTheirBlock(String format, int lines, String values, String expected) throws IOException {
        String text = file(format, lines, values, "F 1", 1, SIDE);
        assertThat(byColumns(text)).isEqualTo(numbers(expected));
        assertThat(vector(text)).containsExactly(7, 8);
        assertThat(byColumns(text.replace("\n", "\r\n"))).isEqualTo(numbers(expected));
        assertThat(byColumns(file(format, lines, values, "", 0, ""))).isEqualTo(numbers(expected));
    }

    @Test
    void aSequenceNumberDoesNotStandInForABlankField() throws IOException {
        String values = String.format("%-72s00000003~%-72s00000004", "     1.0", "     3.0     4.0");
        assertThat(byColumns(file("(2F8.1)", 2, values, "F 1", 1, SIDE))).containsExactly(1, 0, 3, 4);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            textBlock =
                    """
            (2F8.1) | 1 | _____1.0_____2.0 | line 9: the values up to here take 2 lines, but the header gives them 1
            (2F8.1) | 2 | _____1.0_____2.0 | line 9: 2 right-hand side values promised, 0 found
            (4F8.1) | 1 | 1.0_2.0 | line 8: this line has fewer values
            (2F8.1) | 3 | _____1.0~_____3.0 | line 8: this line has fewer values
            (2F8.1) | 3 | _____1.0_____2.0~_____3.0_____4.0~_____5.0_____6.0 | line 9: the values up to here take 2
            (2F4.1) | 2 | _1.0_2.0_3.0~_4.0 | line 9: the values are ambiguous
            (2F4.1) | 2 | _____1.0_____2.0_____3.0~_____4.0 | line 8: the values are ambiguous
            (2F4.1) | 2 | _____1.0~_____2.0~_____3.0~_____4.0 | line 8: this line has fewer values
            (2F4.1) | 2 | __1.5~__2.5~__3.5~__4.5 | line 8: this line has fewer values
            (3F8.1) | 2 | _____1.0~2.0_3.0 | line 9: expected 1 values
            """)
    void aBlockThatDoesNotAddUpIsRefused(String format, int lines, String values, String message) {
        String text = file(format, lines, values, "F 1", 1, SIDE);
        assertRefused(() -> matrix(text)).hasMessageContaining(message);
        assertRefused(() -> vector(text)).hasMessageContaining("line ");
    }

    @Test
    void indicesAreNotTakenFromTheValues() {
        String text = file("(1F4.1)", 4, "_2.0~_2.0~_3.0~_4.0", "F 1", 1, SIDE).replace(" 1 2 1 2", " 1 2 1");
        assertRefused(() -> matrix(text.replace(SIDE, " 7.0\n 8.0\n")))
                .hasMessageContaining("line 7: this line has fewer row indices");
    }

    @Test
    void rightHandSidesAreNotTakenFromGuessesOrSolutions() throws IOException {
        assertThat(vector(withSides("FGX 1", 3, "_7.0~_5.0~_9.0_9.0~"))).containsExactly(7, 0);
        assertThat(vector(withSides("F X 1", 2, "~_9.0_9.0~"))).containsExactly(0, 0);
        assertThat(vectors(withSides("FG 2", 4, "_7.0~_____8.0~_9.0_9.0~_9.0_9.0~")))
                .isEqualTo(new double[][] {{7, 0}, {0, 8}});
        assertThat(vector(withSides("MG 1 2", 4, "_1_3~_1_2~_7.0~_9.0_9.0~"))).containsExactly(7, 0);
        assertThat(vector("t\nrhsrd CASE r 3 1 3\n(2F4.1)\n 1.0\n 3.0\n")).containsExactly(1, 0, 3);
    }

    @Test
    void eachRightHandSideMayStartANewLine() throws IOException {
        String two = withSides("F 2", 2, "_5.0_6.0~_7.0_8.0~").replace("(2F4.1)", "(3F4.1)");
        assertThat(vectors(two)).isEqualTo(new double[][] {{5, 6}, {7, 8}});
        String guessed = withSides("FG 2", 4, "_5.0_6.0~".repeat(4)).replace("(2F4.1)", "(3F4.1)");
        assertThat(vector(guessed)).containsExactly(5, 6);
        assertRefused(() -> vectors(guessed)).hasMessageContaining("may alternate with the guesses");
    }

    @Test
    void aPatternsValueLinesAreNoRightHandSide() throws IOException {
        assertThat(vector(withSides("F 1", 1, SIDE).replace("RUA", "PUA"))).containsExactly(7, 8);
    }

    @Test
    void aFaultInTheRightHandSideAloneSparesTheMatrix() throws IOException {
        assertThat(byColumns(withSides("F 1", 1, "********~"))).containsExactly(1, 2, 3, 4);
        assertThat(byColumns(withSides("?", 1, SIDE))).containsExactly(1, 2, 3, 4);
        assertRefused(() -> vector(withSides("?", 1, SIDE))).hasMessageContaining("line 5: the right-hand sides need");
    }

    @Test
    void aFileThatWasCutShortGainsNoZeros() {
        assertRefused(() -> vector(withSides("F 1", 1, "_7.0"))).hasMessageContaining("cut short");
        assertRefused(() -> vector(withSides("F 1", 1, "~"))).hasMessageContaining("cut short");
    }

    private static String withSides(String type, int lines, String sides) {
        return file("(4F5.1)", 1, "__1.0__2.0__3.0__4.0", type, lines, sides);
    }

    /** A full 2 x 2 matrix. */
    private static String file(String format, int lines, String values, String type, int sideLines, String sides) {
        String text = "t~" + (2 + lines + sideLines) + " 1 1 " + lines + " " + sideLines + "~RUA 2 2 4 0~(3I2) (4I2) "
                + format + " (2F4.1)~" + (sideLines > 0 ? type + "~" : "") + " 1 3 5~ 1 2 1 2~" + values + "~" + sides;
        return text.replace('~', '\n').replace('_', ' ');
    }

    private double[] byColumns(String text) throws IOException {
        double[][] a = matrix(text);
        return new double[] {a[0][0], a[1][0], a[0][1], a[1][1]};
    }

    private static double[] numbers(String words) {
        return Arrays.stream(words.split(" ")).mapToDouble(Double::parseDouble).toArray();
    }
}
