package org.pipekrylov.internal.testbed.machinefile;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.pipekrylov.internal.common.Spelling;
import org.pipekrylov.internal.fabric.measure.WorkKind;
import org.pipekrylov.internal.fabric.model.BuiltInMachine;
import org.pipekrylov.internal.fabric.model.Hardware;
import org.pipekrylov.internal.fabric.model.Hierarchy;
import org.pipekrylov.internal.fabric.model.MeasuredLink;
import org.pipekrylov.internal.fabric.model.work.CoreRates;
import org.pipekrylov.internal.fabric.model.work.MeasuredWork;
import org.pipekrylov.internal.fabric.model.work.Rates;
import org.pipekrylov.internal.fabric.ring.RankThreads;
import org.pipekrylov.internal.files.text.BadContentException;
import org.pipekrylov.internal.files.text.FileErrors;
import org.pipekrylov.internal.testbed.measurement.WorkCalibration;

/** Reads a machine from JSON, in seconds and bytes. docs/machine-file.md has the format. */
public final class MachineFile {
    /** Files of every version up to this one must keep opening. */
    static final int VERSION = 3;

    private static final int MOST_BYTES = 1 << 20;

    private static final List<String> SINCE_VERSION_1 = List.of(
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

    private static final List<String> SINCE_VERSION_3 =
            List.of("levels", "core_bytes_per_second", "call_seconds", "measured_ranks", "uncertainty");

    private MachineFile() {}

    /** {@return the machine in a file or, if there is no such file, the built-in one of that name} */
    public static Hardware fileOrBuiltIn(Path name) throws IOException {
        if (Files.exists(name) && !Files.isDirectory(name)) {
            return read(name);
        }
        List<String> names =
                Stream.of(BuiltInMachine.values()).map(BuiltInMachine::toString).toList();
        int known = names.indexOf(name.toString().toLowerCase(Locale.ROOT));
        if (known >= 0) {
            return BuiltInMachine.values()[known].hardware();
        }
        try {
            return read(name);
        } catch (IOException unread) {
            throw new IOException(
                    unread.getMessage() + ", and the built-in machines are " + String.join(", ", names)
                            + Spelling.suggestion(name.toString(), names),
                    unread);
        }
    }

    public static Hardware read(Path file) throws IOException {
        JsonField root = JsonField.read(file, MOST_BYTES, "calibrate");
        checkVersion(root);
        JsonField perNode = root.get("ranks_per_node");
        int ranksPerNode = perNode.absent() ? 0 : perNode.whole(1, RankThreads.MAX_RANKS);
        Hierarchy hierarchy = Hierarchy.of(LevelFields.read(root.get("levels")), ranksPerNode);
        hierarchy = linked(hierarchy, hierarchy.node(), root.get("within_node"));
        hierarchy = linked(hierarchy, hierarchy.node() + 1, root.get("between_nodes"));
        List<Hardware.Reduction> reductions = MeasuredTables.reductions(root.get("reductions"));
        int reduced =
                reductions.isEmpty() ? 0 : reductions.get(reductions.size() - 1).ranks();
        if (reduced > hierarchy.ranksPerNode() && !hierarchy.linksNodes()) {
            throw root.get("between_nodes").fault("is missing, but 'reductions' has more ranks than 'ranks_per_node'");
        }
        MeasuredWork curves = MeasuredTables.work(root);
        JsonField description = root.get("description");
        JsonField movesOn = root.get("reductions_move_on");
        JsonField measured = root.get("measured_ranks");
        int measuredRanks = measured.absent() ? reduced : measured.whole(1, RankThreads.MAX_RANKS);
        return new Hardware(
                description.absent() ? "" : FileErrors.oneLine(description.text()),
                hierarchy.levels(),
                ranksPerNode,
                core(root, curves),
                curves,
                reductions,
                movesOn.absent() || movesOn.truth(),
                measuredRanks,
                root.get("uncertainty").numberOr(measuredRanks > 0 ? WorkCalibration.LEAST_UNCERTAINTY : 0, 0, 1));
    }

    private static void checkVersion(JsonField root) throws BadContentException {
        JsonField version = root.get("version");
        if (version.absent()) {
            throw version.fault("is missing; a new file has \"version\": " + VERSION);
        }
        int number = version.whole(1, Integer.MAX_VALUE);
        if (number > VERSION) {
            throw version.fault("is " + version.value() + ", but this pipekrylov reads up to " + VERSION
                    + "; upgrade it, or calibrate again");
        }
        root.only(Stream.concat(SINCE_VERSION_3.stream(), SINCE_VERSION_1.stream())
                .toArray(String[]::new));
        if (number == VERSION) {
            return;
        }
        for (String name : SINCE_VERSION_3) {
            if (!root.get(name).absent()) {
                throw root.get(name).fault("came with version 3, but 'version' is " + number);
            }
        }
        for (String name : SINCE_VERSION_1) {
            boolean optional = List.of("description", "between_nodes", "shared_memory")
                            .contains(name)
                    || (name.equals("within_node") && root.get("ranks_per_node").whole(1, RankThreads.MAX_RANKS) == 1);
            if (!optional && root.get(name).absent()) {
                throw root.get(name).fault("is missing, which only version 3 allows");
            }
        }
    }

    private static Hierarchy linked(Hierarchy hierarchy, int place, JsonField messages) throws BadContentException {
        if (messages.absent()) {
            return hierarchy;
        } else if (hierarchy.levels().get(place).link() != null) {
            throw messages.fault("gives the cost of messages that 'levels' gives too; keep one of them");
        }
        MeasuredLink link = MeasuredTables.link(messages);
        return hierarchy.with(place, level -> level.withLink(link));
    }

    private static @Nullable CoreRates core(JsonField root, @Nullable MeasuredWork curves) throws BadContentException {
        JsonField stated = root.get("core_bytes_per_second");
        JsonField call = root.get("call_seconds");
        if (stated.absent()) {
            call.needs(stated);
            return null;
        } else if (curves != null) {
            throw stated.fault("gives the speed of work that the lists by 'working_bytes' give too; keep one of them");
        }
        Rates rates = LevelFields.rates(stated);
        if (!rates.byKind().isEmpty()) {
            Map<WorkKind, Double> all = new EnumMap<>(CoreRates.TYPICAL.rates().byKind());
            all.putAll(rates.byKind());
            rates = Rates.of(all);
        }
        Map<WorkKind, Double> calls = new EnumMap<>(WorkKind.class);
        if (!call.absent()) {
            LevelFields.byKind(call, 0, 1).forEach((kind, seconds) -> calls.put(kind, 1e9 * seconds));
        }
        return new CoreRates(rates, calls);
    }
}
