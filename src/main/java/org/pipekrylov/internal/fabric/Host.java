package org.pipekrylov.internal.fabric;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.pipekrylov.internal.fabric.host.Topology;

/**
 * What the ranks really run on, as opposed to a machine that is modelled.
 *
 * @param mpiLibrary its name and version, or null if the ranks are threads
 * @param nodeOfProcess counted from 0, in the order of the nodes' first processes
 * @param gathersSums whether each rank gathers all shares of a reduction and adds them itself
 */
public record Host(@Nullable String mpiLibrary, List<Integer> nodeOfProcess, boolean gathersSums) {
    public static final Host THIS_JVM = new Host(null, List.of(0), false);

    public Transport transport() {
        return mpiLibrary == null ? Transport.THREADS : Transport.MPI;
    }

    public int nodes() {
        return Collections.max(nodeOfProcess) + 1;
    }

    /** {@return the node of each of some ranks, which the processes share equally} */
    public List<Integer> nodeOfRank(int ranks) {
        return IntStream.range(0, ranks)
                .mapToObj(rank -> nodeOfProcess.get(rank / (ranks / nodeOfProcess.size())))
                .toList();
    }

    /** {@return the CPU, and how so many ranks run here} */
    public String describe(int ranks) {
        return cpu() + "; "
                + (mpiLibrary == null
                        ? ranks + " threads"
                        : mpiLibrary + ", " + ranks + " processes on " + nodes() + (nodes() == 1 ? " node" : " nodes")
                                + (gathersSums ? ", with sums gathered" : ""));
    }

    /** {@return what a user should know of the reductions} */
    public Optional<String> warning() {
        return gathersSums
                ? Optional.of("The allreduce of " + mpiLibrary + " cannot be relied on to give all ranks the same bits."
                        + " So a reduction is an MPI_Iallgather and a sum in the order of the ranks, which is slower on"
                        + " many.")
                : Optional.empty();
    }

    public static boolean mayHaveMovedArraysBetweenNodes() {
        return Topology.memoryNodes(Path.of("/")) > 1
                && ManagementFactory.getGarbageCollectorMXBeans().stream()
                        .anyMatch(collector -> collector.getCollectionCount() > 0);
    }

    public static String cpu() {
        String unknown = System.getProperty("os.arch", "unknown");
        try (Stream<String> lines = Files.lines(Path.of("/proc/cpuinfo"))) {
            return lines.filter(line -> line.startsWith("model name"))
                    .map(line -> line.substring(line.indexOf(':') + 1).strip())
                    .findFirst()
                    .orElse(unknown);
        } catch (IOException | UncheckedIOException notLinux) {
            return unknown;
        }
    }
}
