package org.pipekrylov.internal.solver.engine;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class IterationQueueTest {
    private final List<Integer> heard = new ArrayList<>();

    @Test
    void aListenerThatFallsBehindMissesTheLatestAndHearsNoneWrongly() {
        IterationQueue queue = new IterationQueue(8, (iteration, residual) -> {
            assertThat(residual).isEqualTo(1.0 / iteration);
            heard.add(iteration);
        });
        for (int iteration = 1; iteration <= 30; iteration++) {
            queue.iterated(iteration, 1.0 / iteration, Double.NaN, false);
            if (iteration == 20 || iteration == 25 || iteration == 30) {
                queue.catchUp();
            }
        }
        assertThat(heard)
                .isEqualTo(IntStream.concat(IntStream.rangeClosed(1, 8), IntStream.rangeClosed(21, 30))
                        .boxed()
                        .toList());
    }

    @Test
    void anIterationAllocatesNothing() {
        ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        IterationQueue queue = new IterationQueue(10_000, (iteration, residual) -> heard.add(iteration));
        queue.iterated(1, 1, Double.NaN, false);
        long before = threads.getCurrentThreadAllocatedBytes();
        for (int iteration = 2; iteration <= 10_000; iteration++) {
            queue.iterated(iteration, 1, Double.NaN, false);
        }
        // The JVM itself may allocate a little as it compiles, but an object for each iteration takes 160 KB.
        assertThat(threads.getCurrentThreadAllocatedBytes() - before).isLessThan(10_000);
        queue.catchUp();
        assertThat(heard).hasSize(10_000);
    }
}
