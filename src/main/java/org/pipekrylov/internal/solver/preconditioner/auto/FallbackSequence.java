package org.pipekrylov.internal.solver.preconditioner.auto;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.pipekrylov.internal.common.BadInputException;
import org.pipekrylov.internal.solver.matrix.SymmetryCheck;
import org.pipekrylov.internal.solver.preconditioner.RankPreconditioner;
import org.pipekrylov.internal.solver.preconditioner.SetupContext;
import org.pipekrylov.internal.solver.preconditioner.UnsuitableException;

/**
 * The automatic preconditioner: the first of a {@link Plan}'s candidates that can be built and has not yet been left.
 * It holds only that one. After the last it goes back to the one that gained fastest. Every rank changes at the same
 * time.
 */
public final class FallbackSequence implements RankPreconditioner {
    /** A solver that is updated solves often, so a set-up is taken to serve so many solves. */
    private static final int SOLVES_PER_UPDATE = 3;
    /** An update keeps its candidate unless that has come to cost this many times the best. */
    private static final double WORTH_CHANGING = 1.25;

    private final SetupContext context;
    private final Function<SetupContext, Plan> planner;
    private final String reason;
    private final List<Candidate> candidates;
    /** Sentences on the candidates that were passed over or left behind. */
    private final StringBuilder log = new StringBuilder();

    private final Attempt attempt = new Attempt();
    private RankPreconditioner current = NONE;
    private int index;
    /** Of those that were left, the one that gained the most digits in an iteration, and how many. */
    private int best;

    private double bestRate = -1;
    /** Once all have been tried, what else a user could do. */
    private String advice = "";

    private boolean fellBack;
    private @Nullable AutoChoice choice;

    /** Builds the first that suits. */
    FallbackSequence(SetupContext context, Function<SetupContext, Plan> planner) {
        this(context, planner, planner.apply(context), 1);
        rewind();
    }

    private FallbackSequence(SetupContext context, Function<SetupContext, Plan> planner, Plan plan, int solves) {
        this(context, planner, plan.reason(), plan.order(context.goal().iterationLimit(), solves));
    }

    private FallbackSequence(
            SetupContext context, Function<SetupContext, Plan> planner, String reason, List<Candidate> candidates) {
        this.context = context;
        this.planner = planner;
        this.reason = reason;
        this.candidates = candidates;
    }

    @Override
    public RankPreconditioner kept(SetupContext now) {
        FallbackSequence next = new FallbackSequence(now, planner, reason, candidates);
        next.carryOn(this, index, current);
        return next;
    }

    @Override
    public RankPreconditioner updated(SetupContext now, Function<SetupContext, RankPreconditioner> afresh) {
        FallbackSequence next = new FallbackSequence(now, planner, planner.apply(now), SOLVES_PER_UPDATE);
        List<String> titles = next.candidates.stream().map(Candidate::title).toList();
        int same = titles.indexOf(candidates.get(index).title());
        // A candidate that a solve had to fall back on has shown more than any estimate.
        boolean proven = fellBack && advice.isEmpty();
        if (same < 0 || (!proven && next.costAt(same) > WORTH_CHANGING * next.costAt(0))) {
            next.rewind();
            return next;
        } else if (!proven) {
            List<Candidate> order = new ArrayList<>(next.candidates);
            Collections.rotate(order.subList(0, same + 1), 1);
            next = new FallbackSequence(now, planner, next.reason, order);
            same = 0;
        }
        Function<SetupContext, RankPreconditioner> build =
                next.candidates.get(same).build();
        try {
            next.carryOn(this, same, now.agreed(() -> current.updated(now, build)));
        } catch (UnsuitableException refused) {
            next.rewind();
        }
        return next;
    }

    /** Starts again from the first candidate. */
    public void rewind() {
        fellBack = false;
        advice = "";
        bestRate = -1;
        log.setLength(0);
        if (!buildFrom(0)) {
            throw new UnsuitableException("no preconditioner could be built. " + reason + log);
        }
    }

    /** {@return whether a {@link #rewind} would change anything} */
    public boolean fellBack() {
        return fellBack;
    }

    public AutoChoice choice() {
        if (choice == null) {
            Candidate used = candidates.get(index);
            choice = new AutoChoice(used.kind(), "It is " + used.title() + ". " + reason + log, advice);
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

    @Override
    public boolean isIdentity() {
        return current.isIdentity();
    }

    @Override
    public void solveBegins() {
        attempt.reset();
    }

    @Override
    public boolean wantsChange(double distance, int iterations, int remaining) {
        attempt.iterated(distance, iterations, remaining);
        boolean last = index + 1 == candidates.size();
        if (!advice.isEmpty() || (last && attempt.rate() >= bestRate)) {
            return false;
        }
        // CG takes one product in an iteration, and most other methods two.
        Cost own = candidates.get(index).cost();
        return attempt.losesTo(
                candidates.get(last ? best : rival()).cost(), own.setUp(), own.step() * (context.symmetric() ? 1 : 2));
    }

    /**
     * Returns the next stronger candidate, or else the next. Where one is slow, a weaker one's estimate is wrong too.
     */
    private int rival() {
        for (int next = index + 1; next < candidates.size(); next++) {
            if (candidates.get(next).cost().steps()
                    <= candidates.get(index).cost().steps()) {
                return next;
            }
        }
        return index + 1;
    }

    @Override
    public boolean fallBack(String cause) {
        if (!advice.isEmpty()) {
            return false;
        }
        fellBack = true;
        log.append(" With " + candidates.get(index).title() + " the solve " + cause + ".");
        if (attempt.rate() > bestRate) {
            best = index;
            bestRate = attempt.rate();
        }
        attempt.reset();
        if (!buildFrom(index + 1)) {
            goBack();
        }
        return true;
    }

    private double costAt(int candidate) {
        return candidates.get(candidate).cost().perSolve(SOLVES_PER_UPDATE);
    }

    private void carryOn(FallbackSequence earlier, int at, RankPreconditioner preconditioner) {
        log.append(earlier.log);
        fellBack = earlier.fellBack;
        index = at;
        current = preconditioner;
    }

    /** The best one gets all the patience that there is. */
    private void goBack() {
        boolean symmetric = !context.rank()
                .any(SymmetryCheck.differs(context.rank(), context.block().matrix()));
        advice = symmetric
                ? "{--method p-cr} with {--pc none}, which suits a symmetric matrix that is indefinite"
                : "{--method gmres} with a long {--restart}, or {--pc ilut} with {--ranks 1} and a large {--fill}";
        if (best != index) {
            log.append(" It went back to " + candidates.get(best).title() + ", which had gained fastest.");
            buildFrom(best);
        }
    }

    private boolean buildFrom(int first) {
        choice = null;
        for (int next = first; next < candidates.size(); next++) {
            try {
                current = candidates.get(next).build().apply(context);
                index = next;
                return true;
            } catch (UnsuitableException refused) {
                // The advice is left out.
                log.append(' ')
                        .append(BadInputException.marked(refused).split(";", -1)[0])
                        .append('.');
            }
        }
        return false;
    }
}
