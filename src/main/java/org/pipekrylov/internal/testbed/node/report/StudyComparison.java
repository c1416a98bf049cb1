package org.pipekrylov.internal.testbed.node.report;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import org.pipekrylov.internal.testbed.calibration.Probe.Figure;
import org.pipekrylov.internal.testbed.node.Fork;
import org.pipekrylov.internal.testbed.node.Point;
import org.pipekrylov.internal.testbed.node.Study;

/**
 * Two studies side by side.
 *
 * @param changes one for each figure that both have, whether or not it is beyond the noise
 */
record StudyComparison(List<Change> changes, List<Point> onlyBefore, List<Point> onlyAfter) {
    /** The butterfly's tail can change while its mean does not. */
    static final String TAIL = " p99";

    private record Pair(Point point, String series, ForkValues before, ForkValues after) {}

    static StudyComparison of(Study before, Study after) {
        Map<String, Point> unmatched = new LinkedHashMap<>();
        after.measured().forEach(point -> unmatched.put(point.label(), point));
        List<Point> onlyBefore = new ArrayList<>();
        List<Pair> pairs = new ArrayList<>();
        for (Point point : before.measured()) {
            Point twin = unmatched.remove(point.label());
            if (twin == null) {
                onlyBefore.add(point);
                continue;
            }
            pairs.add(new Pair(point, point.series(), ForkValues.of(before, point), ForkValues.of(after, twin)));
            if (point.part() == Point.Part.BUTTERFLY) {
                ToDoubleFunction<Fork> tail = fork -> fork.figure(Figure.P99);
                pairs.add(new Pair(
                        point,
                        point.series() + TAIL,
                        ForkValues.of(before, point, tail),
                        ForkValues.of(after, twin, tail)));
            }
        }
        List<Change> changes = pairs.stream()
                .map(pair -> Change.among(pairs.size(), pair.point, pair.series, pair.before, pair.after))
                .toList();
        return new StudyComparison(changes, onlyBefore, List.copyOf(unmatched.values()));
    }

    List<Change> beyondNoise() {
        return changes.stream().filter(Change::beyondNoise).toList();
    }
}
