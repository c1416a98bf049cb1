package org.pipekrylov.internal.fabric.model;

import java.util.Locale;

/** Named links. docs/fabric.md gives the source of each figure and says which are assumptions. */
public enum FabricPreset {
    NONE(LogGp.FREE),
    SHM(measured(280, 13_700)),
    IB_QDR(infiniBand(1_300, 4_000)),
    IB_FDR(infiniBand(1_130, 4_800)),
    IB_EDR(infiniBand(1_020, 12_165)),
    IB_HDR(infiniBand(970, 12_317)),
    EFA(measured(16_200, 12_045)),
    TCP(measured(37_800, 710));

    private static final double ASSUMED_OVERHEAD_NANOS = 120;
    private static final double ASSUMED_GAP_NANOS = 150;

    @SuppressWarnings("ImmutableEnumChecker") // A record of doubles.
    private final LogGp link;

    FabricPreset(LogGp link) {
        this.link = link;
    }

    LogGp link() {
        return link;
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    private static LogGp measured(double oneWayNanos, double megabytesPerSecond) {
        return new LogGp(oneWayNanos, 0, 0, 1e3 / megabytesPerSecond);
    }

    private static LogGp infiniBand(double oneWayNanos, double megabytesPerSecond) {
        return new LogGp(oneWayNanos, ASSUMED_OVERHEAD_NANOS, ASSUMED_GAP_NANOS, 1e3 / megabytesPerSecond);
    }
}
