package org.pipekrylov.internal.solver.checked;

import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.pipekrylov.extension.Vector;
import org.pipekrylov.internal.fabric.Rank;
import org.pipekrylov.internal.solver.checked.SolveResult.Nonlinearity;
import org.pipekrylov.internal.solver.kernel.PlainLoops;
import org.pipekrylov.internal.solver.matrix.VectorLayout;
import org.pipekrylov.internal.solver.workspace.LocalSystem;
import org.pipekrylov.internal.solver.workspace.RankVector;
import org.pipekrylov.internal.solver.workspace.RankWorkspace;

/**
 * One rank's rows of the right-hand side and of the candidate solutions, and the one place that computes a true
 * residual. All are scaled by powers of two so that the largest entries of A and b are near 1.
 */
final class Iterates {
    /** The norm of a vector, and that once each row is divided by the matrix's largest entry there. */
    record Norms(double plain, double scaled) {
        static final Norms WORST = new Norms(Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY);
    }

    /** An iterate whose rounding is below this share of b is of a usual size, however tight the tolerance. */
    private static final double HARMLESS = 1e-10;

    /** The iterate that the method's correction is added to. */
    final RankVector base;

    /** The true residual of the iterate last checked. A cycle then scales it and solves for it. */
    final RankVector residual;

    /** The iterate with the lowest recurred residual of this cycle, not yet checked. */
    final RankVector lowest;

    final RankVector scratch;

    private final RankVector b;
    private final RankVector best;
    private final double[] sums = new double[2 * SafeNorm.SUMS];
    private final Rank rank;
    private final RankWorkspace space;
    private LocalSystem system;
    private ConstantNullSpace nullSpace;
    private int rightHandExponent;
    private Norms rightHandNorms = Norms.WORST;
    private Norms bestNorms = Norms.WORST;

    /** The best of the iterates that were too large to go on from. */
    private @Nullable RankVector setAside;

    private Norms setAsideNorms = Norms.WORST;
    /** Whether each iterate loses its mean before it is checked. */
    private boolean centred;

    /** While the method solves the weighted system: that, and what a scaled norm counts for beside a plain one. */
    private @Nullable RowScaling activeScaling;

    private double scaledNormFactor;

    /** Kept for the later solves with this system, once one has needed it. */
    private @Nullable RowScaling rowScaling;

    /** Of a user's maps, each null until a solve with this system has probed it. */
    private @Nullable Double operatorDefect;

    private @Nullable Double preconditionerDefect;

    Iterates(Rank rank, LocalSystem system, RankWorkspace space) {
        this.rank = rank;
        this.system = system;
        this.space = space;
        nullSpace = new ConstantNullSpace(rank, system);
        b = space.allocate("b");
        base = space.allocate("base");
        residual = space.allocate("residual");
        lowest = space.allocate("lowest");
        scratch = space.allocate("scratch");
        best = space.allocate("best");
    }

    LocalSystem system() {
        return system;
    }

    /** Takes another system with the same layout. */
    void use(LocalSystem other) {
        system = other;
        nullSpace = new ConstantNullSpace(rank, other);
        forgetProbes();
        space.use(other);
    }

    void forget() {
        nullSpace.forget();
        forgetProbes();
        space.forget();
    }

    /**
     * Takes this rank's rows of a right-hand side whose largest entry has the given exponent, and so starts a solve.
     */
    void loadRightHandSide(double[] whole, int exponent) {
        if (activeScaling != null) {
            activeScaling = null;
            space.use(system);
        }
        if (operatorDefect == null && system.userCode().operator()) {
            OperatorProbe probe = new OperatorProbe(rank, system, space, scratch, lowest);
            probe.estimateRowSizes();
            operatorDefect = probe.operatorDefect();
        }
        system.places().gather(whole, b.values);
        scale(b, -exponent);
        rightHandExponent = exponent;
        rightHandNorms = norms(b);
        bestNorms = Norms.WORST;
        centred = system.properties().declared();
    }

    private void loadGuess(double[] whole) {
        system.places().gather(whole, base.values);
        if (system.scale().negated()) {
            negate(base);
        }
        scale(base, -solutionExponent());
    }

    /** Writes this rank's rows of the best iterate, in the user's units and order. */
    void storeBest(double[] whole) {
        System.arraycopy(best.values, 0, scratch.values, 0, best.values.length);
        scale(scratch, solutionExponent());
        if (system.scale().negated()) {
            negate(scratch);
        }
        system.places().scatter(scratch.values, whole);
    }

    Nonlinearity nonlinearity() {
        return new Nonlinearity(
                Objects.requireNonNullElse(operatorDefect, 0.0), Objects.requireNonNullElse(preconditionerDefect, 0.0));
    }

    /** Probes a user's preconditioner with the residual last checked, unless an earlier solve has. */
    void probePreconditioner() {
        if (preconditionerDefect == null && system.userCode().preconditioner()) {
            preconditionerDefect =
                    new OperatorProbe(rank, system, space, scratch, lowest).preconditionerDefect(residual);
        }
    }

    Norms rightHandNorms() {
        return rightHandNorms;
    }

    Norms bestNorms() {
        return bestNorms;
    }

    /** {@return the size of the best iterate's residual, by which iterates are compared} */
    double bestNorm() {
        return size(bestNorms);
    }

    /** {@return a norm of the user's in the units here} */
    double inOwnUnits(double norm) {
        return Math.scalb(norm, -rightHandExponent);
    }

    /** {@return the norm of the part of b that no solution can give, as far as that is known} */
    double outsideRange() {
        return system.properties().rowsSumToZero() && nullSpace.unreachable(space, scratch, lowest)
                ? nullSpace.normIn(b)
                : 0;
    }

    /** Takes that part from b, and from now on the mean from each iterate. */
    void setConstantsAside() {
        double before = rightHandNorms.plain;
        // The second time takes the rounding error of the first.
        nullSpace.removeFrom(b);
        nullSpace.removeFrom(b);
        rightHandNorms = norms(b);
        if (rightHandNorms.plain <= Math.ulp(before)) {
            space.zero(b);
            rightHandNorms = new Norms(0, 0);
        }
        centred = true;
        bestNorms = Norms.WORST;
    }

    /**
     * Lets the method solve the weighted system, and judges a residual by the larger share of some norms that it has.
     */
    RowScaling scaleRowsAgainst(Norms reference) {
        RowScaling started = rowScaling != null ? rowScaling : new RowScaling(rank, system);
        rowScaling = started;
        activeScaling = started;
        scaledNormFactor = reference.plain / reference.scaled;
        space.use(started.system());
        return started;
    }

    /**
     * Turns the residual last checked, of some size, into the one that the method is to see, and returns the norm of
     * that.
     */
    double toMethodsResidual(double size) {
        if (activeScaling == null) {
            return size;
        }
        activeScaling.scaleResidual(residual.values);
        return norms(residual).plain;
    }

    /** Sets out to the base iterate plus a multiple of the method's correction, which may be the scratch vector. */
    void corrected(double factor, Vector correction, Vector out) {
        if (activeScaling != null) {
            activeScaling.unscaleCorrection(RankVector.values(correction), scratch.values);
        }
        space.add(base, factor, activeScaling == null ? correction : scratch, out);
    }

    void returnToBest() {
        space.copy(best, base);
    }

    /**
     * Starts from zero if the best iterate is so large that rounding it alone would miss a target, as after a pivot
     * that should have vanished. Otherwise it starts from that iterate. Returns the size of the residual.
     */
    double restartUnlessHuge(double target) {
        if (Math.ulp(norms(best).plain) <= Math.max(target, HARMLESS * rightHandNorms.plain) || activeScaling != null) {
            return restartFromBest();
        }
        if (bestNorm() < size(setAsideNorms)) {
            setAside = setAside != null ? setAside : space.allocate("set aside");
            space.copy(best, setAside);
            setAsideNorms = bestNorms;
        }
        bestNorms = Norms.WORST;
        return startFromZero();
    }

    /** Makes such an iterate the best again, if none since has been better. */
    void reconsiderHuge() {
        if (setAside != null) {
            keepIfBest(setAside, setAsideNorms);
        }
        setAsideNorms = Norms.WORST;
    }

    /** Makes the best iterate the base, checks it, and returns the size of its residual. */
    double restartFromBest() {
        returnToBest();
        return check(base);
    }

    /** Checks the first guess, or zero if there is none, b is zero or its residual overflows. Returns its size. */
    double startFrom(double @Nullable [] guess) {
        if (guess != null && rightHandNorms.plain() > 0) {
            loadGuess(guess);
            double norm = check(base);
            if (Double.isFinite(norm)) {
                return norm;
            }
        }
        return startFromZero();
    }

    /** Makes zero the base iterate and checks it, which takes no product. */
    private double startFromZero() {
        space.zero(base);
        space.copy(b, residual);
        return keepIfBest(base, rightHandNorms);
    }

    /** Computes an iterate's true residual and returns its size. The best iterate so far is kept. */
    double check(RankVector x) {
        if (centred) {
            nullSpace.removeFrom(x);
        }
        // What is checked must be what the user gets, even where that overflows or underflows in the user's units.
        scale(x, solutionExponent());
        scale(x, -solutionExponent());
        system.operator().residual(b.values, x.values, residual.values);
        // An entry that no row uses could be infinite unnoticed; times zero it spoils the norm.
        space.add(residual, 0, x, residual);
        return keepIfBest(x, norms(residual));
    }

    /** {@return the norm of this rank's rows of b - A x in working precision, which goes into the given vector} */
    double localResidualNorm(RankVector x, RankVector out) {
        system.operator().multiply(x.values, out.values);
        space.add(b, -1, out, out);
        SafeNorm.squares(out.values, null, system.layout(), sums, 0);
        return SafeNorm.of(sums, 0);
    }

    private void forgetProbes() {
        rowScaling = null;
        operatorDefect = null;
        preconditionerDefect = null;
    }

    private int solutionExponent() {
        return rightHandExponent - system.scale().exponent();
    }

    private Norms norms(RankVector x) {
        SafeNorm.squares(x.values, null, system.layout(), sums, 0);
        SafeNorm.squares(x.values, system.weights(), system.layout(), sums, SafeNorm.SUMS);
        rank.sum(sums, sums, sums.length);
        return new Norms(SafeNorm.of(sums, 0), SafeNorm.of(sums, SafeNorm.SUMS));
    }

    private double size(Norms norms) {
        return activeScaling == null ? norms.plain : Math.max(norms.plain, scaledNormFactor * norms.scaled);
    }

    private double keepIfBest(RankVector x, Norms norms) {
        if (size(norms) < bestNorm()) {
            bestNorms = norms;
            space.copy(x, best);
        }
        return size(norms);
    }

    /** A zero stays positive. */
    private void negate(RankVector x) {
        double[] values = x.values;
        for (int i = VectorLayout.FIRST, end = system.layout().end(); i < end; i++) {
            values[i] = 0 - values[i];
        }
    }

    /** Multiplies this rank's rows by a power of two that need not itself be a double. */
    private void scale(RankVector x, int exponent) {
        double[] values = x.values;
        int end = system.layout().end();
        if (Math.abs(exponent) >= Double.MAX_EXPONENT) {
            for (int i = VectorLayout.FIRST; i < end; i++) {
                values[i] = Math.scalb(values[i], exponent);
            }
        } else if (exponent != 0) {
            PlainLoops.scale(Math.scalb(1.0, exponent), values, values, VectorLayout.FIRST, end);
        }
    }
}
