package org.pipekrylov.internal.solver.method;

import java.util.List;
import java.util.Locale;
import org.pipekrylov.internal.solver.option.Option;
import org.pipekrylov.internal.solver.option.ParameterValues;
import org.pipekrylov.internal.solver.workspace.Declarations;

/** The options that only some methods have. {@link Algorithm} says which. */
public final class MethodOptions {
    public static final int LONGEST_RESTART = 1000;

    /** The polynomials from which an s-step method grows its basis. */
    public enum Basis {
        MONOMIAL,
        NEWTON;

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    public static final Option<Boolean> SEPARATE_NORM = Option.toggle(
            "separate-norm",
            "bicgstab takes the residual norm in a fourth reduction, as the paper's baseline seems to have.");

    /** The formula is the paper's equation 5. */
    public static final Option<Boolean> THREE_DOT_ALPHA = Option.toggle(
            "three-dot-alpha", "p-bicgstab takes alpha from three dot products, by the paper's less robust formula.");

    public static final Option<Integer> STEPS = Option.count(
            "steps",
            "S",
            4,
            16,
            "the number of steps",
            "s-step-bicgstab: iterations for each reduction, from 1 to 16; in sweep and scale a list. Default: 4.");

    public static final Option<Basis> BASIS = Option.of(
            "basis", "BASIS", Basis.class, Basis.NEWTON, "s-step-bicgstab: newton or monomial. Default: newton.");

    public static final Option<Integer> RESTART = Option.count(
            "restart",
            "M",
            30,
            LONGEST_RESTART,
            "the restart length",
            "The GMRES methods: iterations between restarts, from 1 to 1000; in sweep and scale a list. Default: 30.");

    public static final Option<Integer> DEPTH = Option.count(
            "depth",
            "L",
            2,
            Declarations.GREATEST_DEPTH,
            "the pipeline depth",
            "pl-gmres, pl-cg and pl-bicgstab: reductions in flight, from 1 to 8, or to 3 in pl-bicgstab; in sweep and"
                    + " scale a list. Default: 2.");

    /** Their names are not known beforehand, so they have a flag and a field of their own. */
    public static final Option<ParameterValues> PARAMETERS =
            Option.of("parameters", "", ParameterValues.class, ParameterValues.NONE, "");

    public static final List<Option<?>> ALL = List.of(SEPARATE_NORM, THREE_DOT_ALPHA, STEPS, BASIS, RESTART, DEPTH);

    private MethodOptions() {}
}
