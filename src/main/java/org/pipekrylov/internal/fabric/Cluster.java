package org.pipekrylov.internal.fabric;

import java.util.Collections;
import java.util.List;
import java.util.Optional;

/**
 * What the processes of an MPI job run on.
 *
 * @param library MPI's name and version
 * @param nodeOf each process's node, counted from 0 in the order of their first processes
 * @param gathersSums whether each rank gathers all shares of a reduction and adds them itself
 */
public record Cluster(String library, List<Integer> nodeOf, boolean gathersSums) {
    /** {@return what a user should know of that} */
    public Optional<String> warning() {
        return gathersSums
                ? Optional.of("The allreduce of " + library + " cannot be relied on to give all ranks the same bits."
                        + " So a reduction is an MPI_Iallgather and a sum in the order of the ranks, which is slower on"
                        + " many.")
                : Optional.empty();
    }

    public int nodes() {
        return Collections.max(nodeOf) + 1;
    }
}
