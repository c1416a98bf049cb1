package org.pipekrylov.internal.solver.settings;

import java.util.Arrays;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.pipekrylov.extension.Block;
import org.pipekrylov.extension.LocalOperator;
import org.pipekrylov.internal.common.BadInputException;
import org.pipekrylov.internal.fabric.model.Machine;
import org.pipekrylov.internal.solver.matrix.InputMatrix;
import org.pipekrylov.internal.solver.method.Algorithm;
import org.pipekrylov.internal.solver.workspace.Declarations;
import org.pipekrylov.value.Method;
import org.pipekrylov.value.Partitioning;
import org.pipekrylov.value.Preconditioner;

/**
 * All that a solver is told. With the system, it decides every bit of the solution. Each part checks its own values as
 * it is made, and {@link #checked} checks that they suit each other.
 *
 * @param ownOperator makes a user's product, beside which the matrix serves only to precondition
 * @param constantNullSpace whether the user says that the operator takes constants to zero
 */
public record Settings(
        MethodSettings method,
        PreconditionerSettings preconditioner,
        StoppingSettings stopping,
        RankSettings ranks,
        @Nullable Function<Block, ? extends LocalOperator> ownOperator,
        boolean constantNullSpace,
        AutoSettings auto) {
    /** {@return those of a run that is timed or modelled} A solve has {@link #choosing} applied to them. */
    public static Settings byDefault() {
        return new Settings(
                MethodSettings.of(Method.P_BICGSTAB),
                PreconditionerSettings.of(Preconditioner.NONE),
                StoppingSettings.DEFAULT,
                RankSettings.byDefault(),
                null,
                false,
                AutoSettings.DEFAULT);
    }

    public static Settings of(Method method, Preconditioner preconditioner, int ranks) {
        return byDefault()
                .with(MethodSettings.of(method))
                .with(PreconditionerSettings.of(preconditioner))
                .withRankCount(ranks);
    }

    public int rankCount() {
        return ranks.count();
    }

    public boolean hasOwnCode() {
        return ownOperator != null || preconditioner.own() != null;
    }

    public Declarations declarations() {
        return method.declarations(preconditioner.present());
    }

    public Settings with(MethodSettings other) {
        return new Settings(other, preconditioner, stopping, ranks, ownOperator, constantNullSpace, auto);
    }

    public Settings with(PreconditionerSettings other) {
        return new Settings(method, other, stopping, ranks, ownOperator, constantNullSpace, auto);
    }

    public Settings with(StoppingSettings other) {
        return new Settings(method, preconditioner, other, ranks, ownOperator, constantNullSpace, auto);
    }

    public Settings with(RankSettings other) {
        return new Settings(method, preconditioner, stopping, other, ownOperator, constantNullSpace, auto);
    }

    public Settings withOwnOperator(@Nullable Function<Block, ? extends LocalOperator> other) {
        return new Settings(method, preconditioner, stopping, ranks, other, constantNullSpace, auto);
    }

    public Settings withConstantNullSpace(boolean other) {
        return new Settings(method, preconditioner, stopping, ranks, ownOperator, other, auto);
    }

    public Settings with(AutoSettings other) {
        return new Settings(method, preconditioner, stopping, ranks, ownOperator, constantNullSpace, other);
    }

    /** {@return whether the method or the preconditioner is still to be chosen} */
    public boolean automatic() {
        return method.automatic() || preconditioner.automatic();
    }

    /** {@return these, with {@code auto} for what a user has left open} A named method gets no preconditioner. */
    public Settings choosing(Set<AutoSettings.Named> named) {
        boolean fixed = (named.contains(AutoSettings.Named.PRECONDITIONER) && !preconditioner.automatic())
                || !preconditioner.options().changed().isEmpty();
        boolean settled = named.contains(AutoSettings.Named.METHOD)
                || !method.options().changed().isEmpty();
        if (!method.automatic() && (settled || fixed)) {
            return this;
        }
        boolean digits =
                !named.contains(AutoSettings.Named.TOLERANCE) && stopping.mode() == StoppingSettings.Mode.SOLVE;
        return with(MethodSettings.of(Method.AUTO).with(method.options()))
                .with(fixed ? preconditioner : PreconditionerSettings.of(Preconditioner.AUTO))
                .with(new AutoSettings(
                        digits ? AutoSettings.Goal.DIGITS : AutoSettings.Goal.RESIDUAL, auto.solves(), auto.delayed()));
    }

    /** {@return these, with the threads pinned where a machine has its ranks, if their real speed counts there} */
    public Settings placedOn(Machine machine) {
        return with(new AutoSettings(auto.goal(), auto.solves(), machine.delays()))
                .pinnedOn(machine);
    }

    private Settings pinnedOn(Machine machine) {
        if (machine.placement() == null || (machine.simulated() && !machine.calibratesHere())) {
            return this;
        } else if (!ranks.pinning()) {
            throw new BadInputException("{--placement} says where threads are pinned, so pinning cannot be off");
        }
        return with(ranks.with(machine.placement()));
    }

    public Settings withRankCount(int count) {
        return with(ranks.withCount(count));
    }

    /** {@return these, with the rank count and the partition that suit a matrix where none was given} */
    public Settings completedFor(InputMatrix matrix) {
        RankSettings counted = ranks.givenCount() != null ? ranks : ranks.withCount(RankSettings.countFor(matrix));
        boolean free = ranks.givenPartitioning() == null && !hasOwnCode();
        return with(free ? counted.with(DefaultPartition.of(matrix, counted.count(), preconditioner.kind())) : counted);
    }

    /** {@return these} It throws if some of them rule out others. */
    public Settings checked() {
        method.check();
        preconditioner.checkFor(method);
        if (hasOwnCode() && ranks.partitioning() != Partitioning.ROWS) {
            throw new BadInputException(
                    "an operator or preconditioner of your own works on consecutive rows, and so needs {--partition"
                            + " rows}");
        } else if (hasOwnCode() && method.has(Algorithm.Trait.TRANSPOSE)) {
            throw new BadInputException(
                    method + " needs a transpose, which an operator or preconditioner of your own does not have;"
                            + " try {--method p-ibicgstab}");
        }
        return this;
    }

    /** {@return those on which the processes of a job must agree} */
    public String describe() {
        return Arrays.asList(
                        method.describe(),
                        "width " + method.width(),
                        "depth " + method.depth(),
                        method.options(),
                        preconditioner,
                        preconditioner.options(),
                        ranks.partitioning(),
                        constantNullSpace,
                        ownOperator != null,
                        auto,
                        stopping)
                .toString();
    }
}
