package org.pipekrylov.internal.fabric.measure;

import java.util.List;

/** What a rank spends its time on. Every instant belongs to exactly one phase. */
public enum Phase {
    SPMV("spmv", "SpMV"),
    PRECONDITIONER("preconditioner", "preconditioner"),
    VECTOR("vector", "vector passes"),
    /** Packing, sending and awaiting boundary entries. */
    HALO("halo", "halo"),
    /** Time in a reduction's begin, polls and end, less {@link #IMBALANCE}. */
    EXPOSED("exposed", "exposed reduction"),
    /** Time waited in a reduction before the last rank had posted it. */
    IMBALANCE("imbalance", "imbalance"),
    /** Everything that is no part of a plain iteration. */
    UPKEEP("upkeep", "start, replacement, checks");

    public static final List<Phase> ALL = List.of(values());
    static final int COUNT = ALL.size();

    /** The phases in which a rank computes. */
    public static final List<Phase> WORK = List.of(SPMV, PRECONDITIONER, VECTOR);

    private final String key;
    private final String label;

    Phase(String key, String label) {
        this.key = key;
        this.label = label;
    }

    /** {@return the name in JSON and CSV} */
    public String key() {
        return key;
    }

    /** {@return the name in tables and charts} */
    public String label() {
        return label;
    }
}
