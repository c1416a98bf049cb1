package org.pipekrylov.internal.solver.auto;

import java.util.Arrays;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;
import org.pipekrylov.internal.solver.checked.Accuracy;
import org.pipekrylov.internal.solver.checked.Accuracy.Finding;
import org.pipekrylov.internal.solver.checked.IterationObserver;
import org.pipekrylov.internal.solver.checked.SolveResult;
import org.pipekrylov.internal.solver.checked.StopReason;
import org.pipekrylov.internal.solver.kernel.PlainLoops;
import org.pipekrylov.internal.solver.matrix.RowRandom;
import org.pipekrylov.internal.solver.settings.StoppingSettings;
import org.pipekrylov.value.Status;

/**
 * One solve that goes on until x has about four right digits, by iterative refinement. The error of x solves A d = r,
 * where r is its true residual. So each step solves that equation, and thereby measures x. If x is good it is returned
 * as it was measured, and otherwise it takes the correction.
 *
 * <p>A method that started afresh on r would have to find the slow modes again. So a long step hands over the iterate
 * at a milestone, and what it has gained since then is the next step's first guess, and as a rule its solution.
 */
final class IterativeRefinement {
    /** The most that one step asks for. Errors in modes that a residual shows less than this are rare. */
    static final double FIRST_TOLERANCE = 1e-9;

    /** The error of four right digits, and the lower one that is aimed at since a measurement may be low. */
    private static final double FOUR_DIGITS = 1e-4;

    private static final double AIM = 2e-5;

    /** A correction that leaves this share of a residual measures the error. */
    private static final double MEASURING = 0.05;

    /** A step's milestone is this many times its tolerance. */
    private static final double LEAD = 200;

    /** A residual of this share of b is hardly more than rounding. */
    private static final double DEEPEST = 1e-12;

    /** With a residual below this, x solves a system that no user could tell from the given one. */
    static final double SOLVES = 1e-10;

    /** A field that no gap sets apart is at least this share of the unknowns. */
    private static final double MOST_UNSETTLED = 0.1;

    /**
     * A step that only follows a suspicion gets this many times the work so far. One whose right-hand side is mere
     * rounding may have no solution, and gets the square of that.
     */
    private static final double PATIENCE = 3;

    /** No estimate is below this share of the error that stiff ties could hide in what a correction has left. */
    private static final double HIDDEN = 0.01;

    /** A first guess that leaves this share of b is dropped. If it is large, its rounding could outweigh x. */
    private static final double USELESS = 0.99;

    /** The work so far counts as at least so many iterations, since a stiff b can be fitted in one. */
    private static final int LEAST_ITERATIONS = 200;

    private static final int MOST_STEPS = 30;

    private final Search search;
    private final Tally tally;
    private final Fields fields;
    private final StoppingSettings stopping;
    private final double[] b;
    private final double[] residual;

    /** The residual that x and its correction must reach together, before a small correction is believed. */
    private final double depth;

    private final double contrast;

    /** An x that has four digits, while a suspicion is followed. */
    private @Nullable SolveResult right;

    /** For each field, the largest norm that it has had. */
    private double[] peaks = {};

    /**
     * Takes this rank's rows of b, and by what factor the matrix's couplings differ. A penalty ties unknowns so
     * stiffly that a residual shows their common error that many times less.
     */
    IterativeRefinement(
            Search search, Tally tally, Fields fields, StoppingSettings stopping, double[] b, double contrast) {
        this.search = search;
        this.tally = tally;
        this.fields = fields;
        this.stopping = stopping;
        this.b = b;
        residual = new double[b.length];
        // No double holds a sum of entries that differ by more.
        this.contrast = Math.min(contrast, 1 / Math.ulp(1.0));
        depth = Math.min(FIRST_TOLERANCE, FOUR_DIGITS / LEAD / this.contrast);
    }

    /** {@return whether a solution of A d = r is good enough to tell the size of d} */
    static boolean resolves(SolveResult step) {
        return step.converged() || left(step) <= MEASURING;
    }

    /** Takes the first guess, or null for zero. */
    SolveResult solve(double @Nullable [] guess) {
        SolveResult x = check(guess);
        if (x.diagnosis().outsideRange() > 0 && !search.list.settings.constantNullSpace()) {
            return search.solve(Equation.given(b, guess, stopping), tally);
        } else if (guess != null && x.relativeResidual() > USELESS) {
            x = check(null);
        }
        double lastBelieved = Double.NaN;
        double tolerance = tolerance(x.relativeResidual(), 0);
        double[] start = null;
        for (int steps = 0; x.relativeResidual() > 0; steps++) {
            SolveResult step = search.solve(equation(x, start, tolerance, steps), tally);
            if (!resolves(step) || steps == MOST_STEPS) {
                return right != null && step.status() != Status.CANCELLED ? right : unmeasured(x, step);
            }

            Fields.Measure measure = fields.measure(x.solution(), step.solution());
            double error = error(measure, x);
            double gain =
                    step.diagnosis().outsideRange() > 0 ? Math.min(tolerance, left(step)) : step.relativeResidual();
            boolean believed =
                    search.current().isExact() || x.relativeResidual() * gain <= 2 * depth || error > FOUR_DIGITS;
            boolean settled = measure.unsettled() <= MOST_UNSETTLED || x.relativeResidual() <= DEEPEST;
            right = error > FOUR_DIGITS ? null : right;
            if (believed && error <= FOUR_DIGITS && (x.converged() || (steps > 1 && isOnlyRounded(x)))) {
                double unseen = search.current().isExact() ? 0 : HIDDEN * contrast * x.relativeResidual() * gain;
                right = judged(x, isSingular(x) ? Finding.NOT_UNIQUE : Finding.RIGHT, Math.max(error, unseen));
                if (error <= AIM && settled) {
                    return right.accuracy().finding() == Finding.RIGHT
                                    && search.current().isExact()
                                    && !x.diagnosis().rowsSumToZero()
                                    && isSensitive(x)
                            ? judged(x, Finding.SENSITIVE, error)
                            : right;
                }
            }

            double[] milestone = new double[b.length];
            boolean handsOver = search.solver().storeMilestone(milestone);
            start = handsOver ? sum(step.solution(), -1, milestone) : null;
            SolveResult next = check(sum(x.solution(), 1, handsOver ? milestone : step.solution()));
            if (believed && next.relativeResidual() > x.relativeResidual() / 2 && error > lastBelieved / 2) {
                return right != null ? right : stalled(x, error);
            }
            lastBelieved = believed ? error : lastBelieved;
            double excess = Math.max(error <= FOUR_DIGITS && !settled ? LEAD : 0, error * gain / AIM);
            tolerance = tolerance(next.relativeResidual(), handsOver ? 0 : excess);
            x = next;
        }
        return judged(x, isSingular(x) ? Finding.NOT_UNIQUE : Finding.RIGHT, 0);
    }

    /**
     * Returns whether rounding each term of each row would move x by more than its four digits. The residual of an x
     * with random signs has about the size of those terms.
     */
    private boolean isSensitive(SolveResult x) {
        IntUnaryOperator userRows = search.solver().system().rows();
        double[] signed = new double[b.length];
        for (int row = 0; row < b.length; row++) {
            signed[row] = Math.copySign(x.solution()[row], RowRandom.of(1, userRows.applyAsInt(row)) - 0.5);
        }
        double share = Math.ulp(1.0) * check(signed).relativeResidual();
        for (int row = 0; row < b.length; row++) {
            residual[row] *= Math.ulp(1.0) * (RowRandom.of(2, userRows.applyAsInt(row)) - 0.5);
        }
        SolveResult moved = search.solve(
                new Equation(residual, null, stopping.withTolerance(MEASURING), share, 0, true, tally.work()), tally);
        // All fields count together, since rounding leaves no digit of one that is zero.
        Fields.Measure measure = fields.measure(x.solution(), moved.solution());
        return resolves(moved) && largest(measure.errors()) > FOUR_DIGITS * largest(measure.sizes());
    }

    /** Returns that of the correction to x, whose residual has just been computed. */
    private Equation equation(SolveResult x, double @Nullable [] start, double tolerance, int steps) {
        double patience =
                right != null ? PATIENCE : x.relativeResidual() <= DEEPEST && steps > 0 ? PATIENCE * PATIENCE : 0;
        return new Equation(
                residual,
                start,
                stopping.withTolerance(tolerance),
                x.relativeResidual(),
                LEAD * tolerance < MEASURING && x.relativeResidual() > DEEPEST ? LEAD * tolerance : 0,
                true,
                patience > 0
                        ? patience * Math.max(tally.work(), LEAST_ITERATIONS * search.iterationWork())
                        : Double.POSITIVE_INFINITY);
    }

    /** Returns that of a step from a residual, if the error is so many times too large. */
    private double tolerance(double share, double excess) {
        double wanted = Math.min(excess > 1 ? 1 / (LEAD * excess) : MEASURING, depth / share);
        return Math.max(FIRST_TOLERANCE, search.current().isExact() && share < SOLVES ? MEASURING : wanted);
    }

    /** A field whose true values are zero has no right digits, however small it gets. */
    private double error(Fields.Measure measure, SolveResult x) {
        double[] sizes = measure.sizes();
        peaks = Arrays.copyOf(peaks, sizes.length);
        double error = 0;
        for (int field = 0; field < sizes.length; field++) {
            peaks[field] = Math.max(peaks[field], sizes[field]);
            boolean vanishes =
                    sizes.length > 1 && x.relativeResidual() <= DEEPEST && sizes[field] < FOUR_DIGITS * peaks[field];
            double own = measure.errors()[field];
            error = Math.max(error, own == 0 ? 0 : own / (vanishes ? peaks[field] : Math.max(own, sizes[field])));
        }
        return error;
    }

    /** Returns x with its true residual, which is also left in {@link #residual}. */
    private SolveResult check(double @Nullable [] x) {
        SolveResult checked = search.once(b, x, stopping.withIterations(0), IterationObserver.NOBODY);
        search.solver().storeResidual(residual);
        return checked;
    }

    /** The equation of a correction was not solved, but the attempt may still have improved x. */
    private SolveResult unmeasured(SolveResult x, SolveResult step) {
        SolveResult better = check(sum(x.solution(), 1, step.solution()));
        SolveResult best = better.relativeResidual() < x.relativeResidual() ? better : x;
        boolean limited = step.stopReason() == StopReason.CANCELLED || tally.remaining() <= 0;
        if (!limited && (search.inverseFailed() || search.nullity() > 0) && best.relativeResidual() <= SOLVES) {
            return judged(x, Finding.NOT_UNIQUE, Double.NaN);
        }
        StopReason ending = resolves(step) ? StopReason.STALLED : step.stopReason();
        return best.judged(
                ending.status(),
                ending,
                step.diagnosis(),
                new Accuracy(best.converged() ? Finding.UNCHECKED : Finding.NOT_SOUGHT, Double.NaN));
    }

    /**
     * Returns whether a residual that refinement cannot lower is harmless. If rounding x leaves more, x is as huge as
     * where there is no solution, and only rounding has made the matrix regular.
     */
    private boolean isOnlyRounded(SolveResult x) {
        return x.scaledResidual() <= FOUR_DIGITS && !isSingular(x);
    }

    private static SolveResult stalled(SolveResult x, double error) {
        return judged(
                x,
                x.relativeResidual() <= SOLVES && x.converged() ? Finding.NOT_UNIQUE : Finding.ILL_CONDITIONED,
                error > FOUR_DIGITS ? error : Double.NaN);
    }

    /** Of a solution that is one of many, no digit can be relied on. */
    private static SolveResult judged(SolveResult x, Finding finding, double error) {
        return x.judged(
                finding == Finding.ILL_CONDITIONED ? Status.STAGNATION : Status.CONVERGED,
                StopReason.TARGET,
                x.diagnosis(),
                new Accuracy(finding, finding == Finding.NOT_UNIQUE ? 1 : error));
    }

    /** Rows that sum to zero leave a constant open, which every user of such a matrix knows. */
    private boolean isSingular(SolveResult x) {
        return search.inverseFailed() || search.nullity() > (x.diagnosis().rowsSumToZero() ? 1 : 0);
    }

    /** Returns the share of its right-hand side that a step has left, of the part that has a solution. */
    private static double left(SolveResult step) {
        double outside = step.diagnosis().outsideRange();
        return outside > 0
                ? Math.sqrt(Math.abs(step.relativeResidual() * step.relativeResidual() - outside * outside))
                : Math.max(step.relativeResidual(), step.scaledResidual() / 10);
    }

    private static double largest(double[] values) {
        return Arrays.stream(values).max().orElseThrow();
    }

    private static double[] sum(double[] x, double factor, double[] y) {
        double[] sum = new double[x.length];
        PlainLoops.add(x, factor, y, sum, 0, sum.length);
        return sum;
    }
}
