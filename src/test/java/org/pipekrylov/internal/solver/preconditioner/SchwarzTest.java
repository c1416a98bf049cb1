package org.pipekrylov.internal.solver.preconditioner;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.pipekrylov.Solver;
import org.pipekrylov.Systems;
import org.pipekrylov.internal.fabric.measure.Counter;
import org.pipekrylov.internal.fabric.measure.Profile;
import org.pipekrylov.internal.solver.settings.StoppingSettings;
import org.pipekrylov.matrix.Generators;
import org.pipekrylov.matrix.SparseMatrix;
import org.pipekrylov.value.Method;
import org.pipekrylov.value.Preconditioner;
import org.pipekrylov.value.Replacement;

class SchwarzTest {
    private static int iterations(SparseMatrix a, Method method, Preconditioner pc, int ranks) {
        return Systems.solved(
                        Solver.builder(a)
                                .method(method)
                                .preconditioner(pc)
                                .ranks(ranks)
                                .scalarKernels(),
                        a,
                        Systems.vector(1, a.rows()))
                .iterations();
    }

    @ParameterizedTest
    @EnumSource(names = {"CG", "GMRES"})
    void onOneRankItIsIlu0AndOnManyItIsStronger(Method method) {
        SparseMatrix a = Generators.poisson3d(16);
        assertThat(iterations(a, method, Preconditioner.SCHWARZ, 1))
                .isEqualTo(iterations(a, method, Preconditioner.ILU0, 1));
        assertThat(iterations(a, method, Preconditioner.SCHWARZ, 16))
                .isLessThan(iterations(a, method, Preconditioner.ILU0, 16) * 9 / 10);
    }

    @Test
    void whereTheOverlapCoversAllItIsExact() {
        assertThat(iterations(Systems.dense(4, 1, 2, -1, 5, 1, 3, 2, 7), Method.GMRES, Preconditioner.SCHWARZ, 3))
                .isEqualTo(1);
    }

    @ParameterizedTest
    @CsvSource({"P_BICGSTAB, 2, 4", "P_CG, 1, 3"})
    void itTakesOneHaloOrForCgTwoAndNoReduction(Method method, int reductions, int halos) {
        SparseMatrix a = Generators.poisson2d(30);
        Profile profile = Systems.run(
                        a,
                        Systems.vector(1, a.rows()),
                        Systems.scalar(method, Preconditioner.SCHWARZ, 3),
                        StoppingSettings.solve(1e-6, 100, Replacement.OFF))
                .profile();
        assertThat(profile.perIteration(Counter.REDUCTIONS)).isEqualTo(reductions);
        assertThat(profile.perIteration(Counter.HALOS)).isEqualTo(halos);
    }

    @Test
    void aZeroPivotIsNamedInTheUsersNumbers() {
        SparseMatrix a = Systems.dense(1, 0, 0, 0, 0, 1, 0, 1, 1);
        assertThatThrownBy(() -> iterations(a, Method.GMRES, Preconditioner.SCHWARZ, 3))
                .hasMessageContainingAll("zero pivot in row 1,", "subdomain");
    }
}
