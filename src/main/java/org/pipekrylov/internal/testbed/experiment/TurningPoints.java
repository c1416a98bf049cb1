package org.pipekrylov.internal.testbed.experiment;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.pipekrylov.internal.testbed.measurement.Estimate;
import org.pipekrylov.internal.testbed.measurement.LatencyCurve;
import org.pipekrylov.internal.testbed.measurement.MeasuredSolver;
import org.pipekrylov.internal.testbed.measurement.Measurement;

/** What a sweep over latency is run for: how much each solver bears, and where another becomes the fastest. */
public record TurningPoints(List<Tolerance> tolerances, List<Change> changes) {
    public static final TurningPoints NONE = new TurningPoints(List.of(), List.of());

    /** A solver tolerates the latency that makes it slower by this share. */
    public static final double SLOWDOWN = 0.1;

    /** Under a doubt, a turning point is looked for up to so many times its latency. */
    private static final double FARTHEST = 16;

    /**
     * @param reached whether the solver is that much slower by this latency, which is else the longest that was tried
     */
    public record Tolerance(MeasuredSolver solver, Estimate latency, boolean reached) {}

    /** Beyond a latency, another solver is the fastest under the same condition. */
    public record Change(MeasuredSolver from, MeasuredSolver to, Estimate latency) {}

    /** One solver's runs at ascending latencies, each with a time. */
    private record Entrant(List<Measurement> runs, LatencyCurve curve) {
        MeasuredSolver solver() {
            return runs.get(0).solver();
        }

        /** {@return its time at a latency within the sweep} Between two points it is as unsure as at the earlier. */
        Estimate time(double latency) {
            Measurement before = runs.stream()
                    .filter(run -> run.machine().reductionNanos() <= latency)
                    .reduce((a, b) -> b)
                    .orElse(runs.get(0));
            Estimate known = before.score().orElseThrow();
            return before.machine().reductionNanos() == latency
                    ? known
                    : known.at(curve.exact().applyAsDouble(latency));
        }
    }

    /** Takes the points of a sweep, and the curve of each solver. Those without a valid time are left out. */
    static TurningPoints of(List<List<Measurement>> points, List<LatencyCurve> curves) {
        List<Entrant> entrants = IntStream.range(0, curves.size())
                .mapToObj(solver -> new Entrant(
                        points.stream().map(point -> point.get(solver)).toList(), curves.get(solver)))
                .filter(each -> each.curve.reach() > 0
                        && each.runs.stream().allMatch(run -> run.score().isPresent()))
                .toList();
        Map<String, List<Entrant>> byCondition = entrants.stream()
                .collect(Collectors.groupingBy(
                        each -> each.solver().condition(), LinkedHashMap::new, Collectors.toList()));
        List<Tolerance> tolerances =
                entrants.parallelStream().map(TurningPoints::tolerance).toList();
        List<Change> changes = new ArrayList<>();
        byCondition.forEach(
                (condition, rivals) -> changes.addAll(changes(rivals, stops(points, tolerances, condition))));
        return new TurningPoints(tolerances, changes);
    }

    TurningPoints under(String condition) {
        return new TurningPoints(
                tolerances.stream()
                        .filter(each -> each.solver.condition().equals(condition))
                        .toList(),
                changes.stream()
                        .filter(each -> each.to.condition().equals(condition))
                        .toList());
    }

    private static Tolerance tolerance(Entrant entrant) {
        LatencyCurve curve = entrant.curve;
        Function<List<DoubleUnaryOperator>, DoubleUnaryOperator> excess = times -> {
            DoubleUnaryOperator time = times.get(0);
            double limit = (1 + SLOWDOWN) * time.applyAsDouble(0);
            return latency -> time.applyAsDouble(latency) - limit;
        };
        // No method hides more than an iteration's work behind one reduction, unless its pipeline is deep.
        double guess = entrant.runs.get(0).baseline().iterationNanos(0.5);
        double latency = Crossing.near(excess.apply(List.of(curve.exact())), guess, curve.reach());
        return new Tolerance(entrant.solver(), estimate(latency, List.of(curve), excess), latency < curve.reach());
    }

    /** Returns the swept latencies, and the tolerances among them: a method that hides is at its best near its own. */
    private static double[] stops(List<List<Measurement>> points, List<Tolerance> tolerances, String condition) {
        double[] swept = points.stream()
                .mapToDouble(point -> point.get(0).machine().reductionNanos())
                .toArray();
        return DoubleStream.concat(
                        Arrays.stream(swept),
                        tolerances.stream()
                                .filter(each -> each.solver.condition().equals(condition))
                                .mapToDouble(each -> each.latency.nanos())
                                .filter(latency -> latency > swept[0] && latency < swept[swept.length - 1]))
                .sorted()
                .distinct()
                .toArray();
    }

    /** The lead changes only where the leader is clearly beaten, so that noise between equals is no change. */
    private static List<Change> changes(List<Entrant> rivals, double[] stops) {
        List<List<Estimate>> times = Arrays.stream(stops)
                .parallel()
                .mapToObj(latency -> timesAt(rivals, latency))
                .toList();
        List<Change> changes = new ArrayList<>();
        int leader = fastest(times.get(0));
        for (int stop = 1; stop < stops.length; stop++) {
            int next = fastest(times.get(stop));
            if (times.get(stop).get(next).beats(times.get(stop).get(leader))) {
                int before = stop - 1;
                while (before > 0
                        && times.get(before).get(next).nanos()
                                < times.get(before).get(leader).nanos()) {
                    before--;
                }
                double low = Math.max(
                        stops[before],
                        changes.isEmpty()
                                ? 0
                                : changes.get(changes.size() - 1).latency.nanos());
                changes.addAll(
                        between(rivals, rivals.get(leader), rivals.get(next), low, Math.max(low, stops[before + 1])));
                leader = next;
            }
        }
        return changes;
    }

    /** A third solver may be the fastest where those two cross. */
    private static List<Change> between(List<Entrant> rivals, Entrant from, Entrant to, double low, double high) {
        Function<List<DoubleUnaryOperator>, DoubleUnaryOperator> lead = times ->
                latency -> times.get(0).applyAsDouble(latency) - times.get(1).applyAsDouble(latency);
        double latency = Crossing.between(lead.apply(List.of(from.curve.exact(), to.curve.exact())), low, high);
        List<String> both = List.of(from.solver().label(), to.solver().label());
        List<Entrant> others = rivals.stream()
                .filter(each -> !both.contains(each.solver().label()))
                .toList();
        if (!others.isEmpty()) {
            Entrant third = others.get(fastest(timesAt(others, latency)));
            if (third.time(latency).beats(from.time(latency))) {
                return Stream.concat(
                                between(others, from, third, low, latency).stream(),
                                between(others, third, to, latency, high).stream())
                        .toList();
            }
        }
        return List.of(new Change(from.solver(), to.solver(), estimate(latency, List.of(from.curve, to.curve), lead)));
    }

    /** Finds a crossing again under each doubt, which all curves share, and under each error of one curve. */
    private static Estimate estimate(
            double latency,
            List<LatencyCurve> curves,
            Function<List<DoubleUnaryOperator>, DoubleUnaryOperator> excess) {
        List<DoubleUnaryOperator> rough =
                curves.stream().map(LatencyCurve::rough).toList();
        List<List<DoubleUnaryOperator>> variants = new ArrayList<>();
        for (int doubt = 0; doubt < curves.get(0).shared().size(); doubt++) {
            int each = doubt;
            variants.add(curves.stream().map(curve -> curve.shared().get(each)).toList());
        }
        for (int index = 0; index < curves.size(); index++) {
            for (DoubleUnaryOperator own : curves.get(index).own()) {
                List<DoubleUnaryOperator> variant = new ArrayList<>(rough);
                variant.set(index, own);
                variants.add(variant);
            }
        }
        double reach = Math.min(curves.get(0).reach(), FARTHEST * latency);
        double usual = Crossing.near(excess.apply(rough), latency, reach);
        if (usual == 0 || usual >= reach) {
            // The curves themselves do not cross, so only single points do.
            return new Estimate(latency, latency);
        }
        List<Double> shifts = variants.parallelStream()
                .map(variant -> Crossing.near(excess.apply(variant), latency, reach) - usual)
                .toList();
        return new Estimate(latency, shifts.stream().reduce(0.0, Math::hypot));
    }

    private static List<Estimate> timesAt(List<Entrant> entrants, double latency) {
        return entrants.stream().map(each -> each.time(latency)).toList();
    }

    private static int fastest(List<Estimate> times) {
        return IntStream.range(0, times.size())
                .reduce((a, b) -> times.get(b).nanos() < times.get(a).nanos() ? b : a)
                .orElseThrow();
    }
}
