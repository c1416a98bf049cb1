package org.pipekrylov.internal.cli;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.pipekrylov.internal.fabric.Transport;
import picocli.CommandLine.Option;

/**
 * The choice of threads or MPI. It is acted on before the rest is parsed, so that a mistake there is told only once.
 */
final class TransportOption {
    private static final String NAME = "--transport";

    @Option(
            names = NAME,
            paramLabel = "KIND",
            description = "threads, in this JVM, or mpi, with a rank in each process that mpirun starts. Default:"
                    + " threads; mpi for calibrate under mpirun.")
    Transport transport = Transport.THREADS;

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
