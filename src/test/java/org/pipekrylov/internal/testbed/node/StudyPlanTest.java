package org.pipekrylov.internal.testbed.node;

import static org.assertj.core.api.Assertions.assertThat;
import static org.pipekrylov.internal.fabric.host.Arrangement.PACKED;
import static org.pipekrylov.internal.fabric.host.Arrangement.SPREAD;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.pipekrylov.internal.fabric.host.Arrangement;
import org.pipekrylov.internal.fabric.host.CpuList;
import org.pipekrylov.internal.fabric.host.Level;
import org.pipekrylov.internal.fabric.host.MadeUpSys;
import org.pipekrylov.internal.fabric.host.Topology;
import org.pipekrylov.internal.fabric.host.Topology.Core;
import org.pipekrylov.internal.testbed.node.Point.Part;

/** Made-up {@code /sys} trees stand for nodes of two sockets and 128 cores. */
class StudyPlanTest {
    private static final long HEAP = 192L << 30;

    private static Path blocks;
    private static Topology whole;

    @BeforeAll
    static void writeMachine(@TempDir Path root) throws IOException {
        blocks = MadeUpSys.twoSockets(128, cpu -> cpu).writeTo(root);
        whole = MadeUpSys.seenBy(blocks, "0-127", 128);
    }

    private static StudyPlan plan(Topology topology, Effort effort) {
        return new StudyPlan(topology, topology.domains().size(), HEAP, effort, List.of(Part.values()));
    }

    private static <T extends Point> List<T> points(StudyPlan plan, Class<T> kind) {
        return plan.points().stream().filter(kind::isInstance).map(kind::cast).toList();
    }

    private static List<Integer> counts(StudyPlan plan, Part part, Object series) {
        return plan.points().stream()
                .filter(point -> point.part() == part && point.series().equals(series.toString()))
                .map(Point::ranks)
                .distinct()
                .toList();
    }

    private static String cpus(List<Core> cores) {
        return CpuList.format(
                cores.stream().flatMap(core -> core.cpus().stream()).toList());
    }

    private static String pairs(Topology topology) {
        return points(plan(topology, Effort.QUICK), Point.Message.class).stream()
                .map(point -> point.level() + " " + cpus(point.level().pairIn(topology)))
                .distinct()
                .collect(Collectors.joining("; "));
    }

    @Test
    void theWholeNodeIsMeasuredPackedAndSpreadAtEveryLevel() {
        StudyPlan plan = plan(whole, Effort.FULL);
        assertThat(counts(plan, Part.BANDWIDTH, SPREAD)).containsExactly(1, 2, 4, 8, 16, 32, 64, 128);
        assertThat(counts(plan, Part.BANDWIDTH, PACKED)).containsExactly(2, 4, 8, 16, 32, 64);
        assertThat(counts(plan, Part.BUTTERFLY, SPREAD)).containsExactly(2, 4, 8, 16, 32, 64, 128);
        assertThat(counts(plan, Part.BUTTERFLY, PACKED)).containsExactly(2, 4, 8, 16, 32, 64);
        assertThat(counts(plan, Part.ITERATIONS, "p-cg")).containsExactly(1, 2, 4, 8, 16, 32, 64, 128);
        assertThat(pairs(whole)).isEqualTo("CACHE 0-1; DOMAIN 7-8; SOCKET 15-16; NODE 63-64");
        assertThat(cpus(PACKED.cores(whole, 16))).isEqualTo("0-15");
        assertThat(cpus(SPREAD.cores(whole, 2))).isEqualTo("0,64");
        assertThat(cpus(SPREAD.cores(whole, 8))).isEqualTo("0,16,32,48,64,80,96,112");
        assertThat(SPREAD.cores(whole, 16)).map(Core::cache).doesNotHaveDuplicates();
        assertThat(plan.points()).map(Point::label).doesNotHaveDuplicates();
        assertThat(plan.forkOptions(List.of()))
                .containsExactly("-Xms196608m", "-Xmn172032m", "-XX:InitialSurvivorRatio=64", "-XX:MetaspaceSize=128m");
        assertThat(plan.forkOptions(List.of("-Xmn8g"))).isEmpty();
    }

    @Test
    void theQuickFormKeepsTheBoundariesAndPromisesMinutes() {
        StudyPlan quick = plan(whole, Effort.QUICK);
        assertThat(counts(quick, Part.BANDWIDTH, PACKED)).containsExactly(2, 4, 8, 16, 64);
        assertThat(counts(quick, Part.ITERATIONS, "p-bicgstab")).containsExactly(1, 4, 16, 64, 128);
        assertThat(quick.seconds()).isLessThan(15 * 60);
        assertThat(quick.text()).containsPattern("3 JVMs. That takes about \\d+ min");
        assertThat(plan(MadeUpRuns.SMALL, Effort.QUICK).seconds()).isLessThan(3 * 60);
    }

    @Test
    void problemsLieBeyondTheCachesInUseAndWithinTheHeap() {
        StudyPlan plan = plan(whole, Effort.FULL);
        for (Point.Bandwidth triad : points(plan, Point.Bandwidth.class)) {
            long caches = triad.placement().cores(whole, triad.ranks()).stream()
                    .map(Core::cache)
                    .distinct()
                    .count();
            assertThat(1_000_000L * triad.megabytes() * triad.ranks()).isGreaterThan(7 * caches * (32 << 20));
        }
        List<Point.Iteration> iterations = points(plan, Point.Iteration.class);
        assertThat(iterations)
                .filteredOn(point -> point.scaling() == Scaling.STRONG_LARGE)
                .allMatch(point -> 4L * Double.BYTES * point.rows() > 2 * whole.cacheBytes());
        assertThat(iterations)
                .allMatch(point -> point.scaling().grid(point.rows()).sides().get(1) % point.ranks() == 0)
                .map(Point::topic)
                .containsOnly(
                        "strong scaling of a small problem (524,288 rows)",
                        "strong scaling of a large problem (44,695,552 rows)",
                        "weak scaling (349,184 rows a rank)");

        long heap = 4L << 30;
        StudyPlan cramped = new StudyPlan(whole, 8, heap, Effort.FULL, List.of(Part.values()));
        assertThat(points(cramped, Point.Bandwidth.class))
                .allMatch(triad -> 1_000_000L * triad.megabytes() * triad.ranks() <= heap / 4);
        assertThat(points(cramped, Point.Iteration.class)).allMatch(point -> 400L * point.rows() <= 0.85 * heap / 8);
    }

    /** As under taskset, which leaves the process the memory of every node. */
    @Test
    void theHeapIsSplitAmongNodesWhoseCpusAreNotUsed(@TempDir Path root) throws IOException {
        assertThat(Topology.memoryNodes(root)).isOne();
        Files.writeString(
                Files.createDirectories(root.resolve("proc/self")).resolve("status"), "Mems_allowed_list:\t0-63\n");
        Files.writeString(
                Files.createDirectories(root.resolve("sys/devices/system/node")).resolve("has_memory"), "0-7\n");
        assertThat(Topology.memoryNodes(root)).isEqualTo(8);

        Topology oneDomain = MadeUpSys.seenBy(blocks, "0-15", 16);
        StudyPlan split = new StudyPlan(oneDomain, 8, HEAP, Effort.QUICK, List.of(Part.values()));
        assertThat(split.forkOptions(List.of())).contains("-Xmn172032m");
        assertThat(plan(oneDomain, Effort.QUICK).forkOptions(List.of())).isEmpty();
    }

    /** CPUs alternate between the sockets, and the second hardware threads follow all the first ones. */
    @Test
    void hardwareThreadsAndInterleavedNumbersChangeOnlyTheCpus(@TempDir Path root) throws IOException {
        MadeUpSys machine = MadeUpSys.twoSockets(256, cpu -> cpu % 2 * 64 + cpu % 128 / 2);
        Topology topology = MadeUpSys.seenBy(machine.writeTo(root), "0-255", 256);
        assertThat(pairs(topology)).isEqualTo("CORE 0,128; CACHE 0,2; DOMAIN 14,16; SOCKET 30,32; NODE 1,126");
        assertThat(cpus(PACKED.cores(topology, 3))).isEqualTo("0,2,4,128,130,132");
        assertThat(cpus(SPREAD.cores(topology, 4))).isEqualTo("0-1,32-33,128-129,160-161");
        assertThat(plan(topology, Effort.FULL).points())
                .filteredOn(point -> !(point instanceof Point.Message message && message.level() == Level.CORE))
                .isEqualTo(plan(whole, Effort.FULL).points());
    }

    @Test
    void onlyTheCpusOfTheMaskAreUsed() throws IOException {
        Topology topology = MadeUpSys.seenBy(blocks, "4-21,100-101", 20);
        StudyPlan plan = plan(topology, Effort.QUICK);
        assertThat(counts(plan, Part.BANDWIDTH, SPREAD)).containsExactly(1, 2, 4, 12, 16, 18, 20);
        assertThat(pairs(topology)).isEqualTo("CACHE 4-5; DOMAIN 7-8; SOCKET 15-16; NODE 21,100");
        assertThat(cpus(SPREAD.cores(topology, 6))).isEqualTo("4,8,16-17,100-101");
        for (Arrangement placement : Arrangement.values()) {
            assertThat(cpus(placement.cores(topology, 20))).isEqualTo("4-21,100-101");
        }
        assertThat(pairs(MadeUpSys.seenBy(blocks, "0,8,16", 3))).isEqualTo("DOMAIN 0,8; SOCKET 8,16");
    }

    @Test
    void aQuotaBoundsTheRanks() throws IOException {
        assertThat(counts(plan(MadeUpSys.seenBy(blocks, "0-127", 6), Effort.FULL), Part.BANDWIDTH, SPREAD))
                .containsExactly(1, 2, 4, 6);
        for (Topology one : List.of(MadeUpSys.seenBy(blocks, "0-127", 1), MadeUpSys.seenBy(blocks, "77", 1))) {
            assertThat(plan(one, Effort.FULL).points())
                    .allMatch(point -> point.ranks() == 1)
                    .map(Point::part)
                    .containsOnly(Part.BANDWIDTH, Part.ITERATIONS);
        }
    }

    @Test
    void aSystemThatTellsNoLevelsIsGivenNone(@TempDir Path root) throws IOException {
        for (Topology unknown : List.of(Topology.read(root, 6), MadeUpSys.seenBy(root, "0-5", 6))) {
            StudyPlan plan = plan(unknown, Effort.QUICK);
            assertThat(counts(plan, Part.BANDWIDTH, SPREAD)).containsExactly(1, 2, 4, 6);
            assertThat(counts(plan, Part.BANDWIDTH, PACKED)).isEmpty();
            assertThat(points(plan, Point.Message.class))
                    .map(Point.Message::level)
                    .containsOnly(Level.NODE);
            assertThat(points(plan, Point.Bandwidth.class)).allMatch(triad -> triad.megabytes() * triad.ranks() >= 200);
        }
    }
}
