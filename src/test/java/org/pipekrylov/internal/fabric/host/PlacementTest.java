package org.pipekrylov.internal.fabric.host;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.pipekrylov.internal.fabric.model.Hierarchy;
import org.pipekrylov.internal.fabric.model.Layout;

/** Made-up {@code /sys} trees stand for the machines that are not at hand. */
class PlacementTest {
    @TempDir
    Path root;

    /** Writes a machine whose sockets are its NUMA nodes, with 32 MiB of cache each. */
    private Topology machine(int cpus, IntUnaryOperator socketOf, IntUnaryOperator coreOf, String mask, int quota)
            throws IOException {
        return MadeUpSys.seenBy(new MadeUpSys(cpus, socketOf, socketOf, socketOf, coreOf).writeTo(root), mask, quota);
    }

    private static String bindings(Topology topology, int ranks) {
        return Placement.of(topology, ranks).bindings().stream()
                .map(binding -> CpuList.format(binding.cpus()))
                .collect(Collectors.joining(" "));
    }

    @Test
    void socketsNumberedInBlocksAreBothUsed() throws IOException {
        Topology machine = machine(8, cpu -> cpu / 4, cpu -> cpu, "0-7", 8);
        assertThat(bindings(machine, 8)).isEqualTo("0 1 2 3 4 5 6 7");
        assertThat(bindings(machine, 4)).isEqualTo("0-1 2-3 4-5 6-7");
        assertThat(bindings(machine, 3)).isEqualTo("0-1 2-3 4-7");
        assertThat(Placement.of(machine, 2).bindings())
                .map(Placement.Binding::nodes)
                .containsExactly(List.of(0), List.of(1));
        assertThat(machine.cacheBytes()).isEqualTo(64 << 20);
    }

    @Test
    void anArrangementGivesEachRankOneCore() throws IOException {
        Topology machine = machine(8, cpu -> cpu % 2, cpu -> cpu, "0-7", 8);
        assertThat(Placement.of(machine, 3, Arrangement.PACKED).bindings())
                .flatMap(Placement.Binding::cpus)
                .containsExactly(0, 2, 4);
        assertThat(Placement.of(machine, 3, Arrangement.SPREAD).bindings())
                .flatMap(Placement.Binding::cpus)
                .containsExactly(0, 2, 1);
        assertThat(Placement.of(machine, 9, Arrangement.PACKED).pinned()).isFalse();
    }

    @Test
    void modelledRanksTakeTheCoresThatThreadsDo() throws IOException {
        Topology machine =
                MadeUpSys.seenBy(MadeUpSys.twoSockets(128, cpu -> cpu).writeTo(root), "0-127", 128);
        Hierarchy levels = Hierarchy.of(
                IntStream.of(1, 8, 16, 64, 128)
                        .mapToObj(cores -> org.pipekrylov.internal.fabric.model.Level.of(cores, null))
                        .toList(),
                0);
        for (Arrangement arrangement : Arrangement.values()) {
            for (int ranks = 1; ranks <= 128; ranks++) {
                assertThat(Placement.of(machine, ranks, arrangement).bindings())
                        .flatMap(Placement.Binding::cpus)
                        .isEqualTo(IntStream.range(0, ranks)
                                .mapToObj(new Layout(levels, arrangement, ranks)::core)
                                .toList());
            }
        }
    }

    @Test
    void socketsNumberedAlternatelyKeepNeighboursTogether() throws IOException {
        Topology machine = machine(8, cpu -> cpu % 2, cpu -> cpu, "0-7", 8);
        assertThat(bindings(machine, 8)).isEqualTo("0 2 4 6 1 3 5 7");
        assertThat(bindings(machine, 4)).isEqualTo("0,2 4,6 1,3 5,7");
    }

    @Test
    void hardwareThreadsAreNoCoresAndAreSharedLast() throws IOException {
        Topology machine = machine(8, cpu -> cpu % 4 / 2, cpu -> cpu % 4, "0-7", 8);
        assertThat(machine.physicalCores()).isEqualTo(4);
        assertThat(machine.threads()).isEqualTo(8);
        assertThat(bindings(machine, 4)).isEqualTo("0,4 1,5 2,6 3,7");
        assertThat(bindings(machine, 6)).isEqualTo("0 4 1,5 2 6 3,7");
        assertThat(bindings(machine, 9)).isEmpty();
    }

    /** Two containers with a quota of one CPU each see the same mask, and must not both take its first CPU. */
    @Test
    void aQuotaBelowTheMaskLeavesTheKernelAChoice() throws IOException {
        assertThat(bindings(machine(8, cpu -> cpu / 4, cpu -> cpu, "0-7", 1), 1))
                .isEqualTo("0-7");
        Topology two = Topology.read(root, 2);
        assertThat(two.physicalCores()).isEqualTo(2);
        assertThat(bindings(two, 2)).isEqualTo("0-3 4-7");
        assertThat(bindings(two, 3)).isEmpty();
    }

    @Test
    void onlyOnlineCpusOfTheMaskAreUsed() throws IOException {
        Topology machine = machine(8, cpu -> cpu / 4, cpu -> cpu / 2, "1,4-63", 64);
        assertThat(machine.threads()).isEqualTo(5);
        assertThat(bindings(machine, 3)).isEqualTo("1 4-5 6-7");
    }

    @Test
    void everyRankCountGetsBindingsOfItsOwnInSocketOrder() throws IOException {
        Topology machine = machine(96, cpu -> cpu % 48 / 16, cpu -> cpu % 48, "3-70", 96);
        for (int ranks = 1; ranks <= machine.threads(); ranks++) {
            List<Placement.Binding> bindings = Placement.of(machine, ranks).bindings();
            assertThat(bindings).hasSize(ranks).noneMatch(binding -> binding.cpus()
                    .isEmpty());
            assertThat(bindings.stream().flatMap(binding -> binding.cpus().stream()))
                    .doesNotHaveDuplicates();
            assertThat(bindings.stream().flatMap(binding -> binding.sockets().stream()))
                    .isSorted()
                    .contains(0, 1, 2);
        }
    }

    @Test
    void aSystemThatTellsNothingRunsUnpinned() {
        Topology unknown = Topology.read(root, 6);
        assertThat(unknown.physicalCores()).isEqualTo(6);
        assertThat(Placement.of(unknown, 2).pinned()).isFalse();
    }
}
