package org.pipekrylov.matrix;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SpreadsheetTest extends FileTest {
    @ParameterizedTest
    @ValueSource(
            strings = {
                "b\n1\n-2.5\n3\n",
                "\"load, in kN\"\n\"1\"\n\"-2.5\"\n\"3\"\n",
                "Load case 1\n1\n-2.5\n3\n",
                "Force at 0.5 m\n1\n-2.5\n3\n",
                "Load at 20 C\n1 -2.5 3\n",
                "1 % the \"first\"\n-2.5\n3\n",
                "Column 1;;\n1;;\n-2.5;;\n3;;\n;;\n",
                "\u0394T [K]\n1\n-2.5\n3",
                "b\n\n1\n\n-2.5\n\n3\n\n\n",
                ",\nx1,\n1, ,\n-2.5,\n3,\n\"\"\n",
                "sep=;\nb\n1\n-2.5\n3\n",
                "1,-2.5,3",
                "1, -2.5, 3,,\n,,,,\n",
                "1;-2.5;3;\n",
                "1\t-2.5\t3\t\n",
                "1  -2.5 3\n",
                "\"1\",\"-2.5\",\"3\"\n",
                "\"1\"\t\"-2.5\"\t\"3\"\n",
                "b,1,-2.5,3\n",
                "point,line,area\n1,-2.5,3\n",
                "x,y,z\n1,-2.5,3\n",
                ",b\n0,1\n1,-2.5\n2,3\n",
                "b\n1\n-2,5\n3\n",
                "1;-2,5;3\n",
                "1 % first\n-2.5\n3\n"
            })
    void aColumnOrARowIsTheVector(String text) throws IOException {
        assertThat(vector(text)).containsExactly(1, -2.5, 3);
        assertThat(vectors("\uFEFF" + text.replace("\n", "\r\n"))).isEqualTo(new double[][] {{1, -2.5, 3}});
        assertThat(MatrixFiles.readVector(file(text.getBytes(UTF_16)))).containsExactly(1, -2.5, 3);
    }

    @Test
    void aHeadingMayBeInACodePage() throws IOException {
        assertThat(MatrixFiles.readVector(file("\u00DCberdruck\n1\n".getBytes(ISO_8859_1))))
                .containsExactly(1);
    }

    @Test
    void twoCellsAreReadWhereTheyCannotBeOneNumber() throws IOException {
        for (String text : new String[] {"1, 5", "1;5", "1.0,5", "\"1\",\"5\"", "x,y\n1,5", ",0,1\n0,1,5"}) {
            assertThat(vector(text)).containsExactly(1, 5);
        }
    }

    @Test
    void aLoneNumberIsNoIndex() throws IOException {
        assertThat(vector("node\n5\n")).containsExactly(5);
    }

    @Test
    void aQuoteIsNoDelimiter() throws IOException {
        assertRefused(() -> vector("sep=\"\n1\"2\n")).hasMessageContaining("is not a number");
    }

    @Test
    void aLongRowIsRead() throws IOException {
        assertThat(vector("100,".repeat(100_000))).hasSize(100_000).containsOnly(100);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"NaN", "inf", "#N/A", "NA", "null", "TRUE", "1.2.3", "1O", "l.5", "O.5", "e-3", "q1.5", "-"})
    void aFailedNumberIsNoHeading(String cell) {
        assertRefused(() -> vector(cell + "\n2\n3\n")).hasMessageContaining("line 1: '" + cell + "'");
        assertRefused(() -> vector(cell + ";2;3\n")).hasMessageContaining("line 1: '" + cell + "'");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            textBlock =
                    """
            1,5 | line 1: '1,5' is ambiguous
            % loads / 1,5 / 2,5 | line 2: '1,5' is ambiguous
            Last, kN / 1,5 / 2,5 | line 2: '1,5' is ambiguous
            1,234.5 | is ambiguous
            1.234,5 | is ambiguous
            1 234 | is ambiguous
            1,5, 2,5 | is ambiguous
            1,5;2.5 | '2.5' has '.' where earlier numbers have ','
            "1,500" / "2,500" | line 1: '1,500' is ambiguous
            1.500;250 | line 1: '1.500' is ambiguous
            1 / "1 / 3 | line 2: a quoted cell does not end
            1,,3 | cell 2 is empty
            1, / , / 3, | line 3: an empty row above
            "" / 2 / 3 | line 2: an empty row above
            b / "" / 2 | line 3: an empty row above
            b / 1 /  / 3 | line 4: an empty row above
            b /  / 2 / 3 | line 4: an empty row above
            about 1.5 / 2 / 3 | line 1: 'about' is not a number
            about 1.5;2 | line 1: 'about 1.5' is not a number
            Report / b / 1 | line 2: 'b' is not a number, and a heading is a single line
            0,1.5 / 1,2.5 | column 1 counts the rows
            0,1 / 1.5,2.5 / 3.5,4.5 | line 1: this row may be a heading
            b / missing / 1 | line 2: 'missing' is not a number
            b | line 1: 'b' is not a number, and no numbers follow
            ,, | holds no numbers
            """)
    void nothingIsGuessed(String lines, String message) {
        assertRefused(() -> vector(lines.replace(" / ", "\n"))).hasMessageContaining(message);
    }
}
