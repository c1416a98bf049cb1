package org.pipekrylov.internal.testbed.paper;

import java.util.ArrayList;
import java.util.List;
import org.pipekrylov.internal.solver.settings.MethodSettings;
import org.pipekrylov.internal.solver.settings.Settings;
import org.pipekrylov.internal.testbed.measurement.MeasuredSolver;
import org.pipekrylov.value.Method;
import org.pipekrylov.value.Preconditioner;
import org.pipekrylov.value.Replacement;

/** A way to run a method in an experiment on accuracy. */
public record Variant(String label, MethodSettings method, Replacing replacing) {
    /** Those of the paper's Table 3, in its order, and then the one with automatic replacement. */
    static final List<Variant> USUAL =
            of(List.of(MethodSettings.of(Method.BICGSTAB), MethodSettings.of(Method.P_BICGSTAB)));

    static final Variant BICGSTAB = USUAL.get(0);
    static final Variant PIPELINED = USUAL.get(1);
    static final Variant PERIODIC = USUAL.get(2);

    /** When it replaces its recurred vectors. */
    enum Replacing {
        NEVER,
        PERIODIC,
        AUTOMATIC
    }

    /** {@return each method as printed, and with both kinds of replacement if it has any} */
    static List<Variant> of(List<MethodSettings> methods) {
        List<String> labels = MeasuredSolver.labels(
                methods.stream().map(Settings.byDefault()::with).toList());
        List<Variant> variants = new ArrayList<>();
        for (int index = 0; index < methods.size(); index++) {
            MethodSettings method = methods.get(index);
            String label = labels.get(index);
            variants.add(new Variant(label, method, Replacing.NEVER));
            if (method.mayReplace()) {
                variants.add(new Variant(label + "-rr", method, Replacing.PERIODIC));
                variants.add(new Variant(label + "-auto", method, Replacing.AUTOMATIC));
            }
        }
        return variants;
    }

    Settings settings(Preconditioner preconditioner, int ranks) {
        return Settings.of(Method.BICGSTAB, preconditioner, ranks).with(method).checked();
    }

    Replacement replacement(int period) {
        return switch (replacing) {
            case NEVER -> Replacement.OFF;
            case PERIODIC -> Replacement.every(period);
            case AUTOMATIC -> Replacement.AUTO;
        };
    }
}
