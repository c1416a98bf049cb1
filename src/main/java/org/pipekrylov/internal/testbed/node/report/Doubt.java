package org.pipekrylov.internal.testbed.node.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import org.pipekrylov.internal.fabric.host.Topology;
import org.pipekrylov.internal.testbed.calibration.Probe.Figure;
import org.pipekrylov.internal.testbed.measurement.Measurement;
import org.pipekrylov.internal.testbed.node.Fork;
import org.pipekrylov.internal.testbed.node.Point;
import org.pipekrylov.internal.testbed.node.Study;
import org.pipekrylov.internal.testbed.report.text.Format;

/** Why a point may not show what its name says. One fork is enough to raise it. */
enum Doubt {
    UNPINNED("the ranks could not be pinned, so the system chose their cores, whatever the placement or level says."),
    DISTURBED("something else was using the cores, so the times are too long. Run again on an idle machine."),
    MOVED("a garbage collection may have moved the ranks' arrays off their NUMA domains. A larger -Xmx avoids that."),
    COLD("the JIT had not finished, so the times may be too long."),
    CACHED("the heap was too small for arrays well beyond the caches, so the bandwidth may be too high. Raise -Xmx.");

    /** STREAM's rule for arrays that no cache holds. */
    private static final int TIMES_THE_CACHES = 4;

    private final String meaning;

    Doubt(String meaning) {
        this.meaning = meaning;
    }

    static List<Doubt> about(Study study, Point point) {
        return Arrays.stream(values())
                .filter(doubt -> study.forksOf(point).stream()
                        .anyMatch(fork -> doubt.raisedBy(fork, study.node().topology())))
                .toList();
    }

    /** {@return the words for a table's cell} */
    static String words(List<Doubt> doubts) {
        return doubts.stream().map(Doubt::toString).collect(Collectors.joining(", "));
    }

    /** {@return all that a reader of a study must know} */
    static List<String> warnings(Study study) {
        List<String> warnings = new ArrayList<>();
        if (!study.finished()) {
            warnings.add("The run did not finish: it has " + study.forks().size() + " of its "
                    + Format.counted((long) study.rounds() * study.plan().size(), "measurement") + ".");
        }
        study.failures().forEach((label, cause) -> warnings.add("Failed: " + label + ": " + cause));
        List<Point> measured = study.measured();
        for (Doubt doubt : values()) {
            long count = measured.stream()
                    .filter(point -> about(study, point).contains(doubt))
                    .count();
            if (count > 0) {
                warnings.add("At " + count + " of " + Format.counted(measured.size(), "point") + ", marked '" + doubt
                        + "' in the tables, " + doubt.meaning);
            }
        }
        Topology topology = study.node().topology();
        if (topology.quota() < topology.cores().size()) {
            warnings.add("A quota kept the study to " + topology.quota() + " of the "
                    + topology.cores().size() + " cores. Others may have been using the same caches and memory.");
        }
        return warnings;
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }

    private boolean raisedBy(Fork fork, Topology topology) {
        return switch (this) {
            case UNPINNED -> fork.figure(Figure.PINNED) < 1;
            case DISTURBED -> fork.figure(Figure.CORE_SHARE) < Measurement.Quality.UNDISTURBED;
            case MOVED -> fork.figure(Figure.UNMOVED) < 1;
            case COLD -> fork.figure(Figure.COMPILED) < 1;
            case CACHED ->
                fork.point() instanceof Point.Bandwidth triad
                        && 1e6 * triad.megabytes() * triad.ranks()
                                < TIMES_THE_CACHES
                                        * (double) topology.cacheBytesOf(
                                                triad.placement().cores(topology, triad.ranks()));
        };
    }
}
