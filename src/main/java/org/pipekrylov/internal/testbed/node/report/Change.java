package org.pipekrylov.internal.testbed.node.report;

import org.pipekrylov.internal.testbed.node.Point;

/**
 * One figure in two runs. It is judged by Welch's t-test on the logarithms of the forks' values, with Bonferroni's
 * correction for all that is compared at once.
 *
 * @param series that of its line in a chart
 * @param noise the factor by which the runs could differ by chance, which is infinite if either has a single fork
 */
record Change(Point point, String series, ForkValues before, ForkValues after, double noise) {
    /** The chance that any of a comparison's changes is only noise. */
    static final double RISK = 0.05;

    /** An allowance for what all forks of a run share and so cannot show, such as the machine's temperature. */
    static final double DRIFT = 0.03;

    static Change among(int comparisons, Point point, String series, ForkValues before, ForkValues after) {
        if (before.count() < 2 || after.count() < 2) {
            return new Change(point, series, before, after, Double.POSITIVE_INFINITY);
        }
        double one = before.logVariance();
        double other = after.logVariance();
        double squares = one * one / (before.count() - 1) + other * other / (after.count() - 1);
        double chance = squares == 0
                ? 0
                : StudentT.critical(RISK / comparisons, Math.pow(one + other, 2) / squares) * Math.sqrt(one + other);
        return new Change(point, series, before, after, Math.exp(chance) * (1 + DRIFT));
    }

    /** {@return how many times as fast the second run is} */
    double speedUp() {
        return point.part() == Point.Part.BANDWIDTH ? after.mean() / before.mean() : before.mean() / after.mean();
    }

    boolean beyondNoise() {
        return Math.abs(Math.log(speedUp())) > Math.log(noise);
    }

    String label() {
        return point.label().replace(point.series(), series);
    }
}
