package org.pipekrylov.internal.solver.engine;

import java.util.Arrays;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.pipekrylov.internal.fabric.JvmOptions;
import org.pipekrylov.internal.fabric.Processes;
import org.pipekrylov.internal.solver.matrix.InputMatrix;
import org.pipekrylov.internal.solver.option.Kernels;
import org.pipekrylov.internal.solver.settings.Settings;
import org.pipekrylov.internal.solver.settings.StoppingSettings;
import org.pipekrylov.matrix.SparseMatrix;

/**
 * All that a solver's builder has been told.
 *
 * @param ranksGiven whether the setup's rank count is the user's
 * @param partitionGiven likewise for its partition
 */
public record Recipe(
        Processes processes,
        SparseMatrix matrix,
        Settings setup,
        StoppingSettings goal,
        boolean ranksGiven,
        boolean partitionGiven) {
    /** How the testbed reads a builder. */
    public static final Hatch<Recipe> OF_BUILDER = new Hatch<>();

    private static final Set<String> LOGGED = ConcurrentHashMap.newKeySet();

    /** All processes call it together. */
    public Engine prepare() {
        if (processes.size() > 1) {
            processes.requireSame(
                    "settings",
                    Arrays.asList(
                                    setup.method(),
                                    "width " + setup.spec().capacity(),
                                    "depth " + setup.spec().depth(),
                                    setup.preconditionerName(),
                                    setup.dials(),
                                    setup.tuning(),
                                    setup.partitioning(),
                                    setup.additions().constantNullSpace(),
                                    setup.additions().operator() != null,
                                    goal)
                            .toString());
        }
        InputMatrix share = InputMatrix.of(processes, matrix);
        Engine engine = new Engine(share, setupFor(share));
        if (processes.leads()) {
            processes.host().warning().ifPresent(Recipe::logOnce);
        }
        return engine;
    }

    /** {@return the setup, with what the user has left open filled in} */
    public Settings setupFor(InputMatrix share) {
        Kernels.obstacle().ifPresent(why -> logOnce("using slower scalar kernels: " + why));
        int ranks = ranksGiven ? setup.ranks() : Settings.ranksFor(share);
        Optional<String> missing = JvmOptions.missing();
        if (!ranksGiven && ranks > 1 && missing.isPresent()) {
            logOnce("using one rank, since more need the JVM option " + missing.get());
            ranks = 1;
        }
        return partitionGiven ? setup.withRanks(ranks) : setup.withRanks(ranks).withFreePartition(share);
    }

    public Recipe withPartitionGiven() {
        return new Recipe(processes, matrix, setup, goal, ranksGiven, true);
    }

    private static void logOnce(String warning) {
        if (LOGGED.add(warning)) {
            System.getLogger("org.pipekrylov.Solver").log(System.Logger.Level.WARNING, warning);
        }
    }
}
