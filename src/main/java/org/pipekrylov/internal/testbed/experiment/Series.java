package org.pipekrylov.internal.testbed.experiment;

import java.util.List;
import java.util.OptionalDouble;
import org.pipekrylov.internal.testbed.measurement.CostModel;
import org.pipekrylov.internal.testbed.measurement.Measurement;

/**
 * Methods compared at a series of points. The first method is the one that the others are compared with.
 *
 * @param points for each point, a measurement of each method
 */
public record Series(Axis axis, List<List<Measurement>> points) {
    /** What changes from point to point. */
    public enum Axis {
        LATENCY,
        RANKS;

        /** {@return a measurement's place on this axis: nanoseconds or a count} */
        public double of(Measurement measurement) {
            return this == LATENCY ? measurement.machine().reductionNanos() : measurement.ranks();
        }
    }

    public int methods() {
        return points.get(0).size();
    }

    public Measurement first() {
        return points.get(0).get(0);
    }

    /** {@return whether the problem grows from point to point} */
    public boolean weak() {
        return points.get(points.size() - 1).get(0).solver().rows()
                != first().solver().rows();
    }

    /** {@return S, of the last method: the latency at which pipelining gains most} */
    public double productNanos() {
        return CostModel.productNanos(points.get(0).get(methods() - 1).baseline());
    }

    public List<String> labels() {
        return points.get(0).stream().map(Measurement::label).toList();
    }

    public List<Measurement> all() {
        return points.stream().flatMap(List::stream).toList();
    }

    /** {@return one method at every point} */
    public List<Measurement> of(int method) {
        return points.stream().map(point -> point.get(method)).toList();
    }

    /** {@return how many times as fast an iteration of a method is as one of the first, at the same point} */
    double speedUp(int point, int method) {
        return points.get(point).get(0).iterationNanos()
                / points.get(point).get(method).iterationNanos();
    }

    /** {@return the same against the first method at the first point, which is how the paper shows scaling} */
    public double speedUpOverFirstPoint(int point, int method) {
        return points.get(0).get(0).iterationNanos()
                / points.get(point).get(method).iterationNanos();
    }

    /** {@return the first point from which a method's iteration is faster than the first method's to the end, or -1} */
    public int winsFrom(int method) {
        int from = points.size();
        while (from > 0 && speedUp(from - 1, method) > 1) {
            from--;
        }
        return from == points.size() ? -1 : from;
    }

    /** {@return how many times as fast a method's solve is as another's, if both converged in times that are valid} */
    public static OptionalDouble solveSpeedUp(Measurement run, Measurement over) {
        return run.solve() == null || run.score().isEmpty() || over.score().isEmpty()
                ? OptionalDouble.empty()
                : OptionalDouble.of(
                        over.score().get().nanos() / run.score().get().nanos());
    }

    /** {@return the point at which a method's iteration gains most} */
    public int peak(int method) {
        int best = 0;
        for (int point = 1; point < points.size(); point++) {
            best = speedUp(point, method) > speedUp(best, method) ? point : best;
        }
        return best;
    }
}
