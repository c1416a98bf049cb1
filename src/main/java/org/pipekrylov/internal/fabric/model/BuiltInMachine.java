package org.pipekrylov.internal.fabric.model;

import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.pipekrylov.internal.fabric.model.work.Cache;
import org.pipekrylov.internal.fabric.model.work.CoreRates;
import org.pipekrylov.internal.fabric.model.work.Rates;

/** Named machines. docs/fabric.md gives the source of each figure and says which are assumptions. */
public enum BuiltInMachine {
    /** A typical core that never waits for its data, on any network. */
    CLASSROOM,
    /** Two AMD EPYC sockets of 64 cores, with ARCHER2's caches and messages, and Noctua 2's memory. */
    TWO_SOCKET,
    /** Such nodes, on ARCHER2's network. */
    CLUSTER;

    public Hardware hardware() {
        return switch (this) {
            case CLASSROOM -> described("the classroom machine", List.of(), CoreRates.TYPICAL);
            case TWO_SOCKET -> described("two sockets of 64 cores", node(), null);
            case CLUSTER ->
                described(
                        "a cluster of nodes with two sockets of 64 cores",
                        Stream.concat(node().stream(), Stream.of(level(Level.ALL, 2610, 106.14)))
                                .toList(),
                        null);
        };
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    private static List<Level> node() {
        return List.of(
                Level.of(1, null).withCache(Cache.of(512 << 10)).withMemory(Rates.of(26e9)),
                level(4, 340, 25.98).withCache(Cache.of(16 << 20)),
                level(16, 740, 27.92).withMemory(Rates.of(30e9)),
                level(64, 760, 27.60),
                level(128, 1270, 27.98));
    }

    /** Takes the measured one-way times of 8 bytes and of a mebibyte. */
    private static Level level(int cores, double shortNanos, double mebibyteMicros) {
        return Level.of(cores, new LogGp(shortNanos, 0, 0, (1e3 * mebibyteMicros - shortNanos) / (1 << 20)));
    }

    private static Hardware described(String description, List<Level> levels, @Nullable CoreRates core) {
        return new Hardware(description, levels, 0, core, null, List.of(), true, 0, 0);
    }
}
