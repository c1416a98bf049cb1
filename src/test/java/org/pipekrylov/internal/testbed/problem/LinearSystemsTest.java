package org.pipekrylov.internal.testbed.problem;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.pipekrylov.matrix.Fixtures.market;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.pipekrylov.ProcessesInOneJvm;
import org.pipekrylov.internal.files.text.ReadOptions;
import org.pipekrylov.internal.solver.matrix.InputMatrix;
import org.pipekrylov.matrix.Fixtures;
import org.pipekrylov.matrix.Generators;
import org.pipekrylov.matrix.MatrixFiles;
import org.pipekrylov.matrix.PetscBytes;

/** No right-hand side is lost, or paired with a matrix that its file does not give it. */
class LinearSystemsTest {
    private static final String MATRIX = market("coordinate real general / 3 3 3 / 1 1 1 / 2 2 1 / 3 3 1");
    private static final String TWO_COLUMNS = market("array real general / 3 2 / 1 / 2 / 3 / 4 / 5 / 6");
    private static final double[][] TWO = {{1, 2, 3}, {4, 5, 6}};

    @TempDir
    Path folder;

    private final List<String> notices = new CopyOnWriteArrayList<>();

    private static PetscBytes petsc() {
        return new PetscBytes(4, 8);
    }

    private Path file(byte[] content) throws IOException {
        return Files.write(folder.resolve("system"), content);
    }

    private List<LinearSystems> load(int size, Path matrix, Path rightHandSide, Path guess) throws Exception {
        ReadOptions options = new ReadOptions(false, notices::add);
        return ProcessesInOneJvm.run(
                size,
                processes -> LinearSystems.load(
                        matrix.toString(), DiscretisationFiles.NONE, rightHandSide, guess, options, processes));
    }

    private static double[][] joined(List<LinearSystems> parts, Function<Problem, double[]> vector) {
        return IntStream.range(0, parts.get(0).problems().size())
                .mapToObj(column -> parts.stream()
                        .flatMapToDouble(part ->
                                Arrays.stream(vector.apply(part.problems().get(column))))
                        .toArray())
                .toArray(double[][]::new);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2})
    void everyColumnOfAnArchiveOrABoeingFileIsASystem(int size) throws Exception {
        String boeing =
                "t\n4 1 1 1 1\nRUA 3 3 3 0\n(4I2) (3I2) (3F4.1) (6F4.1)\nF 2 0\n 1 2 3 4\n 1 2 3\n 1.0 1.0 1.0\n"
                        + " 1.0 2.0 3.0 4.0 5.0 6.0\n";
        for (byte[] content :
                List.of(Fixtures.archive("m/m.mtx", MATRIX, "m/m_b.mtx", TWO_COLUMNS), boeing.getBytes(UTF_8))) {
            Path file = file(content);
            List<LinearSystems> parts = load(size, file, file, file);
            assertThat(joined(parts, Problem::b)).isEqualTo(TWO);
            assertThat(joined(parts, Problem::guess)).isEqualTo(TWO);
            assertThat(load(size, file, null, null)).allMatch(part -> part.origin() == LinearSystems.Origin.MADE_UP);
        }
    }

    @ParameterizedTest
    @CsvSource({"2, FG 1 0, ' 1.0 2.0 3.0'", "4, MG 1 3, ' 1 4/ 1 2 3/ 1.0 2.0 3.0'"})
    void aBoeingFilesOwnGuessIsTheFirstGuess(int lines, String type, String b) throws Exception {
        Path file = file(("t/%d 1 1 1 %d/RUA 3 3 3 0/(4I2) (3I2) (3F4.1) (3F4.1)/%s/ 1 2 3 4/ 1 2 3/ 1.0 1.0 1.0/%s/"
                                .formatted(3 + lines, lines, type, b)
                        + " 4.0 5.0 6.0/")
                .replace('/', '\n')
                .getBytes(UTF_8));
        Problem problem = load(1, file, file, file).get(0).problems().get(0);
        assertThat(new double[][] {problem.b(), problem.guess()}).isEqualTo(TWO);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 3})
    void theRightHandSideFollowsAPetscMatrixAndThenTheGuess(int size) throws Exception {
        byte[] system = petsc().matrix().vector(TWO[0]).vector(TWO[1]).all();
        for (byte[] content : List.of(system, Fixtures.archive("run/system.dat.info", "", "run/system.dat", system))) {
            Path file = file(content);
            List<LinearSystems> parts = load(size, file, null, file);
            assertThat(joined(parts, Problem::b)).isEqualTo(new double[][] {TWO[0]});
            assertThat(joined(parts, Problem::guess)).isEqualTo(new double[][] {TWO[1]});
            assertThat(joined(load(size, file, file, null), Problem::b)).isEqualTo(TWO);
        }
        assertThat(notices).isEmpty();
        load(size, file(system), null, null);
        assertThat(notices).singleElement().asString().contains("More vectors follow");
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2})
    void theMatrixSettlesWhatIsAHeadingOrAnIndex(int size) throws Exception {
        Path matrix = file(MATRIX.getBytes(UTF_8));
        Path headed = Files.writeString(folder.resolve("b.csv"), "0,1\n1.0,4.0\n2.0,5.0\n3.0,6.0\n");
        Path indexed = Files.writeString(folder.resolve("x.csv"), "0,1.0,4.0\n1,2.0,5.0\n2,3.0,6.0\n");
        List<LinearSystems> parts = load(size, matrix, headed, indexed);
        assertThat(joined(parts, Problem::b)).isEqualTo(TWO);
        assertThat(joined(parts, Problem::guess)).isEqualTo(TWO);
        assertThat(String.join("\n", notices)).contains("b.csv, line 1 is taken for a heading", "taken for an index");
    }

    @ParameterizedTest
    @CsvSource({"false, '0,1'", "true, ''", "true, '0,1,2'"})
    void theNodesSettleWhatIsAHeadingOrAnIndexOfCoordinates(boolean indexed, String heading) throws IOException {
        String points = IntStream.range(0, 8)
                .mapToObj(node -> (indexed ? node + 1 + "," : "") + node / 2 + ".5," + node % 2 + ".5\n")
                .collect(Collectors.joining());
        Path file = Files.writeString(folder.resolve("xy.csv"), heading + "\n" + points);
        InputMatrix matrix = new DiscretisationFiles(null, file, null)
                .describe(InputMatrix.whole(Generators.poisson2d(4)), ReadOptions.DEFAULT);
        assertThat(matrix.discretisation().coordinates()[0]).containsExactly(0.5, 0.5, 1.5, 1.5, 2.5, 2.5, 3.5, 3.5);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            textBlock =
                    """
            wind,snow,ice / 5.5,1,2 / 7.5,3,4 | each row is taken for a vector
            bus,load / 101,1.5 / 102,2.5 / 105,3.5 | column 1 has whole numbers that ascend
            NO,CO / 10,1.5 / 20,2.5 / 30,3.5 | the column 'NO' is taken for an index
            loads / 5,1 / 7,3 / 6,2 | one column with decimal commas
            """)
    void aReadingThatIsOnlyTheLikelierIsTold(String lines, String notice) throws Exception {
        Path loads = Files.writeString(folder.resolve("b.csv"), lines.replace(" / ", "\n"));
        load(1, file(MATRIX.getBytes(UTF_8)), loads, null);
        assertThat(notices).singleElement().asString().contains(notice);
    }

    @Test
    void anAxisThatIsTakenForAnIndexIsTold() throws IOException {
        Path file = Files.writeString(folder.resolve("xyz.txt"), "0.0 5 5\n1.0 5 6\n2.0 6 5\n3.0 6 6\n");
        new DiscretisationFiles(null, file, null)
                .describe(InputMatrix.whole(Generators.poisson2d(2)), new ReadOptions(false, notices::add));
        assertThat(notices).singleElement().asString().contains("column 1 counts the rows", "x, y and z");
    }

    /** Standard input can be read only once. */
    @Test
    void onePassGivesAllOfAPetscSystem() throws Exception {
        InputStream before = System.in;
        try {
            System.setIn(new ByteArrayInputStream(
                    petsc().matrix().vector(TWO[0]).vector(TWO[1]).all()));
            Problem problem =
                    load(1, Path.of("-"), null, Path.of("-")).get(0).problems().get(0);
            assertThat(new double[][] {problem.b(), problem.guess()}).isEqualTo(TWO);
        } finally {
            System.setIn(before);
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2})
    void aFullMatrixAfterThatOfTheSystemHoldsRightHandSides(int size) throws Exception {
        for (PetscBytes header : List.of(
                petsc().matrix().integers(PetscBytes.MATRIX, 3, 2, -1),
                petsc().matrix().integers(PetscBytes.MATRIX, 3, 2, 6, 2, 2, 2, 0, 1, 0, 1, 0, 1))) {
            Path file = file(header.values(1, 4, 2, 5, 3, 6).all());
            assertThat(joined(load(size, file, null, null), Problem::b)).isEqualTo(TWO);
            assertThat(MatrixFiles.readVectors(file)).isEqualTo(TWO);
        }
    }

    @Test
    void aVectorThatMayBelongToAnotherMatrixIsRefused() throws Exception {
        for (PetscBytes content : List.of(
                petsc().matrix(4).matrix(5).matrix(6).vector(1, 2, 3),
                petsc().vector(1, 2, 3).matrix(4).vector(4, 5, 6).matrix(5))) {
            Path file = file(content.all());
            assertThatThrownBy(() -> load(2, file, null, null)).hasMessageContaining("which vector belong together");
            assertThatThrownBy(() -> MatrixFiles.readVector(file)).hasMessageContaining("-ksp_view_rhs binary ");
        }
    }

    @Test
    void ofSeveralWholeSystemsTheFirstIsTakenAndTheRestAreNamed() throws Exception {
        List<LinearSystems> parts = load(
                1,
                file(petsc().matrix(4).vector(TWO[0]).matrix(5).vector(TWO[1]).all()),
                null,
                null);
        assertThat(joined(parts, Problem::b)).isEqualTo(new double[][] {TWO[0]});
        assertThat(parts.get(0).problems().get(0).matrix().stored().get(0, 0)).isEqualTo(4);
        assertThat(notices).singleElement().asString().contains("holds 2 matrices");
    }

    @Test
    void aMatrixThatIsSavedAgainKeepsAllItsVectors() throws Exception {
        Path file = file(
                petsc().matrix().matrix().vector(TWO[0]).matrix().vector(TWO[1]).all());
        assertThat(joined(load(1, file, file, null), Problem::b)).isEqualTo(TWO);
    }

    @Test
    void aPetscVectorThatIsWrongOrMissingIsNamed() throws IOException {
        Path file = file(petsc().matrix().vector(1, 2).all());
        assertThatThrownBy(() -> load(1, file, null, null)).hasMessageContaining("the right-hand side in " + file);
        file(petsc().matrix().vector(1, 2, 3).all());
        assertThatThrownBy(() -> load(1, file, null, file)).hasMessageContaining("no first guess");
    }
}
