package org.pipekrylov.internal.fabric.mpi;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.pipekrylov.internal.fabric.Message;
import org.pipekrylov.internal.fabric.Processes;
import org.pipekrylov.internal.fabric.host.Cores;
import org.pipekrylov.internal.fabric.host.Placement;

/**
 * Where the launcher has put the processes.
 *
 * @param placement theirs, if no two may run on the same CPU
 * @param coreEach whether all can run at once
 * @param sharers how many processes may run on this one's CPUs, itself included
 */
record ProcessPlacement(List<Integer> nodeOf, Placement placement, boolean coreEach, int sharers) {
    /** Takes the number of some process that all on this one's node agree on. */
    static ProcessPlacement of(Processes processes, int node) {
        List<Double> names = Arrays.stream(processes.gather(node)).boxed().toList();
        // MPI can be told to treat the processes of one machine as if each had a node.
        String system = system().orElse(Integer.toString(node));
        List<Message> systems = processes.gather(Message.ofText(system));
        List<Double> distinct = names.stream().distinct().toList();
        List<Integer> nodeOf = names.stream().map(distinct::indexOf).toList();
        Placement.Binding own = Placement.of(Cores.topology(), 1).bindings().stream()
                .findFirst()
                .orElse(new Placement.Binding(List.of(), List.of(), List.of()));
        List<List<Integer>> cpus = gather(processes, own.cpus());
        List<List<Integer>> sockets = gather(processes, own.sockets());
        List<List<Integer>> memories = gather(processes, own.nodes());
        List<List<Integer>> here = IntStream.range(0, processes.size())
                .filter(id -> systems.get(id).text().equals(system))
                .mapToObj(cpus::get)
                .toList();
        boolean quota = Cores.available() < own.cpus().size();
        long confined = quota
                ? here.size()
                : here.stream().filter(own.cpus()::containsAll).count();
        int sharers = own.cpus().isEmpty()
                ? here.size()
                : (int) here.stream()
                        .filter(other -> !Collections.disjoint(other, own.cpus()))
                        .count();
        Placement placement = processes.any(sharers > 1 || own.cpus().isEmpty())
                ? Placement.NONE
                : new Placement(IntStream.range(0, processes.size())
                        .mapToObj(id -> new Placement.Binding(cpus.get(id), sockets.get(id), memories.get(id)))
                        .toList());
        return new ProcessPlacement(nodeOf, placement, !processes.any(confined > Cores.available()), sharers);
    }

    /** Returns what tells one running Linux from another. */
    private static Optional<String> system() {
        try {
            return Optional.of(Files.readString(Path.of("/proc/sys/kernel/hostname"))
                    + Files.readString(Path.of("/proc/sys/kernel/random/boot_id")));
        } catch (IOException untold) {
            return Optional.empty();
        }
    }

    private static List<List<Integer>> gather(Processes processes, List<Integer> own) {
        return processes
                .gather(Message.ofInts(own.stream().mapToInt(Integer::intValue).toArray()))
                .stream()
                .map(message -> Arrays.stream(message.ints()).boxed().toList())
                .toList();
    }
}
