package org.pipekrylov.internal.fabric.host;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.pipekrylov.internal.fabric.host.Topology.Core;

class ColdStartTest {
    private static Topology fourCores(int nodes) {
        return new Topology(
                IntStream.range(0, 4)
                        .mapToObj(cpu -> new Core(0, cpu * nodes / 4, 0, List.of(cpu)))
                        .toList(),
                4,
                0);
    }

    @Test
    void onlyRanksThatLeaveTheJitNoCoreShareTheirs() {
        ColdStart cold = new ColdStart(fourCores(1), 10);
        assertThat(IntStream.rangeClosed(1, 4).filter(cold::sharesCoresWithJit)).containsExactly(4);
    }

    @Test
    void ranksOnSeveralNumaNodesStayWhereTheirMemoryIs() {
        assertThat(new ColdStart(fourCores(2), 10).sharesCoresWithJit(4)).isFalse();
    }

    @Test
    void itEndsWhenItsRunsAddUpToItsLength() {
        ColdStart cold = new ColdStart(fourCores(1), 10);
        cold.ran(6);
        assertThat(cold.sharesCoresWithJit(4)).isTrue();
        cold.ran(4);
        assertThat(cold.sharesCoresWithJit(4)).isFalse();
    }
}
