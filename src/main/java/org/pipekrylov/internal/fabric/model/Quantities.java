package org.pipekrylov.internal.fabric.model;

import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.pipekrylov.internal.common.Spelling;

/** Reads times, bandwidths and links, as users write them. */
public final class Quantities {
    private static final Pattern QUANTITY = Pattern.compile("((?:\\d+\\.?\\d*|\\.\\d+)(?:[eE][+-]?\\d+)?)\\s*(\\S*)");
    private static final Map<String, Double> NANOS =
            Map.of("ns", 1.0, "us", 1e3, "\u00b5s", 1e3, "\u03bcs", 1e3, "ms", 1e6, "s", 1e9);
    private static final Map<String, Double> BYTES_PER_SECOND =
            Map.of("b/s", 1.0, "kb/s", 1e3, "mb/s", 1e6, "gb/s", 1e9, "tb/s", 1e12);

    private Quantities() {}

    /** {@return a time such as 1.3us} */
    public static double nanos(String text) {
        Matcher parts = QUANTITY.matcher(text.strip());
        if (parts.matches()) {
            double number = Double.parseDouble(parts.group(1));
            Double unit = NANOS.get(parts.group(2).toLowerCase(Locale.ROOT));
            if (unit != null && number * unit > Machine.LONGEST_NANOS) {
                throw new IllegalArgumentException("'" + text + "' is longer than the limit of 60s");
            } else if (unit != null) {
                return number * unit;
            } else if (number == 0 && parts.group(2).isEmpty()) {
                return 0;
            }
        }
        throw new IllegalArgumentException(
                "'" + text + "' is not a time of 0 or more with its unit, such as 800ns, 1.3us or 2ms");
    }

    /** {@return a bandwidth such as 5GB/s} */
    public static double bytesPerSecond(String text) {
        Matcher parts = QUANTITY.matcher(text.strip());
        // A small b would be bits.
        if (parts.matches() && parts.group(2).contains("B")) {
            double rate = Double.parseDouble(parts.group(1))
                    * BYTES_PER_SECOND.getOrDefault(parts.group(2).toLowerCase(Locale.ROOT), 0.0);
            if (rate >= 1 && Double.isFinite(rate)) {
                return rate;
            }
        }
        throw new IllegalArgumentException("'" + text + "' is not a positive bandwidth such as 800MB/s or 5GB/s");
    }

    /** {@return a preset, or the link of some LogGP values} */
    public static LogGp link(String text) {
        if (!text.contains("=")) {
            return Spelling.named(FabricPreset.class, text, ", nor LogGP values such as L=1us,o=100ns,g=150ns,G=0.1ns")
                    .link();
        }
        Map<String, Double> given = new HashMap<>();
        for (String part : text.split(",", -1)) {
            String[] pair = part.strip().split("=", 2);
            if (pair.length < 2 || !pair[0].matches("[LogG]") || given.put(pair[0], nanos(pair[0], pair[1])) != null) {
                throw new IllegalArgumentException("'" + part + "' is not one of L=, o=, g= and G=, each at most once");
            }
        }
        double overhead = given.getOrDefault("o", 0.0);
        return new LogGp(
                given.getOrDefault("L", 0.0) + 2 * overhead,
                overhead,
                given.getOrDefault("g", 0.0),
                given.getOrDefault("G", 0.0));
    }

    /** G is a time for each byte, or else a bandwidth. */
    private static double nanos(String name, String text) {
        return name.equals("G") && text.contains("/") ? 1e9 / bytesPerSecond(text) : nanos(text);
    }
}
