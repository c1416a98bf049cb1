package org.pipekrylov.internal.testbed.node;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.pipekrylov.internal.fabric.host.Arrangement;
import org.pipekrylov.internal.fabric.host.Level;
import org.pipekrylov.internal.fabric.host.Topology;
import org.pipekrylov.internal.testbed.calibration.PingPongProbe.Carrier;
import org.pipekrylov.internal.testbed.calibration.TriadProbe;
import org.pipekrylov.internal.testbed.node.Point.Part;
import org.pipekrylov.internal.testbed.report.text.Format;
import org.pipekrylov.internal.testbed.report.text.Table;
import org.pipekrylov.value.Method;

/**
 * What to measure on a machine, with a rank on each physical core that the process may use.
 *
 * @param memoryNodes see {@link Topology#memoryNodes}
 */
public record StudyPlan(Topology topology, int memoryNodes, long heapBytes, Effort effort, Collection<Part> parts) {
    /** Their vectors fit into a core's own cache, and an iteration takes about as long as some reductions. */
    private static final int SMALL_ROWS_PER_CORE = 4096;

    /** The large problem has a row for so many bytes of cache. BiCGStab's vectors then fill it four times or more. */
    private static final int CACHE_BYTES_PER_ROW = 12;

    /** For a machine that does not tell its caches: those of a typical one have so much for each core. */
    private static final long TYPICAL_CACHE_BYTES = 4 << 20;

    private static final long LEAST_CACHE_BYTES = 32 << 20;

    /** The matrix, its copies on the ranks, a pipelined method's vectors, and the solutions of the batches. */
    private static final int HEAP_BYTES_PER_ROW = 400;

    /** Of a heap on several NUMA nodes. The rest still holds a problem, if a collection comes after all. */
    private static final double YOUNG = 7.0 / 8;

    /** Each of the two survivor spaces takes one in so many parts of the young generation, and Eden the others. */
    private static final int YOUNG_PARTS = 64;

    /** A fork's classes come near to the JVM's default of 21 MB, beyond which it collects the whole heap. */
    private static final String METASPACE = "-XX:MetaspaceSize=128m";

    /** Setting up more would take most of the study's time. */
    private static final int MOST_ROWS = 64 << 20;

    public List<Point> points() {
        List<Point> points = new ArrayList<>();
        for (int ranks : countsWithBoundaries()) {
            for (Arrangement placement : placements(ranks)) {
                points.add(new Point.Bandwidth(
                        placement, ranks, TriadProbe.megabytes(topology, placement, ranks, heapBytes)));
            }
        }
        for (Level level : levels()) {
            Arrays.stream(Carrier.values()).forEach(carrier -> points.add(new Point.Message(level, carrier)));
        }
        for (int ranks : countsWithBoundaries().tailSet(2)) {
            placements(ranks).forEach(placement -> points.add(new Point.Reduction(placement, ranks)));
        }
        for (Scaling scaling : effort.scalings()) {
            for (int ranks : counts()) {
                for (Method method : effort.methods()) {
                    points.add(Point.Iteration.of(scaling, method, ranks, rows(scaling, ranks)));
                }
            }
        }
        return points.stream().filter(point -> parts.contains(point.part())).toList();
    }

    /** {@return a guess at how long it takes} */
    public double seconds() {
        return seconds(points());
    }

    /**
     * {@return what to add to a JVM's options for the forks} A collection moves arrays off their NUMA domains, and each
     * batch leaves a solution behind. So with several nodes most of the heap is Eden, unless the user has said.
     */
    public List<String> forkOptions(List<String> given) {
        return memoryNodes < 2 || given.stream().anyMatch(option -> option.startsWith("-Xmn"))
                ? List.of()
                : List.of(
                        "-Xms" + (heapBytes >> 20) + "m",
                        "-Xmn" + ((long) (YOUNG * heapBytes) >> 20) + "m",
                        "-XX:InitialSurvivorRatio=" + YOUNG_PARTS,
                        METASPACE);
    }

    public String text() {
        List<Point> points = points();
        Table table = new Table(2, "measures", "on so many ranks", "points", "takes about");
        for (String topic : points.stream().map(Point::topic).distinct().toList()) {
            List<Point> some =
                    points.stream().filter(point -> point.topic().equals(topic)).toList();
            String counts =
                    some.stream().map(point -> "" + point.ranks()).distinct().collect(Collectors.joining(" "));
            table.add(topic, counts, some.size(), duration(seconds(some)));
        }
        return table.text() + "\n\nEach point is measured in " + Format.counted(effort.forks(), "JVM")
                + ". That takes about " + duration(seconds()) + ", in which the machine should do nothing else.";
    }

    /** {@return a time as roughly as a guess deserves} */
    static String duration(double seconds) {
        if (seconds < 55) {
            return 5 * (int) Math.ceil(seconds / 5) + " s";
        }
        return seconds < 6000 ? Math.round(seconds / 60) + " min" : Math.round(seconds / 360) / 10.0 + " h";
    }

    private double seconds(List<Point> points) {
        return effort.forks() * points.stream().mapToDouble(effort::seconds).sum();
    }

    private SortedSet<Integer> counts() {
        SortedSet<Integer> counts = new TreeSet<>(List.of(topology.physicalCores()));
        for (int count = 1; count < topology.physicalCores(); count *= effort.stride()) {
            counts.add(count);
        }
        return counts;
    }

    /** A curve bends where packed ranks have filled a level. */
    private SortedSet<Integer> countsWithBoundaries() {
        SortedSet<Integer> counts = counts();
        counts.add(2);
        Arrays.stream(Level.values()).forEach(level -> counts.add(level.coresIn(topology)));
        counts.removeIf(count -> count < 1 || count > topology.physicalCores());
        return counts;
    }

    /** Where both take the same cores, the spread point stands for the packed one too. */
    private List<Arrangement> placements(int ranks) {
        return Arrangement.agree(topology, ranks) ? List.of(Arrangement.SPREAD) : List.of(Arrangement.values());
    }

    private List<Level> levels() {
        if (topology.threads() < 2) {
            return List.of();
        }
        return topology.cores().isEmpty()
                ? List.of(Level.NODE)
                : Arrays.stream(Level.values())
                        .filter(level -> !level.pairIn(topology).isEmpty())
                        .toList();
    }

    private int rows(Scaling scaling, int ranks) {
        int cores = topology.physicalCores();
        if (scaling == Scaling.STRONG_SMALL) {
            return SMALL_ROWS_PER_CORE * cores;
        }
        long caches = topology.cacheBytes() == 0
                ? TYPICAL_CACHE_BYTES * cores
                : topology.cacheBytesOf(Arrangement.SPREAD.cores(topology, cores));
        long wanted = Math.max(caches, LEAST_CACHE_BYTES) / CACHE_BYTES_PER_ROW;
        // A lone rank makes everything in one node's share of Eden, and a collection would spoil the baseline.
        double bytes = memoryNodes < 2 ? heapBytes : heapBytes * YOUNG * (YOUNG_PARTS - 2) / YOUNG_PARTS / memoryNodes;
        long room = (long) bytes / HEAP_BYTES_PER_ROW;
        int share = scaling.wholeLines(Math.min(MOST_ROWS, Math.min(wanted, room)) / cores);
        return share * (scaling == Scaling.WEAK ? ranks : cores);
    }
}
