package org.pipekrylov.internal.fabric.host;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;

/**
 * The CPUs that a process may use, grouped into physical cores.
 *
 * @param cores in an order that keeps those of a socket, a NUMA node and a last-level cache together. Empty where the
 *     system does not tell
 * @param quota how many CPUs' worth of time the process gets, which in a container can be fewer than it may run on
 * @param cacheBytes of all their last-level caches, or 0 if that is unknown
 */
public record Topology(List<Core> cores, int quota, long cacheBytes) {
    private static final int MOST_CACHES = 8;

    /**
     * A physical core.
     *
     * @param node its NUMA node
     * @param cache the first CPU that shares its last-level cache
     * @param cpus its hardware threads, as far as the process may use them
     */
    public record Core(int socket, int node, int cache, List<Integer> cpus) {
        /** Keeps the cores of a socket, a NUMA node and a cache together. */
        public static final Comparator<Core> NESTED = Comparator.comparingInt(Core::socket)
                .thenComparingInt(Core::node)
                .thenComparingInt(Core::cache);

        /** {@return this core with only one of its hardware threads} */
        Core thread(int index) {
            return new Core(socket, node, cache, List.of(cpus.get(index)));
        }
    }

    /** Reads Linux's {@code /sys} and {@code /proc} under a root. What is missing there is taken to be flat. */
    public static Topology read(Path root, int quota) {
        Path system = root.resolve("sys/devices/system");
        Map<Integer, Integer> nodeOf = new HashMap<>();
        for (int node : CpuList.parse(text(system.resolve("node/online")))) {
            for (int cpu : CpuList.parse(text(system.resolve("node/node" + node + "/cpulist")))) {
                nodeOf.put(cpu, node);
            }
        }
        Set<Integer> left = new TreeSet<>(allowed(root, "Cpus_allowed_list:", "cpu/online"));
        Map<Integer, Long> caches = new HashMap<>();
        List<Core> cores = new ArrayList<>();
        for (int cpu : List.copyOf(left)) {
            if (left.remove(cpu)) {
                Path folder = system.resolve("cpu/cpu" + cpu);
                List<Integer> cpus = new ArrayList<>(List.of(cpu));
                for (int sibling : CpuList.parse(text(folder.resolve("topology/thread_siblings_list")))) {
                    if (left.remove(sibling)) {
                        cpus.add(sibling);
                    }
                }
                Path cache = folder.resolve("cache/index" + lastLevelIndex(folder));
                int firstSharer = (int) leadingNumber(cache.resolve("shared_cpu_list"));
                caches.put(firstSharer, leadingNumber(cache.resolve("size")) << 10);
                int socket = (int) leadingNumber(folder.resolve("topology/physical_package_id"));
                cores.add(new Core(socket, nodeOf.getOrDefault(cpu, 0), firstSharer, List.copyOf(cpus)));
            }
        }
        cores.sort(Core.NESTED);
        return new Topology(
                List.copyOf(cores),
                quota,
                caches.values().stream().mapToLong(Long::longValue).sum());
    }

    /** {@return among how many NUMA nodes a heap is split} They need not have any of the process's CPUs. */
    public static int memoryNodes(Path root) {
        return Math.max(
                1, allowed(root, "Mems_allowed_list:", "node/has_memory").size());
    }

    /**
     * {@return the bytes of the cache inside a CPU's last-level one, or 0 if the system tells of none but the first}
     */
    public static long innerCacheBytes(Path root, int cpu) {
        Path folder = root.resolve("sys/devices/system/cpu/cpu" + cpu);
        int inner = lastLevelIndex(folder) - 1;
        // The first two are those of the first level, for data and for instructions.
        return inner < 2 ? 0 : leadingNumber(folder.resolve("cache/index" + inner + "/size")) << 10;
    }

    /** {@return how many ranks can run at once, on a hardware thread each} */
    public int threads() {
        return cores.isEmpty() ? quota : Math.min(quota, cpus().size());
    }

    /** {@return how many ranks can run at once, on a physical core each} */
    public int physicalCores() {
        return cores.isEmpty() ? quota : Math.min(quota, cores.size());
    }

    public List<Integer> cpus() {
        return cores.stream().flatMap(core -> core.cpus.stream()).toList();
    }

    /** {@return the bytes of the last-level caches that some of the cores use, if all caches are alike} */
    public long cacheBytesOf(List<Core> some) {
        return some.isEmpty() ? 0 : cacheBytes / caches(cores) * caches(some);
    }

    /** {@return the cores that have the same memory nearest, group by group} */
    public List<List<Core>> domains() {
        Map<List<Integer>, List<Core>> domains = new LinkedHashMap<>();
        for (Core core : cores) {
            domains.computeIfAbsent(List.of(core.socket, core.node), key -> new ArrayList<>())
                    .add(core);
        }
        return List.copyOf(domains.values());
    }

    private static long caches(List<Core> cores) {
        return cores.stream().map(Core::cache).distinct().count();
    }

    /** {@return those of a list in the process's status that exist} Its mask can name CPUs that are offline. */
    private static List<Integer> allowed(Path root, String key, String existing) {
        List<Integer> numbers = new ArrayList<>();
        for (String line : text(root.resolve("proc/self/status")).split("\n", -1)) {
            if (line.startsWith(key)) {
                numbers.addAll(CpuList.parse(line.substring(key.length())));
            }
        }
        List<Integer> online =
                CpuList.parse(text(root.resolve("sys/devices/system").resolve(existing)));
        if (!online.isEmpty()) {
            numbers.retainAll(new HashSet<>(online));
        }
        return numbers;
    }

    private static int lastLevelIndex(Path cpu) {
        int index = MOST_CACHES;
        while (index > 0 && !Files.exists(cpu.resolve("cache/index" + index))) {
            index--;
        }
        return index;
    }

    /** Returns 0 for anything else, such as the -1 of an unknown socket. */
    private static long leadingNumber(Path file) {
        String text = text(file);
        long number = 0;
        for (int i = 0; i < text.length() && Character.isDigit(text.charAt(i)); i++) {
            number = 10 * number + text.charAt(i) - '0';
        }
        return number;
    }

    /** {@return a file's text, or none if there is no such file} An interrupt would close a channel, but no stream. */
    public static String text(Path file) {
        try (InputStream in = new FileInputStream(file.toFile())) {
            return new String(in.readAllBytes(), UTF_8);
        } catch (IOException untold) {
            return "";
        }
    }
}
