package org.pipekrylov.internal.testbed.experiment;

import java.util.List;
import java.util.OptionalDouble;
import org.pipekrylov.internal.testbed.measurement.CostModel;
import org.pipekrylov.internal.testbed.measurement.Measurement;

/**
 * Methods compared at a series of points. The first method is the one that the others are compared with.
 *
 * @param points for each point, a measurement of each method
 * @param turningPoints those of a sweep over latency that was finished
 */
public record Series(Axis axis, List<List<Measurement>> points, TurningPoints turningPoints) {
    /** What changes from point to point. */
    public enum Axis {
        LATENCY,
        RANKS
    }

    public Series(Axis axis, List<List<Measurement>> points) {
        this(axis, points, TurningPoints.NONE);
    }

    public int methods() {
        return points.get(0).size();
    }

    public Measurement first() {
        return points.get(0).get(0);
    }

    public Measurement at(int point, int method) {
        return points.get(point).get(method);
    }

    /** {@return a point's place on the axis} */
    public double position(int point) {
        return axis == Axis.LATENCY
                ? at(point, 0).machine().reductionNanos()
                : at(point, 0).ranks();
    }

    /** {@return whether the problem grows from point to point} */
    public boolean weak() {
        return at(points.size() - 1, 0).solver().rows() != first().solver().rows();
    }

    /** {@return S, of the last method: the latency at which pipelining gains most} */
    public double hideableNanos() {
        return CostModel.hideableNanos(at(0, methods() - 1).baseline());
    }

    public List<String> labels() {
        return points.get(0).stream().map(Measurement::label).toList();
    }

    /** {@return the machines that the solvers ran on, at the first point} */
    public Conditions conditions() {
        return new Conditions(points.get(0).stream()
                .filter(run -> run.solver().label().equals(first().solver().label()))
                .map(Measurement::machine)
                .toList());
    }

    /** {@return the runs under one condition, with the names of their solvers alone} */
    Series under(String condition) {
        return new Series(
                axis,
                points.stream()
                        .map(point -> point.stream()
                                .filter(run -> run.solver().condition().equals(condition))
                                .map(Measurement::withoutCondition)
                                .toList())
                        .toList(),
                turningPoints.under(condition));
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
        return at(point, 0).iterationNanos() / at(point, method).iterationNanos();
    }

    /** {@return the same against the first method at the first point, which is how the paper shows scaling} */
    public double speedUpOverFirstPoint(int point, int method) {
        return at(0, 0).iterationNanos() / at(point, method).iterationNanos();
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
