package org.pipekrylov.internal.testbed.node;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import org.pipekrylov.internal.files.text.BadContentException;
import org.pipekrylov.internal.testbed.machinefile.JsonField;
import org.pipekrylov.internal.testbed.measurement.StatusListener;

/**
 * Measures a plan in rounds, each with one JVM for every point. So a point's forks are minutes apart, and their spread
 * includes the machine's drift, and a run that is cut short has something of everything. It saves after each fork.
 */
public final class StudyRun {
    /** JMH, which the library does not depend on. */
    @FunctionalInterface
    public interface Harness {
        /**
         * {@return JMH's JSON for one fork of a point} It throws {@link CancellationException} if the user has
         * interrupted, and {@link IOException} if no point can run.
         */
        String fork(Point point) throws IOException, ForkFailedException;
    }

    /** One point cannot be measured, but others may be. */
    public static final class ForkFailedException extends Exception {
        private static final long serialVersionUID = 1;

        public ForkFailedException(String cause) {
            super(cause);
        }
    }

    /** Hears of the study each time that it has been saved. */
    @FunctionalInterface
    public interface Listener {
        void saved(Study study) throws IOException;
    }

    private final Study planned;
    private final Effort effort;
    private final Path file;
    private final List<JsonField> results = new ArrayList<>();
    private final List<Fork> forks = new ArrayList<>();
    private final Map<String, String> failures = new LinkedHashMap<>();
    private final Map<Point, Double> secondsTaken = new HashMap<>();

    /** Takes a study that has no results yet, and the file that it is to replace. */
    public StudyRun(Study planned, Effort effort, Path file) {
        this.planned = planned;
        this.effort = effort;
        this.file = file;
    }

    /** {@return the whole study} A point that fails is noted, and left out of later rounds. */
    public Study run(Harness harness, StatusListener progress, Listener listener) throws IOException {
        Study study = save(listener);
        List<Point> plan = planned.plan();
        int all = planned.rounds() * plan.size();
        for (int step = 0; step < all; step++) {
            Point point = plan.get(step % plan.size());
            if (!failures.containsKey(point.label())) {
                progress.tell("[" + (step + 1) + "/" + all + ", about " + StudyPlan.duration(secondsFrom(step))
                        + " left] " + point.label());
                measure(harness, point, progress);
                study = save(listener);
            }
        }
        return study;
    }

    private void measure(Harness harness, Point point, StatusListener progress) throws IOException {
        long start = System.nanoTime();
        try {
            for (JsonField result :
                    JsonField.parse(Path.of("JMH"), harness.fork(point)).elements()) {
                forks.addAll(StudyFile.forks(result));
                results.add(result);
            }
            secondsTaken.put(point, (System.nanoTime() - start) / 1e9);
        } catch (ForkFailedException | BadContentException failed) {
            failures.put(point.label(), String.valueOf(failed.getMessage()));
            progress.tell("    failed: " + failed.getMessage());
        }
    }

    private Study save(Listener listener) throws IOException {
        Study study = planned.with(forks, failures);
        StudyFile.write(file, study, results);
        listener.saved(study);
        return study;
    }

    /** A point takes as long as it last did. The guess for a new one is corrected as those for the others were. */
    private double secondsFrom(int step) {
        double guessed =
                secondsTaken.keySet().stream().mapToDouble(effort::seconds).sum();
        double taken =
                secondsTaken.values().stream().mapToDouble(Double::doubleValue).sum();
        double correction = guessed == 0 ? 1 : taken / guessed;
        List<Point> plan = planned.plan();
        double left = 0;
        for (int later = step; later < planned.rounds() * plan.size(); later++) {
            Point point = plan.get(later % plan.size());
            left += secondsTaken.getOrDefault(point, correction * effort.seconds(point));
        }
        return left;
    }
}
