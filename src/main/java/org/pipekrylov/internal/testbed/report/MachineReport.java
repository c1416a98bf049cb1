package org.pipekrylov.internal.testbed.report;

import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.pipekrylov.internal.fabric.host.Arrangement;
import org.pipekrylov.internal.fabric.measure.Phase;
import org.pipekrylov.internal.fabric.measure.WorkKind;
import org.pipekrylov.internal.fabric.model.Hardware;
import org.pipekrylov.internal.fabric.model.Hierarchy;
import org.pipekrylov.internal.fabric.model.Layout;
import org.pipekrylov.internal.fabric.model.Level;
import org.pipekrylov.internal.fabric.model.work.Cache;
import org.pipekrylov.internal.fabric.model.work.CoreRates;
import org.pipekrylov.internal.fabric.model.work.CoreSpeed;
import org.pipekrylov.internal.testbed.report.text.Fields;
import org.pipekrylov.internal.testbed.report.text.Format;
import org.pipekrylov.internal.testbed.report.text.Table;

/** What a calibration found, in brief. The file has the rest. */
public final class MachineReport {
    private MachineReport() {}

    /** Takes the file that it was saved in, or null if that failed. */
    public static Report of(Hardware measured, @Nullable Path file) {
        return Report.listing(
                "Calibration of " + measured.description(),
                List.of(
                        levels(measured),
                        new Report.Paragraph(
                                measured.movesOn()
                                        ? "A reduction moves on while the ranks compute."
                                        : "Most of a reduction waits for the ranks' own calls, so pipelining can"
                                                + " hide little unless they poll."),
                        work(measured),
                        new Report.Paragraph(
                                "Those rates are fitted to timed iterations, and are uncertain by "
                                        + Format.percent(measured.uncertainty())
                                        + ". A busy machine raises that, and so does a heap"
                                        + " that is too small to get beyond the caches.",
                                file == null
                                        ? "It could not be saved."
                                        : "To predict from it, give --machine " + file + " to solve, sweep or scale.")),
                new Fields(),
                List.of());
    }

    private static Table levels(Hardware measured) {
        Table table = new Table(
                1,
                "level",
                "cache,\nMiB",
                "of that,\nusable",
                "triad,\nGB/s",
                "a\nmessage",
                "a blocking\nstage",
                "a non-\nblocking one");
        for (Level level : measured.levels()) {
            Optional<Cache> cache = Optional.ofNullable(level.cache());
            Optional<Double> message = Optional.ofNullable(level.link()).map(link -> link.transitNanos(1));
            Function<Boolean, String> stage = blocking -> shown(
                    message.flatMap(
                            nanos -> Optional.ofNullable(level.stage()).map(added -> nanos + added.nanos(blocking))),
                    Format::time);
            if (level.cores() != Level.ALL || message.isPresent()) {
                table.add(
                        name(level),
                        shown(cache.map(each -> each.bytes() / 0x1p20), Format::digits),
                        shown(cache.map(Cache::efficiency), Format::percent),
                        shown(
                                Optional.ofNullable(level.memory()).map(memory -> memory.bytesPerSecond() / 1e9),
                                Format::digits),
                        shown(message, Format::time),
                        stage.apply(true),
                        stage.apply(false));
            }
        }
        return table;
    }

    private static Table work(Hardware measured) {
        Table table = new Table(
                1,
                Stream.concat(
                                Stream.of("a rank's work, GB/s"),
                                WorkKind.ALL.stream().map(kind -> kind.key().replace('_', '\n')))
                        .toList());
        CoreRates core = Objects.requireNonNull(measured.core());
        Hierarchy levels = measured.hierarchy();
        BiConsumer<String, CoreSpeed> row = (name, speed) -> table.add(Stream.concat(
                        Stream.of(name),
                        WorkKind.ALL.stream().map(kind -> Format.digits(1 / speed.nanosPerByte(Phase.VECTOR, kind, 1))))
                .toList());
        row.accept("at best", core);
        for (Level level : levels.levels()) {
            if (level.memory() != null) {
                row.accept(
                        "in memory, on " + name(level),
                        new Layout(levels, Arrangement.PACKED, level.cores())
                                .speedOf(0, core, Double.POSITIVE_INFINITY));
            }
        }
        return table;
    }

    private static String name(Level level) {
        return level.cores() == Level.ALL ? "network" : Format.counted(level.cores(), "core");
    }

    private static String shown(Optional<Double> value, Function<Double, String> format) {
        return value.map(format).orElse(Format.ABSENT);
    }
}
