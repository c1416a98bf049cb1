package org.pipekrylov.internal.testbed.report.text;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.pipekrylov.internal.testbed.experiment.BreakEven;
import org.pipekrylov.internal.testbed.experiment.ExperimentResult;
import org.pipekrylov.internal.testbed.experiment.Series;
import org.pipekrylov.internal.testbed.experiment.TurningPoints;
import org.pipekrylov.internal.testbed.measurement.Estimate;
import org.pipekrylov.internal.testbed.measurement.Measurement;

/** Says how much latency each solver bears, where the winner changes, and from which rank count pipelining pays. */
public final class TurningSentences {
    private TurningSentences() {}

    /** {@return a latency with its uncertainty} */
    public static String latency(Estimate latency) {
        return Format.roughTime(latency.nanos())
                + (latency.uncertainty() < 1
                        ? " +- " + Format.roughTime(latency.uncertaintyNanos())
                        : " (0 to " + Format.roughTime(latency.nanos() + latency.uncertaintyNanos()) + ")");
    }

    public static String latency(TurningPoints.Tolerance tolerance) {
        return tolerance.reached()
                ? latency(tolerance.latency())
                : "over " + Format.time(tolerance.latency().nanos());
    }

    /** {@return what a tolerance is, for some runs} */
    public static String tolerated(Measurement run) {
        return "The added latency that makes " + (run.solve() == null ? "an iteration " : "a solve ")
                + Format.percent(TurningPoints.SLOWDOWN) + " slower";
    }

    static Optional<String> tolerances(Series series) {
        Map<String, List<TurningPoints.Tolerance>> bySolver = series.turningPoints().tolerances().stream()
                .collect(Collectors.groupingBy(each -> each.solver().label(), LinkedHashMap::new, Collectors.toList()));
        List<String> parts = new ArrayList<>();
        bySolver.forEach((label, conditions) -> {
            boolean alike = conditions.stream()
                            .map(TurningSentences::latency)
                            .distinct()
                            .count()
                    == 1;
            conditions.stream()
                    .map(each -> latency(each) + " for "
                            + (alike ? label : each.solver().variant()))
                    .distinct()
                    .forEach(parts::add);
        });
        return parts.isEmpty()
                ? Optional.empty()
                : Optional.of(tolerated(series.first()) + ": " + String.join("; ", parts) + ".");
    }

    /** Takes a series under one condition. */
    static Optional<String> changes(Series series) {
        List<TurningPoints.Change> changes = series.turningPoints().changes();
        return changes.isEmpty()
                ? Optional.empty()
                : Optional.of(changes.stream()
                        .map(each -> "to " + each.to().label() + " at " + latency(each.latency()))
                        .collect(Collectors.joining(
                                ", and ",
                                "The lead passes from " + changes.get(0).from().label() + " ",
                                ".")));
    }

    static List<String> breakEvens(ExperimentResult results) {
        Measurement first = results.series().get(0).first();
        double added = first.machine().reductionNanos();
        List<String> premises = new ArrayList<>();
        if (added > 0 || results.series().size() > 1) {
            premises.add(added > 0 ? Format.time(added) + " added" : "no added latency");
        }
        if (first.solve() != null) {
            premises.add("luck in rounding left out");
        }
        return results.breakEvens().stream()
                .map(each -> opening(each, premises) + where(each, first.ranks()) + ": "
                        + each.solver().label() + " is then " + Format.ratio(each.gain()) + " times as fast as "
                        + each.rival().label() + "." + losses(each))
                .toList();
    }

    private static String opening(BreakEven found, List<String> premises) {
        List<String> all = Stream.concat(Stream.of(found.solver().condition()), premises.stream())
                .filter(each -> !each.isEmpty())
                .toList();
        return all.isEmpty() ? "Pipelining" : "With " + Format.listed(all) + ", pipelining";
    }

    private static String where(BreakEven found, int fewest) {
        return (!found.pays()
                        ? " does not clearly pay up to "
                        : found.ranks() == fewest ? " pays already on " : " clearly pays from ")
                + Format.counted(found.ranks(), "rank");
    }

    private static String losses(BreakEven found) {
        if (!found.pays()) {
            return "";
        }
        return (found.lastLoss() == 0 ? "" : " It still loses on " + found.lastLoss() + ".")
                + (found.lossAgain() == 0 ? "" : " It falls behind again on " + found.lossAgain() + ".");
    }
}
