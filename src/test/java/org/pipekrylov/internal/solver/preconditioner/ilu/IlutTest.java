package org.pipekrylov.internal.solver.preconditioner.ilu;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.pipekrylov.Solver;
import org.pipekrylov.Systems;
import org.pipekrylov.matrix.Generators;
import org.pipekrylov.matrix.SparseMatrix;
import org.pipekrylov.value.Method;
import org.pipekrylov.value.Preconditioner;

class IlutTest {
    private static Solver.Builder ilut(SparseMatrix a) {
        return Solver.builder(a)
                .method(Method.GMRES)
                .preconditioner(Preconditioner.ILUT)
                .ranks(1);
    }

    private static int iterations(Solver.Builder builder, SparseMatrix a) {
        return Systems.solved(builder, a, a.multiply(Systems.vector(1, a.rows())))
                .iterations();
    }

    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3, 4, 5, 6})
    void withNothingDroppedItIsADirectSolverThatNeedsNoDiagonal(long seed) {
        SparseMatrix a = Systems.scrambled(Systems.random(seed, 150, false), 3);
        assertThat(iterations(ilut(a).dropTolerance(0).fill(1000), a)).isEqualTo(1);
    }

    /** In its natural order the factors of this matrix have twelve times its entries. */
    @Test
    void itsOrderKeepsTheFillLow() {
        SparseMatrix a = Generators.poisson2d(30);
        assertThat(iterations(ilut(a).dropTolerance(0).fill(6), a)).isEqualTo(1);
    }

    @Test
    void bothLimitsWeakenIt() {
        SparseMatrix a = Generators.convdiff3d(10);
        int usual = iterations(ilut(a), a);
        assertThat(iterations(ilut(a).dropTolerance(0.05), a)).isGreaterThan(usual);
        assertThat(iterations(ilut(a).fill(1), a)).isGreaterThan(usual);
    }

    @Test
    void anOptionOfAnotherPreconditionerIsRefused() {
        SparseMatrix a = Generators.poisson2d(4);
        assertThatThrownBy(ilut(a).degree(5)::prepare).hasMessageContaining("only to chebyshev");
        assertThatThrownBy(() -> ilut(a).dropTolerance(1)).hasMessageContaining("below 1, not 1");
    }
}
