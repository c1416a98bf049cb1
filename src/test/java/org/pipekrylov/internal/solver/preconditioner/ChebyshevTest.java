package org.pipekrylov.internal.solver.preconditioner;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;
import org.pipekrylov.Solver;
import org.pipekrylov.Systems;
import org.pipekrylov.matrix.Generators;
import org.pipekrylov.matrix.SparseMatrix;
import org.pipekrylov.value.Method;
import org.pipekrylov.value.Preconditioner;

class ChebyshevTest {
    private static int iterations(int degree, int ranks) {
        SparseMatrix a = Generators.poisson2d(40);
        return Systems.solved(
                        Solver.builder(a)
                                .method(Method.P_CG)
                                .preconditioner(Preconditioner.CHEBYSHEV)
                                .degree(degree)
                                .ranks(ranks),
                        a,
                        Systems.vector(1, a.rows()))
                .iterations();
    }

    @Test
    void aHigherDegreeSavesIterationsAndMoreRanksCostNone() {
        assertThat(iterations(7, 1)).isLessThan(iterations(1, 1) / 2).isEqualTo(iterations(7, 9));
    }

    @Test
    void anIndefiniteMatrixIsRefusedWithItsSpectrum() {
        assertThatThrownBy(Solver.builder(Generators.ptp2(20)).preconditioner(Preconditioner.CHEBYSHEV)::prepare)
                .hasMessageContainingAll("positive real parts", "from about -2.", "preconditioner(AUTO)");
    }
}
