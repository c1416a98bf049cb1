package org.pipekrylov.internal.testbed.node.report;

import java.util.Collections;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.pipekrylov.internal.testbed.node.Fork;
import org.pipekrylov.internal.testbed.node.Point;
import org.pipekrylov.internal.testbed.node.Study;
import org.pipekrylov.internal.testbed.report.text.Format;

/**
 * One positive figure from each of a point's forks. The repeats within a JVM share its compiled code and its memory,
 * and so agree too well to be a measure of noise.
 */
record ForkValues(List<Double> values) {
    static ForkValues of(Study study, Point point) {
        return of(study, point, Fork::value);
    }

    static ForkValues of(Study study, Point point, ToDoubleFunction<Fork> figure) {
        return new ForkValues(
                study.forksOf(point).stream().map(figure::applyAsDouble).toList());
    }

    /** {@return a point's {@link Fork#value} as people read it} */
    static String text(Point point, double value) {
        return point.part() == Point.Part.BANDWIDTH ? Format.digits(value / 1e9) + " GB/s" : Format.time(value);
    }

    int count() {
        return values.size();
    }

    /** {@return the geometric mean, which is the same for a time and for its rate} */
    double mean() {
        return Math.exp(values.stream().mapToDouble(Math::log).average().orElseThrow());
    }

    double least() {
        return Collections.min(values);
    }

    double most() {
        return Collections.max(values);
    }

    /** {@return the variance of the mean's logarithm, of at least two values} */
    double logVariance() {
        double centre = Math.log(mean());
        return values.stream()
                        .mapToDouble(value -> Math.pow(Math.log(value) - centre, 2))
                        .sum()
                / (count() - 1)
                / count();
    }

    /** {@return a chart's point, with its bar} */
    List<Double> at(double x) {
        return List.of(x, mean(), least(), most());
    }
}
