package org.pipekrylov.internal.solver.preconditioner;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The set-up of a preconditioner that may take very long, so that it can be put aside and taken up again. Work is
 * counted, never timed. Its unit is one entry of an irregular product, on the rank that has the most to do. All ranks
 * use it together, and get the same answers.
 */
public interface Setup {
    /** {@return the work that is known to lie ahead} There may be more behind it. */
    double ahead();

    /** {@return whether that is all of it, as far as can be told} */
    boolean foreseen();

    /** {@return the work of applying the result, as far as that is known and depends on what the set-up finds} */
    default double application() {
        return 0;
    }

    /** Goes on until it is done, or has learnt what lies ahead, or has used a budget. Returns the work that it did. */
    double advance(double budget);

    /** {@return the preconditioner, or null until it is done} */
    @Nullable
    RankPreconditioner result();

    /** {@return the preconditioner, however long that takes} */
    default RankPreconditioner finish() {
        RankPreconditioner done;
        while ((done = result()) == null) {
            advance(Double.POSITIVE_INFINITY);
        }
        return done;
    }

    /** {@return one that is done at a stroke, for work that the matrix's size bounds} */
    static Setup of(double work, Supplier<RankPreconditioner> build) {
        return new Setup() {
            private @Nullable RankPreconditioner built;

            @Override
            public double ahead() {
                return built == null ? work : 0;
            }

            @Override
            public boolean foreseen() {
                return true;
            }

            @Override
            public double advance(double budget) {
                built = build.get();
                return work;
            }

            @Override
            public @Nullable RankPreconditioner result() {
                return built;
            }
        };
    }
}
