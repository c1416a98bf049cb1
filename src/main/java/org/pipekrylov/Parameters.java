package org.pipekrylov;

import java.util.Objects;
import org.pipekrylov.internal.solver.matrix.Discretisation;
import org.pipekrylov.internal.solver.method.MethodOptions;
import org.pipekrylov.internal.solver.option.Option;
import org.pipekrylov.internal.solver.preconditioner.Chebyshev;
import org.pipekrylov.internal.solver.preconditioner.ilu.Ilu0;
import org.pipekrylov.internal.solver.preconditioner.ilu.Ilut;
import org.pipekrylov.internal.solver.settings.AutoSettings.Named;
import org.pipekrylov.internal.solver.settings.Settings;
import org.pipekrylov.internal.solver.settings.SolverDraft;
import org.pipekrylov.internal.solver.settings.StoppingSettings;
import org.pipekrylov.value.Method;
import org.pipekrylov.value.Preconditioner;
import org.pipekrylov.value.Replacement;

/** The part of {@link Solver.Builder} that says when to stop, and sets the options of methods and preconditioners. */
abstract class Parameters extends SolverDraft.Holder {
    Parameters(SolverDraft draft) {
        super(draft);
    }

    abstract Solver.Builder with(Settings changed);

    /**
     * {@return this builder}
     *
     * @param tolerance on the 2-norm of b - A x over that of b, at least 0 and below 1; by default 1e-6
     */
    public Solver.Builder tolerance(double tolerance) {
        return stop(Named.TOLERANCE, settings().stopping().withTolerance(tolerance));
    }

    /**
     * {@return this builder}
     *
     * @param tolerance a 2-norm of b - A x that is small enough, whatever {@link #tolerance} asks; by default 0
     */
    public Solver.Builder absoluteTolerance(double tolerance) {
        return stop(Named.TOLERANCE, settings().stopping().withAbsoluteTolerance(tolerance));
    }

    /**
     * {@return this builder} It makes {@link #tolerance} a share of the first guess's residual, and not of b. In
     * time stepping the last solution is so good a guess that it could otherwise be taken unchanged.
     */
    public Solver.Builder relativeToFirstResidual() {
        return stop(Named.TOLERANCE, settings().stopping().with(StoppingSettings.Reference.FIRST_RESIDUAL));
    }

    /**
     * {@return this builder}
     *
     * @param iterations the most for one solve, restarts included; by default 10,000
     */
    public Solver.Builder maxIterations(int iterations) {
        return with(settings().with(settings().stopping().withIterations(iterations)));
    }

    /**
     * {@return this builder}
     *
     * @param replacement for the methods that have it; by default {@link Replacement#AUTO}
     */
    public Solver.Builder replacement(Replacement replacement) {
        return stop(Named.METHOD, settings().stopping().with(Objects.requireNonNull(replacement, "replacement")));
    }

    /**
     * {@return this builder} The method then runs once, as printed, and is not restarted from the true residual when it
     * stalls or breaks down. That shows its own accuracy, and solves fewer systems. The status still comes from a true
     * residual, and GMRES keeps its cycles.
     */
    public Solver.Builder withoutRestarts() {
        return stop(Named.METHOD, settings().stopping().withRestarts(false));
    }

    /**
     * {@return this builder}
     *
     * @param iterations between the restarts of the GMRES methods, from 1 to 1000; by default 30
     */
    public Solver.Builder restart(int iterations) {
        return methodOption(MethodOptions.RESTART, iterations);
    }

    /**
     * {@return this builder}
     *
     * @param steps the s of {@link Method#S_STEP_BICGSTAB}, from 1 to 16; by default 4
     */
    public Solver.Builder steps(int steps) {
        return methodOption(MethodOptions.STEPS, steps);
    }

    /**
     * {@return this builder}
     *
     * @param depth the reductions that {@link Method#PL_GMRES} and {@link Method#PL_CG} keep in flight, from 1 to
     *     8, or {@link Method#PL_BICGSTAB}, from 1 to 3; by default 2
     */
    public Solver.Builder depth(int depth) {
        return methodOption(MethodOptions.DEPTH, depth);
    }

    /**
     * {@return this builder} It sets a parameter of a method of your own. One that the method does not declare is
     * refused when the solver is prepared.
     *
     * @param name as the method declares it
     * @param value which must be finite
     */
    public Solver.Builder parameter(String name, double value) {
        return with(settings().with(settings().method().withParameter(Objects.requireNonNull(name, "name"), value)));
    }

    /** {@return this builder} {@link Method#S_STEP_BICGSTAB} then grows a monomial basis, and not Newton's. */
    public Solver.Builder monomialBasis() {
        return methodOption(MethodOptions.BASIS, MethodOptions.Basis.MONOMIAL);
    }

    /** {@return this builder} {@link Method#BICGSTAB} then takes the residual norm in a fourth reduction. */
    public Solver.Builder separateNorm() {
        return methodOption(MethodOptions.SEPARATE_NORM, true);
    }

    /**
     * {@return this builder} {@link Method#P_BICGSTAB} then takes alpha from three dot products, which is less robust.
     */
    public Solver.Builder threeDotAlpha() {
        return methodOption(MethodOptions.THREE_DOT_ALPHA, true);
    }

    /**
     * {@return this builder} The system solved stays the same; only the factors of {@link Preconditioner#ILU0} or
     * {@link Preconditioner#SCHWARZ} change.
     *
     * @param shift moves each diagonal entry away from zero, before factoring, by this share of the largest entry
     *     in its row; by default 0
     */
    public Solver.Builder diagonalShift(double shift) {
        return preconditionerOption(Ilu0.SHIFT, shift);
    }

    /**
     * {@return this builder}
     *
     * @param tolerance below which {@link Preconditioner#ILUT} drops an entry, where the largest in a row is 1; at
     *     least 0 and below 1, by default 1e-4
     */
    public Solver.Builder dropTolerance(double tolerance) {
        return preconditionerOption(Ilut.DROP_TOLERANCE, tolerance);
    }

    /**
     * {@return this builder}
     *
     * @param times the matrix's entries that the factors of {@link Preconditioner#ILUT} may have; at least 1, by
     *     default 10
     */
    public Solver.Builder fill(double times) {
        return preconditionerOption(Ilut.FILL, times);
    }

    /**
     * {@return this builder}
     *
     * @param degree the products that {@link Preconditioner#CHEBYSHEV} takes, from 1 to 64; by default 3
     */
    public Solver.Builder degree(int degree) {
        return preconditionerOption(Chebyshev.DEGREE, degree);
    }

    /**
     * {@return this builder} Partitions keep the rows of a node together, and multigrid aggregates whole nodes.
     *
     * @param unknowns how many consecutive rows belong to each node of the mesh, from 1 to 32; by default that follows
     *     from the {@link #coordinates}, or else from the matrix's pattern
     */
    public Solver.Builder blockSize(int unknowns) {
        return describe(draft().discretisation().withBlockSize(unknowns));
    }

    /**
     * {@return this builder} Multigrid then keeps the rigid-body modes of an elastic solid on every level. The first
     * unknowns of a node must be its displacements along these axes.
     *
     * @param axes x, y and in three dimensions z, each with an entry for each node; over MPI, for this process's nodes.
     *     They are copied
     */
    public Solver.Builder coordinates(double[]... axes) {
        return describe(draft().discretisation().withCoordinates(Objects.requireNonNull(axes, "axes")));
    }

    /**
     * {@return this builder} Multigrid then keeps these vectors on every level, in the place of constants, and beside
     * the modes of any {@link #coordinates}.
     *
     * @param vectors from 1 to 32 that the matrix takes nearly to zero away from the boundary, each with an entry for
     *     each row; over MPI, for this process's rows. They are copied
     */
    public Solver.Builder nearNullSpace(double[]... vectors) {
        return describe(draft().discretisation().withNearNullSpace(Objects.requireNonNull(vectors, "vectors")));
    }

    SolverDraft draft() {
        return SolverDraft.of(this);
    }

    Settings settings() {
        return draft().settings();
    }

    private Solver.Builder stop(Named what, StoppingSettings stopping) {
        draft().name(what);
        return with(settings().with(stopping));
    }

    private Solver.Builder describe(Discretisation unknowns) {
        draft().set(unknowns);
        return with(settings());
    }

    private <T> Solver.Builder methodOption(Option<T> option, T value) {
        Settings changed = settings().with(settings().method().with(option, value));
        draft().name(Named.METHOD);
        return with(changed);
    }

    private <T> Solver.Builder preconditionerOption(Option<T> option, T value) {
        return with(settings().with(settings().preconditioner().with(option, value)));
    }
}
