package org.pipekrylov.internal.solver.checked;

import org.jspecify.annotations.Nullable;
import org.pipekrylov.extension.Vector;
import org.pipekrylov.internal.fabric.Rank;
import org.pipekrylov.internal.solver.matrix.BackwardError;
import org.pipekrylov.internal.solver.transform.Units;
import org.pipekrylov.internal.solver.workspace.LinearSystem;
import org.pipekrylov.internal.solver.workspace.LocalSystem;
import org.pipekrylov.internal.solver.workspace.RankVector;
import org.pipekrylov.internal.solver.workspace.RankWorkspace;

/**
 * One rank's rows of a solve's right-hand side and candidate solutions. It is the one place that checks an iterate by
 * its true residual, and it keeps the best. Iterates are compared by that residual's <i>size</i>, which is its plain
 * norm unless the scaled ones have been given a weight.
 */
final class Iterates {
    /** The vectors, which a rank keeps for all its solves. */
    record Storage(
            RankVector b,
            RankVector base,
            RankVector residual,
            RankVector lowest,
            RankVector scratch,
            RankVector best) {
        static final int VECTORS = 6;

        Storage(RankWorkspace space) {
            this(
                    space.allocate("b"),
                    space.allocate("base"),
                    space.allocate("residual"),
                    space.allocate("lowest"),
                    space.allocate("scratch"),
                    space.allocate("best"));
        }
    }

    final RankVector b;

    /** The iterate that the method's correction is added to. */
    final RankVector base;

    /** The true residual of the iterate last checked. A cycle then scales it and solves for it. */
    final RankVector residual;

    /** The iterate with the lowest recurred residual of this cycle, not yet checked. */
    final RankVector lowest;

    final RankVector scratch;
    final RankVector best;

    private final double[] sums = new double[SafeNorm.SUMS];
    private final Rank rank;
    private final RankWorkspace space;
    private final LocalSystem prepared;
    private final Units units;
    private final CheckedSolve.Vectors given;
    private LinearSystem system;
    private @Nullable Norms weighedAgainst;
    private Norms rightHandNorms = Norms.WORST;
    private Norms bestNorms = Norms.WORST;

    Iterates(
            Rank rank,
            RankWorkspace space,
            Storage storage,
            LocalSystem prepared,
            Units units,
            CheckedSolve.Vectors given) {
        this.rank = rank;
        this.space = space;
        this.prepared = prepared;
        this.units = units;
        this.given = given;
        system = units;
        b = storage.b;
        base = storage.base;
        residual = storage.residual;
        lowest = storage.lowest;
        scratch = storage.scratch;
        best = storage.best;
    }

    /** Takes the system as the user gave it, once {@link #b} has the user's entries. */
    void begin() {
        use(units);
        units.convertRightHandSide(b.values());
        rightHandSideChanged();
    }

    /** Goes back to that system and that b. */
    void reload() {
        prepared.places().gather(given.b(), b.values());
        begin();
    }

    void rightHandSideChanged() {
        rightHandNorms = norms(b);
        forgetBest();
    }

    LinearSystem system() {
        return system;
    }

    /** Has the method solve, and the checks use, another form of the system. */
    void use(LinearSystem transformed) {
        system = transformed;
        space.use(transformed);
    }

    /** From now on a residual's size is the largest of its norms, each as a share of some others. */
    void weighScaledNorm(Norms reference) {
        weighedAgainst = reference;
    }

    Norms rightHandNorms() {
        return rightHandNorms;
    }

    Norms bestNorms() {
        return bestNorms;
    }

    double bestSize() {
        return size(bestNorms);
    }

    /** Writes this rank's rows of the best iterate for the user, and returns the norms of its residual. */
    Norms storeBest() {
        System.arraycopy(best.values(), 0, scratch.values(), 0, best.values().length);
        units.storeSolution(scratch.values(), given.solution());
        return bestNorms;
    }

    double[] solution() {
        return given.solution();
    }

    /** Checks the first guess, or zero if there is none, b is zero or its residual overflows. Returns its size. */
    double startFromGuess() {
        return startFrom(given.guess());
    }

    /** Likewise for any of the user's vectors. */
    double startFrom(double @Nullable [] guess) {
        if (guess != null && rightHandNorms.plain() > 0) {
            units.loadSolution(guess, base.values());
            double size = check(base);
            if (Double.isFinite(size)) {
                return size;
            }
        }
        return startFromZero();
    }

    /** Makes zero the base iterate and checks it, which takes no product. Returns its size. */
    double startFromZero() {
        space.zero(base);
        space.copy(b, residual);
        return keepIfBest(base, rightHandNorms);
    }

    /** Makes the best iterate the base and checks it. Returns its size. */
    double startFromBest() {
        space.copy(best, base);
        return check(base);
    }

    /** Computes an iterate's true residual and returns its size. */
    double check(RankVector x) {
        system.residual(b.values(), x.values(), residual.values());
        // An entry that no row uses could be infinite unnoticed; times zero it spoils the norm.
        space.add(residual, 0, x, residual);
        Norms norms = norms(residual);
        BackwardError backward = prepared.backwardError();
        return keepIfBest(
                x,
                backward == null
                        ? norms
                        : norms.withBackward(backward.of(
                                rank, b.values(), x.values(), norms(x).plain(), residual.values(), scratch.values())));
    }

    /** Takes an iterate that has been checked, and returns its size. */
    double keepIfBest(RankVector x, Norms norms) {
        if (size(norms) < bestSize()) {
            bestNorms = norms;
            space.copy(x, best);
        }
        return size(norms);
    }

    void forgetBest() {
        bestNorms = Norms.WORST;
    }

    /** Turns the residual last checked, of some size, into the one that the method is to see. Returns its norm. */
    double toMethodsResidual(double size) {
        return system.toRightHandSide(residual.values()) ? norms(residual).plain() : size;
    }

    /** Sets out to the base iterate plus a multiple of the method's correction, which it uses up. */
    void corrected(double factor, Vector correction, Vector out) {
        system.toCorrection(RankVector.values(correction));
        space.add(base, factor, correction, out);
    }

    /** {@return the norm of this rank's rows of b - A x in working precision, which goes into the given vector} */
    double localResidualNorm(RankVector x, RankVector out) {
        prepared.operator().multiply(x.values(), out.values());
        space.add(b, -1, out, out);
        SafeNorm.squares(out.values(), null, prepared.layout(), sums, 0);
        return SafeNorm.of(sums, 0);
    }

    Norms norms(RankVector x) {
        return Norms.of(rank, prepared, x.values());
    }

    private double size(Norms norms) {
        return weighedAgainst == null
                ? norms.plain()
                : Math.max(norms.plain(), weighedAgainst.plain() * norms.scaledShareOf(weighedAgainst));
    }
}
