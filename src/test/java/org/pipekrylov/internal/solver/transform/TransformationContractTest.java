package org.pipekrylov.internal.solver.transform;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.pipekrylov.internal.solver.matrix.VectorLayout.FIRST;

import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.pipekrylov.Systems;
import org.pipekrylov.internal.fabric.Rank;
import org.pipekrylov.internal.fabric.SingleRank;
import org.pipekrylov.internal.solver.matrix.Scale;
import org.pipekrylov.internal.solver.matrix.VectorLayout;
import org.pipekrylov.internal.solver.option.Kernels;
import org.pipekrylov.internal.solver.preconditioner.RankPreconditioner;
import org.pipekrylov.internal.solver.spmv.Operator;
import org.pipekrylov.internal.solver.spmv.Product;
import org.pipekrylov.internal.solver.workspace.LinearSystem;
import org.pipekrylov.internal.solver.workspace.LocalSystem;
import org.pipekrylov.internal.solver.workspace.RowPlaces;

/** What holds for every transformation of a system, and for one on top of another. */
class TransformationContractTest {
    private static final int SIZE = 3;
    private static final VectorLayout LAYOUT = new VectorLayout(SIZE, 0);
    private static final Rank RANK = new SingleRank();

    /** It is unsymmetric even where the scaling is symmetric, so that a side left out shows. */
    private static final double[][] A = {{1, 2, 0}, {0, 8, 4}, {0, 0, 64}};

    private static final double[][] INVERSE = {{1, -1 / 4.0, 1 / 64.0}, {0, 1 / 8.0, -1 / 128.0}, {0, 0, 1 / 64.0}};

    private interface Wrapper extends BiFunction<LocalSystem, LinearSystem, LinearSystem> {}

    static Stream<Named<LinearSystem>> systems() {
        Wrapper units = (prepared, inner) -> new Units(prepared, 7, 0, true);
        Wrapper constants = (prepared, inner) -> new ConstantNullSpace(RANK, prepared, inner);
        Wrapper rows = (prepared, inner) -> new RowScaling(RANK, prepared, inner);
        return Stream.of(
                        Named.of("as prepared", List.<Wrapper>of()),
                        Named.of("units", List.of(units)),
                        Named.of(
                                "the user's units",
                                List.<Wrapper>of((prepared, inner) -> new Units(prepared, 7, 0, false))),
                        Named.of("null space", List.of(constants)),
                        Named.of("row scaling", List.of(rows)),
                        Named.of("all", List.of(units, constants, rows)),
                        Named.of("rows scaled twice", List.of(rows, rows, constants)))
                .flatMap(chain -> Stream.of(false, true).map(symmetric -> {
                    LocalSystem prepared = prepared(symmetric, new Scale(0, false));
                    LinearSystem system = prepared;
                    for (Wrapper wrapper : chain.getPayload()) {
                        system = wrapper.apply(prepared, system);
                    }
                    return Named.of(chain.getName() + (symmetric ? ", on both sides" : ""), system);
                }));
    }

    @ParameterizedTest
    @MethodSource("systems")
    void theTransposesAreTransposes(LinearSystem system) {
        double[] x = random(1);
        double[] y = random(2);
        assertThat(dot(times(system.operator(), x), y)).isCloseTo(dot(x, times(system.transposed(), y)), within(1e-12));
        assertThat(dot(times(system.preconditioner()::apply, x), y))
                .isCloseTo(dot(x, times(system.preconditioner()::applyTransposed, y)), within(1e-12));
    }

    @ParameterizedTest
    @MethodSource("systems")
    void anExactPreconditionerStaysExactEvenInPlace(LinearSystem system) {
        double[] y = times(system.operator(), random(1));
        system.preconditioner().apply(y, y);
        assertThat(y).containsExactly(random(1), within(1e-12));
        y = times(system.transposed(), random(1));
        system.preconditioner().applyTransposed(y, y);
        assertThat(y).containsExactly(random(1), within(1e-12));
    }

    @ParameterizedTest
    @MethodSource("systems")
    void theResidualIsTheGivenSystemsAndItsCorrectionSolvesThat(LinearSystem system) {
        double[] b = random(1);
        double[] x = random(2);
        double[] r = new double[LAYOUT.length()];
        system.residual(b, x, r);
        assertThat(plus(r, times(dense(A), x))).containsExactly(b, within(1e-12));
        system.toRightHandSide(r);
        double[] correction = times(system.preconditioner()::apply, r);
        system.toCorrection(correction);
        assertThat(times(dense(A), plus(x, correction))).containsExactly(b, within(1e-12));
    }

    @Test
    void scalingMakesTheLargestEntryOfEachRowOne() {
        LocalSystem prepared = prepared(false, new Scale(0, false));
        assertThat(times(new RowScaling(RANK, prepared, prepared).operator(), vector(0, 1, 0)))
                .containsExactly(vector(1, 1, 0));
        assertThat(RowScaling.spread(RANK, prepared)).isEqualTo(32);
    }

    @Test
    void theNullSpaceTakesTheMeanFromASolutionAndFromB() {
        LocalSystem prepared = prepared(false, new Scale(0, false));
        ConstantNullSpace constants = new ConstantNullSpace(RANK, prepared, prepared);
        double[] x = vector(1, 2, 6);
        assertThat(constants.normIn(x)).isCloseTo(Math.sqrt(27), within(1e-14));
        constants.residual(random(1), x, new double[LAYOUT.length()]);
        assertThat(x).containsExactly(vector(-2, -1, 3));
        assertThat(constants.isOrthogonalTo(x)).isTrue();
        double[] b = vector(0.1, 0.1, 0.1);
        constants.removeFrom(b, null);
        assertThat(b).containsOnly(0);
        b = vector(2, 8, 138);
        constants.removeFrom(b, prepared.weights());
        assertThat(b).containsExactly(vector(-2, -8, 10));
    }

    @Test
    void unitsCheckTheVerySolutionThatTheUserGets() {
        Units units = new Units(prepared(false, new Scale(1000, true)), -70, -70, true);
        double[] x = vector(1, 0.25, 0x1p-10);
        units.residual(random(1), x, new double[LAYOUT.length()]);
        assertThat(x).containsExactly(vector(1, 0.25, 0));
        double[] users = new double[SIZE];
        units.storeSolution(x, users);
        assertThat(users).containsExactly(-0x1p-1070, -0x1p-1072, 0);
    }

    private static LocalSystem prepared(boolean symmetric, Scale scale) {
        return new LocalSystem(
                SIZE,
                row -> row,
                new RowPlaces(SIZE, 0, null),
                LAYOUT,
                scale,
                vector(1 / 2.0, 1 / 8.0, 1 / 64.0),
                null,
                null,
                new LocalSystem.Properties(0, symmetric, false, false),
                LocalSystem.UserCode.NONE,
                new Operator() {
                    @Override
                    public void multiply(double[] x, double[] y) {
                        dense(A).multiply(x, y);
                    }

                    @Override
                    public void residual(double[] b, double[] x, double[] r) {
                        multiply(x, r);
                        Arrays.setAll(r, i -> b[i] - r[i]);
                    }
                },
                dense(transposed(A)),
                new RankPreconditioner() {
                    @Override
                    public void apply(double[] in, double[] out) {
                        dense(INVERSE).multiply(in, out);
                    }

                    @Override
                    public void applyTransposed(double[] in, double[] out) {
                        dense(transposed(INVERSE)).multiply(in, out);
                    }
                },
                Kernels.SCALAR);
    }

    private static Product dense(double[][] rows) {
        return (x, y) -> System.arraycopy(
                Stream.of(rows).mapToDouble(row -> dot(vector(row), x)).toArray(), 0, y, FIRST, SIZE);
    }

    private static double[][] transposed(double[][] rows) {
        return IntStream.range(0, SIZE)
                .mapToObj(column ->
                        Stream.of(rows).mapToDouble(row -> row[column]).toArray())
                .toArray(double[][]::new);
    }

    private static double[] vector(double... own) {
        double[] vector = new double[LAYOUT.length()];
        System.arraycopy(own, 0, vector, FIRST, SIZE);
        return vector;
    }

    private static double[] random(int seed) {
        return vector(Systems.vector(seed, SIZE));
    }

    private static double[] times(Product map, double[] x) {
        double[] y = new double[x.length];
        map.multiply(x, y);
        return y;
    }

    private static double[] plus(double[] x, double[] y) {
        return IntStream.range(0, x.length).mapToDouble(i -> x[i] + y[i]).toArray();
    }

    private static double dot(double[] x, double[] y) {
        return IntStream.range(0, x.length).mapToDouble(i -> x[i] * y[i]).sum();
    }
}
