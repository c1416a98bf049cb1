package org.pipekrylov.internal.solver.preconditioner;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.pipekrylov.Meshes;
import org.pipekrylov.Solver;
import org.pipekrylov.Systems;
import org.pipekrylov.internal.fabric.measure.Counter;
import org.pipekrylov.internal.fabric.measure.Phase;
import org.pipekrylov.internal.fabric.measure.Profile;
import org.pipekrylov.internal.fabric.measure.Tracing;
import org.pipekrylov.internal.fabric.model.FabricPreset;
import org.pipekrylov.internal.fabric.model.Machine;
import org.pipekrylov.internal.fabric.model.work.CoreRates;
import org.pipekrylov.internal.solver.engine.Engine;
import org.pipekrylov.internal.solver.engine.SolveObserver;
import org.pipekrylov.internal.solver.settings.StoppingSettings;
import org.pipekrylov.internal.testbed.measurement.VirtualClock;
import org.pipekrylov.matrix.Generators;
import org.pipekrylov.matrix.SparseMatrix;
import org.pipekrylov.value.Method;
import org.pipekrylov.value.Partitioning;
import org.pipekrylov.value.Preconditioner;

class MultigridTest {
    private static int iterations(SparseMatrix a, Method method, int ranks, Partitioning partition) {
        return Systems.solved(
                        Solver.builder(a)
                                .method(method)
                                .preconditioner(Preconditioner.AMG)
                                .ranks(ranks)
                                .partition(partition),
                        a,
                        a.multiply(Systems.vector(1, a.rows())))
                .iterations();
    }

    private static int iterations(SparseMatrix a, Method method) {
        return iterations(a, method, 3, Partitioning.ROWS);
    }

    @Test
    void iterationsHardlyGrowWithTheMesh() {
        int coarse = iterations(Generators.poisson2d(40), Method.CG);
        assertThat(coarse).isLessThanOrEqualTo(10);
        assertThat(iterations(Generators.poisson2d(240), Method.CG)).isLessThanOrEqualTo(coarse * 3 / 2);
    }

    @ParameterizedTest
    @EnumSource(names = {"ROWS", "GRID"})
    @Tag("long")
    void iterationsHardlyGrowWithTheRanks(Partitioning partition) {
        SparseMatrix a = Generators.poisson3d(30);
        assertThat(iterations(a, Method.CG, 512, partition))
                .isLessThanOrEqualTo(iterations(a, Method.CG, 1, partition) * 3 / 2);
    }

    @Test
    void rowsInNoOrderAreAggregatedAcrossTheRanks() {
        assertThat(iterations(Meshes.triangles(80), Method.CG, 32, Partitioning.ROWS))
                .isLessThanOrEqualTo(15);
    }

    @Test
    void jumpsInTheCoefficient() {
        assertThat(iterations(
                        Meshes.cells(100, (x, y) -> ((int) (7 * x) + (int) (7 * y)) % 2 == 0 ? 1 : 1e6, 0, false),
                        Method.CG))
                .isLessThanOrEqualTo(20);
    }

    @Test
    void aConstantNullSpace() {
        assertThat(iterations(Meshes.cells(100, (x, y) -> 1, 0, true), Method.CG))
                .isLessThanOrEqualTo(12);
    }

    @Test
    void convection() {
        assertThat(iterations(Generators.convdiff3d(20), Method.P_BICGSTAB)).isLessThanOrEqualTo(10);
        assertThat(iterations(Meshes.cells(100, (x, y) -> 1, 1, false), Method.P_BICGSTAB))
                .isLessThanOrEqualTo(25);
    }

    @Test
    void aDominantDiagonalNeedsNoCoarseLevel() {
        int[] all = IntStream.range(0, 1000).toArray();
        assertThat(iterations(
                        SparseMatrix.fromTriplets(
                                1000,
                                1000,
                                all,
                                all,
                                Arrays.stream(all).mapToDouble(row -> row + 1).toArray()),
                        Method.CG))
                .isEqualTo(1);
    }

    @Test
    void aMissingDiagonalIsNamed() {
        int[] rows = IntStream.range(0, 1000).toArray();
        SparseMatrix shift = SparseMatrix.fromTriplets(
                1000,
                1000,
                rows,
                Arrays.stream(rows).map(row -> (row + 1) % 1000).toArray(),
                Systems.vector(1, 1000));
        assertThatThrownBy(() -> iterations(shift, Method.GMRES))
                .hasMessageContainingAll("Multigrid needs a nonzero diagonal", "preconditioner(AUTO)");
    }

    @Test
    void itsProductsAndHalosAreCountedAndItAddsNoReduction() {
        SparseMatrix a = Generators.poisson2d(40);
        try (Engine engine = new Engine(a, Systems.scalar(Method.P_CG, Preconditioner.AMG, 4))) {
            Profile profile = new VirtualClock(
                            Machine.of(FabricPreset.IB_QDR).simulatedAt(CoreRates.ofBandwidth(1e9)), 0)
                    .time(
                            instrumentation -> engine.record(
                                    Systems.vector(1, a.rows()),
                                    null,
                                    StoppingSettings.DEFAULT,
                                    instrumentation,
                                    SolveObserver.NOBODY),
                            Tracing.OFF)
                    .profile();
            assertThat(profile.perIteration(Counter.REDUCTIONS)).isEqualTo(1);
            assertThat(profile.perIteration(Counter.SPMVS)).isEqualTo(1);
            // The one level above the direct one takes four products with A, and one each with P and its transpose.
            assertThat(profile.perIteration(Counter.PRECONDITIONER_SPMVS)).isEqualTo(6);
            assertThat(profile.perIteration(Counter.HALOS)).isEqualTo(1 + 6 + 2);
            assertThat(profile.phaseNanos(Phase.PRECONDITIONER)).isGreaterThan(4 * profile.phaseNanos(Phase.SPMV));
        }
    }
}
