package org.pipekrylov.internal.files.atomic;

import java.io.IOException;
import java.nio.file.Path;

/**
 * A small process that removes a temporary file if this one is killed, as the launcher of an MPI job does with all its
 * processes when one fails. It lives in a session of its own, and acts when the pipe from this process closes.
 */
public final class TempFileCleaner {
    private static volatile boolean wanted;

    private TempFileCleaner() {}

    /** Makes every file that is written from now on get one. */
    public static void enable() {
        wanted = true;
    }

    /**
     * {@return what dismisses the cleaner} There is none unless it was asked for, and the system has {@code setsid}.
     */
    static Runnable watch(Path temporary) {
        try {
            if (wanted) {
                Process cleaner = new ProcessBuilder(
                                "setsid", "sh", "-c", "echo; read line; rm -f \"$0\"", temporary.toString())
                        .redirectError(ProcessBuilder.Redirect.DISCARD)
                        .start();
                // Until it has answered, it would be killed with this process.
                cleaner.getInputStream().read();
                return cleaner::destroy;
            }
        } catch (IOException unavailable) {
            // The shutdown hook still serves for every end but a kill.
        }
        return () -> {};
    }
}
