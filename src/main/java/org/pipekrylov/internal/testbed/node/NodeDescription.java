package org.pipekrylov.internal.testbed.node;

import com.sun.management.OperatingSystemMXBean;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.pipekrylov.internal.fabric.host.Cores;
import org.pipekrylov.internal.fabric.host.CpuList;
import org.pipekrylov.internal.fabric.host.Topology;
import org.pipekrylov.internal.fabric.host.Topology.Core;
import org.pipekrylov.internal.testbed.report.text.Format;
import org.pipekrylov.internal.testbed.report.text.Provenance;

/**
 * The machine and the JVM of a study.
 *
 * @param facts what else may bear on its speed, by name
 * @param options those of the JVMs that measure
 */
public record NodeDescription(Topology topology, Map<String, String> facts, List<String> options) {
    /** {@return this machine's cores} Where the system lists none, the quota counts the physical ones. */
    public static Topology topologyHere() {
        return Cores.topology().cores().isEmpty() ? new Topology(List.of(), Cores.physical(), 0) : Cores.topology();
    }

    /** {@return this machine and JVM, running some version of the source} */
    public static NodeDescription here(String source, List<String> options) {
        Topology topology = topologyHere();
        Map<String, String> facts = new LinkedHashMap<>();
        Provenance.fields().asMap().forEach((name, value) -> facts.put(name, String.valueOf(value)));
        facts.keySet().removeAll(List.of("cores", "physical_cores"));
        facts.put("pipekrylov", source);
        facts.put("os version", System.getProperty("os.version", ""));
        if (ManagementFactory.getOperatingSystemMXBean() instanceof OperatingSystemMXBean system) {
            facts.put("memory", mebibytes(system.getTotalMemorySize()));
        }
        facts.put("heap", mebibytes(Runtime.getRuntime().maxMemory()));
        int cpu = topology.cpus().stream().findFirst().orElse(0);
        facts.put("frequency governor", setting("/sys/devices/system/cpu/cpu" + cpu + "/cpufreq/scaling_governor"));
        facts.put("frequency boost", setting("/sys/devices/system/cpu/cpufreq/boost"));
        facts.put("transparent huge pages", setting("/sys/kernel/mm/transparent_hugepage/enabled"));
        facts.put("NUMA balancing", setting("/proc/sys/kernel/numa_balancing"));
        facts.values().removeIf(String::isEmpty);
        return new NodeDescription(topology, facts, options);
    }

    /** {@return the facts, after those that the topology gives} */
    public Map<String, String> allFacts() {
        Map<String, String> all = new LinkedHashMap<>();
        all.put("layout", layout());
        if (!topology.cores().isEmpty()) {
            all.put("CPUs allowed", CpuList.format(topology.cpus()));
        }
        facts.forEach(all::putIfAbsent);
        return all;
    }

    /** {@return a sentence for the head of a report} */
    public String sentence() {
        return facts.getOrDefault("cpu", "The machine") + ": " + layout() + ".";
    }

    private String layout() {
        List<Core> cores = topology.cores();
        if (cores.isEmpty()) {
            return Format.counted(topology.quota(), "core") + ", whose levels the system does not tell";
        }
        int threads = topology.cpus().size();
        int sockets =
                cores.stream().collect(Collectors.groupingBy(Core::socket)).size();
        return Format.counted(cores.size(), "core")
                + (threads > cores.size() ? " with " + threads + " hardware threads" : "")
                + " in " + Format.counted(sockets, "socket") + " and "
                + Format.counted(topology.domains().size(), "NUMA domain")
                + (topology.cacheBytes() == 0
                        ? ", with caches of unknown size"
                        : ", with " + mebibytes(topology.cacheBytes()) + " of last-level cache")
                + (topology.quota() < threads ? ", under a quota of " + Format.counted(topology.quota(), "CPU") : "");
    }

    /** A file that lists its choices has the present one in brackets. */
    private static String setting(String file) {
        return Topology.text(Path.of(file)).strip().replaceFirst(".*\\[(.*)].*", "$1");
    }

    private static String mebibytes(long bytes) {
        return Format.count(bytes >> 20) + " MiB";
    }
}
