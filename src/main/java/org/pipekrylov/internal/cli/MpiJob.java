package org.pipekrylov.internal.cli;

import java.util.Optional;
import java.util.concurrent.locks.LockSupport;
import org.pipekrylov.internal.fabric.MissingJvmOptionException;
import org.pipekrylov.internal.fabric.mpi.LauncherEnvironment;
import org.pipekrylov.internal.fabric.mpi.MpiUnavailableException;
import org.pipekrylov.internal.fabric.mpi.MpiWorld;
import org.pipekrylov.internal.files.atomic.TempFileCleaner;

/** Runs a command in each process of an MPI job, of which only the first speaks. */
final class MpiJob {
    /**
     * Without MPI no process can tell the others, and the first to end takes them all with it. So they let rank 0 lead.
     */
    private static final long DEFERENCE_NANOS = 5_000_000_000L;

    private MpiJob() {}

    /** {@return the exit code} */
    static int run(Console console, Optional<LauncherEnvironment> launch) {
        MpiWorld world;
        try {
            world = MpiWorld.join();
        } catch (MpiUnavailableException | MissingJvmOptionException unusable) {
            if (launch.isPresent() && launch.get().rank() > 0) {
                LockSupport.parkNanos(DEFERENCE_NANOS);
            }
            return launch.map(LauncherEnvironment::firstOnNode).orElse(true)
                    ? console.fail(String.valueOf(unusable.getMessage()))
                    : Main.BAD_INPUT;
        }
        TempFileCleaner.employ();
        world.onAbort(cause -> Main.failure(console, cause));
        int code = Main.execute(console.among(world));
        world.close();
        return code;
    }
}
