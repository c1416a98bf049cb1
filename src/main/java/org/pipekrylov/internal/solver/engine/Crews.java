package org.pipekrylov.internal.solver.engine;

import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.pipekrylov.internal.fabric.Cluster;
import org.pipekrylov.internal.fabric.Processes;
import org.pipekrylov.internal.fabric.RankGroup;
import org.pipekrylov.internal.fabric.host.MemoryCheck;
import org.pipekrylov.internal.fabric.mpi.MpiWorld;
import org.pipekrylov.internal.fabric.ring.RankThreads;

/** Starts this process's ranks, on the transport that its processes have. */
public final class Crews {
    private Crews() {}

    /** {@return ranks for reductions of up to {@code width} values, {@code depth} of them in flight} */
    public static RankGroup start(Processes processes, int ranks, int width, int depth, boolean pinning) {
        if (ranks > 1) {
            SystemChecks.checkJvm();
        }
        if (processes instanceof MpiWorld world) {
            return world.crew(ranks, width, depth);
        }
        MemoryCheck.require("the solver", Map.of("its ranks", RankThreads.bytes(ranks, width, depth)), ranks);
        return new RankThreads(ranks, width, depth, pinning);
    }

    /** {@return where some processes run, unless there is just this JVM with its threads} */
    public static @Nullable Cluster cluster(Processes processes) {
        return processes instanceof MpiWorld world ? world.cluster() : null;
    }

    /** {@return the processes of the MPI job that this one belongs to} */
    public static MpiWorld joinMpi() {
        SystemChecks.checkJvm();
        return MpiWorld.join();
    }
}
