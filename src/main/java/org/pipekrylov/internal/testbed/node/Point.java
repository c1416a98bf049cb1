package org.pipekrylov.internal.testbed.node;

import java.util.Locale;
import java.util.Map;
import org.pipekrylov.internal.fabric.host.Arrangement;
import org.pipekrylov.internal.fabric.host.Level;
import org.pipekrylov.internal.testbed.calibration.AllreduceProbe;
import org.pipekrylov.internal.testbed.calibration.PingPongProbe;
import org.pipekrylov.internal.testbed.calibration.PingPongProbe.Carrier;
import org.pipekrylov.internal.testbed.calibration.TriadProbe;
import org.pipekrylov.internal.testbed.report.text.Format;
import org.pipekrylov.value.Method;

/** One thing to measure: a JMH benchmark, with a value for each of its parameters. */
public sealed interface Point {
    /** The kinds of point. Saved runs name their benchmarks, so those names must stay. */
    enum Part {
        BANDWIDTH("TriadBenchmark.bytes"),
        MESSAGES("PingPongBenchmark.message"),
        BUTTERFLY("AllreduceBenchmark.allreduce"),
        ITERATIONS("ScalingBenchmark.batch");

        private final String method;

        Part(String method) {
            this.method = method;
        }

        public String benchmark() {
            return "org.pipekrylov.benchmark." + method;
        }

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    Part part();

    int ranks();

    /** {@return the benchmark's parameters, as JMH takes them} */
    Map<String, String> parameters();

    /** {@return what the points of one chart have in common} */
    String topic();

    /** {@return what the points of one line in that chart have in common} */
    String series();

    /** {@return words that are the same in two runs exactly if their figures can be compared} */
    default String label() {
        return topic() + ", " + series() + ", " + Format.counted(ranks(), "rank");
    }

    /** {@return a guess at the time of a batch, from the rates of a typical server} */
    double batchSeconds();

    /** {@return a guess at the time before the first, beside that of starting a JVM} */
    default double setUpSeconds() {
        return 0.5 + 2 * batchSeconds();
    }

    /** The triad, on so many megabytes for each rank. */
    record Bandwidth(Arrangement placement, int ranks, int megabytes) implements Point {
        @Override
        public Part part() {
            return Part.BANDWIDTH;
        }

        @Override
        public Map<String, String> parameters() {
            return Map.of("placement", placement.name(), "ranks", "" + ranks, "megabytes", "" + megabytes);
        }

        @Override
        public String topic() {
            return "memory bandwidth";
        }

        @Override
        public String series() {
            return placement.toString();
        }

        @Override
        public double batchSeconds() {
            return TriadProbe.BATCH_BYTES / streamingRate(ranks);
        }
    }

    /** A message between two cores. */
    record Message(Level level, Carrier carrier) implements Point {
        @Override
        public Part part() {
            return Part.MESSAGES;
        }

        @Override
        public int ranks() {
            return 2;
        }

        @Override
        public Map<String, String> parameters() {
            return Map.of("level", level.name(), "carrier", carrier.name());
        }

        @Override
        public String topic() {
            return "a message";
        }

        @Override
        public String series() {
            return carrier == Carrier.FLAG ? "bare flag" : "solver's link";
        }

        @Override
        public String label() {
            return topic() + " within a " + level.noun() + ", " + series();
        }

        @Override
        public double batchSeconds() {
            return PingPongProbe.BATCH_MESSAGES * 200e-9;
        }
    }

    /** An allreduce. */
    record Reduction(Arrangement placement, int ranks) implements Point {
        @Override
        public Part part() {
            return Part.BUTTERFLY;
        }

        @Override
        public Map<String, String> parameters() {
            return Map.of("placement", placement.name(), "ranks", "" + ranks);
        }

        @Override
        public String topic() {
            return "the butterfly";
        }

        @Override
        public String series() {
            return placement.toString();
        }

        @Override
        public double batchSeconds() {
            return AllreduceProbe.BATCH_REDUCTIONS * reductionSeconds(ranks);
        }
    }

    /** A method on a grid of so many rows in all, with so many iterations in a batch. */
    record Iteration(Scaling scaling, Method method, int ranks, int rows, int iterations) implements Point {
        /** Enough that a median means something. */
        private static final int FEWEST = 8;

        private static final double BATCH_SECONDS = 0.02;

        /** {@return one whose batches are short, but long beside waking the ranks} */
        static Iteration of(Scaling scaling, Method method, int ranks, int rows) {
            double each = new Iteration(scaling, method, ranks, rows, 1).iterationSeconds();
            return new Iteration(scaling, method, ranks, rows, (int) Math.max(FEWEST, BATCH_SECONDS / each));
        }

        @Override
        public Part part() {
            return Part.ITERATIONS;
        }

        @Override
        public Map<String, String> parameters() {
            return Map.of(
                    "scaling", scaling.name(),
                    "method", method.name(),
                    "ranks", "" + ranks,
                    "rows", "" + rows,
                    "iterations", "" + iterations);
        }

        @Override
        public String topic() {
            return scaling.words() + " ("
                    + (scaling == Scaling.WEAK
                            ? Format.count(rows / ranks) + " rows a rank)"
                            : Format.count(rows) + " rows)");
        }

        @Override
        public String series() {
            return method.toString();
        }

        /** The start and the end take some iterations' time, and the caller a pass over the solution. */
        @Override
        public double batchSeconds() {
            return (iterations + 3) * iterationSeconds() + rows * 4e-9;
        }

        @Override
        public double setUpSeconds() {
            return 1.5 + rows * 150e-9 + 4 * batchSeconds();
        }

        private double iterationSeconds() {
            return 200.0 * rows / ranks / streamingRate(ranks) + 4 * reductionSeconds(ranks);
        }
    }

    /** A rank's bytes a second, until the memory is saturated and after. */
    private static double streamingRate(int ranks) {
        return Math.min(25e9, 200e9 / ranks);
    }

    private static double reductionSeconds(int ranks) {
        return 400e-9 * Math.log(ranks) / Math.log(2);
    }
}
