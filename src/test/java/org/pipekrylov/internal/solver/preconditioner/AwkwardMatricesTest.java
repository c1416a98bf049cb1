package org.pipekrylov.internal.solver.preconditioner;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.pipekrylov.HardCases;
import org.pipekrylov.Meshes;
import org.pipekrylov.Result;
import org.pipekrylov.Solver;
import org.pipekrylov.Systems;
import org.pipekrylov.internal.solver.matrix.Discretisation;
import org.pipekrylov.internal.solver.settings.Settings;
import org.pipekrylov.matrix.Generators;
import org.pipekrylov.matrix.SparseMatrix;
import org.pipekrylov.value.Method;
import org.pipekrylov.value.Preconditioner;

/** Matrices that defeat a plain multigrid, or mislead {@code auto}. */
class AwkwardMatricesTest {
    private static final SparseMatrix LAPLACIAN = Generators.poisson2d(60);

    private static Result solved(SparseMatrix a, Method method, Preconditioner pc, int ranks) {
        return Systems.solved(
                Solver.builder(a).method(method).preconditioner(pc).ranks(ranks).scalarKernels(),
                a,
                a.multiply(Systems.vector(1, a.rows())));
    }

    private static int amg(SparseMatrix a, Method method, int ranks) {
        return solved(a, method, Preconditioner.AMG, ranks).iterations();
    }

    @ParameterizedTest
    @EnumSource(names = {"CG", "P_BICGSTAB"})
    void floatingPiecesOfEverySize(Method method) {
        SparseMatrix a = HardCases.percolated(60, 0.6);
        assertThat(amg(a, method, 1)).isLessThanOrEqualTo(14);
        assertThat(solved(a, method, Preconditioner.AUTO, 1).solution())
                .satisfies(x -> assertThat(Arrays.stream(x).map(Math::abs).max().orElseThrow())
                        .isLessThan(1e3));
    }

    @ParameterizedTest
    @CsvSource({"200, 1", "200, 7", "500, 2"})
    void manyEqualFloatingPieces(int copies, int ranks) {
        assertThat(amg(HardCases.copies(Meshes.cells(10, (x, y) -> 1, 0, true), copies), Method.CG, ranks))
                .isLessThanOrEqualTo(12);
    }

    @ParameterizedTest
    @CsvSource({"P_BICGSTAB, 1", "IBICGSTAB, 3"})
    void rowsInDifferentUnits(Method method, int ranks) {
        double[] random = Systems.vector(5, LAPLACIAN.rows());
        int plain = amg(LAPLACIAN, method, ranks);
        for (IntToDoubleFunction factor : List.<IntToDoubleFunction>of(
                row -> Math.pow(10, random[row]),
                row -> Math.signum(random[row]),
                row -> (row % 60 / 15 + row / 60 / 15) % 2 == 0 ? 1 : 100)) {
            assertThat(amg(HardCases.rowsScaled(LAPLACIAN, factor), method, ranks))
                    .isLessThanOrEqualTo(plain + 2);
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 7})
    void scaledRowsWhereTheCoefficientJumpsOrAFlowTurns(int ranks) {
        double[] random = Systems.vector(5, 3600);
        SparseMatrix jumps = Meshes.cells(60, (x, y) -> ((int) (5 * x) + (int) (5 * y)) % 2 == 0 ? 1 : 1e6, 0, false);
        for (SparseMatrix a : List.of(jumps, Generators.vortex2d(60))) {
            int most = 2 * amg(a, Method.BICGSTAB, ranks) + 2;
            assertThat(amg(HardCases.rowsScaled(a, row -> 1 / a.get(row, row)), Method.BICGSTAB, ranks))
                    .isLessThanOrEqualTo(most);
            assertThat(amg(HardCases.rowsScaled(a, row -> Math.pow(10, random[row])), Method.BICGSTAB, ranks))
                    .isLessThanOrEqualTo(most);
        }
    }

    @ParameterizedTest
    @CsvSource({"1e-3, false, 1", "1e-3, true, 3", "1, false, 3"})
    void aWellLeavesTheCoarseLevelsSparse(double weight, boolean first, int ranks) {
        SparseMatrix a = HardCases.withWell(Generators.poisson2d(120), weight, first);
        assertThat(amg(a, Method.CG, ranks)).isLessThanOrEqualTo(14);
        assertThat(Systems.bytesOfAnIteration(
                        a, Settings.of(Method.CG, Preconditioner.AMG, ranks), Discretisation.UNKNOWN))
                .isLessThan(3
                        * Systems.bytesOfAnIteration(
                                Generators.poisson2d(120),
                                Settings.of(Method.CG, Preconditioner.AMG, ranks),
                                Discretisation.UNKNOWN));
    }

    /** In quadratic time this takes 1e11 steps, and the limit is there to end it, not to time it. */
    @Test
    @Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
    void aWellInTheFirstRowIsFactoredInLinearTime() {
        SparseMatrix a = HardCases.withWell(HardCases.shifted(Generators.poisson2d(600), 1, 4), 1e-3, true);
        assertThat(solved(a, Method.CG, Preconditioner.ILU0, 1).iterations()).isLessThanOrEqualTo(10);
    }

    @Test
    void autoWastesLittleOnHelmholtzsEquation() {
        SparseMatrix a = HardCases.shifted(Generators.poisson3d(20), 1, -Math.pow(2 * Math.PI / 10, 2));
        assertThat(solved(a, Method.P_BICGSTAB, Preconditioner.AUTO, 2).iterations())
                .isLessThan(1000);
        Result minimal = solved(a, Method.P_CR, Preconditioner.AUTO, 2);
        assertThat(minimal.preconditioner()).isEqualTo(Preconditioner.NONE);
        assertThat(minimal.iterations())
                .isLessThan(2 * solved(a, Method.P_CR, Preconditioner.NONE, 2).iterations());
    }

    @Test
    void autoDoesNotLeaveABeamThatIsAboutToFinish() {
        Result result = solved(Generators.elasticity3d(24, 6, 6), Method.CG, Preconditioner.AUTO, 2);
        assertThat(result.preconditioner()).isIn(Preconditioner.JACOBI, Preconditioner.AMG);
        assertThat(result.preconditionerReason()).doesNotContain("stalled");
    }

    @ParameterizedTest
    @ValueSource(doubles = {0, 3})
    void aGraphWithHubs(double digits) {
        SparseMatrix a = HardCases.scaleFree(10_000, digits);
        assertThat(amg(a, Method.CG, 2)).isLessThanOrEqualTo(digits == 0 ? 12 : 35);
        Result auto = solved(a, Method.CG, Preconditioner.AUTO, 2);
        assertThat(auto.preconditioner()).isNotEqualTo(Preconditioner.ILUT);
        assertThat(auto.iterations())
                .isLessThanOrEqualTo(
                        solved(a, Method.CG, Preconditioner.JACOBI, 2).iterations());
    }

    @ParameterizedTest
    @EnumSource(names = {"AMG", "AUTO"})
    void anUpdateNoticesThatTheMatrixHasChangedInKind(Preconditioner pc) {
        SparseMatrix laplacian = Generators.poisson2d(130);
        for (List<SparseMatrix> pair : List.of(
                List.of(HardCases.shifted(laplacian, 1e-3, 1), HardCases.shifted(laplacian, 1e4, 1)),
                List.of(HardCases.shifted(laplacian, 3, 1), HardCases.shifted(laplacian, 1e4, 1)),
                List.of(HardCases.anisotropic(130, 1, 1e-3, false), HardCases.anisotropic(130, 1e-3, 1, false)))) {
            try (Solver solver = Solver.builder(pair.get(0))
                    .preconditioner(pc)
                    .ranks(2)
                    .scalarKernels()
                    .tolerance(1e-8)
                    .prepare()) {
                solver.update(pair.get(1));
                Result result = solver.solve(Systems.vector(1, laplacian.rows()));
                assertThat(result.converged()).isTrue();
                if (pc == Preconditioner.AMG) {
                    assertThat(result.iterations()).isLessThanOrEqualTo(15);
                } else {
                    Result fresh = Systems.solved(
                            Solver.builder(pair.get(1)).ranks(2), pair.get(1), Systems.vector(1, laplacian.rows()));
                    assertThat(result.iterations()).isLessThanOrEqualTo(fresh.iterations());
                }
            }
        }
    }

    @Test
    void stretchedBilinearElements() {
        assertThat(amg(HardCases.anisotropic(100, 1, 1e-4, true), Method.CG, 2)).isLessThanOrEqualTo(18);
    }

    @ParameterizedTest
    @CsvSource({"BICGSTAB, 1, 8", "IBICGSTAB, 3, 9", "P_BICGSTAB, 32, 15"})
    void closedStreamlines(Method method, int ranks, int most) {
        assertThat(amg(Generators.vortex2d(100), method, ranks)).isLessThanOrEqualTo(most);
        assertThat(amg(Meshes.cells(100, (x, y) -> 1, 1000, false), method, ranks))
                .isLessThanOrEqualTo(most);
    }
}
