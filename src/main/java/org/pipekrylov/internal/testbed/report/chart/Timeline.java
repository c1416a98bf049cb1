package org.pipekrylov.internal.testbed.report.chart;

import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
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
    static Fields frame(List<Measurement> all) {
        // Progress can do nothing for a method whose reductions block, so one of its runs stands for all.
        List<Measurement> runs = all.stream()
                .filter(run -> !run.profile().mostlyBlocked()
                        || run.machine().progress() == all.get(0).machine().progress())
                .toList();
        List<Fields> groups = new ArrayList<>();
        int ranks = runs.get(0).ranks();
        // With many methods, more lanes would not fit on a screen.
        List<Integer> shown = Tracing.shown(ranks)
                .filter(rank -> runs.size() <= 2 || rank == 0 || rank == ranks - 1)
                .boxed()
                .toList();
        int longestBlock = runs.stream()
                .mapToInt(run -> run.settings().method().block())
                .max()
                .orElseThrow();
        int iterations = (ITERATIONS + longestBlock - 1) / longestBlock * longestBlock;
        int fewest = iterations;
        for (Measurement run : runs) {
            List<Trace> traces = run.profile().traces();
            Window window = typical(traces.get(0), run.iterationNanos(), iterations);
            double from = window.edges.get(0);
            int block = run.settings().method().block();
            List<Fields> lanes = shown.stream()
                    .map(rank -> lane(rank, traces.get(rank), from, window.end))
                    .toList();
            groups.add(new Fields()
                    .put("name", run.label())
                    .put(
                            "caption",
                            Format.time(run.iterationNanos()) + " an iteration"
                                    + (block > 1 ? ", in blocks of up to " + block : "")
                                    + (run.overlap().isPresent()
                                            ? ", "
                                                    + Format.percent(
                                                            run.overlap().getAsDouble()) + " of a reduction hidden"
                                            : ""))
                    .put("edges", window.edges.stream().map(edge -> edge - from).toList())
                    .put("lanes", lanes));
            fewest = Math.min(fewest, window.iterations);
        }
        String sample = ranks > shown.size() ? " Of " + ranks + " ranks, " + shown.size() + " are shown." : "";
        return Chart.frame(
                        (fewest == iterations ? "Each group shows " : "Each group shows up to ") + iterations
                                + " typical iterations." + sample,
                        groups)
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

    /**
     * Each span is its start, its end, and the number of its phase, or else -1 and when the reduction was under way.
     */
    private static Fields lane(int rank, Trace trace, double from, double to) {
        List<List<Double>> spans = new ArrayList<>();
        DoubleUnaryOperator place = time -> Math.max(from, Math.min(to, time)) - from;
        for (int span = 0; span < trace.size(); span++) {
            int kind = trace.kind(span);
            double start = trace.start(span > 0 && trace.kind(span - 1) == Trace.POSTED ? span - 1 : span);
            if (kind <= Trace.FLIGHT && trace.end(span) > from && start < to) {
                spans.add(List.of(
                        place.applyAsDouble(start),
                        place.applyAsDouble(trace.end(span)),
                        kind == Trace.FLIGHT ? -1.0 : kind,
                        place.applyAsDouble(trace.start(span))));
            }
        }
        return new Fields().put("rank", rank).put("spans", spans);
    }
}
