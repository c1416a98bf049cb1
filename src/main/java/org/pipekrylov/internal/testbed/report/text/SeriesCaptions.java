package org.pipekrylov.internal.testbed.report.text;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.pipekrylov.internal.testbed.experiment.Series;
import org.pipekrylov.internal.testbed.experiment.TurningPoints;
import org.pipekrylov.internal.testbed.measurement.Estimate;
import org.pipekrylov.internal.testbed.measurement.Measurement;
import org.pipekrylov.internal.testbed.measurement.WholeSolve;

/** Sentences that say what a series shows, computed from it. */
public final class SeriesCaptions {
    /** An overlap of this much counts as hidden. */
    private static final double HIDDEN = 0.9;

    private static final double NOTHING = 0.005;

    private final Series series;
    private final List<String> labels;
    private final int last;

    public SeriesCaptions(Series series) {
        this.series = series;
        this.labels = series.labels();
        this.last = series.points().size() - 1;
    }

    /** {@return a point's name, such as "40 us" or "64 ranks"} */
    public static String place(Series series, int point) {
        double value = series.position(point);
        Measurement first = series.at(point, 0);
        if (series.axis() == Series.Axis.RANKS || first.overMpi()) {
            return Format.counted(first.ranks(), "rank");
        }
        return value == 0 ? "no added latency" : Format.time(value);
    }

    /** {@return for each method but the first, where it overtakes that one and where it gains most} */
    public String gains() {
        List<String> sentences = new ArrayList<>();
        for (int method = 1; method < labels.size(); method++) {
            int each = method;
            OptionalInt best = IntStream.rangeClosed(0, last)
                    .filter(point -> !Double.isNaN(gain(point, each)))
                    .reduce((a, b) -> gain(b, each) > gain(a, each) ? b : a);
            best.ifPresent(peak -> sentences.add(
                    labels.get(each) + crossing(each) + " its speed-up " + (peak == last ? "reaches " : "peaks at ")
                            + Format.ratio(gain(peak, each)) + " at " + place(series, peak) + "."));
        }
        return sentences.isEmpty() ? "No two methods can be compared." : String.join(" ", sentences);
    }

    /** {@return how the iterations of a solve change from the fewest ranks to the most} */
    public String iterations() {
        return IntStream.range(0, labels.size())
                .mapToObj(method -> labels.get(method) + " takes " + iterationsAt(0, method) + " on " + place(series, 0)
                        + " and " + iterationsAt(last, method) + " on " + place(series, last))
                .collect(Collectors.joining("; ", "", "."));
    }

    /** {@return what each added microsecond costs an iteration, between the last two points} */
    public String slopes() {
        double step = series.position(last) - series.position(last - 1);
        return IntStream.range(0, labels.size())
                .mapToObj(method -> labels.get(method) + " "
                        + Format.time(Math.max(
                                0,
                                Math.rint(series.at(last, method).iterationNanos()
                                        - series.at(last - 1, method).iterationNanos()))))
                .collect(Collectors.joining(
                        ", ", "The last " + Format.time(step) + " of latency cost an iteration: ", "."));
    }

    public String modelFit() {
        double worst = RunNotes.modelMiss(series.all());
        return Double.isNaN(worst) ? "Times are void." : "The model is off by at most " + Format.percent(worst) + ".";
    }

    public String overlap() {
        return IntStream.range(0, series.methods()).mapToObj(this::overlapOf).collect(Collectors.joining("; ")) + ".";
    }

    /** {@return a method's speed-up over the first in the time that verdicts rest on, or NaN} */
    public double gain(int point, int method) {
        return time(point, 0) / time(point, method);
    }

    public double time(int point, int method) {
        return series.at(point, method).score().map(Estimate::nanos).orElse(Double.NaN);
    }

    private String crossing(int method) {
        int from = last + 1;
        while (from > 0 && gain(from - 1, method) > 1) {
            from--;
        }
        boolean clear = IntStream.rangeClosed(from, last).anyMatch(point -> series.at(point, method)
                .score()
                .orElseThrow()
                .beats(series.at(point, 0).score().orElseThrow()));
        if (!clear) {
            return " does not end clearly ahead of " + labels.get(0) + ";";
        } else if (from == 0) {
            return " is ahead of " + labels.get(0) + " throughout;";
        } else if (series.axis() == Series.Axis.RANKS || Double.isNaN(gain(from - 1, method))) {
            return " is ahead of " + labels.get(0) + " from " + place(series, from) + ";";
        }
        for (TurningPoints.Change change : series.turningPoints().changes()) {
            if (change.from().variant().equals(labels.get(0))
                    && change.to().variant().equals(labels.get(method))
                    && change.latency().nanos() >= series.position(from - 1)) {
                return " overtakes " + labels.get(0) + " at " + TurningSentences.latency(change.latency()) + ";";
            }
        }
        double behind = time(from - 1, method) - time(from - 1, 0);
        double ahead = time(from, 0) - time(from, method);
        double before = series.position(from - 1);
        double crossing = before + behind / (behind + ahead) * (series.position(from) - before);
        return " overtakes " + labels.get(0) + " at about " + Format.roughTime(crossing) + ";";
    }

    private String iterationsAt(int point, int method) {
        WholeSolve solve = series.at(point, method).wholeSolve();
        return solve.result().iterations() + (solve.converged() ? "" : " without converging");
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
}
