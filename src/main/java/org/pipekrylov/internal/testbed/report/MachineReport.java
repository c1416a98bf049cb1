package org.pipekrylov.internal.testbed.report;

import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.pipekrylov.internal.fabric.model.Hardware;
import org.pipekrylov.internal.fabric.model.MeasuredLink;
import org.pipekrylov.internal.fabric.model.work.MeasuredWork;
import org.pipekrylov.internal.testbed.report.text.Fields;
import org.pipekrylov.internal.testbed.report.text.Format;
import org.pipekrylov.internal.testbed.report.text.Table;

/** What a calibration found, in brief. The file has the rest. */
public final class MachineReport {
    private MachineReport() {}

    /** Takes the file that it was saved in, or null if that failed. */
    public static Report of(Hardware calibration, @Nullable Path file) {
        Table reductions = new Table(1, "ranks", "blocking\nreduction", "non-\nblocking", "of that,\nnot hidden");
        calibration
                .reductions()
                .forEach(each -> reductions.add(
                        each.ranks(),
                        Format.time(each.blockingNanos()),
                        Format.time(each.nonBlockingNanos()),
                        Format.time(Math.min(each.busyNanos(), each.nonBlockingNanos()))));
        Table links = new Table(1, "link", "shortest\nmessage", "longest,\nGB/s");
        addLink(links, "within a node", (MeasuredLink)
                calibration.levels().get(0).link());
        addLink(links, "between nodes", (MeasuredLink)
                calibration.levels().get(1).link());
        Table work = new Table(1, "a rank's work, GB/s", "at best", "on the\nmost data");
        addWork(
                work,
                "vector passes",
                Objects.requireNonNull(calibration.curves()).vector());
        addWork(
                work,
                "stencil products",
                Objects.requireNonNull(calibration.curves()).stencil());
        addWork(
                work,
                "irregular products",
                Objects.requireNonNull(calibration.curves()).irregular());
        addWork(
                work,
                "triangular solves",
                Objects.requireNonNull(calibration.curves()).triangular());
        Table memory = new Table(1, "ranks at work\non a node", "GB/s\neach", "GB/s\nin all");
        Objects.requireNonNull(calibration.curves())
                .sharing()
                .forEach(each -> memory.add(
                        each.ranks(),
                        Format.digits(each.bytesPerSecond() / 1e9),
                        Format.digits(each.ranks() * each.bytesPerSecond() / 1e9)));
        return Report.listing(
                "Calibration of " + calibration.description(),
                List.of(
                        reductions,
                        new Report.Paragraph(
                                calibration.movesOn()
                                        ? "A reduction moves on while the ranks compute."
                                        : "Most of a reduction waits for the ranks' own calls, so pipelining can"
                                                + " hide little unless they poll."),
                        links,
                        work,
                        memory,
                        new Report.Paragraph(
                                "Those are whole iterations on the most data. The first rate is this machine's"
                                        + " --rank-bandwidth, and its --node-bandwidth is at least the last total."),
                        new Report.Paragraph(
                                file == null
                                        ? "It could not be saved."
                                        : "To predict from it, give --machine " + file + " to solve, sweep or scale.")),
                new Fields(),
                List.of());
    }

    private static void addLink(Table table, String name, @Nullable MeasuredLink link) {
        if (link == null) {
            table.add(name, "not measured", Format.ABSENT);
            return;
        }
        MeasuredLink.Sample longest = link.messages().get(link.messages().size() - 1);
        table.add(
                name,
                Format.time(link.messages().get(0).exchangeNanos()),
                Format.digits(longest.bytes() / longest.exchangeNanos()));
    }

    private static void addWork(Table table, String name, List<MeasuredWork.Rate> rates) {
        table.add(
                name,
                Format.digits(rates.stream()
                                .mapToDouble(MeasuredWork.Rate::bytesPerSecond)
                                .max()
                                .orElseThrow()
                        / 1e9),
                Format.digits(rates.get(rates.size() - 1).bytesPerSecond() / 1e9));
    }
}
