package org.pipekrylov.internal.report;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.pipekrylov.internal.experiment.Measurement;
import org.pipekrylov.internal.measure.Phase;
import org.pipekrylov.internal.measure.Spans;

/** Cuts a few typical iterations of a few ranks out of each method's trace, to be drawn on one time axis. */
final class Timeline {
    private static final int ITERATIONS = 3;
    private static final int MOST_LANES = 4;

    private Timeline() {}

    static Fields frame(List<PointCharts.Named> runs) {
        List<Fields> groups = new ArrayList<>();
        List<String> parts = new ArrayList<>();
        int ranks = runs.get(0).run().setup().ranks();
        for (PointCharts.Named each : runs) {
            Measurement run = each.run();
            List<Spans> traces = run.profile().spans();
            List<Double> edges = typicalIterations(
                    traces.get(0), run.iterationNanos() * run.setup().spec().block());
            double from = edges.get(0);
            double to = edges.get(edges.size() - 1);
            groups.add(new Fields()
                    .put("name", each.name())
                    .put("edges", edges.stream().map(edge -> edge - from).toList())
                    .put(
                            "lanes",
                            shownRanks(ranks)
                                    .mapToObj(rank -> lane(rank, traces.get(rank), from, to))
                                    .toList()));
            parts.add(each.name() + " takes " + Format.time(run.iterationNanos()) + " an iteration"
                    + (run.overlap().isPresent()
                            ? " and hides " + Format.percent(run.overlap().getAsDouble()) + " of each reduction"
                            : ""));
        }
        String sample = ranks > MOST_LANES ? " Of " + ranks + " ranks, " + MOST_LANES + " are shown." : "";
        return Chart.frame(String.join("; ", parts) + "." + sample, groups)
                .put(
                        "phases",
                        Phase.ALL.stream()
                                .map(phase ->
                                        new Fields().put("phase", phase.key()).put("name", phase.label()))
                                .toList());
    }

    private static IntStream shownRanks(int ranks) {
        int lanes = Math.min(ranks, MOST_LANES);
        return IntStream.range(0, lanes).map(lane -> lanes == 1 ? 0 : lane * (ranks - 1) / (lanes - 1));
    }

    /** Returns the edges of the consecutive iterations whose times are nearest the median, plain ones if it can. */
    private static List<Double> typicalIterations(Spans trace, double median) {
        int[] spans = IntStream.range(0, trace.size())
                .filter(span -> trace.kind(span) == Spans.ITERATION)
                .toArray();
        for (int length = Math.min(ITERATIONS, spans.length); length > 0; length--) {
            int best = -1;
            double leastMiss = Double.POSITIVE_INFINITY;
            for (int first = 0; first + length <= spans.length; first++) {
                double miss = 0;
                for (int i = first; i < first + length; i++) {
                    boolean restarted = i > first && trace.start(spans[i]) != trace.end(spans[i - 1]);
                    double time = trace.end(spans[i]) - trace.start(spans[i]);
                    miss += restarted
                            ? Double.POSITIVE_INFINITY
                            : Math.abs(time - median) + (hasUpkeep(trace, spans[i]) ? median / 4 : 0);
                }
                // On a tie the later one wins, as the first follows the start-up.
                if (miss <= leastMiss && Double.isFinite(miss)) {
                    leastMiss = miss;
                    best = first;
                }
            }
            if (best >= 0) {
                List<Double> edges = new ArrayList<>(List.of(trace.start(spans[best])));
                IntStream.range(best, best + length).forEach(i -> edges.add(trace.end(spans[i])));
                return edges;
            }
        }
        return List.of(0.0, trace.size() == 0 ? 0 : trace.end(trace.size() - 1));
    }

    /** An iteration's span is recorded after those of its phases. */
    private static boolean hasUpkeep(Spans trace, int iteration) {
        return IntStream.iterate(
                        iteration - 1, span -> span >= 0 && trace.kind(span) != Spans.ITERATION, span -> span - 1)
                .anyMatch(span -> trace.kind(span) == Phase.UPKEEP.ordinal());
    }

    /** Each span is its start, its end, and the number of its phase or -1 for a flight. */
    private static Fields lane(int rank, Spans trace, double from, double to) {
        List<List<Double>> spans = new ArrayList<>();
        for (int span = 0; span < trace.size(); span++) {
            int kind = trace.kind(span);
            if (kind != Spans.ITERATION && trace.end(span) > from && trace.start(span) < to) {
                spans.add(List.of(
                        Math.max(from, trace.start(span)) - from,
                        Math.min(to, trace.end(span)) - from,
                        kind == Spans.FLIGHT ? -1.0 : kind));
            }
        }
        return new Fields().put("rank", rank).put("spans", spans);
    }
}
