package org.pipekrylov.internal.testbed.report.text;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.pipekrylov.internal.common.Audience;
import org.pipekrylov.internal.fabric.model.Machine;
import org.pipekrylov.internal.solver.engine.Hints;
import org.pipekrylov.internal.testbed.experiment.ExperimentResult;
import org.pipekrylov.internal.testbed.experiment.Series;
import org.pipekrylov.internal.testbed.measurement.Estimate;
import org.pipekrylov.internal.testbed.measurement.Measurement;
import org.pipekrylov.internal.testbed.measurement.WholeSolve;

/**
 * The sentences that an experiment leads with: who finishes first where, and what a look at iterations alone would
 * miss.
 */
public final class VerdictSentences {
    private static final String ALIKE = " in each case";

    private VerdictSentences() {}

    public static List<String> of(ExperimentResult results) {
        List<Measurement> runs = results.all();
        Series series = results.series().get(0);
        if (runs.stream().noneMatch(Measurement::timesValid)) {
            return List.of("There is no verdict, since the times are void.");
        } else if (runs.stream().allMatch(VerdictSentences::failed)) {
            return Stream.of(
                            List.of("No solve converged, so no method wins."),
                            failures(runs),
                            RunNotes.restarts(runs),
                            List.of(residuals(series.points().get(0)), hint(runs.get(0))))
                    .flatMap(List::stream)
                    .filter(sentence -> !sentence.isEmpty())
                    .toList();
        }
        List<String> sentences = new ArrayList<>();
        if (series.first().solve() == null) {
            sentences.add("Solves were skipped, and the fastest iteration need not give the fastest solve.");
        }
        Map<String, List<Series>> conditions = results.byCondition();
        for (int first = 0; conditions.size() > 1 && first < series.methods(); first += conditions.size()) {
            effect(results, first, conditions.size()).ifPresent(sentences::add);
        }
        if (series.methods() > conditions.size()) {
            Map<List<String>, List<String>> alike = conditions.keySet().stream()
                    .collect(Collectors.groupingBy(
                            condition -> WinnerSentences.of(Objects.requireNonNull(conditions.get(condition))),
                            LinkedHashMap::new,
                            Collectors.toList()));
            alike.forEach((said, names) -> sentences.addAll(
                    conditions.size() == 1
                            ? said
                            : List.of("With " + String.join(" or ", names) + ": " + String.join(" ", said))));
        } else if (conditions.size() == 1 && series.first().score().isPresent()) {
            sentences.add(series.first().label() + " takes "
                    + Format.time(series.first().score().get().nanos()) + " for "
                    + (series.first().solve() == null ? "an iteration" : "the solve") + " at "
                    + SeriesCaptions.place(series, 0) + ".");
        }
        if (results.series().size() == 1) {
            TurningSentences.tolerances(series).ifPresent(sentences::add);
        }
        sentences.addAll(TurningSentences.breakEvens(results));
        if (series.axis() == Series.Axis.RANKS && series.first().solve() != null) {
            IntStream.range(0, series.methods())
                    .mapToObj(method -> scaling(series, method))
                    .flatMap(Optional::stream)
                    .forEach(sentences::add);
        }
        // On a page only the start of a long verdict precedes the first chart, so doubts come early.
        int early = Math.min(1, sentences.size());
        Machine machine = series.first().machine();
        if (runs.stream().anyMatch(run -> machine.extrapolates(run.ranks()))) {
            sentences.add(
                    early,
                    "On more than " + Format.counted(machine.knownRanks(), "rank")
                            + " the times are extrapolated, so a tie there may only mean that they cannot tell.");
        }
        sentences.addAll(early, failures(runs));
        return sentences;
    }

    /** Tells what the conditions do to the solver whose runs begin at a place, at the point where they do most. */
    private static Optional<String> effect(ExperimentResult results, int first, int conditions) {
        List<List<Measurement>> points = results.series().stream()
                .flatMap(series -> series.points().stream())
                .map(point -> point.subList(first, first + conditions))
                .toList();
        return points.stream()
                .filter(runs -> runs.stream().allMatch(run -> run.score().isPresent()))
                .max(Comparator.comparingDouble(runs -> {
                    DoubleSummaryStatistics times = runs.stream()
                            .mapToDouble(run -> run.score().orElseThrow().nanos())
                            .summaryStatistics();
                    return times.getMax() / times.getMin();
                }))
                .map(runs -> runs.get(0).solver().label() + " takes " + timesByCondition(runs)
                        + (points.size() == 1 || timesByCondition(runs).endsWith(ALIKE)
                                ? "."
                                : ", on " + Format.counted(runs.get(0).ranks(), "rank") + " with "
                                        + Format.time(runs.get(0).machine().reductionNanos())
                                        + " added, where they differ most."));
    }

    private static String timesByCondition(List<Measurement> runs) {
        Map<String, String> conditions = runs.stream()
                .collect(Collectors.groupingBy(
                        run -> withUncertainty(run.score().orElseThrow()),
                        LinkedHashMap::new,
                        Collectors.mapping(run -> run.solver().condition(), Collectors.joining(" or "))));
        return conditions.entrySet().stream()
                .map(each -> each.getKey() + (conditions.size() == 1 ? ALIKE : " with " + each.getValue()))
                .collect(Collectors.joining(", and "));
    }

    /** Rare interruptions may all have missed a run, so that only its uncertainty shows them. */
    private static String withUncertainty(Estimate time) {
        return Format.time(time.nanos())
                + (time.parts().own() > 0.05 ? " +- " + Format.percent(time.uncertainty()) : "");
    }

    /** Tells how a growing problem's solve slows down, or where more ranks stop helping with a fixed one. */
    private static Optional<String> scaling(Series series, int method) {
        List<Measurement> runs = series.of(method).stream()
                .filter(run -> run.score().isPresent())
                .toList();
        if (runs.size() < 2) {
            return Optional.empty();
        }
        Measurement most = runs.get(runs.size() - 1);
        Measurement best = series.weak()
                ? runs.get(0)
                : Collections.min(runs, Comparator.comparingDouble(run -> run.score()
                        .orElseThrow()
                        .nanos()));
        WholeSolve from = best.wholeSolve();
        WholeSolve to = most.wholeSolve();
        boolean slower = to.time().nanos() > from.time().nanos();
        if (!slower && !series.weak()) {
            return Optional.empty();
        }
        String change = series.weak() || from.time().beats(to.time())
                ? "takes " + Format.ratio(to.time().nanos() / from.time().nanos()) + " times as long on "
                : "is no faster on ";
        return Optional.of(most.label() + " " + change
                + Format.counted(most.ranks(), "rank") + (change.startsWith("is") ? " than on " : " as on ")
                + best.ranks() + ", in "
                + Format.counted(to.result().iterations(), "iteration") + " against "
                + from.result().iterations() + ".");
    }

    private static List<String> failures(List<Measurement> runs) {
        Map<String, List<Measurement>> byLabel = runs.stream()
                .filter(VerdictSentences::failed)
                .collect(Collectors.groupingBy(Measurement::label, LinkedHashMap::new, Collectors.toList()));
        boolean severalCounts = runs.stream().map(Measurement::ranks).distinct().count() > 1;
        List<String> parts = new ArrayList<>();
        byLabel.forEach((label, failed) -> parts.add(label + " ("
                + failed.stream()
                        .map(run -> run.wholeSolve().result().status().toString())
                        .distinct()
                        .collect(Collectors.joining(", "))
                + (severalCounts
                        ? " on "
                                + Format.listed(failed.stream()
                                        .map(run -> Integer.toString(run.ranks()))
                                        .distinct()
                                        .toList())
                                + " ranks"
                        : "")
                + ")"));
        return parts.isEmpty() ? List.of() : List.of("Not converged: " + String.join("; ", parts) + ".");
    }

    private static boolean failed(Measurement run) {
        return run.solve() != null && !run.solve().converged();
    }

    private static String residuals(List<Measurement> point) {
        return point.stream()
                .map(run ->
                        run.label() + " " + Format.scientific(run.solveResult().relativeResidual()))
                .collect(Collectors.joining(", ", "The true residuals that they end with: ", "."));
    }

    private static String hint(Measurement run) {
        WholeSolve solve = run.wholeSolve();
        if (solve.stopping().tolerance() == 0 && solve.stopping().absoluteTolerance() == 0) {
            return "";
        }
        return Audience.COMMAND_LINE.read(Hints.of(
                solve.result(),
                run.solver().settings(),
                solve.stopping(),
                run.solver().entries()));
    }
}
