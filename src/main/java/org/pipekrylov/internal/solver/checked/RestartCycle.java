package org.pipekrylov.internal.solver.checked;

import org.jspecify.annotations.Nullable;
import org.pipekrylov.extension.KrylovMethod;
import org.pipekrylov.extension.Monitor;
import org.pipekrylov.extension.Vector;
import org.pipekrylov.internal.fabric.MisuseException;
import org.pipekrylov.internal.fabric.Rank;
import org.pipekrylov.internal.solver.settings.StoppingSettings;
import org.pipekrylov.internal.solver.workspace.LocalSystem;
import org.pipekrylov.internal.solver.workspace.RankVector;
import org.pipekrylov.internal.solver.workspace.RankWorkspace;

/** Runs a method from one checked iterate until there is a reason to check again, and is its {@link Monitor}. */
final class RestartCycle implements Monitor {
    /** Beyond this fall of the residual, a cycle only refines the rounding error of its right-hand side. */
    private static final double GREATEST_FALL = 1e-17;

    /** Beyond this growth, rounding has wiped out the right-hand side. */
    private static final double GREATEST_GROWTH = 1e16;

    /** A residual may peak this high and come back. One that stays up for so many iterations has diverged. */
    private static final double PEAK_GROWTH = 1e10;

    private static final int LONGEST_PEAK = 100;

    /** Squares of smaller norms are close to underflow. */
    private static final double SMALLEST_NORM = 1e-120;

    /** The iterate is saved whenever the recurred residual has fallen to this share of the last one saved. */
    private static final double SAVING_FALL = 0.25;

    /** The residual counts as falling as long as it reaches this share of its lowest now and then. */
    private static final double PROGRESS = 0.9;

    /** A Krylov method can wander for hundreds of iterations and then converge, and a restart would lose it all. */
    private static final int LEAST_PATIENCE = 1000;

    /** The least where a preconditioner is not linear, and a pipelined method has nothing to wait for. */
    private static final int NONLINEAR_PATIENCE = 50;

    /** Once the residual has fallen this far, a plateau or a wrong sign may be the work of rounding. */
    private static final double DRIFT_POSSIBLE = 1e-6;

    private static final int LONGEST_BLOCK = 64;
    private static final int LAST_SHADOW = 1000;

    private final Rank rank;
    private final LocalSystem system;
    private final RankWorkspace space;

    private final Iterates iterates;
    private final StoppingSettings stopping;
    private final IterationObserver iterationObserver;
    private final ReplacementRule rule;
    private final @Nullable RankVector historyResidual;
    private final int depth;

    /**
     * After this long a plateau, the errors of a preconditioner that is not linear have added up to the residual's
     * size.
     */
    private final long longestPlateau;

    private final KrylovMethod method;
    private final Supervisor supervisor;

    private int limit;
    private int iterations;
    private int untimed;
    private int shadowSeed;
    private StopReason stopReason = StopReason.TARGET;

    /** The method works on the residual divided by this power of two. */
    private double unit;

    /** The size of a residual for which the method sees a norm of 1, apart from that unit. */
    private double sizeOfNorm;

    private double target;
    private double savedNorm;
    private boolean saved;
    private boolean passedMilestone;
    private double lowestNorm;
    private int lowestAt;
    private int startedAt;
    private int belowPeakAt;

    private boolean replaced;

    /** Whether the method has started, and has not yet been told to stop. */
    private boolean iterating;

    private int upkeepDepth;

    RestartCycle(CheckedSolve.Parts parts, StoppingSettings stopping, IterationObserver iterationObserver) {
        this.rank = parts.rank();
        this.method = parts.method();
        this.system = parts.prepared();
        this.space = parts.space();
        this.supervisor = parts.supervisor();
        this.limit = stopping.iterations();
        this.iterates = parts.iterates();
        this.depth = space.declared().depth();
        double defect =
                system.userCode().recurred() ? parts.probe().nonlinearity().preconditioner() : 0;
        this.longestPlateau = Math.max(NONLINEAR_PATIENCE, (long) (1 / defect));
        this.stopping = stopping;
        this.iterationObserver = iterationObserver;
        this.rule = new ReplacementRule(stopping);
        this.historyResidual = iterationObserver.wantsTrueResidual() ? space.temporary("history") : null;
    }

    /**
     * Iterates from the base iterate, which must be the last one checked, and adds the correction to it.
     *
     * @param size that of its true residual
     * @param targetSize for the recurred residual
     * @param mostNorm that the method's own form of that residual may have at the end
     * @param seed of the shadow vector, or 0 for the residual itself
     */
    StopReason run(double size, double targetSize, double mostNorm, int seed) {
        if (iterations > 0 && stopping.mode() != StoppingSettings.Mode.TIMED) {
            iterationObserver.restarted();
        }
        double norm = iterates.toMethodsResidual(size);
        sizeOfNorm = size / norm;
        double targetNorm = Math.min(mostNorm, targetSize / sizeOfNorm);
        unit = Math.scalb(1.0, Math.max(Double.MIN_EXPONENT, Math.getExponent(norm)));
        space.scale(1 / unit, iterates.residual, iterates.residual);
        target = Math.max(
                targetNorm / unit,
                stopping.mode() == StoppingSettings.Mode.SINGLE_CYCLE ? SMALLEST_NORM : GREATEST_FALL);
        shadowSeed = seed;
        savedNorm = norm / unit;
        lowestNorm = savedNorm;
        saved = false;
        passedMilestone = false;
        untimed = 0;
        startedAt = iterations;

        lowestAt = iterations;
        belowPeakAt = iterations;
        replaced = false;
        rule.restarted(savedNorm);
        space.clear();
        space.zero(iterates.scratch);
        stopReason = StopReason.BREAKDOWN;
        iterating = false;
        method.iterate(this);
        space.checkNoneInFlight("when iterate returns");
        if (upkeepDepth != 0) {
            throw new MisuseException("beginUpkeep and endUpkeep must come in pairs");
        }
        rank.endIterations();
        currentIterate(iterates.base);
        return stopReason;
    }

    int iterations() {
        return iterations;
    }

    int replacements() {
        return rule.replacements();
    }

    /** {@return whether {@link Iterates#lowest} holds an iterate of the last cycle} */
    boolean savedAnIterate() {
        return saved;
    }

    /** {@return whether that is the first below the supervisor's milestone} */
    boolean passedMilestone() {
        return passedMilestone;
    }

    @Override
    public Vector residual() {
        return iterates.residual;
    }

    @Override
    public void shadow(Vector out) {
        if (shadowSeed == 0) {
            space.copy(iterates.residual, out);
        } else {
            space.random(out, shadowSeed);
        }
    }

    @Override
    public void shadow(int index, Vector out) {
        if (index < 0 || index > LAST_SHADOW) {
            throw new IllegalArgumentException(
                    "a shadow vector's index is from 0 to " + LAST_SHADOW + ", not " + index);
        } else if (index == 0) {
            shadow(out);
        } else {
            // The first shadow vector has the positive seeds.
            space.random(out, -(shadowSeed * LAST_SHADOW + index));
        }
    }

    @Override
    public void started() {
        iterating = true;
        rank.beginIterations();
    }

    @Override
    public boolean proceed(double residualSquared, int count) {
        if (!iterating) {
            throw new MisuseException("proceed must come after started, and not again once it has said to stop");
        } else if (count < 1 || count > LONGEST_BLOCK) {
            throw new IllegalArgumentException("a block has from 1 to " + LONGEST_BLOCK + " iterations, not " + count);
        }
        rank.agreeOn(Double.hashCode(residualSquared));
        space.iterated();
        double norm = Math.sqrt(Math.max(0, residualSquared));
        iterations += count;
        rule.iterated(norm);
        if (norm <= PROGRESS * lowestNorm) {
            lowestNorm = norm;
            lowestAt = iterations;
        }
        if (norm < PEAK_GROWTH) {
            belowPeakAt = iterations;
        }

        double share = norm * unit * sizeOfNorm / iterates.rightHandNorms().plain();
        if (!supervisor.allows(iterations, share)) {
            limit = iterations;
        }
        boolean goOn = goOn(norm);
        iterating = goOn;
        if (goOn && !passedMilestone && (norm <= SAVING_FALL * savedNorm || share < supervisor.milestone())) {
            passedMilestone = share < supervisor.milestone();
            beginUpkeep();
            currentIterate(iterates.lowest);
            endUpkeep();
            savedNorm = norm;
            saved = true;
        }
        report(share);
        untimed += count;
        // A deep pipeline waits in one iteration and not in the next few, and a median of those would be neither.
        if (untimed >= depth || !goOn) {
            rank.iterated(untimed);
            untimed = 0;
        }
        return goOn;
    }

    @Override
    public int remaining() {
        return limit - iterations;
    }

    @Override
    public boolean reached(double residualSquared) {
        return residualSquared <= target * target;
    }

    @Override
    public boolean usable(double coefficient) {
        return Double.isFinite(coefficient) && coefficient != 0;
    }

    @Override
    public boolean positive(double product) {
        // Earlier cycles count too, or rounding would pass for proof just after a restart.
        if (product < 0
                && lowestNorm * Math.min(1, iterates.bestNorms().scaledShareOf(iterates.rightHandNorms()))
                        > DRIFT_POSSIBLE) {
            stopReason = StopReason.INDEFINITE;
        }
        return product > 0 && usable(product);
    }

    @Override
    public boolean replacementDue() {
        return rule.due();
    }

    @Override
    public boolean replaceResidual(Vector d, Vector r) {
        space.multiply(d, r);
        space.add(iterates.residual, -1, r, r);
        if (rule.automatic()) {
            // With the correction banked, the next replacement rounds at the size of what is left, not of all of x.
            iterates.corrected(unit, d, iterates.base);
            space.zero(d);
            space.copy(r, iterates.residual);
        }
        replaced();
        return rule.automatic();
    }

    @Override
    public void replaced() {
        rule.replaced();
        replaced = true;
    }

    @Override
    public void beginUpkeep() {
        upkeepDepth++;
        rank.beginUpkeep();
    }

    @Override
    public void endUpkeep() {
        upkeepDepth--;
        rank.endUpkeep();
    }

    /** Leaves the ending at a breakdown when going on, since a method that then stops by itself has met one. */
    private boolean goOn(double norm) {
        boolean mayGiveUp = stopping.mode() == StoppingSettings.Mode.SOLVE;
        if (norm <= target) {
            stopReason = StopReason.TARGET;
        } else if (rank.stopAgreed()) {
            stopReason = StopReason.CANCELLED;
        } else if (!Double.isFinite(norm)
                || (norm > GREATEST_GROWTH && stopping.mode() != StoppingSettings.Mode.SINGLE_CYCLE)
                || (mayGiveUp && iterations - belowPeakAt > LONGEST_PEAK)) {
            stopReason = StopReason.DIVERGED;
        } else if (remaining() <= 0) {
            stopReason = StopReason.LIMIT;
        } else if (mayGiveUp && iterations - lowestAt > patience()) {
            stopReason = StopReason.STALLED;
        } else {
            return true;
        }
        return false;
    }

    /** Even without rounding, a plateau can last as many iterations as the matrix has rows. */
    private long patience() {
        long plateau = lowestNorm > DRIFT_POSSIBLE ? 2L * system.size() : 0;
        return Math.max(Math.min(Math.max(LEAST_PATIENCE, plateau), longestPlateau), lowestAt - startedAt);
    }

    private void report(double share) {
        double localTrueResidual = Double.NaN;
        if (historyResidual != null) {
            beginUpkeep();
            currentIterate(iterates.scratch);
            localTrueResidual = iterates.localResidualNorm(iterates.scratch, historyResidual)
                    / iterates.rightHandNorms().plain();
            endUpkeep();
        }
        iterationObserver.iterated(iterations, share, localTrueResidual, replaced);
        replaced = false;
    }

    private void currentIterate(Vector out) {
        method.correction(iterates.scratch);
        iterates.corrected(unit, iterates.scratch, out);
    }
}
