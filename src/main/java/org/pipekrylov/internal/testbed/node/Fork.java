package org.pipekrylov.internal.testbed.node;

import java.util.Map;
import org.pipekrylov.internal.testbed.calibration.Probe.Figure;

/**
 * What one JVM measured of a point. Each figure is the median over JMH's iterations.
 *
 * @param operationNanos JMH's own figure
 */
public record Fork(Point point, double operationNanos, Map<Figure, Double> figures) {
    /** {@return the point's result: bytes a second on all ranks for a bandwidth, and else nanoseconds} */
    public double value() {
        return switch (point.part()) {
            case BANDWIDTH -> 1e9 * point.ranks() / operationNanos;
            case MESSAGES, BUTTERFLY -> operationNanos;
            case ITERATIONS -> figure(Figure.ITERATION);
        };
    }

    /** {@return a figure} A condition that the probe does not watch is taken to hold. */
    public double figure(Figure figure) {
        return figures.getOrDefault(figure, 1.0);
    }
}
