package org.pipekrylov.internal.fabric.host;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/** A made-up {@code /sys} tree, from the group that each CPU is in at each level. Each cache has 32 MiB. */
public record MadeUpSys(
        int cpus,
        IntUnaryOperator socketOf,
        IntUnaryOperator nodeOf,
        IntUnaryOperator cacheOf,
        IntUnaryOperator coreOf) {
    /** {@return two sockets of four NUMA domains with two caches of eight cores, from the core that each CPU is on} */
    public static MadeUpSys twoSockets(int cpus, IntUnaryOperator coreOf) {
        return new MadeUpSys(
                cpus,
                cpu -> coreOf.applyAsInt(cpu) / 64,
                cpu -> coreOf.applyAsInt(cpu) / 16,
                cpu -> coreOf.applyAsInt(cpu) / 8,
                coreOf);
    }

    /** {@return what a process finds under a root that this machine has been written to} */
    public static Topology seenBy(Path root, String mask, int quota) throws IOException {
        write(root, "proc/self/status", "Name:\tjava\nCpus_allowed:\tff\nCpus_allowed_list:\t" + mask);
        return Topology.read(root, quota);
    }

    public Path writeTo(Path root) throws IOException {
        Path system = root.resolve("sys/devices/system");
        write(system, "cpu/online", "0-" + (cpus - 1));
        List<Integer> nodes = IntStream.range(0, cpus).map(nodeOf).boxed().toList();
        write(system, "node/online", CpuList.format(nodes));
        for (int cpu = 0; cpu < cpus; cpu++) {
            Path folder = system.resolve("cpu/cpu" + cpu);
            write(folder, "topology/physical_package_id", "" + socketOf.applyAsInt(cpu));
            write(folder, "topology/thread_siblings_list", alike(cpu, coreOf));
            write(folder, "cache/index2/size", "1024K");
            write(folder, "cache/index3/size", "32768K");
            write(folder, "cache/index3/shared_cpu_list", alike(cpu, cacheOf));
            if (nodes.indexOf(nodes.get(cpu)) == cpu) {
                write(system, "node/node" + nodes.get(cpu) + "/cpulist", alike(cpu, nodeOf));
            }
        }
        return root;
    }

    private String alike(int cpu, IntUnaryOperator key) {
        return CpuList.format(IntStream.range(0, cpus)
                .filter(other -> key.applyAsInt(other) == key.applyAsInt(cpu))
                .boxed()
                .toList());
    }

    private static void write(Path folder, String name, String text) throws IOException {
        Files.createDirectories(folder.resolve(name).getParent());
        Files.writeString(folder.resolve(name), text + "\n");
    }
}
