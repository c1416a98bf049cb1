package org.pipekrylov.internal.solver.preconditioner.ilu;

import static org.pipekrylov.internal.solver.preconditioner.ordering.ApproximateMinimumDegree.WORK_PER_STEP;

import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.pipekrylov.internal.solver.matrix.CompressedRows;
import org.pipekrylov.internal.solver.preconditioner.RankPreconditioner;
import org.pipekrylov.internal.solver.preconditioner.Setup;
import org.pipekrylov.internal.solver.preconditioner.SetupContext;
import org.pipekrylov.internal.solver.preconditioner.ordering.ApproximateMinimumDegree;
import org.pipekrylov.internal.solver.preconditioner.ordering.MaximumProductMatching;
import org.pipekrylov.internal.solver.preconditioner.ordering.Transversal;

/** The way to the {@link Ilut} of each rank's own block. Nothing foretells how much that will fill in. */
public final class IlutSetup implements Setup {
    /** The work that every entry takes, and that of a multiplication. */
    private static final double PER_ENTRY = 200;

    private static final double PER_MULTIPLICATION = 6;

    /** That of an entry of the factors, in a solve. */
    private static final double PER_FACTOR_ENTRY = 1.5;

    /** What one rank does, with no message. */
    static final class Stages {
        private final CompressedRows a;
        private final Ilut.Limits limits;
        private final boolean symmetric;
        private final Transversal transversal;
        private final ApproximateMinimumDegree ordering;
        private @Nullable Ilutp elimination;

        Stages(SetupContext context, CompressedRows a, Ilut.Limits limits) {
            this.a = a;
            this.limits = limits;
            symmetric = context.symmetric();
            transversal = symmetric ? Transversal.diagonal(a) : MaximumProductMatching.of(a);
            CompressedRows matched = transversal.applyTo(a);
            ordering = new ApproximateMinimumDegree(matched, matched.transposed(a.rows()));
        }

        /** Returns whether it is complete. */
        boolean advance(double mostWork) {
            if (elimination == null && ordering.advance(mostWork / WORK_PER_STEP)) {
                elimination = new Ilutp(a, transversal, ordering.order(), limits, symmetric);
            }
            return elimination != null
                    && elimination.advance((mostWork - WORK_PER_STEP * ordering.steps()) / PER_MULTIPLICATION);
        }

        double work() {
            return WORK_PER_STEP * ordering.steps()
                    + (elimination == null ? 0 : PER_MULTIPLICATION * elimination.work());
        }

        double entries() {
            return elimination == null ? 0 : (double) elimination.lower.entries() + elimination.upper.entries();
        }

        Ilutp completed() {
            advance(Double.POSITIVE_INFINITY);
            return Objects.requireNonNull(elimination);
        }
    }

    private final SetupContext context;
    private final double least;
    private @Nullable Stages stages;
    private @Nullable Ilut result;
    private double done;
    private double factorEntries;

    /** It does nothing yet. */
    public IlutSetup(SetupContext context) {
        this.context = context;
        least = PER_ENTRY
                * ((double) context.matrix().totalEntries() / context.rank().size() + 1);
    }

    @Override
    public double ahead() {
        return result != null ? 0 : Math.max(least, done);
    }

    @Override
    public boolean foreseen() {
        return result != null;
    }

    @Override
    public double application() {
        return PER_FACTOR_ENTRY * factorEntries;
    }

    @Override
    public double advance(double budget) {
        double first = stages == null ? least : 0;
        Stages own = stages != null
                ? stages
                : new Stages(context, context.matrix().diagonalBlock(), Ilut.Limits.of(context.options()));
        boolean complete = context.agreed(() -> own.advance(done + budget));
        double[] all = context.rank().maxima(complete ? 0 : 1, own.work(), own.entries());
        factorEntries = all[2];
        double spent = first + all[1] - done;
        done = all[1];
        result = all[0] == 0 ? new Ilut(context, own.completed()) : null;
        stages = result == null ? own : null;
        return spent;
    }

    @Override
    public @Nullable RankPreconditioner result() {
        return result;
    }
}
