package org.pipekrylov.internal.testbed.measurement;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.pipekrylov.internal.solver.engine.SetupStatistics;
import org.pipekrylov.internal.solver.settings.Settings;
import org.pipekrylov.internal.solver.workspace.Declarations;
import org.pipekrylov.value.Preconditioner;

/**
 * What was measured: a prepared solver on a problem, without the matrix.
 *
 * @param label tells it from the others that it is compared with
 */
public record MeasuredSolver(
        String label, String problem, int rows, long entries, Settings setup, SetupStatistics prepared) {
    /**
     * {@return about how many bytes an iteration keeps in use on a rank, which decides how much of it a cache holds}
     */
    public double workingBytes() {
        double vectors = declarations().vectorCount();
        double factors =
                switch (preconditioner()) {
                    case NONE -> 0;
                    case JACOBI -> (double) Double.BYTES * rows;
                    case CHEBYSHEV -> 4.0 * Double.BYTES * rows;
                    case ILU0, ILUT, AMG, AUTO -> (double) (Integer.BYTES + Double.BYTES) * (entries + rows);
                };
        // A product's bytes include its two vectors.
        return ((vectors - 2) * Double.BYTES * rows + prepared.stencilBytes() + prepared.irregularBytes() + factors)
                / setup.ranks();
    }

    /** {@return the preconditioner in use, which is not the automatic one} */
    public Preconditioner preconditioner() {
        return prepared.choice() == null
                ? setup.preconditioner()
                : prepared.choice().used();
    }

    public Declarations declarations() {
        return setup.spec().declarations(setup.preconditioned());
    }

    public MeasuredSolver labelled(String other) {
        return new MeasuredSolver(other, problem, rows, entries, setup, prepared);
    }

    /** {@return a name for each of some setups: its method, and those of its options that differ among them} */
    public static List<String> labels(List<Settings> setups) {
        List<String> labels = new ArrayList<>();
        for (Settings setup : setups) {
            List<Settings> kin = setups.stream()
                    .filter(other -> other.method().equals(setup.method()))
                    .toList();
            labels.add(setup.method()
                    + ifVaried(kin, setup, " s=", each -> each.tuning().steps())
                    + ifVaried(kin, setup, " m=", each -> each.tuning().restart())
                    + ifVaried(kin, setup, " l=", each -> each.tuning().depth())
                    + ifVaried(setups, setup, " pc=", Settings::preconditionerName));
        }
        return labels;
    }

    private static String ifVaried(
            List<Settings> among, Settings setup, String name, Function<Settings, Object> option) {
        return among.stream().map(option).distinct().count() > 1 ? name + option.apply(setup) : "";
    }
}
