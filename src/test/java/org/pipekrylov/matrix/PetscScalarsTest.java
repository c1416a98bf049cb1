package org.pipekrylov.matrix;

import static org.assertj.core.api.Assertions.assertThat;
import static org.pipekrylov.matrix.PetscBytes.complex;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Real doubles and single-precision complex numbers both take eight bytes, and only their values tell them apart. */
class PetscScalarsTest extends FileTest {
    private final Random random = new Random(1);

    private enum Values {
        SMALL_INTEGERS(random -> random.nextInt(-5, 6)),
        INTEGERS(random -> random.nextInt(-100, 101)),
        LARGE_INTEGERS(random -> random.nextInt(1_000_000)),
        QUARTERS(random -> random.nextInt(-20, 21) / 4.0),
        TENTHS(random -> random.nextInt(-99, 100) / 10.0),
        ROUND(random -> random.nextInt(1, 10) * Math.pow(10, random.nextInt(7))),
        NORMAL(Random::nextGaussian),
        ONCE_FLOATS(random -> (float) random.nextGaussian()),
        STEEL(random -> 2e11 * random.nextGaussian()),
        TINY(random -> 1e-12 * random.nextGaussian()),
        WIDE(random -> random.nextGaussian() * Math.pow(10, random.nextDouble(-6, 6))),
        THIRDS_WITH_ROUNDING(random -> random.nextInt(1, 5) / 3.0 * (1 + 1e-14 * random.nextGaussian()));

        private final ToDoubleFunction<Random> draw;

        Values(ToDoubleFunction<Random> draw) {
            this.draw = draw;
        }
    }

    @ParameterizedTest
    @EnumSource
    void realValuesOpenAndComplexOnesDoNot(Values kind) throws IOException {
        for (int length : new int[] {20, 300}) {
            double[] real = DoubleStream.generate(() -> kind.draw.applyAsDouble(random))
                    .limit(length)
                    .toArray();
            assertThat(MatrixFiles.readVector(vectorFile(real, value -> value))).isEqualTo(real);
            assertRefused(() -> MatrixFiles.readVector(vectorFile(real, value -> complex(value, 0))))
                    .hasMessageContaining("complex");
            assertRefused(() -> MatrixFiles.readVector(
                            vectorFile(real, value -> complex(value, kind.draw.applyAsDouble(random)))))
                    .hasMessageContaining("the values are complex");
        }
    }

    /** A stencil has only two values, but its rows sum to zero. */
    @ParameterizedTest
    @ValueSource(doubles = {1, 2, 10, 0.1, 81, 1024, 4096, 10_201, 262_144, 1_048_576, 0.0078125, 2e11})
    void aLaplacianIsToldAtAnyScale(double scale) throws IOException {
        for (SparseMatrix a : List.of(Generators.poisson2d(12), Generators.poisson3d(10))) {
            byte[] real = new PetscBytes(4, 8).matrix(a, value -> scale * value).all();
            assertThat(MatrixFiles.readMatrix(file(real)).value(0)).isEqualTo(scale * a.value(0));
            byte[] complex = new PetscBytes(4, 8)
                    .matrix(a, value -> complex(scale * value, 0))
                    .all();
            assertRefused(() -> MatrixFiles.readMatrix(file(complex))).hasMessageContaining("complex");
        }
    }

    /** The matrix of a time step has two values, s and 1 + 2s, whose mantissas end alike. */
    @ParameterizedTest
    @ValueSource(doubles = {Math.PI, 100 * Math.PI, 1000 / 7.0})
    void aShiftedStencilIsReal(double step) throws IOException {
        double[] values = {1 + 2 * step, -step};
        assertThat(MatrixFiles.readVector(vectorFile(values, value -> value))).isEqualTo(values);
    }

    @ParameterizedTest
    @ValueSource(doubles = {8e5, 1e6, 1.8e6, 3e7, 8e7, 4e8})
    void oneRoundNumberIsEnoughToTell(double number) throws IOException {
        double[] values = {number, number};
        assertThat(MatrixFiles.readVector(vectorFile(values, value -> value))).isEqualTo(values);
        assertRefused(() -> MatrixFiles.readVector(vectorFile(values, value -> complex(value, 0))))
                .hasMessageContaining("complex");
    }

    /** Adding 1 to a float from 8 to 16 doubles the double that has its bytes. */
    @ParameterizedTest
    @ValueSource(ints = {10, 30, 300})
    void evenStepsAreTold(int length) throws IOException {
        double[] ramp = DoubleStream.iterate(random.nextDouble(), value -> value + 1)
                .limit(length)
                .toArray();
        assertThat(MatrixFiles.readVector(vectorFile(ramp, value -> value))).isEqualTo(ramp);
        assertRefused(() -> MatrixFiles.readVector(vectorFile(ramp, value -> complex(value, 0))))
                .hasMessageContaining("complex");
    }

    @Test
    void aSmallComplexSystemIsCalledComplex() {
        byte[] system = new PetscBytes(4, 8)
                .integers(PetscBytes.MATRIX, 2, 2, 2, 1, 1, 0, 1)
                .values(complex(3, 1), complex(5, -2))
                .vector(complex(1, 1), complex(2, 0))
                .all();
        assertRefused(() -> matrix(system)).hasMessageContaining("the values are complex");
    }

    /** These are also the bytes of 4 + 0i and 1 + 0i. */
    @Test
    void whatTheBytesLeaveOpenWaitsForTheUsersWord() throws IOException {
        Path file = file(new PetscBytes(4, 8)
                .integers(PetscBytes.MATRIX, 2, 1, -1)
                .values(512, 0.0078125)
                .all());
        assertRefused(() -> MatrixFiles.readMatrix(file))
                .hasMessageContainingAll("does not say which", "--petsc-real", "readRealMatrix");
        assertThat(MatrixFiles.readRealMatrix(file).get(1, 0)).isEqualTo(0.0078125);
        assertThat(MatrixFiles.readRealVectors(file)).isEqualTo(new double[][] {{512, 0.0078125}});
    }

    @Test
    void thePapersMatricesOpenAsDoubles() throws IOException {
        for (Path source : Fixtures.filesIn(Fixtures.collection().resolve("paper"))) {
            if (Files.size(source) < 500_000) {
                SparseMatrix a = MatrixFiles.readMatrix(source);
                assertThat(MatrixFiles.readMatrix(file(new PetscBytes(4, 8)
                                        .matrix(a, value -> value)
                                        .all()))
                                .entries())
                        .as("%s", source)
                        .isEqualTo(a.entries());
            }
        }
    }

    private Path vectorFile(double[] values, DoubleUnaryOperator stored) throws IOException {
        return file(new PetscBytes(4, 8)
                .vector(Arrays.stream(values).map(stored).toArray())
                .all());
    }
}
