package org.pipekrylov.internal.testbed.report.chart;

import java.util.List;
import org.pipekrylov.internal.testbed.report.text.Fields;

/** The parts of a chart, in the form that {@code charts.js} draws. Times are in nanoseconds. */
public final class Chart {
    /** How an axis shows its values. */
    public enum Unit {
        TIME,
        NUMBER,
        /** Of ranks, on powers of two from 1. */
        COUNT,
        RESIDUAL,
        PERCENTILE;
    }

    /** How a line is drawn. Its colour is that of its method. */
    public enum Stroke {
        /** Measured: solid, with a dot at each point. */
        POINTS,
        /** Measured, at too many points for dots. */
        SOLID,
        /** Modelled or recurred. */
        DASHED,
        /** A limit that is derived from other measurements. */
        DOTTED,
        /** Markers alone. */
        MARKS,
        /** Other markers alone, which are filled. */
        FLAGS
    }

    private Chart() {}

    /** A base of 0 makes the axis linear. */
    public static Fields axis(String name, Unit unit, int logBase) {
        return new Fields().put("name", name).put("unit", unit).put("log", logBase);
    }

    /**
     * A point is x and y, and then the two ends of its spread if it has one. The legend shows the method, unless the
     * line is given a {@code legend} of its own. One that is {@code alarming} is red.
     */
    public static Fields line(String name, String method, Stroke stroke, List<List<Double>> points) {
        return new Fields()
                .put("name", name)
                .put("method", method)
                .put("stroke", stroke)
                .put("points", points);
    }

    /** {@return a labelled vertical line, for a chart's list of {@code marks}} */
    public static Fields mark(double at, String text) {
        return new Fields().put("at", at).put("text", text);
    }

    /** {@return one state of a chart, with the sentence that says what it shows} */
    public static Fields frame(String finding, List<Fields> series) {
        return new Fields().put("finding", finding.strip()).put("series", series);
    }

    /** {@return a chart with one frame, or with one for each place of the slider} */
    public static Fields of(String kind, String title, Fields x, Fields y, List<Fields> frames) {
        return new Fields()
                .put("kind", kind)
                .put("title", title)
                .put("x", x)
                .put("y", y)
                .put("frames", frames);
    }

    public static Fields lines(String title, Fields x, Fields y, String finding, List<Fields> series) {
        return of("lines", title, x, y, List.of(frame(finding, series)));
    }

    /** {@return an axis's name, marked if its times are simulated, so that an exported figure says so too} */
    public static String timeName(String name, boolean simulated) {
        return simulated ? name + " (simulated)" : name;
    }
}
