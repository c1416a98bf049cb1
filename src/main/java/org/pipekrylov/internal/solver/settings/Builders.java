package org.pipekrylov.internal.solver.settings;

import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.pipekrylov.internal.fabric.JvmOptions;
import org.pipekrylov.internal.fabric.Processes;
import org.pipekrylov.internal.solver.matrix.InputMatrix;
import org.pipekrylov.internal.solver.option.Kernels;

/** Reads a public builder, for the solver and for the testbed alike. */
public final class Builders {
    private static final Set<String> LOGGED = ConcurrentHashMap.newKeySet();

    private Builders() {}

    public static Processes processes(SettingsBuilder builder) {
        return builder.processes;
    }

    /** {@return its settings as they were given} */
    public static Settings settings(SettingsBuilder builder) {
        return builder.settings.checked();
    }

    /** {@return its matrix} All processes call it together, and are refused unless they have the same settings. */
    public static InputMatrix matrix(SettingsBuilder builder) {
        builder.processes.requireSame("settings", settings(builder)::describe);
        return InputMatrix.of(builder.processes, builder.rows);
    }

    /** {@return some settings, completed for a matrix} Where the JVM lacks an option, it makes do and logs that. */
    public static Settings completed(Settings given, InputMatrix matrix) {
        Kernels.obstacle().ifPresent(why -> logOnce("using slower scalar kernels: " + why));
        Optional<String> missing = JvmOptions.missing();
        if (given.ranks().givenCount() == null && missing.isPresent() && RankSettings.countFor(matrix) > 1) {
            logOnce("using one rank, since more need the JVM option " + missing.get());
            return given.withRankCount(1).completedFor(matrix);
        }
        return given.completedFor(matrix);
    }

    public static void logOnce(String warning) {
        if (LOGGED.add(warning)) {
            System.getLogger("org.pipekrylov.Solver").log(System.Logger.Level.WARNING, warning);
        }
    }
}
