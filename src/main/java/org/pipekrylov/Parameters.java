package org.pipekrylov;

import java.util.Objects;
import org.pipekrylov.internal.solver.method.Tuning;
import org.pipekrylov.internal.solver.preconditioner.Dials;
import org.pipekrylov.internal.solver.settings.Criterion;
import org.pipekrylov.internal.solver.settings.StoppingSettings;
import org.pipekrylov.value.Method;
import org.pipekrylov.value.Preconditioner;
import org.pipekrylov.value.Replacement;

/**
 * The part of {@link Solver.Builder} that sets numbers: when to stop, and the parameters of methods and
 * preconditioners.
 */
abstract class Parameters {
    StoppingSettings goal = StoppingSettings.byDefault();
    Tuning tuning = Tuning.DEFAULT;
    Dials dials = Dials.DEFAULT;

    abstract Solver.Builder self();

    /**
     * {@return this builder}
     *
     * @param tolerance on the 2-norm of b - A x over that of b, at least 0 and below 1; by default 1e-6
     */
    public Solver.Builder tolerance(double tolerance) {
        goal = StoppingSettings.solve(tolerance, goal.iterations(), goal.replacement())
                .with(goal.criterion());
        return self();
    }

    /**
     * {@return this builder}
     *
     * @param tolerance a 2-norm of b - A x that is small enough, whatever {@link #tolerance} asks; by default 0
     */
    public Solver.Builder absoluteTolerance(double tolerance) {
        goal = goal.with(new Criterion(tolerance, goal.criterion().ofFirstResidual(), true));
        return self();
    }

    /**
     * {@return this builder} It makes {@link #tolerance} a share of the first guess's residual, and not of b. In
     * time stepping the last solution is so good a guess that it could otherwise be taken unchanged.
     */
    public Solver.Builder relativeToFirstResidual() {
        goal = goal.with(new Criterion(goal.criterion().absolute(), true, true));
        return self();
    }

    /**
     * {@return this builder}
     *
     * @param iterations the most for one solve, restarts included; by default 10,000
     */
    public Solver.Builder maxIterations(int iterations) {
        goal = StoppingSettings.solve(goal.tolerance(), iterations, goal.replacement())
                .with(goal.criterion());
        return self();
    }

    /**
     * {@return this builder}
     *
     * @param replacement for the methods that have it; by default {@link Replacement#AUTO}
     */
    public Solver.Builder replacement(Replacement replacement) {
        goal = StoppingSettings.solve(
                        goal.tolerance(), goal.iterations(), Objects.requireNonNull(replacement, "replacement"))
                .with(goal.criterion());
        return self();
    }

    /**
     * {@return this builder}
     *
     * @param iterations between the restarts of the GMRES methods, from 1 to 1000; by default 30
     */
    public Solver.Builder restart(int iterations) {
        tuning = tuning.withSizes(tuning.steps(), iterations, tuning.depth());
        return self();
    }

    /**
     * {@return this builder}
     *
     * @param steps the s of {@link Method#S_STEP_BICGSTAB}, from 1 to 16; by default 4
     */
    public Solver.Builder steps(int steps) {
        tuning = tuning.withSizes(steps, tuning.restart(), tuning.depth());
        return self();
    }

    /**
     * {@return this builder}
     *
     * @param depth the reductions that {@link Method#PL_GMRES} and {@link Method#PL_CG} keep in flight, from 1 to
     *     8; by default 2
     */
    public Solver.Builder depth(int depth) {
        tuning = tuning.withSizes(tuning.steps(), tuning.restart(), depth);
        return self();
    }

    /**
     * {@return this builder} The system solved stays the same; only {@link Preconditioner#ILU0} changes.
     *
     * @param shift moves each diagonal entry away from zero, before factoring, by this share of the largest entry
     *     in its row; by default 0
     */
    public Solver.Builder diagonalShift(double shift) {
        dials = new Dials(shift, dials.dropTolerance(), dials.fill(), dials.degree());
        return self();
    }

    /**
     * {@return this builder}
     *
     * @param tolerance below which {@link Preconditioner#ILUT} drops an entry, where the largest in a row is 1; at
     *     least 0 and below 1, by default 1e-4
     */
    public Solver.Builder dropTolerance(double tolerance) {
        dials = new Dials(dials.shift(), tolerance, dials.fill(), dials.degree());
        return self();
    }

    /**
     * {@return this builder}
     *
     * @param times the matrix's entries that the factors of {@link Preconditioner#ILUT} may have; at least 1, by
     *     default 10
     */
    public Solver.Builder fill(double times) {
        dials = new Dials(dials.shift(), dials.dropTolerance(), times, dials.degree());
        return self();
    }

    /**
     * {@return this builder}
     *
     * @param degree the products that {@link Preconditioner#CHEBYSHEV} takes, from 1 to 64; by default 3
     */
    public Solver.Builder degree(int degree) {
        dials = new Dials(dials.shift(), dials.dropTolerance(), dials.fill(), degree);
        return self();
    }
}
