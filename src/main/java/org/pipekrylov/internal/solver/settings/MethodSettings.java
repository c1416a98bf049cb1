package org.pipekrylov.internal.solver.settings;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;
import org.pipekrylov.extension.KrylovMethod;
import org.pipekrylov.extension.Workspace;
import org.pipekrylov.internal.solver.method.Algorithm;
import org.pipekrylov.internal.solver.method.Algorithm.Trait;
import org.pipekrylov.internal.solver.method.MethodOptions;
import org.pipekrylov.internal.solver.notation.ProgramReader;
import org.pipekrylov.internal.solver.option.Option;
import org.pipekrylov.internal.solver.option.OptionValues;
import org.pipekrylov.internal.solver.option.ParameterValues;
import org.pipekrylov.internal.solver.workspace.Declarations;
import org.pipekrylov.internal.solver.workspace.RankWorkspace;
import org.pipekrylov.value.Method;

/** A method with its options, and what it therefore asks of the fabric. That is read off its declarations. */
public record MethodSettings(Algorithm algorithm, OptionValues options) {
    /** The options of all methods. */
    public static final List<Option<?>> OPTIONS = MethodOptions.ALL;

    /** Those of which an experiment can compare several values. */
    public static final List<Option<Integer>> SIZES =
            List.of(MethodOptions.STEPS, MethodOptions.RESTART, MethodOptions.DEPTH);

    public static MethodSettings of(Method method) {
        return new MethodSettings(Algorithm.of(method), OptionValues.DEFAULTS);
    }

    /** {@return those of a user's method} */
    public static MethodSettings of(String name, Function<Workspace, ? extends KrylovMethod> factory) {
        return new MethodSettings(Algorithm.of(name, factory, Trait.USER_DEFINED), OptionValues.DEFAULTS);
    }

    /**
     * {@return those of a user's method in the notation, whose mistakes name its source} No report is to take it for a
     * built-in method, so the name of one gets the extension.
     */
    public static MethodSettings ofText(String name, String source, String text) {
        boolean builtIn =
                Stream.of(Method.values()).anyMatch(method -> method.toString().equals(name));
        return new MethodSettings(
                Algorithm.of(builtIn ? name + ".krylov" : name, ProgramReader.read(source, text)),
                OptionValues.DEFAULTS);
    }

    public MethodSettings with(OptionValues other) {
        return new MethodSettings(algorithm, other);
    }

    public <T> MethodSettings with(Option<T> option, T value) {
        return with(options.with(option, value));
    }

    public MethodSettings withParameter(String name, double value) {
        return with(
                MethodOptions.PARAMETERS, options.get(MethodOptions.PARAMETERS).with(name, value));
    }

    /** {@return the parameters that a user's method declares, with the values that it gets} */
    public ParameterValues parameters() {
        if (!algorithm.has(Trait.USER_DEFINED)) {
            return ParameterValues.NONE;
        }
        Map<String, Double> all = new TreeMap<>(declarations(false).parameters().byName());
        all.putAll(declarations(true).parameters().byName());
        return new ParameterValues(all);
    }

    public boolean hasParameter(String name) {
        return parameters().byName().containsKey(name);
    }

    /** {@return whether it has a trait} A user's method declares some, which may depend on its options. */
    public boolean has(Trait trait) {
        if (algorithm.has(Trait.USER_DEFINED) && trait == Trait.SYMMETRIC) {
            return declarations(false).needsSymmetric() || declarations(true).needsSymmetric();
        } else if (algorithm.has(Trait.USER_DEFINED) && trait == Trait.TRANSPOSE) {
            return declarations(false).needsTranspose() || declarations(true).needsTranspose();
        }
        return algorithm.has(trait);
    }

    /** {@return which it is, unless it is a user's} */
    public Optional<Method> builtIn() {
        return has(Trait.USER_DEFINED)
                ? Optional.empty()
                : Stream.of(Method.values())
                        .filter(each -> each.toString().equals(toString()))
                        .findFirst();
    }

    public boolean automatic() {
        return algorithm.has(Trait.AUTOMATIC);
    }

    public boolean takes(Option<?> option) {
        return algorithm.takes(option);
    }

    /** {@return whether it works in cycles, as GMRES does} */
    public boolean restarts() {
        return takes(MethodOptions.RESTART);
    }

    /** {@return whether residual replacement may have an effect} */
    public boolean mayReplace() {
        return has(Trait.REPLACES) || automatic() || (has(Trait.USER_DEFINED) && !has(Trait.NEVER_REPLACES));
    }

    public Declarations declarations(boolean preconditioned) {
        return algorithm.declarations(options, preconditioned);
    }

    /**
     * {@return the most values in one of an iteration's reductions} Of those that may be chosen, GMRES has the most.
     */
    public int width() {
        return automatic()
                ? MethodOptions.RESTART.byDefault()
                : Math.max(declarations(false).width(), declarations(true).width());
    }

    /** {@return the most reductions in flight} */
    public int depth() {
        return automatic()
                ? 1
                : Math.max(declarations(false).depth(), declarations(true).depth());
    }

    /** {@return after how many iterations the cost of an iteration repeats} */
    public int period() {
        return restarts() ? options.get(MethodOptions.RESTART) : block();
    }

    /** {@return how many iterations are timed together, since one alone has no time of its own} */
    public int block() {
        return takes(MethodOptions.STEPS) ? options.get(MethodOptions.STEPS) : depth();
    }

    /** {@return the method that has the same iterates in exact arithmetic, which may be this one} */
    public Algorithm family() {
        if (has(Trait.USER_DEFINED) || algorithm.equals(Algorithm.of(Method.P_BICGSAFE))) {
            return algorithm;
        } else if (has(Trait.SYMMETRIC)) {
            return Algorithm.of(has(Trait.DEFINITE) ? Method.CG : Method.MINRES);
        }
        return Algorithm.of(restarts() ? Method.GMRES : Method.BICGSTAB);
    }

    public KrylovMethod create(RankWorkspace space) {
        return algorithm.create(space, options);
    }

    /** {@return what tells it from the method of another process} */
    public String describe() {
        return algorithm.describe();
    }

    /** Refuses a depth, or a parameter, that the method does not have. */
    void check() {
        if (takes(MethodOptions.DEPTH)) {
            declarations(false);
        }
        for (String name : options.get(MethodOptions.PARAMETERS).byName().keySet()) {
            if (!hasParameter(name)) {
                Set<String> known = parameters().byName().keySet();
                throw new IllegalArgumentException(this + " has no parameter '" + name + "'"
                        + (known.isEmpty() ? "" : "; it has " + String.join(", ", known)));
            }
        }
    }

    /** {@return the method's name on the command line} */
    @Override
    public String toString() {
        return algorithm.toString();
    }
}
