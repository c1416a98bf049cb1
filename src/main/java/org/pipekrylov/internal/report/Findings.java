package org.pipekrylov.internal.report;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.pipekrylov.internal.experiment.Measurement;
import org.pipekrylov.internal.experiment.Series;

/** Sentences that say what a series shows, computed from it. */
final class Findings {
    /** An overlap of this much counts as hidden. */
    private static final double HIDDEN = 0.9;

    private static final double NOTHING = 0.005;

    private final Series series;
    private final List<String> labels;

    Findings(Series series, List<String> labels) {
        this.series = series;
        this.labels = labels;
    }

    static List<String> methodNames(Series series) {
        return series.points().get(0).stream()
                .map(run -> run.setup().method().toString())
                .toList();
    }

    /** {@return a point's name, such as "40 us" or "64 ranks"} */
    static String place(Series series, int point) {
        double value = series.axis().of(series.points().get(point).get(0));
        if (series.axis() == Series.Axis.RANKS) {
            return Format.counted((long) value, "rank");
        }
        return value == 0 ? "no added latency" : Format.time(value);
    }

    /** {@return for each method but the first, where it starts to win and where it gains most} */
    List<String> wins() {
        List<String> sentences = new ArrayList<>();
        int last = series.points().size() - 1;
        for (int method = 1; method < series.methods(); method++) {
            String name = labels.get(method);
            int from = series.winsFrom(method);
            int peak = series.peak(method);
            String best = Format.ratio(series.speedUp(peak, method)) + " at " + place(series, peak);
            if (last == 0) {
                sentences.add(name + " has a speed-up of " + best + " over " + labels.get(0) + ".");
            } else if (from < 0) {
                sentences.add(name + " is no faster than " + labels.get(0) + " at " + place(series, last)
                        + "; its best speed-up is " + best + ".");
            } else {
                sentences.add(name + " beats " + labels.get(0)
                        + (from == 0 ? " throughout" : " from " + place(series, from) + " on")
                        + (peak == last
                                ? ", and its speed-up reaches " + best
                                : "; its speed-up peaks at " + best + ", and is "
                                        + Format.ratio(series.speedUp(last, method)) + " at " + place(series, last))
                        + ".");
            }
        }
        return sentences;
    }

    /** {@return which method is the fastest where} */
    String fastest() {
        List<String> stretches = new ArrayList<>();
        int points = series.points().size();
        for (int from = 0, to = 0; from < points; from = to) {
            int winner = fastestAt(from);
            while (to < points && fastestAt(to) == winner) {
                to++;
            }
            stretches.add(labels.get(winner)
                    + (to - from == 1 ? " at " : " from " + place(series, from) + " to ")
                    + place(series, to - 1));
        }
        return "Fastest: " + String.join("; ", stretches) + ".";
    }

    String modelFit() {
        double worst = series.all().stream()
                .filter(run -> run.modelNanos().isPresent())
                .mapToDouble(run -> Math.abs(run.modelNanos().getAsDouble() / run.iterationNanos() - 1))
                .max()
                .orElse(Double.NaN);
        return Double.isNaN(worst) ? "" : "The model is off by at most " + Format.percent(worst) + ".";
    }

    String overlap() {
        return IntStream.range(0, series.methods()).mapToObj(this::overlapOf).collect(Collectors.joining("; ")) + ".";
    }

    private String overlapOf(int method) {
        List<Measurement> runs = series.of(method);
        double most = 0;
        int lastHidden = -1;
        for (int point = 0; point < runs.size(); point++) {
            double overlap = runs.get(point).overlap().orElse(0);
            most = Math.max(most, overlap);
            lastHidden = overlap >= HIDDEN ? point : lastHidden;
        }
        return labels.get(method)
                + (lastHidden < 0
                        ? (most < NOTHING ? " hides nothing" : " hides at most " + Format.percent(most))
                        : " still hides "
                                + Format.percent(runs.get(lastHidden).overlap().orElse(0)) + " of a reduction at "
                                + place(series, lastHidden));
    }

    private int fastestAt(int point) {
        int best = 0;
        for (int method = 1; method < series.methods(); method++) {
            best = series.speedUp(point, method) > series.speedUp(point, best) ? method : best;
        }
        return best;
    }
}
