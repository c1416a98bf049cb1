package org.pipekrylov.internal.solver.preconditioner.amg;

import java.util.List;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.pipekrylov.internal.fabric.Rank;
import org.pipekrylov.internal.solver.kernel.PlainLoops;
import org.pipekrylov.internal.solver.matrix.DistributedMatrix;
import org.pipekrylov.internal.solver.preconditioner.Jacobi;
import org.pipekrylov.internal.solver.preconditioner.PreconditionerKind;
import org.pipekrylov.internal.solver.preconditioner.PreconditionerKind.Memory;
import org.pipekrylov.internal.solver.preconditioner.PreconditionerKind.Trait;
import org.pipekrylov.internal.solver.preconditioner.PreconditionerKind.Work;
import org.pipekrylov.internal.solver.preconditioner.RankPreconditioner;
import org.pipekrylov.internal.solver.preconditioner.SetupContext;
import org.pipekrylov.internal.solver.preconditioner.amg.coarsening.Diagonal;
import org.pipekrylov.internal.solver.preconditioner.amg.coarsening.NearNullSpace;

/**
 * The cycle of {@link SmoothedAggregation} for a system: in like units, and with the near-null vectors that it needs.
 */
public final class Multigrid implements RankPreconditioner {
    public static final PreconditionerKind KIND = new PreconditionerKind(
            decomposition -> {
                KnownModes modes = new KnownModes(decomposition);
                return context -> of(context, modes);
            },
            List.of(),
            new Memory(4 * Double.BYTES, Memory.ENTRY_BYTES, Memory.ENTRY_BYTES),
            Work.PRODUCTS_AND_PASSES,
            Set.of(Trait.SYMMETRIC, Trait.FEW_ITERATIONS, Trait.NODES));

    private final KnownModes known;
    private final RankPreconditioner cycle;
    /**
     * Where the rows are in different units, the cycle is for the matrix with each times a factor, and this applies
     * those.
     */
    private final @Nullable Jacobi scaling;

    private Multigrid(SetupContext context, KnownModes known, @Nullable RankPreconditioner earlier) {
        this.known = known;
        Rank rank = context.rank();
        SmoothedAggregation levels = new SmoothedAggregation(context);
        // Every step reads the rows by local indices, so they are copied once.
        DistributedMatrix a = DistributedMatrix.of(
                context.matrix().localRows(), context.matrix().halo());
        if (levels.isCoarsest(a)) {
            scaling = null;
            cycle = levels.direct(a, earlier);
            return;
        }
        Diagonal diagonal = new Diagonal(a.localRows());
        context.agreed(() -> Jacobi.requireDiagonal(context, diagonal.values, "Multigrid"));
        double[] factors = context.symmetric() ? null : Asymmetry.rowFactors(rank, a, diagonal.values);
        boolean scaled = factors != null;
        scaling = factors == null ? null : new Jacobi(context, factors);
        for (int row = 0; factors != null && row < a.rows(); row++) {
            PlainLoops.scale(
                    factors[row], a.localRows().value, a.localRows().value, a.rowStart(row), a.rowStart(row + 1));
        }

        Level finest = new Level(
                context,
                a,
                scaled ? new Diagonal(a.localRows()) : diagonal,
                null,
                /* system= */ !scaled,
                earlier instanceof VCycle before ? before.plans : null);
        VCycle suited = levels.ifSuited(finest, earlier);
        NearNullSpace modes = suited != null ? suited.kept.modes() : known.of(rank, a);
        VCycle first = levels.cycle(finest, modes, suited);
        List<double[]> more = suited != null || finest.convective
                ? List.of()
                : AdaptiveModes.of(rank, finest, first, known.missing());
        cycle = modes == null || more.isEmpty() ? first : levels.cycle(finest, modes.with(more), null);
    }

    /** All ranks build it together. */
    public static Multigrid of(SetupContext context, KnownModes known) {
        return new Multigrid(context, known, null);
    }

    @Override
    public void apply(double[] in, double[] out) {
        if (scaling != null) {
            scaling.apply(in, out);
        }
        cycle.apply(scaling == null ? in : out, out);
    }

    @Override
    public void applyTransposed(double[] in, double[] out) {
        cycle.applyTransposed(in, out);
        if (scaling != null) {
            scaling.apply(out, out);
        }
    }

    @Override
    public RankPreconditioner updated(SetupContext context, Function<SetupContext, RankPreconditioner> afresh) {
        return new Multigrid(context, known, cycle);
    }
}
