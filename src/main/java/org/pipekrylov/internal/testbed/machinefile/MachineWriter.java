package org.pipekrylov.internal.testbed.machinefile;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.jr.ob.JSON;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import org.pipekrylov.internal.fabric.measure.WorkKind;
import org.pipekrylov.internal.fabric.model.Hardware;
import org.pipekrylov.internal.fabric.model.Level;
import org.pipekrylov.internal.fabric.model.MeasuredLink;
import org.pipekrylov.internal.fabric.model.work.Cache;
import org.pipekrylov.internal.fabric.model.work.CoreRates;
import org.pipekrylov.internal.fabric.model.work.Rates;

/** Writes what a calibration has found as a machine file, to three digits and with a line for each measurement. */
public final class MachineWriter {
    private MachineWriter() {}

    public static void write(Hardware measured, OutputStream out) throws IOException {
        CoreRates core = Objects.requireNonNull(measured.core());
        List<String> levels = measured.levels().stream()
                .map(MachineWriter::fields)
                .filter(fields -> !fields.isEmpty())
                .map(fields -> "{" + String.join(",\n     ", fields) + "}")
                .toList();
        List<String> fields = List.of(
                field("version", MachineFile.VERSION),
                field("description", JSON.std.asString(measured.description())),
                field("measured_ranks", measured.measuredRanks()),
                field("uncertainty", rounded(measured.uncertainty())),
                field("ranks_per_node", measured.ranksPerNode()),
                field("reductions_move_on", measured.movesOn()),
                field("core_bytes_per_second", byKind(core.rates().byKind(), 1)),
                field("call_seconds", byKind(core.calls(), 1e9)),
                field("levels", "[\n    " + String.join(",\n    ", levels) + "\n  ]"));
        out.write(("{\n  " + String.join(",\n  ", fields) + "\n}\n").getBytes(UTF_8));
    }

    private static List<String> fields(Level level) {
        List<String> fields = new ArrayList<>();
        if (level.cores() != Level.ALL) {
            fields.add(field("cores", level.cores()));
        }
        Cache cache = level.cache();
        if (cache != null) {
            fields.add(field("cache_bytes", Math.round(cache.bytes())));
            fields.add(field("cache_efficiency", rounded(cache.efficiency())));
            if (level.cores() > 1) {
                fields.add(field("cache_contention", rounded(cache.contention())));
            }
            if (cache.rates() != null) {
                fields.add(field("cache_bytes_per_second", byKind(cache.rates().byKind(), 1)));
            }
        }
        Rates memory = level.memory();
        if (memory != null) {
            fields.add(field("memory_bytes_per_second", rounded(memory.bytesPerSecond())));
            fields.add(field("memory_efficiency", byKind(memory.byKind(), memory.bytesPerSecond())));
        }
        if (level.link() instanceof MeasuredLink link) {
            fields.add(seconds("message", link.transitNanos(1)));
            fields.add(field(
                    "messages",
                    link.messages().stream()
                            .map(each -> object(
                                    field("bytes", Math.round(each.bytes())),
                                    seconds("exchange", each.exchangeNanos()),
                                    seconds("send", each.sendNanos()),
                                    seconds("receive", each.receiveNanos())))
                            .collect(Collectors.joining(",\n       ", "[\n       ", "]"))));
        }
        Level.Stage stage = level.stage();
        if (stage != null) {
            fields.add(field(
                    "stage",
                    object(
                            seconds("blocking", stage.blockingNanos()),
                            seconds("non_blocking", stage.nonBlockingNanos()),
                            seconds("busy", stage.busyNanos()))));
        }
        return fields;
    }

    /** A special case is named only where it differs from its general kind. */
    private static String byKind(Map<WorkKind, Double> values, double unit) {
        return object(new EnumMap<>(values)
                .entrySet().stream()
                        .filter(each -> each.getKey() == each.getKey().general()
                                || !each.getValue()
                                        .equals(values.get(each.getKey().general())))
                        .map(each -> field(each.getKey().key(), rounded(each.getValue() / unit)))
                        .toArray(String[]::new));
    }

    private static String object(String... fields) {
        return "{" + String.join(", ", fields) + "}";
    }

    private static String field(String name, Object value) {
        return "\"" + name + "\": " + value;
    }

    private static String seconds(String name, double nanos) {
        return field(name + "_seconds", rounded(nanos / 1e9));
    }

    private static String rounded(double value) {
        return String.format(Locale.ROOT, "%.3g", value);
    }
}
