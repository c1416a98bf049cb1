package org.pipekrylov.internal.testbed.calibration;

import java.util.Locale;
import java.util.Map;

/** Work on pinned ranks that shows one property of the machine. It is made warm, and its caller times its batches. */
public interface Probe extends AutoCloseable {
    /** What only the ranks can see. */
    enum Figure {
        /** 1 if every rank was pinned, and else 0. */
        PINNED("share"),
        /** Of the time, for which the least fortunate rank was running. */
        CORE_SHARE("share"),
        /** 0 if the collector may have moved arrays away from their NUMA domain, and else 1. */
        UNMOVED("share"),
        /** 0 if the JIT had not finished, and else 1. */
        COMPILED("share"),
        P50("ns"),
        P90("ns"),
        P99("ns"),
        P99_9("ns"),
        /** The median iteration, without the start and the end of its solve. */
        ITERATION("ns"),
        /** What an iteration reads and writes on the busiest rank. */
        BYTES_MOVED("B"),
        /** What an iteration keeps in use on a rank. */
        BYTES_HELD("B");

        private final String unit;

        Figure(String unit) {
            this.unit = unit;
        }

        public String unit() {
            return unit;
        }

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    /** Does a fixed amount of work, beside which waking the ranks does not count. */
    void batch();

    /** {@return those of the batches since the last call, of which there must be one} It may take a batch's time. */
    Map<Figure, Double> figures();

    @Override
    void close();
}
