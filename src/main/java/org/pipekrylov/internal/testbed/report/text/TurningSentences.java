package org.pipekrylov.internal.testbed.report.text;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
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
        return Format.roughTime(latency.nanos()) + " +- " + Format.roughTime(latency.uncertaintyNanos());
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
        List<Measurement> runs = results.series().stream()
                .flatMap(series -> series.all().stream())
                .toList();
        Measurement first = runs.get(0);
        int most = runs.get(runs.size() - 1).ranks();
        double added = first.machine().reductionNanos();
        String opening = (added > 0 ? "With " + Format.time(added) + " added, pipelining" : "Pipelining");
        return results.breakEvens().stream()
                .map(each -> opening + where(each, first.ranks(), most)
                        + each.solver().variant() + " is "
                        + Format.ratio(each.gain()) + " times as fast there as its best blocking rival"
                        + (first.solve() == null ? "" : ", luck in rounding aside") + "." + losses(each))
                .toList();
    }

    private static String where(BreakEven found, int fewest, int most) {
        return found.firstWin() == 0
                ? " does not clearly pay up to " + Format.counted(most, "rank") + ": "
                : (found.firstWin() == fewest ? " pays already on " : " clearly pays from ")
                        + Format.counted(found.firstWin(), "rank") + ": ";
    }

    private static String losses(BreakEven found) {
        if (found.firstWin() == 0) {
            return "";
        }
        return (found.lastLoss() == 0 ? "" : " It still loses on " + found.lastLoss() + ".")
                + (found.lossAgain() == 0 ? "" : " It falls behind again on " + found.lossAgain() + ".");
    }
}
