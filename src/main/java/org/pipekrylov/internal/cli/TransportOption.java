package org.pipekrylov.internal.cli;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.locks.LockSupport;
import org.pipekrylov.internal.cli.process.Console;
import org.pipekrylov.internal.cli.process.ExitCode;
import org.pipekrylov.internal.fabric.MissingJvmOptionException;
import org.pipekrylov.internal.fabric.Transport;
import org.pipekrylov.internal.fabric.mpi.LauncherEnvironment;
import org.pipekrylov.internal.fabric.mpi.MpiUnavailableException;
import org.pipekrylov.internal.fabric.mpi.MpiWorld;
import org.pipekrylov.internal.files.atomic.TempFileCleaner;
import picocli.CommandLine.Option;

/**
 * The choice of threads or MPI. It is acted on before the rest is parsed, so that a mistake there is told only once.
 */
final class TransportOption {
    private static final String NAME = "--transport";

    /**
     * Without MPI no process can tell the others, and the first to end takes them all with it. So they let rank 0 lead.
     */
    private static final long LEADER_GRACE_NANOS = 5_000_000_000L;

    @Option(
            names = NAME,
            paramLabel = "KIND",
            description = "threads, in this JVM, or mpi, with a rank in each process that mpirun starts. Default:"
                    + " threads; mpi for calibrate under mpirun.")
    Transport transport = Transport.THREADS;

    /** Runs the console's command on the transport that it names, and returns its exit code. */
    static int run(Console console) {
        Optional<LauncherEnvironment> launch = LauncherEnvironment.of(System.getenv());
        Optional<Transport> transport = named(console.arguments(), launch.isPresent());
        if (transport.equals(Optional.of(Transport.MPI))) {
            return runOverMpi(console, launch);
        }
        launch.filter(job -> job.rank() == 0 && job.size() > 1 && transport.isEmpty())
                .ifPresent(job -> console.notice("Each of the " + job.size()
                        + " processes runs this command by itself; solve and sweep work together"
                        + " with --transport mpi."));
        return Main.execute(console);
    }
    /** Runs the command in each process of an MPI job, of which only the first speaks. */
    private static int runOverMpi(Console console, Optional<LauncherEnvironment> launch) {
        MpiWorld world;
        try {
            world = MpiWorld.join();
        } catch (MpiUnavailableException | MissingJvmOptionException unusable) {
            if (launch.isPresent() && launch.get().rank() > 0) {
                LockSupport.parkNanos(LEADER_GRACE_NANOS);
            }
            return launch.map(LauncherEnvironment::firstOnNode).orElse(true)
                    ? console.fail(String.valueOf(unusable.getMessage()))
                    : ExitCode.BAD_INPUT;
        }
        TempFileCleaner.enable();
        world.onAbort(cause -> Main.failure(console, cause));
        int code = Main.execute(console.among(world));
        world.close();
        return code;
    }

    /** {@return the transport that some arguments name, or that a calibration takes where they name none} */
    static Optional<Transport> named(List<String> arguments, boolean launched) {
        String value = launched && arguments.indexOf("calibrate") == 0 ? "mpi" : "";
        for (int index = 0; index < arguments.size() && !arguments.get(index).equals("--"); index++) {
            String word = arguments.get(index);
            if (word.startsWith(NAME + "=")) {
                value = word.substring(NAME.length() + 1);
            } else if (word.equals(NAME) && index + 1 < arguments.size()) {
                value = arguments.get(index + 1);
            }
        }
        String chosen = value.strip();
        return Arrays.stream(Transport.values())
                .filter(each -> each.toString().equalsIgnoreCase(chosen))
                .findFirst();
    }
}
