package org.pipekrylov.internal.testbed.paper;

import static org.pipekrylov.internal.testbed.paper.PaperScaling.MOST_NODES;
import static org.pipekrylov.internal.testbed.paper.PaperScaling.RANKS_PER_NODE;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.pipekrylov.internal.testbed.experiment.Series;
import org.pipekrylov.internal.testbed.measurement.Measurement;
import org.pipekrylov.internal.testbed.report.Report;
import org.pipekrylov.internal.testbed.report.RunFields;
import org.pipekrylov.internal.testbed.report.chart.Chart;
import org.pipekrylov.internal.testbed.report.chart.PointCharts;
import org.pipekrylov.internal.testbed.report.chart.SeriesCharts;
import org.pipekrylov.internal.testbed.report.text.Fields;
import org.pipekrylov.internal.testbed.report.text.Format;
import org.pipekrylov.internal.testbed.report.text.ReportBlock;
import org.pipekrylov.internal.testbed.report.text.Table;

/** The simulated strong scaling experiment beside the paper's, with the miss of its prediction. */
public final class PaperScalingReport {
    private final PaperScaling scaling;
    private final List<String> names;

    private PaperScalingReport(PaperScaling scaling) {
        this.scaling = scaling;
        this.names = PaperScaling.variants(scaling.solved()).stream()
                .map(Variant::label)
                .toList();
    }

    public static Report of(PaperScaling scaling) {
        return new PaperScalingReport(scaling).report();
    }

    private Report report() {
        List<ReportBlock> body = new ArrayList<>();
        body.add(new Report.Paragraph(
                "Times are SIMULATED: nodes of two sockets, each with 6 cores, 12 MiB of cache and 32 GB/s, on"
                        + " ib-qdr; and bicgstab with a fourth reduction as we infer the paper's had.",
                "Fitted to the paper's bicgstab alone: a core that takes " + Format.digits(scaling.slowdown())
                        + " times as long as the typical one, from its time on 1 node, and "
                        + Format.time(scaling.reductionNanos())
                        + " added to a reduction on 20 nodes, from its time there. That is assumed to grow with the"
                        + " logarithm of the node count. Every figure for p-bicgstab is a prediction.",
                scaling.solved()
                        ? "Speed-ups are of one iteration, over bicgstab on 1 node."
                        : "Speed-ups are of one iteration, over bicgstab on 1 node. Only a few iterations were"
                                + " timed; --full solves, and sets our iterations beside the paper's."));
        if (!scaling.paperSize()) {
            body.add(new Report.Paragraph("The paper's problems have 1000 points a side. At this size the fit gives the"
                    + " paper's times to a different amount of work, and its figures are left out."));
        }
        List<Fields> rows = new ArrayList<>();
        List<Measurement> runs = new ArrayList<>();
        for (int problem = 0; problem < scaling.series().size(); problem++) {
            Series series = scaling.series().get(problem);
            body.add(table(problem, series));
            body.add(new Report.Paragraph(verdict(problem, series)));
            rows.addAll(rows(problem, series));
            runs.addAll(series.all());
        }
        Fields fit = new Fields()
                .put("clock", "virtual")
                .put("rank_bandwidth_bytes_per_second", scaling.rankBandwidth())
                .put("core_slowdown", scaling.slowdown())
                .putSeconds("reduction_latency_seconds_on_20_nodes", scaling.reductionNanos())
                .put("ranks_per_node", RANKS_PER_NODE)
                .put("full", scaling.solved());
        return new Report(
                "The paper's strong scaling experiment",
                verdict(0, scaling.series().get(0)),
                body,
                RunFields.several(rows, fit),
                rows,
                runs,
                this::charts);
    }

    private Table table(int problem, Series series) {
        List<String> headings = new ArrayList<>(List.of(series.first().solver().problem() + "\nnodes"));
        for (String name : names) {
            headings.addAll(List.of(name.replace("p-bicgstab-", "with ") + "\ntime", "speed-up", "paper"));
            if (scaling.solved()) {
                headings.add("iter");
            }
            headings.add("paper\niter");
        }
        Table table = new Table(1, headings);
        for (int point = 0; point < series.points().size(); point++) {
            int nodes = nodes(series, point);
            List<String> cells = new ArrayList<>(List.of(Integer.toString(nodes)));
            for (int variant = 0; variant < names.size(); variant++) {
                Measurement run = series.at(point, variant);
                cells.add(Format.time(run.iterationNanos()));
                cells.add(Format.ratio(series.speedUpOverFirstPoint(point, variant)));
                cells.add(Format.optional(scaling.paperSpeedUp(problem, variant, nodes), Format::ratio));
                if (scaling.solved()) {
                    boolean converged = run.result().converged();
                    cells.add(converged ? Integer.toString(run.result().iterations()) : run.status());
                }
                cells.add(Format.optional(scaling.paperIterations(problem, variant, nodes)));
            }
            table.add(cells);
        }
        return table;
    }

    private List<Fields> rows(int problem, Series series) {
        List<Fields> rows = series.points().stream()
                .flatMap(point -> point.stream().map(run -> RunFields.scaled(run, point.get(0), series.first())))
                .toList();
        for (int row = 0; row < rows.size(); row++) {
            int nodes = nodes(series, row / names.size());
            int variant = row % names.size();
            rows.get(row)
                    .put("nodes", nodes)
                    .put("paper_scaling_speedup", scaling.paperSpeedUp(problem, variant, nodes))
                    .put("paper_iterations", scaling.paperIterations(problem, variant, nodes));
        }
        return rows;
    }

    private List<String> verdict(int problem, Series series) {
        List<String> sentences = new ArrayList<>();
        int last = series.points().size() - 1;
        OptionalDouble paper = scaling.paperSpeedUp(problem, 1, nodes(series, last));
        if (paper.isPresent()) {
            double predicted = series.speedUpOverFirstPoint(last, 1);
            double miss = predicted / paper.getAsDouble() - 1;
            sentences.add("On 20 nodes p-bicgstab is predicted at " + Format.ratio(predicted) + " against the paper's "
                    + Format.ratio(paper.getAsDouble()) + ": " + Format.percent(Math.abs(miss))
                    + (miss < 0 ? " too low." : " too high."));
        }
        int best = IntStream.rangeClosed(0, last)
                .reduce((a, b) ->
                        series.at(b, 1).iterationNanos() < series.at(a, 1).iterationNanos() ? b : a)
                .orElseThrow();
        if (paper.isPresent() && best < last) {
            sentences.add("It is predicted to be fastest on " + Format.counted(nodes(series, best), "node")
                    + ", while in the paper it gains up to 20.");
        }
        int from = series.winsFrom(1);
        sentences.add((from < 0
                        ? "p-bicgstab does not overtake bicgstab"
                        : "p-bicgstab overtakes bicgstab at " + Format.counted(nodes(series, from), "node"))
                + (problem == 0 && scaling.paperSize() ? "; in the paper it does beyond 4." : "."));
        return sentences;
    }

    private List<Fields> charts() {
        List<Fields> charts = new ArrayList<>();
        for (int problem = 0; problem < scaling.series().size(); problem++) {
            Series series = scaling.series().get(problem);
            List<Fields> lines = new ArrayList<>();
            for (int variant = 0; variant < names.size(); variant++) {
                String name = names.get(variant);
                List<List<Double>> points = new ArrayList<>();
                for (int point = 0; point < series.points().size(); point++) {
                    points.add(List.of((double) nodes(series, point), series.speedUpOverFirstPoint(point, variant)));
                }
                lines.add(Chart.line(name, name, Chart.Stroke.POINTS, points));
                scaling.paperSpeedUp(problem, variant, MOST_NODES)
                        .ifPresent(paper -> lines.add(Chart.line(
                                name + " in the paper",
                                name,
                                Chart.Stroke.MARKS,
                                List.of(List.of((double) MOST_NODES, paper)))));
            }
            charts.add(Chart.lines(
                            "Speed-up on " + series.first().solver().problem(),
                            Chart.axis("nodes of 12 ranks", Chart.Unit.NUMBER, 0),
                            Chart.axis(Chart.timeName("speed-up over bicgstab on 1 node", true), Chart.Unit.NUMBER, 0),
                            String.join(" ", verdict(problem, series)),
                            lines)
                    .put("key", "Lines are simulated; open diamonds are the paper's measurements."));
        }
        charts.addAll(SeriesCharts.of(scaling.series().get(0)));
        charts.addAll(PointCharts.of(scaling.series().subList(0, 1)));
        return charts;
    }

    private static int nodes(Series series, int point) {
        return series.at(point, 0).ranks() / RANKS_PER_NODE;
    }
}
