package org.pipekrylov.benchmark.stages;

import static java.util.stream.Collectors.toMap;

import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.pipekrylov.internal.common.WorkerThread;

/** Takes the CPU time of the calling thread and of those that work for it, stage by stage. One thread uses it. */
final class ThreadTimes {
    /** CPU seconds of a stage: the calling thread's, the busiest worker's, and those of all threads together. */
    record Cost(double caller, double busiest, double all) {
        static final Cost NONE = new Cost(0, 0, 0);

        /** {@return the least time in which a machine with a core for each thread could do it} */
        double least() {
            return caller + busiest;
        }

        Cost plus(Cost other) {
            return new Cost(caller + other.caller, busiest + other.busiest, all + other.all);
        }
    }

    private final ThreadMXBean threads = ManagementFactory.getThreadMXBean();

    /** By name, so that workers of the same number add up when one team follows another. */
    private final Map<String, Long> ended = new ConcurrentHashMap<>();

    private Map<String, Long> before = Map.of();
    private long callerBefore;

    ThreadTimes() {
        WorkerThread.endWith(
                () -> ended.merge(Thread.currentThread().getName(), threads.getCurrentThreadCpuTime(), Long::sum));
    }

    /** {@return the cost since the last call} Ranks and other workers take turns, so the busiest of each kind count. */
    Cost lap() {
        long caller = threads.getCurrentThreadCpuTime() - callerBefore;
        Map<String, Long> now = new HashMap<>(ended);
        for (Thread thread : Thread.getAllStackTraces().keySet()) {
            if (thread instanceof WorkerThread) {
                now.merge(thread.getName(), threads.getThreadCpuTime(thread.getId()), Long::sum);
            }
        }
        Map<String, Long> spent = new HashMap<>(now);
        before.forEach((name, nanos) -> spent.merge(name, -nanos, Long::sum));
        Map<String, Long> busiest = spent.entrySet().stream()
                .collect(toMap(each -> each.getKey().replaceAll("\\d", ""), Map.Entry::getValue, Math::max));
        Cost cost = new Cost(caller / 1e9, sum(busiest) / 1e9, (caller + sum(spent)) / 1e9);
        before = now;
        callerBefore = threads.getCurrentThreadCpuTime();
        return cost;
    }

    private static long sum(Map<String, Long> nanos) {
        return nanos.values().stream().mapToLong(Long::longValue).sum();
    }
}
