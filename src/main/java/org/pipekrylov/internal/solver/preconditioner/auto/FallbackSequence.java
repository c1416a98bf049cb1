package org.pipekrylov.internal.solver.preconditioner.auto;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Function;
import org.pipekrylov.internal.common.InputException;
import org.pipekrylov.internal.solver.matrix.InputMatrix;
import org.pipekrylov.internal.solver.preconditioner.Dials;
import org.pipekrylov.internal.solver.preconditioner.RankPreconditioner;
import org.pipekrylov.internal.solver.preconditioner.SetupContext;
import org.pipekrylov.internal.solver.preconditioner.UnsuitableException;
import org.pipekrylov.internal.solver.preconditioner.amg.SmoothedAggregation;
import org.pipekrylov.internal.solver.preconditioner.ilu.GatheredIlut;
import org.pipekrylov.internal.solver.preconditioner.ilu.Ilu0;
import org.pipekrylov.internal.solver.preconditioner.ilu.Ilut;
import org.pipekrylov.value.Preconditioner;

/**
 * The automatic preconditioner: a list of ever stronger ones, of which it is the first that can be built and has not
 * yet failed. It holds only that one. Every rank climbs it at the same time.
 */
public final class FallbackSequence implements RankPreconditioner {
    /** With this share of diffusive rows, multigrid is likely to work. */
    private static final double DIFFUSIVE = 0.7;

    /** The iterations of ILU(0) grow with a mesh's side, and from here cost more than multigrid's set-up. */
    private static final double LONG_SIDE = 50;

    /** Factors take at most this share of the heap. */
    private static final double FACTORS_SHARE = 0.5;

    /** The heap that a factorisation takes at its peak, for each entry of the matrix and of the factors. */
    private static final double BYTES_PER_ENTRY = 100;

    private static final double BYTES_PER_FACTOR_ENTRY = 60;

    /** A factorisation is given up after so many multiplications, and so many more for each entry of the matrix. */
    private static final double WORK = 5e9;

    private static final double WORK_PER_ENTRY = 2000;

    /** One preconditioner, and how many iterations it may take for each tenfold fall of the residual. */
    private record Candidate(
            Preconditioner kind, String title, int patience, Function<SetupContext, RankPreconditioner> build) {}

    private final List<Candidate> rungs = new ArrayList<>();
    private final SetupContext context;
    private final String opening;
    private final StringBuilder story = new StringBuilder();
    private RankPreconditioner current = NONE;
    private int height;
    private boolean climbed;

    /**
     * Builds the first that suits. A factorisation may take so many bytes on one rank alone, and so many on each at
     * once.
     */
    private FallbackSequence(SetupContext context, MatrixFeatures traits, double alone, double each) {
        this.context = context;
        Candidate ilu0 = new Candidate(
                Preconditioner.ILU0,
                "ilu0",
                100,
                now -> now.agreed(() -> new Ilu0(now.rank(), now.matrix(), 0, now.transposable())));
        Candidate amg = new Candidate(Preconditioner.AMG, "amg", 30, SmoothedAggregation::of);
        long weak = context.rank().total(MatrixFeatures.weakDiagonals(context.matrix()));
        if (weak > 0) {
            opening = weak + (weak == 1 ? " row has" : " rows have") + " next to nothing on the diagonal.";
        } else if (traits.diffusive() < DIFFUSIVE) {
            opening = "Every row has a diagonal entry, and the matrix does not look like diffusion.";
            rungs.add(ilu0);
        } else if (traits.side() >= LONG_SIDE) {
            opening = "The matrix looks like diffusion on a mesh of about " + Math.round(traits.side() / 10) * 10
                    + " rows a side.";
            rungs.addAll(List.of(amg, ilu0));
        } else {
            opening = "The matrix looks like diffusion, on a mesh too narrow to repay the set-up of multigrid.";
            rungs.addAll(List.of(ilu0, amg));
        }
        addFactorisations(traits, alone, each);
        rewind();
    }

    private FallbackSequence(FallbackSequence earlier, SetupContext context) {
        this.context = context;
        opening = earlier.opening;
        rungs.addAll(earlier.rungs);
        story.append(earlier.story);
        current = earlier.current;
        height = earlier.height;
        climbed = earlier.climbed;
    }

    @Override
    public RankPreconditioner kept(SetupContext now) {
        return new FallbackSequence(this, now);
    }

    @Override
    public RankPreconditioner renewed(SetupContext now) {
        FallbackSequence next = new FallbackSequence(this, now);
        try {
            next.current = now.agreed(() -> current.renewed(now));
        } catch (UnsuitableException refused) {
            next.tell(refused);
            next.climbed = true;
            next.climbOrFail(height + 1);
        }
        return next;
    }

    /** {@return how each of some ranks builds it} All processes call it together. */
    public static Function<SetupContext, RankPreconditioner> of(InputMatrix share, int ranks) {
        MatrixFeatures traits = MatrixFeatures.of(share);
        double bytes = share.processes()
                .min(FACTORS_SHARE * (double) Runtime.getRuntime().maxMemory());
        // Threads share one heap, and processes have one each.
        return context -> new FallbackSequence(
                context, traits, bytes, bytes * share.processes().size() / ranks);
    }

    /** Starts again from the first rung. */
    public void rewind() {
        climbed = false;
        story.setLength(0);
        story.append(opening);
        climbOrFail(0);
    }

    private void climbOrFail(int first) {
        if (!climbFrom(first)) {
            throw new UnsuitableException("no preconditioner could be built. " + story);
        }
    }

    public boolean climbed() {
        return climbed;
    }

    public AutoChoice choice() {
        return new AutoChoice(rungs.get(height).kind, "It is " + rungs.get(height).title + ". " + story);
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
    public int patience() {
        return height + 1 < rungs.size() ? rungs.get(height).patience : Integer.MAX_VALUE;
    }

    @Override
    public boolean strengthen(String cause) {
        if (height + 1 == rungs.size()) {
            return false;
        }
        climbed = true;
        story.append(" With ")
                .append(rungs.get(height).title)
                .append(" the solve ")
                .append(cause)
                .append('.');
        if (!climbFrom(height + 1)) {
            // The rest could not be built, so this one is the last, and gets all the patience that there is.
            rungs.subList(height + 1, rungs.size()).clear();
        }
        return true;
    }

    private boolean climbFrom(int first) {
        for (int next = first; next < rungs.size(); next++) {
            try {
                current = rungs.get(next).build.apply(context);
                height = next;
                return true;
            } catch (UnsuitableException refused) {
                tell(refused);
            }
        }
        return false;
    }

    /** A rank's own block may be singular however good the matrix is, so the whole is factored wherever it fits. */
    private void addFactorisations(MatrixFeatures traits, double alone, double each) {
        Dials usual = Dials.DEFAULT;
        boolean whole = fill(alone, (double) traits.entries()) >= usual.fill();
        double entries = whole
                ? (double) traits.entries()
                : context.rank().max(context.matrix().entries());
        double most = Math.max(1, fill(whole ? alone : each, entries));
        String where = context.rank().size() == 1 ? "" : whole ? " on the whole matrix" : " on each rank's block";
        double work = WORK + WORK_PER_ENTRY * entries;
        BiConsumer<String, Ilut.Limits> add = (title, rules) -> rungs.add(new Candidate(
                Preconditioner.ILUT,
                title + where,
                30,
                now -> whole
                        ? new GatheredIlut(now, now.matrix(), rules)
                        : now.agreed(() -> new Ilut(now, now.matrix().diagonalBlock(), rules))));
        add.accept(
                "ilut",
                new Ilut.Limits(usual.dropTolerance(), Math.min(most, usual.fill()), Ilut.Limits.ROUNDING, work));
        add.accept("ilut with no drop tolerance", new Ilut.Limits(0, most, Ilut.Limits.ROUNDING, work));
    }

    /** Notes a refusal, without its advice. */
    private void tell(UnsuitableException refused) {
        story.append(' ')
                .append(InputException.marked(refused).split(";", -1)[0])
                .append('.');
    }

    private static double fill(double bytes, double entries) {
        return (bytes / Math.max(1, entries) - BYTES_PER_ENTRY) / BYTES_PER_FACTOR_ENTRY;
    }
}
