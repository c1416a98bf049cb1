package org.pipekrylov.internal.solver.checked;

import static org.pipekrylov.internal.solver.checked.RandomSystem.pick;

import java.math.BigDecimal;
import java.util.Optional;
import java.util.SplittableRandom;
import org.pipekrylov.Result;
import org.pipekrylov.Solver;
import org.pipekrylov.internal.common.BadInputException;
import org.pipekrylov.internal.solver.method.Algorithm;
import org.pipekrylov.matrix.SparseMatrix;
import org.pipekrylov.value.Method;
import org.pipekrylov.value.Preconditioner;
import org.pipekrylov.value.Replacement;

/** A {@link RandomSystem} with random settings, all from one seed, and the manual's test of a solution. */
final class RandomSolve {
    private static final double ROUNDING = 1 + 1e-9;

    final SparseMatrix a;
    final double[] b;
    final double[] guess;

    private final Solver.Builder builder;
    private final double tolerance;
    private final double absolute;
    private final boolean ofFirstResidual;
    private final String description;

    RandomSolve(long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        Method method = pick(random, Method.values());
        RandomSystem system =
                new RandomSystem(random, Algorithm.of(method).has(Algorithm.Trait.SYMMETRIC) || random.nextBoolean());
        a = system.matrix();
        b = system.b;
        double spread = pick(random, 0.0, 0.0, 0.0, 1.0, 1e-3);
        double offset = pick(random, 0.0, 0.0, 0.0, 0.0, 0.0, 1e40);
        guess = random.doubles(b.length, -1, 1)
                .map(value -> offset + spread * value)
                .toArray();
        tolerance = pick(random, 1e-6, 1e-6, 1e-6, 0.1, 1e-3, 1e-10, 1e-14);
        absolute = pick(random, 0.0, 0.0, 0.0, 1e-8);
        ofFirstResidual = random.nextInt(6) == 0;
        Preconditioner preconditioner = pick(random, Preconditioner.values());
        int limit = pick(random, 0, 1, 2, 5, 20, 100, 2000, 2000, 2000, 2000);
        boolean restarts = random.nextInt(4) > 0;
        Replacement replacement =
                pick(random, Replacement.AUTO, Replacement.AUTO, Replacement.OFF, Replacement.every(7));
        int ranks = random.nextInt(10) == 0 && limit <= 100 ? 3 : 1;
        builder = Solver.builder(a)
                .method(method)
                .preconditioner(preconditioner)
                .tolerance(tolerance)
                .absoluteTolerance(absolute)
                .maxIterations(limit)
                .replacement(replacement)
                .ranks(ranks)
                .scalarKernels();
        if (ofFirstResidual) {
            builder.relativeToFirstResidual();
        }
        if (!restarts) {
            builder.withoutRestarts();
        }
        description = "seed %d: %s; %s, %s, %d ranks, limit %d, restarts %b, tolerances %s%s and %s, guess %s + %s"
                .formatted(
                        seed,
                        system,
                        method,
                        preconditioner,
                        ranks,
                        limit,
                        restarts,
                        tolerance,
                        ofFirstResidual ? " of the first residual" : "",
                        absolute,
                        offset,
                        spread);
    }

    /** {@return nothing if the method or the preconditioner refuses the matrix} */
    Optional<Result> run() {
        Solver prepared;
        try {
            prepared = builder.prepare();
        } catch (BadInputException refused) {
            return Optional.empty();
        }
        try (Solver solver = prepared) {
            return Optional.of(solver.solve(b, guess));
        }
    }

    boolean passesPlainTest(double[] x) {
        return ExactResidual.of(a, b, x).plainOver(reference()) <= share();
    }

    /** The solver's norms are rounded and these are exact, so a status is given the benefit of the last digits. */
    boolean passes(double[] x, boolean converged) {
        return ExactResidual.of(a, b, x).passes(share() * (converged ? ROUNDING : 1 / ROUNDING), reference(), ofZero());
    }

    private ExactResidual ofZero() {
        return ExactResidual.of(a, b, new double[b.length]);
    }

    @Override
    public String toString() {
        return description;
    }

    private double share() {
        return Math.max(
                tolerance,
                ExactResidual.share(new BigDecimal(absolute), reference().plain()));
    }

    private ExactResidual reference() {
        return ofFirstResidual ? ExactResidual.of(a, b, guess) : ofZero();
    }
}
