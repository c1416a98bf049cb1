package org.pipekrylov.internal.method;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.lang.reflect.Field;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.pipekrylov.Systems;
import org.pipekrylov.internal.fabric.Conditions;
import org.pipekrylov.internal.fabric.Rank;
import org.pipekrylov.internal.fabric.Team;
import org.pipekrylov.internal.operator.Distribution;
import org.pipekrylov.internal.operator.HaloPlan;
import org.pipekrylov.internal.operator.Kernels;
import org.pipekrylov.internal.operator.Layout;
import org.pipekrylov.internal.operator.RowBlock;
import org.pipekrylov.internal.preconditioner.Jacobi;
import org.pipekrylov.internal.preconditioner.LocalPreconditioner;
import org.pipekrylov.matrix.SparseMatrix;
import org.pipekrylov.value.Partitioning;

/** Every fused pass, found by reflection so that none is forgotten, against its scalar twin on random vectors. */
class SimdTwinTest {
    private interface Passes {
        Object create(Workspace space, Coefficients c);
    }

    private static final List<List<Passes>> TWINS = List.of(
            List.of(BiCgStabPasses::new, SimdBiCgStabPasses::of),
            List.of(CaBiCgStabPasses::new, SimdCaBiCgStabPasses::of),
            List.of(PipelinedBiCgStabPasses::new, SimdPipelinedBiCgStabPasses::of),
            List.of(ImprovedBiCgStabPasses::new, SimdImprovedBiCgStabPasses::of),
            List.of(PipelinedImprovedPasses::new, SimdPipelinedImprovedPasses::of),
            List.of(PipelinedCgPasses::new, SimdPipelinedCgPasses::of),
            List.of((space, c) -> new CgPasses(space, c, true), (space, c) -> SimdCgPasses.of(space, c, true)));

    @ParameterizedTest
    @ValueSource(ints = {1, 3, 7, 8, 9, 17, 63, Pass.STRIP - 1, Pass.STRIP + 5})
    void fusedPassesAgreeAtAwkwardLengths(int rows) throws IllegalAccessException {
        Coefficients c = new Coefficients();
        c.alpha = 0.7;
        c.beta = -0.3;
        c.omega = 1.9;
        for (boolean preconditioned : List.of(false, true)) {
            Workspace space = workspace(rows, preconditioned);
            for (List<Passes> twins : TWINS) {
                Object scalar = twins.get(0).create(space, c);
                Object simd = twins.get(1).create(space, c);
                assertThat(fields(scalar, Pass.class)).isNotEmpty();
                for (Field pass : fields(scalar, Pass.class)) {
                    compare(pass, scalar, simd, space);
                }
            }
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 7, 8, 9, 31, 100})
    void basisKernelsAgreeAndAreRight(int length) {
        double[][] basis = new double[11][];
        Arrays.setAll(basis, j -> Systems.vector(j, length + 3));
        double[] x = Systems.vector(99, length + 3);
        double[] weights = Systems.vector(98, basis.length);
        for (BasisKernels kernels : List.of(new BasisKernels(), SimdBasisKernels.create())) {
            for (int count = 0; count < basis.length; count++) {
                double[] sums = new double[basis.length];
                double[] out = new double[x.length];
                kernels.dots(x, basis, 1, count + 1, sums, -1, 3, x.length);
                kernels.combine(out, 2, x, basis, 1, weights, count, 3, x.length);
                double[] expectedSums = new double[basis.length];
                double[] expected = new double[x.length];
                for (int i = 3; i < x.length; i++) {
                    expected[i] = 2 * x[i];
                    for (int j = 0; j < count; j++) {
                        expectedSums[j] += x[i] * basis[j + 1][i];
                        expected[i] += weights[j] * basis[j + 1][i];
                    }
                }
                assertThat(out).isEqualTo(expected);
                assertThat(sums).containsExactly(expectedSums, within(1e-13));
            }
        }
    }

    private static void compare(Field pass, Object scalar, Object simd, Workspace space) throws IllegalAccessException {
        List<Field> arrays = fields(scalar, double[].class);
        int vectorLength = space.vector().length;
        for (Object twin : List.of(scalar, simd)) {
            for (Field field : arrays) {
                if (((double[]) field.get(twin)).length == vectorLength) {
                    space.random((double[]) field.get(twin), field.getName().hashCode());
                }
            }
            ((Pass) pass.get(twin)).run();
        }
        for (Field field : arrays) {
            double[] expected = (double[]) field.get(scalar);
            // Vectors have the same bits. Dot products add in another order.
            var actual = assertThat((double[]) field.get(simd)).as("%s after %s", field.getName(), pass);
            if (expected.length == vectorLength) {
                actual.isEqualTo(expected);
            } else {
                actual.containsExactly(expected, within(1e-9));
            }
        }
    }

    private static List<Field> fields(Object owner, Class<?> type) {
        List<Field> fields = Arrays.stream(owner.getClass().getDeclaredFields())
                .filter(field -> field.getType() == type)
                .toList();
        fields.forEach(field -> field.setAccessible(true));
        return fields;
    }

    private static Workspace workspace(int rows, boolean preconditioned) {
        Layout layout = new Layout(rows, 0);
        int[] diagonal = IntStream.range(0, rows).toArray();
        Distribution distribution = Distribution.of(
                SparseMatrix.fromTriplets(rows, rows, diagonal, diagonal, Systems.vector(1, rows)),
                1,
                Partitioning.ROWS);
        try (Team team = new Team(1, 1, 1)) {
            Rank rank = team.run(Conditions.BARE, each -> each).get(0);
            RowBlock block = new HaloPlan(distribution).block(rank, layout, Kernels.SCALAR);
            LocalPreconditioner preconditioner =
                    preconditioned ? new Jacobi(rank, block.rows()) : LocalPreconditioner.NONE;
            return new Workspace(
                    rank,
                    new LocalSystem(distribution.partition(), 0, layout, 0, block, block, preconditioner, Kernels.SIMD),
                    Tuning.DEFAULT);
        }
    }
}
