package org.pipekrylov.internal.solver.preconditioner.lu;

import java.util.List;
import java.util.function.Function;
import org.pipekrylov.internal.solver.preconditioner.Gathered;
import org.pipekrylov.internal.solver.preconditioner.PreconditionerKind;
import org.pipekrylov.internal.solver.preconditioner.PreconditionerKind.Memory;
import org.pipekrylov.internal.solver.preconditioner.PreconditionerKind.Trait;
import org.pipekrylov.internal.solver.preconditioner.PreconditionerKind.Work;
import org.pipekrylov.internal.solver.preconditioner.RankPreconditioner;
import org.pipekrylov.internal.solver.preconditioner.Setup;
import org.pipekrylov.internal.solver.preconditioner.SetupContext;

/**
 * The complete factorisation of the whole matrix, on rank 0. With it a method only refines the solution. A singular
 * matrix gets factors that solve it wherever it has a solution.
 */
public final class Lu implements RankPreconditioner {
    public static final PreconditionerKind KIND = new PreconditionerKind(
            context -> new LuSetup(context, null).finish(),
            List.of(),
            Memory.FACTORS,
            Work.TRIANGULAR_SOLVES,
            Trait.SYMMETRIC,
            Trait.FEW_ITERATIONS);

    private final Gathered factors;
    private final int nullity;

    Lu(Gathered factors, int nullity) {
        this.factors = factors;
        this.nullity = nullity;
    }

    /** {@return its set-up, of which nothing is done yet} */
    public static Setup setup(SetupContext context) {
        return new LuSetup(context, null);
    }

    /** {@return how many pivots have vanished, which is as many null vectors as rounding has let it see} */
    public int nullity() {
        return nullity;
    }

    @Override
    public void apply(double[] in, double[] out) {
        factors.apply(in, out);
    }

    @Override
    public void applyTransposed(double[] in, double[] out) {
        factors.applyTransposed(in, out);
    }

    @Override
    public RankPreconditioner updated(SetupContext context, Function<SetupContext, RankPreconditioner> afresh) {
        return new LuSetup(context, factors).finish();
    }
}
