package org.pipekrylov.internal.solver.settings;

import java.util.EnumSet;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.pipekrylov.internal.fabric.JvmOptions;
import org.pipekrylov.internal.fabric.Processes;
import org.pipekrylov.internal.solver.matrix.Discretisation;
import org.pipekrylov.internal.solver.matrix.InputMatrix;
import org.pipekrylov.internal.solver.option.Kernels;
import org.pipekrylov.matrix.SparseMatrix;

/** What the public builder has been told so far, from which the solver and the testbed alike are prepared. */
public final class SolverDraft {
    private static final Set<String> LOGGED = ConcurrentHashMap.newKeySet();

    /**
     * The builder's base class, through which the testbed finds its draft with no public method to bind later releases.
     */
    public abstract static class Holder {
        private final SolverDraft draft;

        protected Holder(SolverDraft draft) {
            this.draft = draft;
        }
    }

    private final Processes processes;
    private final SparseMatrix rows;
    private final Set<AutoSettings.Named> named = EnumSet.noneOf(AutoSettings.Named.class);
    private Settings settings = Settings.byDefault();
    private Discretisation discretisation = Discretisation.UNKNOWN;

    /** Takes this process's rows of the matrix. */
    public SolverDraft(Processes processes, SparseMatrix rows) {
        this.processes = processes;
        this.rows = rows;
    }

    public static SolverDraft of(Holder builder) {
        return builder.draft;
    }

    public Processes processes() {
        return processes;
    }

    /** {@return them as they were given} */
    public Settings settings() {
        return settings;
    }

    public void name(AutoSettings.Named what) {
        named.add(what);
    }

    /** {@return those of a solve} */
    public Settings toSolve() {
        return settings.choosing(named);
    }

    /** {@return those of a run in the testbed, which chooses a method only if it is asked to, and has a tolerance} */
    public Settings toMeasure() {
        Set<AutoSettings.Named> settled = EnumSet.of(AutoSettings.Named.METHOD, AutoSettings.Named.TOLERANCE);
        settled.addAll(named);
        return settings.choosing(settled);
    }

    public void set(Settings changed) {
        settings = changed;
    }

    public Discretisation discretisation() {
        return discretisation;
    }

    public void set(Discretisation changed) {
        discretisation = changed;
    }

    /** {@return the matrix} All processes call it together, and are refused unless they have the same settings. */
    public InputMatrix matrix() {
        Settings checked = settings.checked();
        processes.requireSame(
                "settings", () -> checked.describe() + ", " + toSolve().describe() + ", " + discretisation.describe());
        return InputMatrix.of(processes, rows).described(discretisation);
    }

    /** {@return some settings, completed for a matrix} Where the JVM lacks an option, it makes do and logs that. */
    public static Settings completed(Settings given, InputMatrix matrix) {
        Kernels.obstacle().ifPresent(why -> logOnce("using slower scalar kernels: " + why));
        if (!matrix.isWhole()) {
            // A program has dealt out these rows itself, so they stay where they are unless it names a partition.
            return given.with(given.ranks().with(given.ranks().partitioning())).completedFor(matrix);
        }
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
