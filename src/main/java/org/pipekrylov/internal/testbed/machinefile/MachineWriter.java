package org.pipekrylov.internal.testbed.machinefile;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.jr.ob.JSON;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.pipekrylov.internal.fabric.model.Hardware;
import org.pipekrylov.internal.fabric.model.MeasuredLink;
import org.pipekrylov.internal.fabric.model.work.MeasuredWork;
import org.pipekrylov.internal.files.atomic.AtomicFile;

/** Writes a machine file. */
public final class MachineWriter {
    private MachineWriter() {}

    public static void write(Path file, Hardware calibration) throws IOException {
        AtomicFile.write(file, out -> write(calibration, out));
    }

    public static void write(Hardware calibration, OutputStream out) throws IOException {
        MeasuredWork work = Objects.requireNonNull(calibration.curves());
        String filled = String.format(
                Locale.ROOT,
                """
                {
                  "version": %d,
                  "description": %s,
                  "ranks_per_node": %d,
                  "reductions_move_on": %b,
                  "reductions": %s,
                  "within_node": %s,
                  "between_nodes": %s,
                  "vector_passes": %s,
                  "stencil_products": %s,
                  "irregular_products": %s,
                  "triangular_solves": %s,
                  "shared_memory": %s
                }
                """,
                2,
                JSON.std.asString(calibration.description()),
                calibration.ranksPerNode(),
                calibration.movesOn(),
                lines(
                        calibration.reductions(),
                        each -> "\"ranks\": " + each.ranks() + seconds("blocking", each.blockingNanos())
                                + seconds("non_blocking", each.nonBlockingNanos()) + seconds("busy", each.busyNanos())),
                lines((MeasuredLink) calibration.levels().get(0).link()),
                lines((MeasuredLink) calibration.levels().get(1).link()),
                lines(work.vector()),
                lines(work.stencil()),
                lines(work.irregular()),
                lines(work.triangular()),
                work.sharing().isEmpty()
                        ? "null"
                        : lines(
                                work.sharing(),
                                each -> "\"ranks\": " + each.ranks() + ", \"bytes_per_second\": "
                                        + rounded(each.bytesPerSecond())));
        out.write(filled.getBytes(UTF_8));
    }

    private static String lines(@Nullable MeasuredLink link) {
        return link == null
                ? "null"
                : lines(
                        link.messages(),
                        each -> "\"bytes\": " + Math.round(each.bytes()) + seconds("exchange", each.exchangeNanos())
                                + seconds("send", each.sendNanos()) + seconds("receive", each.receiveNanos()));
    }

    private static String lines(List<MeasuredWork.Rate> rates) {
        return lines(
                rates,
                each -> "\"working_bytes\": " + Math.round(each.workingBytes()) + ", \"bytes_per_second\": "
                        + rounded(each.bytesPerSecond()));
    }

    private static <T> String lines(List<T> entries, Function<T, String> members) {
        return entries.stream().map(members).collect(Collectors.joining("},\n    {", "[\n    {", "}\n  ]"));
    }

    private static String seconds(String name, double nanos) {
        return ", \"" + name + "_seconds\": " + rounded(nanos / 1e9);
    }

    private static String rounded(double value) {
        return String.format(Locale.ROOT, "%.2e", value);
    }
}
