package org.pipekrylov.internal.solver.settings;

import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.pipekrylov.extension.Block;
import org.pipekrylov.extension.LocalOperator;
import org.pipekrylov.internal.common.BadInputException;
import org.pipekrylov.internal.solver.method.Algorithm;
import org.pipekrylov.internal.solver.option.Option;
import org.pipekrylov.internal.solver.option.OptionValues;
import org.pipekrylov.internal.solver.preconditioner.Chebyshev;
import org.pipekrylov.internal.solver.preconditioner.Jacobi;
import org.pipekrylov.internal.solver.preconditioner.PreconditionerKind;
import org.pipekrylov.internal.solver.preconditioner.amg.Multigrid;
import org.pipekrylov.internal.solver.preconditioner.ilu.AdditiveSchwarz;
import org.pipekrylov.internal.solver.preconditioner.ilu.Ilu0;
import org.pipekrylov.internal.solver.preconditioner.ilu.Ilut;
import org.pipekrylov.internal.solver.preconditioner.lu.Lu;
import org.pipekrylov.value.Preconditioner;

/**
 * A preconditioner with its options. The built-in ones are listed here.
 *
 * @param own makes a user's, beside which the built-in one is none
 */
public record PreconditionerSettings(
        Preconditioner builtIn,
        PreconditionerKind kind,
        OptionValues options,
        @Nullable Function<Block, ? extends LocalOperator> own) {
    public static PreconditionerKind kindOf(Preconditioner builtIn) {
        return switch (builtIn) {
            case NONE -> PreconditionerKind.NONE;
            case JACOBI -> Jacobi.KIND;
            case ILU0 -> Ilu0.KIND;
            case ILUT -> Ilut.KIND;
            case CHEBYSHEV -> Chebyshev.KIND;
            case AMG -> Multigrid.KIND;
            case SCHWARZ -> AdditiveSchwarz.KIND;
            case LU -> Lu.KIND;
            case AUTO -> PreconditionerKind.AUTO;
        };
    }

    public static PreconditionerSettings of(Preconditioner builtIn) {
        return new PreconditionerSettings(builtIn, kindOf(builtIn), OptionValues.DEFAULTS, null);
    }

    public static PreconditionerSettings of(Function<Block, ? extends LocalOperator> own) {
        return new PreconditionerSettings(Preconditioner.NONE, PreconditionerKind.NONE, OptionValues.DEFAULTS, own);
    }

    /** {@return the options of all preconditioners} */
    public static List<Option<?>> allOptions() {
        return Stream.of(Preconditioner.values())
                .flatMap(each -> kindOf(each).options().stream())
                .distinct()
                .toList();
    }

    public PreconditionerSettings with(OptionValues other) {
        return new PreconditionerSettings(builtIn, kind, other, own);
    }

    public <T> PreconditionerSettings with(Option<T> option, T value) {
        return with(options.with(option, value));
    }

    public boolean takes(Option<?> option) {
        return kind.options().contains(option);
    }

    public boolean automatic() {
        return kind.has(PreconditionerKind.Trait.AUTOMATIC);
    }

    /** {@return whether there is a preconditioner, built in or a user's} */
    public boolean present() {
        return builtIn != Preconditioner.NONE || own != null;
    }

    /** {@return its name in reports} */
    @Override
    public String toString() {
        return own != null ? "own" : builtIn.toString();
    }

    /** Refuses a method that it does not suit, and an option of another preconditioner. */
    void checkFor(MethodSettings method) {
        if (method.has(Algorithm.Trait.SYMMETRIC) && !kind.has(PreconditionerKind.Trait.SYMMETRIC)) {
            throw new BadInputException(method + " needs a symmetric preconditioner, and " + this
                    + " is not one; try {--method p-bicgstab} or {--pc auto}");
        }
        if (!kind.options().containsAll(options.changed())) {
            throw misplaced(allOptions().stream()
                    .filter(option -> options.changed().contains(option) && !takes(option))
                    .findFirst()
                    .orElseThrow());
        }
    }

    private BadInputException misplaced(Option<?> option) {
        List<Preconditioner> takers = Stream.of(Preconditioner.values())
                .filter(each -> of(each).takes(option))
                .toList();
        return new BadInputException(kindOf(takers.get(0)).options().stream()
                        .map(each -> "{" + each.flag() + "}")
                        .collect(Collectors.joining(" or "))
                + " applies only to "
                + takers.stream().map(Preconditioner::toString).collect(Collectors.joining(" and ")) + ", not to "
                + builtIn);
    }
}
