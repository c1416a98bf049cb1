package org.pipekrylov.internal.testbed.report;

import java.util.ArrayList;
import java.util.List;
import org.pipekrylov.internal.testbed.experiment.BreakEven;
import org.pipekrylov.internal.testbed.experiment.ExperimentResult;
import org.pipekrylov.internal.testbed.experiment.Series;
import org.pipekrylov.internal.testbed.experiment.TurningPoints;
import org.pipekrylov.internal.testbed.measurement.Estimate;
import org.pipekrylov.internal.testbed.report.text.Fields;
import org.pipekrylov.internal.testbed.report.text.ReportBlock;
import org.pipekrylov.internal.testbed.report.text.Table;
import org.pipekrylov.internal.testbed.report.text.TurningSentences;

/** An experiment's turning points as JSON, and those of a map as tables. */
final class TurningReport {
    private TurningReport() {}

    static Fields json(ExperimentResult results) {
        List<Fields> tolerances = new ArrayList<>();
        List<Fields> changes = new ArrayList<>();
        for (Series series : results.series()) {
            for (TurningPoints.Tolerance each : series.turningPoints().tolerances()) {
                tolerances.add(at(series, each.latency())
                        .put("variant", each.solver().variant())
                        .put("reached", each.reached()));
            }
            for (TurningPoints.Change each : series.turningPoints().changes()) {
                changes.add(at(series, each.latency())
                        .put("from", each.from().variant())
                        .put("to", each.to().variant()));
            }
        }
        return new Fields()
                .put("tolerated_latencies", tolerances)
                .put("winner_changes", changes)
                .put(
                        "pipelining_pays",
                        results.breakEvens().stream().map(TurningReport::json).toList());
    }

    static List<ReportBlock> tables(List<Series> map) {
        Table tolerances = new Table(3, "ranks", "method", "added latency");
        Table changes = new Table(4, "ranks", "from", "to", "added latency");
        for (Series series : map) {
            int ranks = series.first().ranks();
            series.turningPoints()
                    .tolerances()
                    .forEach(each -> tolerances.add(ranks, each.solver().variant(), TurningSentences.latency(each)));
            series.turningPoints()
                    .changes()
                    .forEach(each -> changes.add(
                            ranks,
                            each.from().variant(),
                            each.to().variant(),
                            TurningSentences.latency(each.latency())));
        }
        List<ReportBlock> blocks = new ArrayList<>();
        if (map.stream().anyMatch(series -> !series.turningPoints().changes().isEmpty())) {
            blocks.addAll(List.of(new Report.Paragraph("Where the lead passes to another method."), changes));
        }
        if (map.stream().anyMatch(series -> !series.turningPoints().tolerances().isEmpty())) {
            blocks.addAll(List.of(
                    new Report.Paragraph(TurningSentences.tolerated(map.get(0).first()) + "."), tolerances));
        }
        return blocks;
    }

    private static Fields at(Series series, Estimate latency) {
        return new Fields()
                .put("ranks", series.first().ranks())
                .putSeconds("reduction_latency_seconds", latency.nanos())
                .putSeconds("uncertainty_seconds", latency.uncertaintyNanos());
    }

    private static Fields json(BreakEven found) {
        return new Fields()
                .put("variant", found.solver().variant())
                .put("pays", found.pays())
                .put("ranks", found.ranks())
                .put("rival", found.rival().variant())
                .put("speedup", found.gain())
                .put("loses_on_ranks", found.lastLoss() == 0 ? null : found.lastLoss())
                .put("loses_again_on_ranks", found.lossAgain() == 0 ? null : found.lossAgain());
    }
}
