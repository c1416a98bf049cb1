package org.pipekrylov.internal.testbed.measurement;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import org.pipekrylov.internal.solver.engine.SetupStatistics;
import org.pipekrylov.internal.solver.option.Option;
import org.pipekrylov.internal.solver.preconditioner.PreconditionerKind;
import org.pipekrylov.internal.solver.settings.MethodSettings;
import org.pipekrylov.internal.solver.settings.PreconditionerSettings;
import org.pipekrylov.internal.solver.settings.Settings;
import org.pipekrylov.value.Preconditioner;

/**
 * What was measured: a prepared solver on a problem, without the matrix.
 *
 * @param label tells it from the others that it is compared with
 * @param condition tells its machine from the others on which it runs, or is empty
 */
public record MeasuredSolver(
        String label,
        String condition,
        String problem,
        int rows,
        long entries,
        Settings settings,
        SetupStatistics statistics) {
    /**
     * {@return about how many bytes an iteration keeps in use on a rank, which decides how much of it a cache holds}
     */
    public double workingBytes() {
        double vectors = used().declarations().vectorCount();
        PreconditionerKind.Memory memory = preconditionerKind().memory();
        double factors = (double) memory.perRow() * rows + (double) memory.perEntry() * entries;
        // A product's bytes include its two vectors.
        return ((vectors - 2) * Double.BYTES * rows + statistics.stencilBytes() + statistics.irregularBytes() + factors)
                / settings.rankCount();
    }

    /** {@return the preconditioner in use, which is not the automatic one} */
    public Preconditioner preconditioner() {
        return used().preconditioner().builtIn();
    }

    /** {@return the settings, with the method and the preconditioner that are in use} */
    public Settings used() {
        return statistics.choice().used();
    }

    PreconditionerKind preconditionerKind() {
        return PreconditionerSettings.kindOf(preconditioner());
    }

    /** {@return its label, and then its condition} */
    public String variant() {
        return (label + " " + condition).strip();
    }

    public MeasuredSolver labelled(String otherLabel, String otherCondition) {
        return new MeasuredSolver(otherLabel, otherCondition, problem, rows, entries, settings, statistics);
    }

    /** {@return a name for each of some solvers: its method, and those of its options that differ among them} */
    public static List<String> labels(List<Settings> solvers) {
        List<String> labels = new ArrayList<>();
        for (Settings settings : solvers) {
            List<Settings> kin = solvers.stream()
                    .filter(other ->
                            other.method().algorithm().equals(settings.method().algorithm()))
                    .toList();
            StringBuilder label = new StringBuilder(settings.method().toString());
            for (Option<?> option : MethodSettings.OPTIONS) {
                String name = MethodSettings.SIZES.contains(option)
                        ? option.symbol().toLowerCase(Locale.ROOT)
                        : option.toString();
                label.append(ifVaried(
                        kin, settings, name, each -> each.method().options().get(option)));
            }
            for (String name : settings.method().parameters().byName().keySet()) {
                label.append(ifVaried(
                        kin, settings, name, each -> each.method().parameters().text(name)));
            }
            labels.add(label
                    + ifVaried(solvers, settings, "pc", each -> each.preconditioner()
                            .toString())
                    + ifVaried(kin, settings, "kernels", each -> each.ranks().kernels()));
        }
        return labels;
    }

    private static String ifVaried(
            List<Settings> among, Settings settings, String name, Function<Settings, Object> option) {
        return among.stream().map(option).distinct().count() > 1 ? " " + name + "=" + option.apply(settings) : "";
    }
}
