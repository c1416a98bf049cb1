package org.pipekrylov.internal.solver.auto;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.pipekrylov.internal.solver.method.Algorithm;
import org.pipekrylov.internal.solver.preconditioner.RankPreconditioner;
import org.pipekrylov.internal.solver.preconditioner.Setup;
import org.pipekrylov.internal.solver.preconditioner.SetupContext;
import org.pipekrylov.internal.solver.settings.MethodSettings;
import org.pipekrylov.internal.solver.settings.PreconditionerSettings;
import org.pipekrylov.value.Preconditioner;

/**
 * A preconditioner with the methods that suit it, and what it has cost and gained. It keeps its set-up while it is put
 * aside.
 */
final class Candidate {
    /**
     * A candidate gets a turn, however bad it looks, before any other has spent this many times as much. That bounds
     * what a wrong estimate can cost. The analysis for LU comes twice as soon, since it turns an estimate into a count.
     */
    private static final double FAIRNESS = 8;

    /** And however good it looks, it is taken to need this share of what it has spent in vain. */
    private static final double DISAPPOINTMENT = 0.5;

    /** Fewer iterations than this say little of a method's rate. */
    private static final int FIRST_ITERATIONS = 40;

    /** With the exact inverse, so many only refine the first. */
    private static final int EXACT_ITERATIONS = 5;

    /** What it takes to judge a candidate, in iterations, and so the least that it is taken to have at stake. */
    private static final int LEAST_STAKE = 100;

    /** What was made for a definite matrix often fails on another, and is taken to need so many times as long. */
    private static final double INDEFINITE = 20;

    /** A turn that gains fewer digits than this passes the next on to another method. */
    private static final double NO_GAIN = 0.3;

    /**
     * What a candidate is made from.
     *
     * @param context for its preconditioner, which says whether that is symmetric
     * @param bytes about the most heap that it takes in a process
     * @param exact whether it is the complete factorisation of the very operator
     */
    record Recipe(
            PreconditionerSettings preconditioner,
            SetupContext context,
            Function<SetupContext, Setup> setup,
            List<MethodSettings> methods,
            Cost cost,
            double bytes,
            boolean exact) {
        /** Returns whether both make the same kind of preconditioner. */
        boolean isLike(Recipe other) {
            return preconditioner.options().equals(other.preconditioner.options())
                    && context.symmetric() == other.context.symmetric();
        }
    }

    final Recipe recipe;

    /** The one for its next turn comes first. It is out once there is none. */
    private final List<MethodSettings> methods;

    private Setup setup;

    /** Whether its preconditioner is that of an earlier matrix. */
    private boolean stale;

    /** The work that has not ended a solve. */
    private double inVain;

    /** What its set-up has taken. */
    private double setUpWork;

    /** The iterations of its last turn, and what it has shown them to gain. */
    private int lastIterations;

    private double digitsPerIteration = Double.NaN;
    private boolean proven;

    /** By what factor its estimated iterations are now thought too few. */
    private double doubt = 1;

    Candidate(Recipe recipe) {
        this.recipe = recipe;
        methods = new ArrayList<>(recipe.methods);
        setup = recipe.setup.apply(recipe.context);
    }

    Preconditioner kind() {
        return recipe.preconditioner.builtIn();
    }

    MethodSettings method() {
        return methods.get(0);
    }

    boolean isOut() {
        return methods.isEmpty();
    }

    @Nullable
    RankPreconditioner preconditioner() {
        return setup.result();
    }

    /** {@return whether it is the exact inverse, but for rounding} */
    boolean isExact() {
        return recipe.exact && !stale;
    }

    /** {@return the work of an iteration} GMRES passes over half its basis twice, and BiCGStab takes two steps. */
    double iterationWork() {
        double rows =
                (double) recipe.context.matrix().size() / recipe.context.rank().size();
        return (recipe.cost.step() + setup.application()) * stepsPerIteration()
                + (method().restarts() ? method().period() * rows / 2 : 0);
    }

    /** {@return the iterations that it may take in its next turn whatever its rate} They double from turn to turn. */
    double budget(double digits) {
        return Math.max(
                isExact() ? EXACT_ITERATIONS : FIRST_ITERATIONS, 2 * (proven ? iterationsFor(digits) : lastIterations));
    }

    /** {@return the iterations that it is expected to need for so many digits} */
    double iterationsFor(double digits) {
        return Double.isNaN(digitsPerIteration)
                ? doubt * digits * recipe.cost.stepsPerDigit() / stepsPerIteration()
                : digits / digitsPerIteration;
    }

    /** {@return the work by which it is ranked, if so many digits are still to be gained} The least goes first. */
    double price(double digits) {
        return price(iterationsFor(digits), 0);
    }

    /** {@return the same in a turn that has taken some iterations, and is expected to need some more} */
    double price(double needed, int taken) {
        double setUp = setup.foreseen() ? setup.ahead() : Math.max(setup.ahead(), recipe.cost.setUp());
        double expected = setUp + needed * iterationWork();
        double spent = inVain + taken * iterationWork();
        if (isExact() && setup.foreseen() && lastIterations == 0 && taken == 0) {
            return expected;
        }
        double stake = setup.ahead() + Math.max(spent, (isExact() ? EXACT_ITERATIONS : LEAST_STAKE) * iterationWork());
        return Math.max(
                DISAPPOINTMENT * spent,
                proven && taken == 0
                        ? expected
                        : Math.min(expected, (isExact() && !setup.foreseen() ? FAIRNESS / 2 : FAIRNESS) * stake));
    }

    /** Goes on with its set-up, for twice what that is known to need but no more than a slice. Returns the work. */
    double prepare(double slice) {
        double work = setup.advance(Math.min(slice, 2 * setup.ahead()));
        inVain += work;
        setUpWork += work;
        return work;
    }

    double setUpAhead() {
        return setup.ahead();
    }

    /** Notes a turn that has solved its equation. */
    void succeeded(Descent turn) {
        // Two digits or fewer are soon gained, and say little of the rest.
        if (turn.digits() > 2) {
            digitsPerIteration = turn.digits() / turn.iterations();
            proven = true;
        }
        inVain = 0;
        lastIterations = 0;
    }

    /** Notes a turn that has used up its budget. */
    void ranOut(Descent turn) {
        inVain += turn.iterations() * iterationWork();
        lastIterations = turn.iterations();
        digitsPerIteration = turn.rate();
        proven = false;
        if (stale) {
            release();
        } else if (turn.digits() < NO_GAIN && !method().has(Algorithm.Trait.SYMMETRIC)) {
            Collections.rotate(methods, -1);
        }
    }

    /** Notes a turn in which its method has given up. */
    void failed(Descent turn) {
        inVain += turn.iterations() * iterationWork();
        digitsPerIteration = Double.NaN;
        proven = false;
        if (stale) {
            release();
        } else {
            methods.remove(0);
        }
    }

    /** Hears that the matrix is not definite, as the estimates have assumed. */
    void learnIndefinite() {
        if (methods.size() > 1) {
            methods.removeIf(method -> method.has(Algorithm.Trait.DEFINITE));
        }
        doubt = isDiagonal(kind()) || isExact() ? 1 : INDEFINITE;
    }

    /** {@return whether a preconditioner is, and so is definite whatever the matrix} */
    static boolean isDiagonal(Preconditioner kind) {
        return kind == Preconditioner.NONE || kind == Preconditioner.JACOBI;
    }

    void refuse() {
        methods.clear();
        release();
    }

    /** Takes the methods that bear a preconditioner that varies. */
    void restrictTo(List<MethodSettings> others) {
        methods.clear();
        methods.addAll(others);
    }

    /** Lets go of its set-up, which a later turn must repeat. */
    void release() {
        setup = recipe.setup.apply(recipe.context);
        setUpWork = 0;
        digitsPerIteration = stale ? Double.NaN : digitsPerIteration;
        stale = false;
    }

    /** Forgets its turns, and gets back the methods that have failed. */
    void reset() {
        restrictTo(recipe.methods);
        inVain = 0;
        lastIterations = 0;
        digitsPerIteration = Double.NaN;
        proven = false;
    }

    /** Takes the preconditioner of its twin for an earlier matrix, as it is. */
    void keep(RankPreconditioner old, boolean replaceable) {
        setup = Setup.of(0, () -> old);
        setup.finish();
        stale = replaceable;
    }

    /** Will build its own from that, with whatever it can reuse. */
    void update(Candidate twin, RankPreconditioner old) {
        SetupContext context = recipe.context;
        setup = Setup.of(
                twin.setUpWork,
                () -> context.agreed(() ->
                        old.updated(context, now -> recipe.setup.apply(now).finish())));
    }

    /** Takes over what that twin has shown. */
    void learnFrom(Candidate twin) {
        Collections.rotate(
                methods,
                -Math.max(
                        0,
                        methods.stream()
                                .map(MethodSettings::algorithm)
                                .toList()
                                .indexOf(twin.method().algorithm())));
        digitsPerIteration = twin.digitsPerIteration;
        proven = twin.proven;
    }

    boolean proven() {
        return proven;
    }

    private int stepsPerIteration() {
        return method().has(Algorithm.Trait.SYMMETRIC) || method().restarts() ? 1 : 2;
    }
}
