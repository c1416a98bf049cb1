package org.pipekrylov.internal.testbed.calibration;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.jr.ob.JSON;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.pipekrylov.internal.fabric.model.Hardware;
import org.pipekrylov.internal.fabric.model.Level;
import org.pipekrylov.internal.fabric.model.MeasuredLink;
import org.pipekrylov.internal.fabric.model.work.MeasuredWork;
import org.pipekrylov.internal.fabric.ring.RankThreads;
import org.pipekrylov.internal.files.atomic.AtomicFile;
import org.pipekrylov.internal.files.text.BadContentException;
import org.pipekrylov.internal.files.text.FileErrors;
import org.pipekrylov.internal.testbed.measurement.WorkCalibration;

/**
 * A measured machine as JSON, in seconds and bytes, with a line for each measurement. docs/cluster.md has the format.
 */
public final class MachineFile {
    /** Files of every version up to this one must keep opening. */
    private static final int VERSION = 2;

    private static final int MOST_BYTES = 1 << 20;
    private static final double LONGEST_SECONDS = 60;
    private static final double MOST = 1e18;

    private MachineFile() {}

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
                VERSION,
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

    public static Hardware read(Path file) throws IOException {
        JsonField root = JsonField.read(file, MOST_BYTES, "calibrate");
        JsonField version = root.get("version");
        if (version.whole(1, Integer.MAX_VALUE) > VERSION) {
            throw version.fault("is " + version.value() + ", but this pipekrylov reads up to " + VERSION
                    + "; upgrade it, or calibrate again");
        }
        root.only(
                "version",
                "description",
                "ranks_per_node",
                "reductions_move_on",
                "reductions",
                "within_node",
                "between_nodes",
                "vector_passes",
                "stencil_products",
                "irregular_products",
                "triangular_solves",
                "shared_memory");
        int perNode = root.get("ranks_per_node").whole(1, RankThreads.MAX_RANKS);
        List<Hardware.Reduction> reductions = new ArrayList<>();
        for (JsonField each : ascending(root.get("reductions"), "ranks")) {
            each.only("ranks", "blocking_seconds", "non_blocking_seconds", "busy_seconds");
            reductions.add(new Hardware.Reduction(
                    each.get("ranks").whole(2, RankThreads.MAX_RANKS),
                    nanos(each, "blocking"),
                    nanos(each, "non_blocking"),
                    nanos(each, "busy")));
        }
        JsonField within = root.get("within_node");
        JsonField between = root.get("between_nodes");
        if (between.absent() && reductions.get(reductions.size() - 1).ranks() > perNode) {
            throw between.fault("is missing, but 'reductions' has more ranks than 'ranks_per_node'");
        }
        return new Hardware(
                root.get("description").absent()
                        ? ""
                        : FileErrors.oneLine(root.get("description").text()),
                List.of(
                        Level.of(perNode, within.absent() && perNode == 1 ? null : link(within)),
                        Level.of(Level.ALL, between.absent() ? null : link(between))),
                perNode,
                null,
                new MeasuredWork(
                        rates(root.get("vector_passes")),
                        rates(root.get("stencil_products")),
                        rates(root.get("irregular_products")),
                        rates(root.get("triangular_solves")),
                        sharing(root.get("shared_memory"))),
                reductions,
                root.get("reductions_move_on").truth(),
                reductions.get(reductions.size() - 1).ranks(),
                WorkCalibration.LEAST_UNCERTAINTY);
    }

    /** Comments and a last comma are what editing by hand leaves. */
    private static MeasuredLink link(JsonField list) throws BadContentException {
        List<MeasuredLink.Sample> messages = new ArrayList<>();
        for (JsonField each : ascending(list, "bytes")) {
            each.only("bytes", "exchange_seconds", "send_seconds", "receive_seconds");
            messages.add(new MeasuredLink.Sample(
                    each.get("bytes").number(1, MOST),
                    nanos(each, "exchange"),
                    nanos(each, "send"),
                    nanos(each, "receive")));
        }
        return new MeasuredLink(messages);
    }

    private static List<MeasuredWork.Rate> rates(JsonField list) throws BadContentException {
        List<MeasuredWork.Rate> rates = new ArrayList<>();
        for (JsonField each : ascending(list, "working_bytes")) {
            each.only("working_bytes", "bytes_per_second");
            rates.add(new MeasuredWork.Rate(
                    each.get("working_bytes").number(1, MOST),
                    each.get("bytes_per_second").number(1, MOST)));
        }
        return rates;
    }

    /** Version 1 has no such list. */
    private static List<MeasuredWork.Sharing> sharing(JsonField list) throws BadContentException {
        List<MeasuredWork.Sharing> sharing = new ArrayList<>();
        for (JsonField each : list.absent() ? List.<JsonField>of() : ascending(list, "ranks")) {
            each.only("ranks", "bytes_per_second");
            sharing.add(new MeasuredWork.Sharing(
                    each.get("ranks").whole(1, RankThreads.MAX_RANKS),
                    each.get("bytes_per_second").number(1, MOST)));
        }
        return sharing;
    }

    private static List<JsonField> ascending(JsonField list, String key) throws BadContentException {
        double last = 0;
        for (JsonField each : list.elements()) {
            double value = each.get(key).number(1, MOST);
            if (value <= last) {
                throw each.get(key).fault("must be larger than in the entry before it");
            }
            last = value;
        }
        return list.elements();
    }

    private static double nanos(JsonField entry, String name) throws BadContentException {
        return 1e9 * entry.get(name + "_seconds").number(0, LONGEST_SECONDS);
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
