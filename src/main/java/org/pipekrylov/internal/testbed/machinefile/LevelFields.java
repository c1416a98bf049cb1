package org.pipekrylov.internal.testbed.machinefile;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.pipekrylov.internal.fabric.measure.WorkKind;
import org.pipekrylov.internal.fabric.model.Hierarchy;
import org.pipekrylov.internal.fabric.model.Level;
import org.pipekrylov.internal.fabric.model.LinkCost;
import org.pipekrylov.internal.fabric.model.LogGp;
import org.pipekrylov.internal.fabric.model.MeasuredLink;
import org.pipekrylov.internal.fabric.model.work.Cache;
import org.pipekrylov.internal.fabric.model.work.Rates;
import org.pipekrylov.internal.files.text.BadContentException;

/** Reads the levels of a machine file. */
final class LevelFields {
    /** Anything less was meant in other units, such as GB/s or MB. */
    private static final double LEAST_BYTES_PER_SECOND = 1e6;

    private static final double LEAST_CACHE_BYTES = 1024;

    /** Anything longer was meant in microseconds. */
    private static final double LONGEST_MESSAGE_NANOS = 1e8;

    /** Beyond this factor, an efficiency was meant in per cent. */
    private static final double MOST_EFFICIENCY = 16;

    private LevelFields() {}

    static List<Level> read(JsonField list) throws BadContentException {
        List<JsonField> entries = list.absent() ? List.of() : list.anyElements();
        List<Level> levels = new ArrayList<>();
        for (JsonField entry : entries) {
            entry.only(
                    "cores",
                    "message_seconds",
                    "seconds_per_byte",
                    "overhead_seconds",
                    "gap_seconds",
                    "messages",
                    "stage",
                    "memory_bytes_per_second",
                    "memory_efficiency",
                    "cache_bytes",
                    "cache_efficiency",
                    "cache_contention",
                    "cache_bytes_per_second");
            int cores = cores(entry.get("cores"), levels, levels.size() == entries.size() - 1);
            levels.add(new Level(cores, link(entry), stage(entry.get("stage")), memory(entry), cache(entry)));
        }
        return levels;
    }

    /** {@return a number, or one for each of some kinds of work} */
    static Rates rates(JsonField field) throws BadContentException {
        if (!(field.value() instanceof Map<?, ?>)) {
            return Rates.of(field.number(LEAST_BYTES_PER_SECOND, JsonField.MOST));
        } else if (field.names().isEmpty()) {
            throw field.fault("names no kind of work");
        }
        return Rates.of(byKind(field, LEAST_BYTES_PER_SECOND, JsonField.MOST));
    }

    private static int cores(JsonField field, List<Level> inner, boolean last) throws BadContentException {
        if (field.absent()) {
            if (!last) {
                throw field.fault("is missing, which only the last level, the network, may leave out");
            }
            return Level.ALL;
        }
        int cores = field.whole(1, Hierarchy.MOST_CORES);
        int before = inner.isEmpty() ? 0 : inner.get(inner.size() - 1).cores();
        if (cores <= before) {
            throw field.fault("is " + cores + ", but levels nest from the inside out, so it must be more than the "
                    + before + " of the level before it");
        } else if (before > 0 && cores % before != 0) {
            throw field.fault("is " + cores + ", but levels nest, so it must be a multiple of the " + before
                    + " of the level before it");
        }
        return cores;
    }

    private static @Nullable LinkCost link(JsonField level) throws BadContentException {
        JsonField oneWay = level.get("message_seconds");
        JsonField messages = level.get("messages");
        JsonField overhead = level.get("overhead_seconds");
        JsonField gap = level.get("gap_seconds");
        JsonField perByte = level.get("seconds_per_byte");
        for (JsonField detail : List.of(overhead, gap, perByte)) {
            detail.needs(oneWay);
            if (!detail.absent() && !messages.absent()) {
                throw detail.fault("gives what 'messages' gives too; keep one of them");
            }
        }
        if (oneWay.nanosOrZero() > LONGEST_MESSAGE_NANOS) {
            throw oneWay.fault("is " + oneWay.value() + ", but no message takes over 0.1 s; write 1.3 us as 1.3e-6");
        } else if (!messages.absent()) {
            MeasuredLink measured = MeasuredTables.link(messages);
            return oneWay.absent() ? measured : measured.withOneWay(oneWay.nanos());
        } else if (oneWay.absent()) {
            return null;
        } else if (2 * overhead.nanosOrZero() > oneWay.nanos()) {
            throw overhead.fault("must be at most half of 'message_seconds', which includes it for both ends");
        }
        return new LogGp(oneWay.nanos(), overhead.nanosOrZero(), gap.nanosOrZero(), perByte.nanosOrZero());
    }

    private static Level.@Nullable Stage stage(JsonField stage) throws BadContentException {
        if (stage.absent()) {
            return null;
        }
        stage.only("blocking_seconds", "non_blocking_seconds", "busy_seconds");
        return new Level.Stage(
                stage.get("blocking_seconds").nanosOrZero(),
                stage.get("non_blocking_seconds").nanosOrZero(),
                stage.get("busy_seconds").nanosOrZero());
    }

    private static @Nullable Rates memory(JsonField level) throws BadContentException {
        JsonField bandwidth = level.get("memory_bytes_per_second");
        JsonField efficiency = level.get("memory_efficiency");
        efficiency.needs(bandwidth);
        if (bandwidth.absent()) {
            return null;
        }
        double rate = bandwidth.number(LEAST_BYTES_PER_SECOND, JsonField.MOST);
        Map<WorkKind, Double> shares = efficiency.absent() ? Map.of() : byKind(efficiency, 1e-3, MOST_EFFICIENCY);
        return new Rates(1, shares).times(rate);
    }

    private static @Nullable Cache cache(JsonField level) throws BadContentException {
        JsonField bytes = level.get("cache_bytes");
        JsonField efficiency = level.get("cache_efficiency");
        JsonField rates = level.get("cache_bytes_per_second");
        JsonField contention = level.get("cache_contention");
        efficiency.needs(bytes);
        contention.needs(bytes);
        rates.needs(bytes);
        if (bytes.absent() || (bytes.value() instanceof Number size && size.doubleValue() == 0)) {
            return null;
        }
        return new Cache(
                bytes.number(LEAST_CACHE_BYTES, JsonField.MOST),
                efficiency.numberOr(1, 1e-3, MOST_EFFICIENCY),
                contention.numberOr(1, 0, MOST_EFFICIENCY),
                rates.absent() ? null : rates(rates));
    }

    /**
     * {@return a number for each of some kinds of work} A special case that is not named has that of its general kind.
     */
    static Map<WorkKind, Double> byKind(JsonField field, double least, double most) throws BadContentException {
        field.only(WorkKind.ALL.stream().map(WorkKind::key).toArray(String[]::new));
        Map<WorkKind, Double> values = new EnumMap<>(WorkKind.class);
        for (WorkKind kind : WorkKind.ALL) {
            if (field.names().contains(kind.key())) {
                values.put(kind, field.get(kind.key()).number(least, most));
            } else if (values.containsKey(kind.general())) {
                values.put(kind, values.get(kind.general()));
            }
        }
        return values;
    }
}
