package org.pipekrylov.extension;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.pipekrylov.Meshes;
import org.pipekrylov.Result;
import org.pipekrylov.Solver;
import org.pipekrylov.Systems;
import org.pipekrylov.matrix.Generators;
import org.pipekrylov.matrix.SparseMatrix;
import org.pipekrylov.value.Method;
import org.pipekrylov.value.Status;

/** A user's operator or preconditioner that is not a linear map. */
class NonlinearCodeTest {
    private static final int SIDE = 30;
    private static final SparseMatrix A = Generators.poisson2d(SIDE);
    private static final double[] B =
            DoubleStream.generate(() -> 1).limit(A.rows()).toArray();

    @ParameterizedTest
    @EnumSource(names = {"P_BICGSTAB", "P_BICGSAFE", "P_CG"})
    void aPipelinedMethodGivesUpSoonAndNamesThoseThatBearAnInnerSolve(Method method) {
        Result result = solve(Solver.builder(A).method(method).ownPreconditioner(innerCg(0.5)));
        assertThat(result.status()).isIn(Status.STAGNATION, Status.BREAKDOWN);
        assertThat(result.iterations()).isLessThan(500);
        assertThat(result.hint()).contains("preconditioner is not linear", "method(BICGSTAB) and method(CA_BICGSTAB)");
    }

    @ParameterizedTest
    @EnumSource(names = {"BICGSTAB", "CA_BICGSTAB"})
    void thoseDoBearIt(Method method) {
        Result result = Systems.solved(Solver.builder(A).ranks(2).method(method).ownPreconditioner(innerCg(0.1)), A, B);
        assertThat(result.iterations()).isLessThan(30);
        assertThat(result.warning()).isEmpty();
    }

    @Test
    void aTightInnerSolveServesAPipelinedMethod() {
        Systems.solved(Solver.builder(A).ranks(2).ownPreconditioner(innerCg(1e-4)), A, B);
    }

    @Test
    void singlePrecisionIsNotBlamed() {
        Result result = solve(Solver.builder(A)
                .maxIterations(3)
                .ownPreconditioner(block -> (x, y) -> Arrays.setAll(y, row -> (float) (x[row] / 3))));
        assertThat(result.hint()).startsWith("Raise maxIterations()");
    }

    @Test
    void aConstantTermInAnOperatorIsNamedWhetherOrNotTheSolveConverges() {
        Function<Block, LocalOperator> affine = Meshes.laplacian(SIDE).andThen(linear -> (x, y) -> {
            linear.apply(x, y);
            y[0] -= 1;
        });
        Result converged =
                solve(Solver.builder(B.length, affine).method(Method.GMRES).tolerance(0.5));
        assertThat(converged.converged()).isTrue();
        assertThat(converged.warning()).contains("operator is not linear", "into b");
        assertThat(solve(Solver.builder(B.length, affine).maxIterations(2)).hint())
                .contains("operator is not linear", "raise maxIterations()");
    }

    private static Result solve(Solver.Builder builder) {
        try (Solver solver = builder.ranks(2).prepare()) {
            return solver.solve(B);
        }
    }

    /** Returns CG on a rank's own block, until its residual has fallen to some share. */
    private static Function<Block, LocalOperator> innerCg(double tolerance) {
        return block -> {
            SparseMatrix own = block.square();
            return (x, y) -> {
                try (Solver inner = Solver.builder(own)
                        .method(Method.CG)
                        .ranks(1)
                        .tolerance(tolerance)
                        .prepare()) {
                    System.arraycopy(inner.solve(x).solution(), 0, y, 0, y.length);
                }
            };
        };
    }
}
