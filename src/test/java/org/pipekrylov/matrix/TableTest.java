package org.pipekrylov.matrix;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Tables of loads or coordinates, read with the length that the matrix asks for. */
class TableTest extends FileTest {
    private static final double[][] LOADS = {{1.5, 0, -3, 7}, {2, 0.25, 6, -8.5}};

    private double[][] table(String lines) throws IOException {
        return MatrixFiles.readVectors(file(lines.replace(" / ", "\n") + "\n"), 4);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "1.5e+00 2.0e+00 / 0.0e+00 2.5e-01 / -3.0e+00 6.0e+00 / 7.0e+00 -8.5e+00",
                "# wind snow / 1.5 2 / 0 0.25 / -3 6 / 7 -8.5",
                "NA,EU / 1.5,2 / 0,0.25 / -3,6 / 7,-8.5",
                "E1,E2 / 1.5,2 / 0,0.25 / -3,6 / 7,-8.5",
                "#wind,snow / 1.5,2 / 0,0.25 / -3,6 / 7,-8.5",
                "# node,a,b / 1.0,1.5,2 / 2.0,0,0.25 / 3.0,-3,6 / 4.0,7,-8.5",
                "0,1 / 1.5,2.0 / 0.0,0.25 / -3.0,6.0 / 7.0,-8.5",
                ",0,1 / 0,1.5,2.0 / 1,0.0,0.25 / 2,-3.0,6.0 / 3,7.0,-8.5",
                "\t0\t1 / 0\t1.5\t2.0 / 1\t0.0\t0.25 / 2\t-3.0\t6.0 / 3\t7.0\t-8.5",
                " 0 1 / 0 1.5 2 / 1 0 0.25 / 2 -3 6 / 3 7 -8.5",
                ",100,250 / 0,1.5,2.0 / 1,0.0,0.25 / 2,-3.0,6.0 / 3,7.0,-8.5",
                ",Unnamed: 0,node,a,b / 0,0,11,1.5,2 / 1,1,12,0,0.25 / 2,2,15,-3,6 / 3,3,19,7,-8.5",
                "0,1.5,2.0 / 1,0.0,0.25 / 2,-3.0,6.0 / 3,7.0,-8.5",
                ",0,1 / n1,1.5,2 / n2,0,0.25 / n3,-3,6 / n4,7,-8.5",
                "\"V1\" \"V2\" / \"1\" 1.5 2 / \"2\" 0 0.25 / \"3\" -3 6 / \"4\" 7 -8.5",
                "\uFEFFWind;Schnee\r / 1,5;2\r / ;\r / 0;0,25\r / -3;6\r / 7;-8,5\r / ;\r",
                "\"wind / (kN)\",\"snow, wet\" / \"1,5\",2 / 0,\"0,25\" / -3,6 / 7,\"-8,5\"",
                "Loads of 2024,,, / ,,, / ,wind,snow, / ,kN,kN, / ,1.5,2, / ,0,0.25, /  / ,-3,6, / ,7,-8.5,",
                "1,5\t2 / 0\t0,25 / -3\t6 / 7\t-8,5",
                "node,a,b / no,kN,kN / 1,1.5,2 / 2,0,0.25 / 3,-3,6 / 4,7,-8.5",
                "node,a,b,remark / 1,1.5,2,checked / 2,0,0.25, / 3,-3,6,fixed / 4,7,-8.5,",
                "# node, fx fy / 10 1.5 2 / 20 0 0.25 / 30 -3 6 / 40 7 -8.5",
                "# node id,a,b / 1.0,1.5,2 / 2.0,0,0.25 / 3.0,-3,6 / 4.0,7,-8.5",
                "month,a,b / 2024-01,1.5,2 / 2024-02,0,0.25 / 2024-03,-3,6 / 2024-04,7,-8.5",
                "1-2 1.5 2 / 1-3 0 0.25 / 2-3 -3 6 / 3-4 7 -8.5",
                "1.5,0,-3,7 / 2,0.25,6,-8.5",
                ",0,1,2,3 / 0,1.5,0,-3,7 / 1,2,0.25,6,-8.5",
                "0,1.5,0,-3,7 / 1,2,0.25,6,-8.5",
                "wind,1.5,0,-3,7 / snow,2,0.25,6,-8.5"
            })
    void howeverItWasSavedTheValuesAreTheSame(String lines) throws IOException {
        assertThat(table(lines)).isEqualTo(LOADS);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            textBlock =
                    """
            0 / 5 / 6 / 7 / 8 | [[5, 6, 7, 8]]
            0 / 1 / 2 / 3 | [[0, 1, 2, 3]]
            0,1 / 2.5,3 / 4,5 / 6,7 | [[0, 2.5, 4, 6], [1, 3, 5, 7]]
            1.0,5 / 2.0,6 / 3.0,7 / 4.0,8 | [[1, 2, 3, 4], [5, 6, 7, 8]]
            x,y / 0,5 / 1,6 / 2,7 / 3,8 | [[0, 1, 2, 3], [5, 6, 7, 8]]
            b1,b2 / 1,0.5 / 2,6 / 3,7 / 4,8 | [[1, 2, 3, 4], [0.5, 6, 7, 8]]
            % loads per node / 1.5 2 0.5 / 3 4 5 / 6 7 8 / 9 1 2 | [[1.5, 3, 6, 9], [2, 4, 7, 1], [0.5, 5, 8, 2]]
            Loads, kN / 0,0,0 / 3.5,4.5,5 / 6,7,8 / 9,1,2 | [[0, 3.5, 6, 9], [0, 4.5, 7, 1], [0, 5, 8, 2]]
            Load cases / 5 2 0 / 3 4 5 / 5 7 8 / 9 1 2 | [[5, 3, 5, 9], [2, 4, 7, 1], [0, 5, 8, 2]]
            a,b / 1,5,2 / 2,0,3 / 3,4,6 / 4,7,8 | [[5, 0, 4, 7], [2, 3, 6, 8]]
            Last / 1,5 / 2,5 / 3,5 / 4,5 | [[1.5, 2.5, 3.5, 4.5]]
            Loads / 0 5 / 1 6 / 0 7 / 1 8 | [[0, 1, 0, 1], [5, 6, 7, 8]]
            1,5 / 2,05 / 3,5 / 4,5 | [[1.5, 2.05, 3.5, 4.5]]
            """)
    void valuesThatLookLikeAHeadingOrAnIndexAreKept(String lines, String expected) throws IOException {
        assertThat(Arrays.deepToString(table(lines)).replaceAll("\\.0\\b", "")).isEqualTo(expected);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            textBlock =
                    """
            1 / 1 / 1 / 1 / 1 | have length 5, not 4
            2020,2030 / 1.5,2 / 0,0.25 / -3,6 / 7,-8.5 | line 1: the rows are one too many
            10,20,30,40 / 1.5,2,3,4 / 5,6,7,8 / 8,7,6,5 / 4,3,2,1 | line 1: the rows are one too many
            a,b / 1.5,2 / , / 3,4 / 5,6 | line 4: an empty row above
            0 / 1.5 / "" / 2.5 / 3.5 | line 1: this row may be a heading
            0 / 1.5 / 2.5 / 3.5 / "" | line 1: this row may be a heading
            a,b / 1.5, / 2.5, / 3.5, / 4.5, | 'a, b' has a heading but no values
            a,b / ,1.5 / ,2.5 / ,3.5 / ,4.5 | 'a, b' has a heading but no values
            a,b / 1.5,2 / 3,oops / 3,4 / 5,6 | line 3: this row has 1 cell
            wind,snow / 1,5,2,5 / 1,25,3,5 / 2,75,4,5 / 3,5,1,5 | line 2: 4 numbers stand under 2 headings
            wind,snow / 1,500.25,2.0 / 1,250.5,3.0 / 3,100.75,4.0 / 2,000.0,1.0 | 3 numbers stand under 2 headings
            wind snow / 1 500 2 500 / 1 500 3 500 / 2 250 4 100 / 3 000 1 000 | 4 numbers stand under 2 headings
            1 500,5\t2,5 / 1 500,5\t3,5 / 2 250,0\t4,5 / 3 100,0\t1,5 | no thousands separator
            a,b / NaN,1 / 1.5,2 / 2.5,3 / 3.5,4 / 4.5,5 | line 2: 'NaN'
            load / #N/A / 1.5 / 2.5 / 3.5 / 4.5 | line 2: '#N/A'
            ,a,b / n0,1,inf / n1,1.5,2 / n2,2.5,3 / n3,3.5,4 / n4,4.5,5 | line 2: 'inf'
            NaN,2 / 1.5,2 / 3,4 / 5,6 | line 1: 'NaN'
            a,b / 1.5,2 / 3, / 3,4 / 5,6 | line 3: this row has 1 cell
            a,b / 1.5,2 / ,3 / 3,4 / 5,6 | line 3: cell 1 is empty
            1.5,NaN,2,3 / 1,2,3,4.5 | line 1: 'NaN'
            ,b / 2,1.5 / 0,2.5 / 1,3.5 / 3,4.5 | does not ascend
            b / 2 4.5 / 0 3.5 / 3 2.5 / 1 1.5 | column 1 has whole numbers and no heading
            a,b / 0,1.5,2 / 2,0,0.25 / 5,-3,6 / 6,7,-8.5 | column 1 has whole numbers and no heading
            node,dof,b / 1,1,0.5 / 1,2,1.5 / 2,1,2.5 / 2,2,3.5 | in the matrix's order and delete it
            wind,snow / -0,5 / -10,0 / -0,7 / -20,3 | put ';' between columns
            Kraft,kN / 12,05 / 0,5 / 3,25 / 4,75 | is ambiguous
            O 1 0 2 / 3 0 0 1 / 5 0 1 1 | line 1: 'O' is not a number
            Knoten;Last / 1;1,5 / 2;2,5 / 3;3,5 / 4;4,5 | column 1 counts the rows
            1,0.5 / 2,1.5 / 3,2.5 / 4,3.5 | column 1 counts the rows
            0,0.5 / 1,6 / 2,2.5 / 3,3.5 | column 1 counts the rows
            0,1,2,3 / 1.5,0,-3,7 | this one counts the columns
            1;5 / 2;6 / 3;7 / 4;8 | column 1 counts the rows
            load,node / 1.5,1 / 2.5,2 / 3.5,3 / 4.5,4 | 'node' looks like an index
            0,1.5 / 1,2.5 / 2,3.5 / Total,7.5 | line 1: '0'
            """)
    void whatIsAmbiguousOrMissingIsNamed(String lines, String message) {
        assertRefused(() -> table(lines)).hasMessageContaining(message);
    }

    @Test
    void aLongColumnKeepsToOneDecimalMark() throws IOException {
        String zeros = "0\n".repeat(1000);
        assertThat(vector(zeros + "1,5\n\n2\n")).hasSize(1002).endsWith(0, 1.5, 2);
        assertRefused(() -> vector(zeros + "1,5\n1.234\n")).hasMessageContaining("line 1002: this number has '.'");
        assertRefused(() -> vector(zeros + "1.5\n1,234\n")).hasMessageContaining("line 1002: '1,234' has ','");
    }

    @Test
    void rowsThatAreLongerThanTheSampleAreRead() throws IOException {
        String row = "0.125,".repeat(30_000) + "\n";
        assertThat(MatrixFiles.readVectors(file("loads\n" + row + row), 30_000)).hasDimensions(2, 30_000);
    }
}
