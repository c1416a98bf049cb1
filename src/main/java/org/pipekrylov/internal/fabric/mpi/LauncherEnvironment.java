package org.pipekrylov.internal.fabric.mpi;

import java.util.Map;
import java.util.Optional;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;

/**
 * What the launcher of an MPI job has told a process through its environment.
 *
 * @param abi the MPI that the launcher belongs to, or null if it could serve either
 * @param size the number of processes, or 0 if it is not told
 */
public record LauncherEnvironment(@Nullable MpiAbi abi, int rank, int size, boolean firstOnNode) {
    /** {@return nothing for a process that no such launcher has started} */
    public static Optional<LauncherEnvironment> of(Map<String, String> environment) {
        if (environment.containsKey("OMPI_COMM_WORLD_SIZE")) {
            return read(
                    environment,
                    MpiAbi.OPEN_MPI,
                    "OMPI_COMM_WORLD_RANK",
                    "OMPI_COMM_WORLD_SIZE",
                    "OMPI_COMM_WORLD_LOCAL_RANK");
        } else if (environment.containsKey("MPI_LOCALNRANKS")) {
            return read(environment, MpiAbi.MPICH, "PMI_RANK", "PMI_SIZE", "MPI_LOCALRANKID");
        } else if (environment.containsKey("PMIX_RANK") || environment.containsKey("PMI_RANK")) {
            return read(
                    environment,
                    null,
                    environment.containsKey("PMIX_RANK") ? "PMIX_RANK" : "PMI_RANK",
                    environment.containsKey("PMI_SIZE") ? "PMI_SIZE" : "SLURM_STEP_NUM_TASKS",
                    "SLURM_LOCALID");
        } else if (environment.containsKey("SLURM_STEP_NUM_TASKS")) {
            // Without a PMI plug-in, each task would take itself for a whole job.
            return read(environment, null, "SLURM_PROCID", "SLURM_STEP_NUM_TASKS", "SLURM_LOCALID")
                    .filter(step -> step.size > 1);
        }
        return Optional.empty();
    }

    /** {@return what to try if MPI sees fewer processes than were started} */
    String remedy() {
        return (abi == null ? "give srun an --mpi= that suits this MPI (srun --mpi=list shows them), or " : "")
                + MpiLibrary.remedy();
    }

    private static Optional<LauncherEnvironment> read(
            Map<String, String> environment, @Nullable MpiAbi abi, String rank, String size, String localRank) {
        ToIntFunction<String> number = name -> {
            String text = environment.getOrDefault(name, "");
            return text.matches("[0-9]{1,9}") ? Integer.parseInt(text) : 0;
        };
        return Optional.of(new LauncherEnvironment(
                abi, number.applyAsInt(rank), number.applyAsInt(size), number.applyAsInt(localRank) == 0));
    }
}
