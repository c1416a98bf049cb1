package org.pipekrylov.internal.testbed.report.text;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.pipekrylov.internal.common.Audience;
import org.pipekrylov.internal.solver.engine.Hints;
import org.pipekrylov.internal.testbed.experiment.ExperimentResult;
import org.pipekrylov.internal.testbed.experiment.Series;
import org.pipekrylov.internal.testbed.experiment.Verdict;
import org.pipekrylov.internal.testbed.measurement.Measurement;
import org.pipekrylov.internal.testbed.measurement.WholeSolve;

/**
 * The sentences that an experiment leads with: who finishes first where, and what a look at iterations alone would
 * miss.
 */
public final class VerdictSentences {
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
        if (series.methods() > 1) {
            sentences.addAll(results.series().size() > 1 ? shares(results) : stretches(series));
            misleadingIteration(results).ifPresent(sentences::add);
        } else if (series.first().score().isPresent()) {
            sentences.add(series.first().label() + " takes "
                    + Format.time(series.first().score().get().nanos()) + " for "
                    + (series.first().solve() == null ? "an iteration" : "the solve") + " at "
                    + SeriesCaptions.place(series, 0) + ".");
        }
        if (series.axis() == Series.Axis.RANKS && series.first().solve() != null) {
            IntStream.range(0, series.methods())
                    .mapToObj(method -> scaling(series, method))
                    .flatMap(Optional::stream)
                    .forEach(sentences::add);
        }
        sentences.addAll(failures(runs));
        return sentences;
    }

    /** {@return one point's verdict, as a clause} */
    public static String clause(List<Measurement> point) {
        Verdict verdict = Verdict.of(point);
        boolean solved = point.get(0).solve() != null;
        if (verdict.winners().isEmpty()) {
            return point.get(0).timesValid() ? "no method converges" : "times are void";
        } else if (verdict.tie()) {
            return Format.listed(verdict.labels()) + " tie";
        }
        return verdict.labels().get(0) + (solved ? " finishes first" : " has the fastest iteration");
    }

    private static List<String> stretches(Series series) {
        List<List<Measurement>> points = series.points();
        List<String> sentences = new ArrayList<>();
        for (int from = 0, to = 0; from < points.size(); from = to) {
            Set<String> winners = Set.copyOf(Verdict.of(points.get(from)).labels());
            while (to < points.size()
                    && Set.copyOf(Verdict.of(points.get(to)).labels()).equals(winners)) {
                to++;
            }
            Optional<Verdict> widest = points.subList(from, to).stream()
                    .map(Verdict::of)
                    .filter(verdict -> !verdict.tie() && verdict.margin().isPresent())
                    .max(Comparator.comparingDouble(verdict -> verdict.margin().getAsDouble()));
            String upTo = to - from > 1 ? "up to " : "";
            sentences.add((to - from == 1
                            ? "At "
                            : "From " + SeriesCaptions.place(series, from).replace("no added latency", "0") + " to ")
                    + SeriesCaptions.place(series, to - 1)
                    + (sentences.isEmpty()
                                    && series.axis() == Series.Axis.LATENCY
                                    && points.get(to - 1).get(0).machine().reductionNanos() > 0
                            ? " of added latency"
                            : "")
                    + ", " + clause(points.get(from))
                    + widest.map(verdict -> ": " + upTo
                                    + Format.ratio(verdict.margin().getAsDouble()) + " times as fast as "
                                    + (upTo.isEmpty()
                                            ? verdict.runnerUp().orElseThrow().label()
                                            : "the next"))
                            .orElse("")
                    + ".");
        }
        return sentences;
    }

    private static List<String> shares(ExperimentResult results) {
        List<List<Measurement>> points = results.series().stream()
                .flatMap(series -> series.points().stream())
                .toList();
        Map<String, Long> counts = points.stream()
                .collect(Collectors.groupingBy(
                        point -> Verdict.of(point).tie() ? "there is a tie" : clause(point),
                        LinkedHashMap::new,
                        Collectors.counting()));
        return List.of(counts.entrySet().stream()
                .sorted(Map.Entry.<String, Long>comparingByValue().reversed())
                .map(each -> each.getKey() + " at " + each.getValue())
                .collect(Collectors.joining("; ", "Of " + points.size() + " points, ", ".")));
    }

    /** Finds the point at which choosing by the time of an iteration would lose most. */
    private static Optional<String> misleadingIteration(ExperimentResult results) {
        String sentence = null;
        double worst = 0;
        for (Series series : results.series()) {
            for (int point = 0; point < series.points().size(); point++) {
                List<Measurement> runs = series.points().get(point);
                Measurement quickest = Collections.min(runs, Comparator.comparingDouble(Measurement::iterationNanos));
                List<Measurement> winners = Verdict.of(runs).winners();
                WholeSolve solve = quickest.solve();
                if (solve == null
                        || !solve.converged()
                        || winners.isEmpty()
                        || winners.contains(quickest)
                        || !quickest.iteration().beats(winners.get(0).iteration())) {
                    continue;
                }
                WholeSolve best = winners.get(0).wholeSolve();
                double loss = solve.time().nanos() / best.time().nanos();
                if (loss > worst) {
                    worst = loss;
                    sentence = "At " + SeriesCaptions.place(series, point)
                            + (results.series().size() > 1 ? " on " + Format.counted(quickest.ranks(), "rank") : "")
                            + " the fastest iteration is that of " + quickest.label() + ", but its solve takes "
                            + Format.ratio(loss) + " times as long"
                            + (solve.result().iterations()
                                            > Math.sqrt(loss) * best.result().iterations()
                                    ? ", in " + solve.result().iterations() + " iterations against "
                                            + best.result().iterations() + "."
                                    : ", through its start, checks and slower iterations.");
                }
            }
        }
        return Optional.ofNullable(sentence);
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
                run.solver().entries(),
                run.solver().statistics().choice()));
    }
}
