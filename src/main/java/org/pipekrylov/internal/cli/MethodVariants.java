package org.pipekrylov.internal.cli;

import java.util.ArrayList;
import java.util.List;
import org.pipekrylov.internal.cli.process.Console;
import org.pipekrylov.internal.solver.option.OptionValues;
import org.pipekrylov.internal.solver.settings.MethodSettings;
import picocli.CommandLine.Mixin;

/** The methods' own options and parameters, of which a list gives a method several variants. */
final class MethodVariants {
    @Mixin
    private DeclaredOptions options = new DeclaredOptions(MethodSettings.OPTIONS, MethodSettings.SIZES);

    @Mixin
    private ParameterOption parameters = new ParameterOption();

    /** {@return whether the command line gives any of the options} */
    boolean any() {
        return !options.unused(option -> false).isEmpty();
    }

    /** Refuses a list, in a command that runs only one solver. */
    void refuseLists() {
        options.refuseLists();
        parameters.refuseLists();
    }

    /** {@return each method with each combination of the values that it takes} */
    List<MethodSettings> of(List<MethodSettings> methods) {
        List<MethodSettings> variants = new ArrayList<>();
        for (MethodSettings method :
                methods.size() == 1 ? methods : methods.stream().distinct().toList()) {
            for (OptionValues values : options.combinations(method::takes, option -> true)) {
                variants.add(method.with(values));
            }
        }
        return parameters.combinations(variants);
    }

    /** Gives a notice for each option that none of some methods takes. */
    void noteUnused(List<MethodSettings> methods, Console console) {
        options.unused(option -> methods.stream().anyMatch(method -> method.takes(option)))
                .forEach(flag -> console.notice(flag + " has no effect on the chosen method."));
    }
}
