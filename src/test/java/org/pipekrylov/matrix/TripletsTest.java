package org.pipekrylov.matrix;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TripletsTest extends FileTest {
    private static final double[][] MATRIX = {{4, -1.5}, {2, 3}};

    private double[][] lines(String lines) throws IOException {
        return matrix(lines.replace(" / ", "\n") + "\n");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "1 1 4 / 1 2 -1.5 / 2 1 2 / 2 2 3",
                "1,1,4 / 2,1,2 / 1,2,-1.5 / 2,2,3",
                "1;1;4 / 2;1;2 / 1;2;-1,5 / 2;2;3",
                "0\t0\t4 / 0\t1\t-1.5 / 1\t0\t2 / 1\t1\t1 / 1\t1\t2",
                "  1.0e+00  1.0e+00  4 /   1.0e+00  2.0e+00 -1.5 /   2.0e+00  1.0e+00  2 /   2.0e+00  2.0e+00  3",
                "# i j v / 2 2 4 / 1 1 4 / 1 2 -1.5 / 2 1 2 / 2 2 3",
                "2 2 4 / 0 0 4 / 0 1 -1.5 / 1 0 2 / 1 1 3",
                "2 1 2 / 1 1 4 / 1 2 -1.5 / 2 2 3",
                "row,col,value / 1,1,4 / 1,2,-1.5 / 2,1,2 / 2,2,3",
                "col,row,value / 1,1,4 / 2,1,-1.5 / 1,2,2 / 2,2,3",
                "# col row value / 1 1 4 / 2 1 -1.5 / 1 2 2 / 2 2 3",
                "% sorted by column / 1 1 4 / 2 1 2 / 1 2 -1.5 / 2 2 3",
                "# col row value / # written by us / % general / 1 1 4 / 2 1 -1.5 / 1 2 2 / 2 2 3",
                "% rows x columns / 1 1 4 / 1 2 -1.5 / 2 1 2 / 2 2 3",
                "i,j,c / 1,1,4 / 1,2,-1.5 / 2,1,2 / 2,2,3",
                "r,j,i / 4,1,1 / -1.5,2,1 / 2,1,2 / 3,2,2",
                "row,col,colour / 1,1,4 / 1,2,-1.5 / 2,1,2 / 2,2,3",
                "c,r,v / 1,1,4 / 2,1,-1.5 / 1,2,2 / 2,2,3",
                ",0,1,2 / 0,0.0,0.0,4.0 / 1,0.0,1.0,-1.5 / 2,1.0,0.0,2.0 / 3,1.0,1.0,3.0",
                "data,row,col / 4,1,1 / -1.5,1,2 / 2,2,1 / 3,2,2",
                ",i,j,v / 0,0,0,4 / 1,0,1,-1.5 / 2,1,0,2 / 3,1,1,3"
            })
    void bareTripletsAreAMatrix(String lines) throws IOException {
        assertThat(lines(lines)).isEqualTo(MATRIX);
    }

    @Test
    void theAdviceForOneTriangleWorks() throws IOException {
        String lower = "# stiffness / 0,0,4 / 1,0,-1 / 1,1,3";
        assertRefused(() -> lines(lower)).hasMessageContainingAll("'% symmetric'", "'% general'");
        assertThat(lines("% symmetric / " + lower)).isEqualTo(new double[][] {{4, -1}, {-1, 3}});
        assertThat(lines("% general / " + lower)).isEqualTo(new double[][] {{4, 0}, {-1, 3}});
    }

    @Test
    void theAdviceForAnEmptyRowWorks() throws IOException {
        assertRefused(() -> lines("1,1,4 / 3,3,5"))
                .hasMessageContainingAll("row 2 has no entry", "dlmwrite", "'3,3,2'");
        assertThat(lines("3,3,2 / 1,1,4 / 3,3,5")).isEqualTo(new double[][] {{4, 0, 0}, {0, 0, 0}, {0, 0, 5}});
        assertRefused(() -> lines(",i,j,v / 0,1,1,4 / 1,3,3,5")).hasMessageContaining("',3,3,2'");
        assertThat(lines(",i,j,v / ,3,3,2 / 0,1,1,4 / 1,3,3,5")).hasDimensions(3, 3);
    }

    @Test
    void indicesThatHaveJustBegunToBeRoundedAreRefused() {
        String exact =
                IntStream.range(1, 100_000).mapToObj(i -> i + "," + i + ",2\n").collect(Collectors.joining());
        assertRefused(() -> MatrixFiles.readMatrix(file(exact + "1e+05,1e+05,2\n".repeat(2))))
                .hasMessageContaining("may have been rounded");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            textBlock =
                    """
            2 2 5 / 1 1 4 / 1 2 1 / 2 1 1 / 2 2 3 | with 5 entries, but 4 follow
            2 2 3 / 0 0 4 / 1 1 4 / 2 2 4 | may give the largest indices
            2 1 0 / 1 2 1 / 0 1 2 | three triplets or a dense matrix
            4.5 1 0 / 1 2 1 / 0 1 2 | line 1: without a banner
            0,1,2 / 0.0,0.0,4.0 / 0.0,1.0,-1.5 / 1.0,0.0,2.0 / 1.0,1.0,3.0 | line 1: this line may be a heading
            % col row value / % i j v / 1 1 4 / 2 2 3 | name the columns in different orders
            1 1 4 / 2 2 | line 2: a line of triplets
            1 1 4 / 2 2 NaN | line 2: 'NaN'
            1 1 NaN / 2 2 4 | line 1: 'NaN'
            % symmetric / 1 2 4 / 2 1 4 | list both triangles
            1 1 4 0.5 / 2 2 1 0.5 | no lines of a row, a column and a value
            """)
    void nothingIsGuessed(String lines, String message) {
        assertRefused(() -> lines(lines)).hasMessageContaining(message);
    }
}
