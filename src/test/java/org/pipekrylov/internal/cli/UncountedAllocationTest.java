package org.pipekrylov.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.pipekrylov.matrix.Fixtures;

/** HotSpot with its count of allocated bytes turned off stands for a JVM that has none to rely on, as OpenJ9 may. */
class UncountedAllocationTest {
    public static void main(String[] arguments) {
        ((ThreadMXBean) ManagementFactory.getThreadMXBean()).setThreadAllocatedMemoryEnabled(false);
        Main.main(arguments);
    }

    @Test
    void aTimedSolveRunsOnScalarKernelsAndSaysWhy() throws Exception {
        ProcessBuilder builder =
                Fixtures.java("@bin/jvm.options", "-Xmx256m", getClass().getName());
        builder.command().addAll(List.of("solve ptp1:40 --ranks 1 --iterations 30".split(" ")));
        assertThat(Fixtures.output(builder.redirectErrorStream(true).start(), 0))
                .containsIgnoringWhitespaces("This JVM gives no way to tell when SIMD kernels are compiled")
                .doesNotContain("did not compile");
    }
}
