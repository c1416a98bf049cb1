package org.pipekrylov.internal.experiment;

import java.util.List;
import org.pipekrylov.internal.engine.History;

/**
 * Methods compared at a series of points. The first method is the one that the others are compared with.
 *
 * @param points for each point, a measurement of each method
 */
public record Series(Problem problem, Axis axis, List<List<Measurement>> points) {
    /** What changes from point to point. */
    public enum Axis {
        LATENCY,
        RANKS;

        /** {@return a measurement's place on this axis: nanoseconds or a count} */
        public double of(Measurement measurement) {
            return this == LATENCY
                    ? measurement.network().reductionNanos()
                    : measurement.setup().ranks();
        }
    }

    /** The residuals of one method in a solve. */
    public record Convergence(String label, List<History.Point> points) {}

    public int methods() {
        return points.get(0).size();
    }

    public List<Measurement> all() {
        return points.stream().flatMap(List::stream).toList();
    }

    /** {@return one method at every point} */
    public List<Measurement> of(int method) {
        return points.stream().map(point -> point.get(method)).toList();
    }

    /** {@return how many times as fast an iteration of a method is as one of the first, at the same point} */
    public double speedUp(int point, int method) {
        return points.get(point).get(0).iterationNanos()
                / points.get(point).get(method).iterationNanos();
    }

    /** {@return the same against the first method at the first point, which is how the paper shows scaling} */
    public double speedUpOverFirstPoint(int point, int method) {
        return points.get(0).get(0).iterationNanos()
                / points.get(point).get(method).iterationNanos();
    }

    /** {@return the first point from which a method is faster than the first method to the end, or -1} */
    public int winsFrom(int method) {
        int from = points.size();
        while (from > 0 && speedUp(from - 1, method) > 1) {
            from--;
        }
        return from == points.size() ? -1 : from;
    }

    /** {@return the point at which a method gains most} */
    public int peak(int method) {
        int best = 0;
        for (int point = 1; point < points.size(); point++) {
            best = speedUp(point, method) > speedUp(best, method) ? point : best;
        }
        return best;
    }
}
