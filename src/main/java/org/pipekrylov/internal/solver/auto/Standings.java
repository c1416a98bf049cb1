package org.pipekrylov.internal.solver.auto;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** Ranks the candidates by the work that each is expected to need, for this solve and those that are to come. */
final class Standings {
    /**
     * The price of one that will not finish within the iteration limit. Less than infinity, since it may be the best.
     */
    private static final double OUT_OF_REACH = 1e100;

    /** The digits that a solve is taken to need if it has no relative tolerance. */
    private static final double USUAL_DIGITS = 8;

    /**
     * Less work than this takes a few milliseconds. There the exact inverse goes first, for its error is the surest.
     */
    private static final double UNNOTICED = 2e7;

    private final List<Candidate> candidates;
    private final Tally tally;
    private final double target;
    private final double laterDigits;
    private final boolean wantsDigits;

    /** Takes the tolerance of the equation at hand, and the digits of the solves that will follow. */
    Standings(List<Candidate> candidates, Tally tally, double tolerance, double laterDigits, boolean wantsDigits) {
        this.candidates = candidates;
        this.tally = tally;
        this.laterDigits = laterDigits;
        this.wantsDigits = wantsDigits;
        target = StrictMath.pow(10, -digitsOf(tolerance));
    }

    /** {@return the digits that a tolerance asks for} */
    static double digitsOf(double tolerance) {
        return tolerance == 0 ? USUAL_DIGITS : Math.min(2 * USUAL_DIGITS, -StrictMath.log10(tolerance));
    }

    /** {@return the cheapest that is not out, from a residual} Of equal ones, the first in the list. */
    @Nullable
    Candidate cheapest(double residual) {
        Candidate cheapest = null;
        for (Candidate each : candidates) {
            if (!each.isOut() && (cheapest == null || priceOf(each, residual) < priceOf(cheapest, residual))) {
                cheapest = each;
            }
        }
        return cheapest;
    }

    /** {@return the least price among the others} */
    double leastPrice(Candidate besides, double residual) {
        double least = Double.POSITIVE_INFINITY;
        for (Candidate each : candidates) {
            least = each.isOut() || each.equals(besides) ? least : Math.min(least, priceOf(each, residual));
        }
        return least;
    }

    /** {@return the iterations that are a candidate's in any case} They leave the others their share of the limit. */
    double budgetOf(Candidate candidate, double residual) {
        return Math.min(candidate.budget(digitsFrom(residual)), 2 + (double) tally.remaining() / candidates.size());
    }

    /** {@return that of a candidate in its turn} */
    double priceOf(Candidate candidate, Descent turn) {
        double digits = digitsFrom(turn.lowest());
        double price = candidate.price((digits + laterDigits) / turn.rate(), turn.iterations());
        return withinReach(price, digits / turn.rate(), tally.remaining() - turn.iterations());
    }

    private double priceOf(Candidate candidate, double residual) {
        double digits = digitsFrom(residual);
        double price = candidate.price(digits + laterDigits) - (wantsDigits && candidate.isExact() ? UNNOTICED : 0);
        return withinReach(Math.max(0, price), candidate.iterationsFor(digits), tally.remaining());
    }

    /** The first half of the limit is for anyone, since a residual may stay level for long and then fall fast. */
    private double withinReach(double price, double needed, int remaining) {
        return needed > remaining && 2L * remaining <= tally.limit()
                ? OUT_OF_REACH * Math.min(needed, OUT_OF_REACH)
                : price;
    }

    private double digitsFrom(double residual) {
        return Math.max(1, StrictMath.log10(residual / target));
    }
}
