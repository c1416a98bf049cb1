package org.pipekrylov.internal.testbed.report.chart;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.pipekrylov.internal.fabric.measure.Phase;
import org.pipekrylov.internal.fabric.measure.Trace;
import org.pipekrylov.internal.fabric.measure.Tracing;
import org.pipekrylov.internal.testbed.measurement.Measurement;
import org.pipekrylov.internal.testbed.report.text.Fields;
import org.pipekrylov.internal.testbed.report.text.Format;

/** Cuts a few typical iterations of a few ranks out of each method's trace, to be drawn on one time axis. */
final class Timeline {
    private static final int ITERATIONS = 3;

    /** Some iterations: where they or their blocks meet, and where the last one ends. */
    private record Window(List<Double> edges, double end, int iterations) {}

    private Timeline() {}

    /** Every method shows as many iterations, so that the shortest group is the fastest. */
    static Fields frame(List<Measurement> runs) {
        List<Fields> groups = new ArrayList<>();
        List<String> parts = new ArrayList<>();
        int ranks = runs.get(0).ranks();
        int longestBlock = runs.stream()
                .mapToInt(run -> run.settings().method().block())
                .max()
                .orElseThrow();
        int iterations = (ITERATIONS + longestBlock - 1) / longestBlock * longestBlock;
        for (Measurement run : runs) {
            List<Trace> traces = run.profile().traces();
            Window window = typical(traces.get(0), run.iterationNanos(), iterations);
            double from = window.edges.get(0);
            int block = run.settings().method().block();
            groups.add(new Fields()
                    .put("name", run.label())
                    .put(
                            "caption",
                            Format.counted(window.iterations, "iteration")
                                    + (block > 1 ? ", in blocks of up to " + block : ""))
                    .put("edges", window.edges.stream().map(edge -> edge - from).toList())
                    .put(
                            "lanes",
                            Tracing.shown(ranks)
                                    .mapToObj(rank -> lane(rank, traces.get(rank), from, window.end))
                                    .toList()));
            parts.add(run.label() + " takes " + Format.time(run.iterationNanos()) + " an iteration"
                    + (run.overlap().isPresent()
                            ? " and hides " + Format.percent(run.overlap().getAsDouble()) + " of each reduction"
                            : ""));
        }
        String sample =
                ranks > Tracing.SHOWN_RANKS ? " Of " + ranks + " ranks, " + Tracing.SHOWN_RANKS + " are shown." : "";
        return Chart.frame(String.join("; ", parts) + "." + sample, groups)
                .put(
                        "phases",
                        Phase.ALL.stream()
                                .map(phase ->
                                        new Fields().put("phase", phase.key()).put("name", phase.label()))
                                .toList());
    }

    /** Returns the consecutive iterations whose times are nearest the median, plain ones if it can. */
    private static Window typical(Trace trace, double median, int wanted) {
        int[] spans = IntStream.range(0, trace.size())
                .filter(span -> trace.kind(span) == Trace.ITERATION)
                .toArray();
        Window best = new Window(List.of(0.0), trace.size() == 0 ? 0 : trace.end(trace.size() - 1), 0);
        double leastMiss = Double.POSITIVE_INFINITY;
        for (int first = 0; first < spans.length; first++) {
            List<Double> edges = new ArrayList<>(List.of(trace.start(spans[first])));
            double end = edges.get(0);
            double miss = 0;
            int taken = 0;
            // A gap between two is a restart.
            for (int i = first; i < spans.length && taken < wanted && trace.start(spans[i]) == end; i++) {
                int steps = trace.iterations(spans[i]);
                int shown = Math.min(steps, wanted - taken);
                double each = (trace.end(spans[i]) - end) / steps;
                miss += shown * Math.abs(each - median) + (hasUpkeep(trace, spans[i]) ? median / 4 : 0);
                taken += shown;
                end = shown == steps ? trace.end(spans[i]) : end + shown * each;
                if (shown == steps) {
                    edges.add(end);
                }
            }
            // On a tie the later one wins, as the first follows the start-up.
            if (taken > best.iterations || (taken == best.iterations && miss <= leastMiss)) {
                leastMiss = miss;
                best = new Window(edges, end, taken);
            }
        }
        return best;
    }

    /** An iteration's span is recorded after those of its phases. */
    private static boolean hasUpkeep(Trace trace, int iteration) {
        return IntStream.iterate(
                        iteration - 1, span -> span >= 0 && trace.kind(span) != Trace.ITERATION, span -> span - 1)
                .anyMatch(span -> trace.kind(span) == Phase.UPKEEP.ordinal());
    }

    /** Each span is its start, its end, and the number of its phase or -1 for a flight. */
    private static Fields lane(int rank, Trace trace, double from, double to) {
        List<List<Double>> spans = new ArrayList<>();
        for (int span = 0; span < trace.size(); span++) {
            int kind = trace.kind(span);
            if (kind != Trace.ITERATION && trace.end(span) > from && trace.start(span) < to) {
                spans.add(List.of(
                        Math.max(from, trace.start(span)) - from,
                        Math.min(to, trace.end(span)) - from,
                        kind == Trace.FLIGHT ? -1.0 : kind));
            }
        }
        return new Fields().put("rank", rank).put("spans", spans);
    }
}
