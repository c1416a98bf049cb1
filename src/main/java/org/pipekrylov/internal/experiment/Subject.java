package org.pipekrylov.internal.experiment;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.pipekrylov.internal.engine.Prepared;
import org.pipekrylov.internal.engine.Setup;

/**
 * What was measured: a prepared solver on a problem, without the matrix.
 *
 * @param label tells it from the others that it is compared with
 */
public record Subject(String label, String problem, int rows, int entries, Setup setup, Prepared prepared) {
    Subject labelled(String other) {
        return new Subject(other, problem, rows, entries, setup, prepared);
    }

    /** {@return a name for each of some setups: its method, and those of its options that differ among them} */
    static List<String> labels(List<Setup> setups) {
        List<String> labels = new ArrayList<>();
        for (Setup setup : setups) {
            List<Setup> kin = setups.stream()
                    .filter(other -> other.method().equals(setup.method()))
                    .toList();
            labels.add(setup.method()
                    + ifVaried(kin, setup, " s=", each -> each.tuning().steps())
                    + ifVaried(kin, setup, " m=", each -> each.tuning().restart())
                    + ifVaried(kin, setup, " l=", each -> each.tuning().depth())
                    + ifVaried(setups, setup, " pc=", Setup::preconditioner));
        }
        return labels;
    }

    private static String ifVaried(List<Setup> among, Setup setup, String name, Function<Setup, Object> option) {
        return among.stream().map(option).distinct().count() > 1 ? name + option.apply(setup) : "";
    }
}
