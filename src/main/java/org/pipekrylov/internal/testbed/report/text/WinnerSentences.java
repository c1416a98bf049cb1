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
import org.pipekrylov.internal.testbed.experiment.Series;
import org.pipekrylov.internal.testbed.experiment.Verdict;
import org.pipekrylov.internal.testbed.measurement.Measurement;
import org.pipekrylov.internal.testbed.measurement.WholeSolve;

/** Says who finishes first where on one machine, and why. */
public final class WinnerSentences {
    /** Counts of iterations that differ by less than this factor explain no margin. */
    private static final double NOTABLE = 1.03;

    private WinnerSentences() {}

    /** Takes one series, or those of a map. */
    static List<String> of(List<Series> all) {
        List<String> sentences = new ArrayList<>(all.size() > 1 ? shares(all) : stretches(all.get(0)));
        if (all.size() == 1) {
            TurningSentences.changes(all.get(0)).ifPresent(sentences::add);
        }
        misleadingIteration(all).ifPresent(sentences::add);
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
                    + widest.map(WinnerSentences::parts).orElse("") + ".");
        }
        return sentences;
    }

    private static List<String> shares(List<Series> all) {
        List<List<Measurement>> points =
                all.stream().flatMap(series -> series.points().stream()).toList();
        Map<String, Long> counts = points.stream()
                .collect(Collectors.groupingBy(
                        point -> Verdict.of(point).tie() ? "there is a tie" : clause(point),
                        LinkedHashMap::new,
                        Collectors.counting()));
        long lucky = points.stream().map(Verdict::of).filter(Verdict::lucky).count();
        List<String> sentences = new ArrayList<>(List.of(counts.entrySet().stream()
                .sorted(Map.Entry.<String, Long>comparingByValue().reversed())
                .map(each -> each.getKey() + " in " + Format.counted(each.getValue(), "cell"))
                .collect(Collectors.joining("; ", "The map has " + points.size() + " cells: ", "."))));
        if (lucky > 0) {
            sentences.add("In " + Format.counted(lucky, "cell")
                    + " the winner leads only by luck, since rounding has spared it some iterations.");
        }
        return sentences;
    }

    /** Parts a margin into the gain in each iteration, with its share of the start, and that in their number. */
    private static String parts(Verdict verdict) {
        double count = verdict.iterationFactor();
        if (count < NOTABLE && count > 1 / NOTABLE) {
            return "";
        }
        return " (" + Format.ratio(verdict.margin().orElseThrow() / count) + " in each iteration, times "
                + Format.ratio(count)
                + (verdict.differByRounding() ? " by luck in rounding: " : " in their number: ")
                + verdict.winners().get(0).solveResult().iterations() + " iterations against "
                + verdict.runnerUp().orElseThrow().solveResult().iterations() + ")";
    }

    /** Finds the point at which choosing by the time of an iteration would lose most. */
    private static Optional<String> misleadingIteration(List<Series> all) {
        String sentence = null;
        double worst = 0;
        for (Series series : all) {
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
                            + (all.size() > 1 ? " on " + Format.counted(quickest.ranks(), "rank") : "")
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
}
