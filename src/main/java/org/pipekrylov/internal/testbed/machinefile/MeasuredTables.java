package org.pipekrylov.internal.testbed.machinefile;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.pipekrylov.internal.fabric.measure.WorkKind;
import org.pipekrylov.internal.fabric.model.Hardware;
import org.pipekrylov.internal.fabric.model.MeasuredLink;
import org.pipekrylov.internal.fabric.model.work.CoreRates;
import org.pipekrylov.internal.fabric.model.work.MeasuredWork;
import org.pipekrylov.internal.fabric.ring.RankThreads;
import org.pipekrylov.internal.files.text.BadContentException;

/** Reads the lists of a machine file that have an entry for each measurement. */
final class MeasuredTables {
    private static final List<String> OF_WORK =
            List.of("vector_passes", "stencil_products", "irregular_products", "triangular_solves", "shared_memory");

    private MeasuredTables() {}

    static List<Hardware.Reduction> reductions(JsonField list) throws BadContentException {
        List<Hardware.Reduction> reductions = new ArrayList<>();
        for (JsonField each : ascending(list, "ranks")) {
            each.only("ranks", "blocking_seconds", "non_blocking_seconds", "busy_seconds");
            reductions.add(new Hardware.Reduction(
                    each.get("ranks").whole(2, RankThreads.MAX_RANKS),
                    each.get("blocking_seconds").nanos(),
                    each.get("non_blocking_seconds").nanos(),
                    each.get("busy_seconds").nanos()));
        }
        return reductions;
    }

    static MeasuredLink link(JsonField list) throws BadContentException {
        List<MeasuredLink.Sample> messages = new ArrayList<>();
        for (JsonField each : ascending(list, "bytes")) {
            each.only("bytes", "exchange_seconds", "send_seconds", "receive_seconds");
            messages.add(new MeasuredLink.Sample(
                    each.get("bytes").number(1, JsonField.MOST),
                    each.get("exchange_seconds").nanos(),
                    each.get("send_seconds").nanos(),
                    each.get("receive_seconds").nanos()));
        }
        return new MeasuredLink(messages);
    }

    /**
     * {@return a rank's rates by the size of its data, if the file has any} Those that it lacks are a typical core's.
     */
    static @Nullable MeasuredWork work(JsonField root) throws BadContentException {
        boolean any = false;
        for (String name : OF_WORK) {
            any |= !root.get(name).absent();
        }
        if (!any) {
            return null;
        }
        List<MeasuredWork.Sharing> sharing = new ArrayList<>();
        for (JsonField each : ascending(root.get("shared_memory"), "ranks")) {
            each.only("ranks", "bytes_per_second");
            sharing.add(new MeasuredWork.Sharing(
                    each.get("ranks").whole(1, RankThreads.MAX_RANKS),
                    each.get("bytes_per_second").number(1, JsonField.MOST)));
        }
        return new MeasuredWork(
                rates(root.get("vector_passes"), WorkKind.VECTOR_PASSES),
                // These lists count a stencil's shared values once, which makes its bytes about as slow as the others.
                rates(root.get("stencil_products"), WorkKind.IRREGULAR_PRODUCTS),
                rates(root.get("irregular_products"), WorkKind.IRREGULAR_PRODUCTS),
                rates(root.get("triangular_solves"), WorkKind.TRIANGULAR_SOLVES),
                sharing);
    }

    private static List<MeasuredWork.Rate> rates(JsonField list, WorkKind typical) throws BadContentException {
        if (list.absent()) {
            return List.of(new MeasuredWork.Rate(1, CoreRates.typical(typical)));
        }
        List<MeasuredWork.Rate> rates = new ArrayList<>();
        for (JsonField each : ascending(list, "working_bytes")) {
            each.only("working_bytes", "bytes_per_second");
            rates.add(new MeasuredWork.Rate(
                    each.get("working_bytes").number(1, JsonField.MOST),
                    each.get("bytes_per_second").number(1, JsonField.MOST)));
        }
        return rates;
    }

    /** Returns no entry of a list that is absent. */
    private static List<JsonField> ascending(JsonField list, String key) throws BadContentException {
        List<JsonField> entries = list.absent() ? List.of() : list.elements();
        double last = 0;
        for (JsonField each : entries) {
            double value = each.get(key).number(1, JsonField.MOST);
            if (value <= last) {
                throw each.get(key).fault("must be larger than in the entry before it");
            }
            last = value;
        }
        return entries;
    }
}
