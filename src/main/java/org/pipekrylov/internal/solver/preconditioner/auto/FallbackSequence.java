package org.pipekrylov.internal.solver.preconditioner.auto;

import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.pipekrylov.internal.common.BadInputException;
import org.pipekrylov.internal.solver.preconditioner.RankPreconditioner;
import org.pipekrylov.internal.solver.preconditioner.SetupContext;
import org.pipekrylov.internal.solver.preconditioner.UnsuitableException;
import org.pipekrylov.value.Preconditioner;

/**
 * A list of ever stronger preconditioners, of which this is the first that can be built and has not yet failed. It
 * holds only that one. Every rank falls back at the same time.
 */
public final class FallbackSequence implements RankPreconditioner {
    /** One preconditioner, and how many iterations it may take for each tenfold fall of the residual. */
    record Candidate(
            Preconditioner kind, String title, int stallLimit, Function<SetupContext, RankPreconditioner> build) {}

    private final SetupContext context;
    private final String reason;
    private final List<Candidate> candidates;

    /** Sentences on the candidates that were passed over or left behind. */
    private final StringBuilder log = new StringBuilder();

    private RankPreconditioner current = NONE;
    private int index;

    /** Whether none of the later ones could be built from this matrix. */
    private boolean exhausted;

    private boolean fellBack;
    private @Nullable AutoChoice choice;

    /** Builds the first that suits. */
    FallbackSequence(SetupContext context, String reason, List<Candidate> candidates) {
        this.context = context;
        this.reason = reason;
        this.candidates = candidates;
        rewind();
    }

    private FallbackSequence(FallbackSequence earlier, SetupContext context) {
        this.context = context;
        reason = earlier.reason;
        candidates = earlier.candidates;
        log.append(earlier.log);
        current = earlier.current;
        index = earlier.index;
        fellBack = earlier.fellBack;
    }

    @Override
    public RankPreconditioner kept(SetupContext now) {
        return new FallbackSequence(this, now);
    }

    @Override
    public RankPreconditioner updated(SetupContext now, Function<SetupContext, RankPreconditioner> afresh) {
        FallbackSequence next = new FallbackSequence(this, now);
        try {
            next.current = now.agreed(() -> current.updated(now, candidates.get(index).build));
        } catch (UnsuitableException refused) {
            next.note(refused);
            next.fellBack = true;
            next.requireFrom(index + 1);
        }
        return next;
    }

    /** Starts again from the first candidate. */
    public void rewind() {
        fellBack = false;
        exhausted = false;
        log.setLength(0);
        requireFrom(0);
    }

    /** {@return whether a {@link #rewind} would change anything} */
    public boolean fellBack() {
        return fellBack;
    }

    public AutoChoice choice() {
        if (choice == null) {
            Candidate used = candidates.get(index);
            choice = new AutoChoice(used.kind, "It is " + used.title + ". " + reason + log);
        }
        return choice;
    }

    @Override
    public void apply(double[] in, double[] out) {
        current.apply(in, out);
    }

    @Override
    public void applyTransposed(double[] in, double[] out) {
        current.applyTransposed(in, out);
    }

    /** The last one gets all the patience that there is. */
    @Override
    public int stallLimit() {
        return isLast() ? Integer.MAX_VALUE : candidates.get(index).stallLimit;
    }

    @Override
    public boolean fallBack(String cause) {
        if (isLast()) {
            return false;
        }
        fellBack = true;
        log.append(" With " + candidates.get(index).title + " the solve " + cause + ".");
        exhausted = !buildFrom(index + 1);
        return true;
    }

    private boolean isLast() {
        return exhausted || index + 1 == candidates.size();
    }

    private void requireFrom(int first) {
        if (!buildFrom(first)) {
            throw new UnsuitableException("no preconditioner could be built. " + reason + log);
        }
    }

    private boolean buildFrom(int first) {
        choice = null;
        for (int next = first; next < candidates.size(); next++) {
            try {
                current = candidates.get(next).build.apply(context);
                index = next;
                return true;
            } catch (UnsuitableException refused) {
                note(refused);
            }
        }
        return false;
    }

    /** Leaves out the advice. */
    private void note(UnsuitableException refused) {
        log.append(' ')
                .append(BadInputException.marked(refused).split(";", -1)[0])
                .append('.');
    }
}
