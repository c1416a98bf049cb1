package org.pipekrylov.internal.solver.preconditioner.auto;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.pipekrylov.internal.solver.matrix.InputMatrix;
import org.pipekrylov.internal.solver.partition.Decomposition;
import org.pipekrylov.internal.solver.preconditioner.PreconditionerKind;
import org.pipekrylov.internal.solver.preconditioner.PreconditionerKind.Memory;
import org.pipekrylov.internal.solver.preconditioner.PreconditionerKind.Trait;
import org.pipekrylov.internal.solver.preconditioner.PreconditionerKind.Work;
import org.pipekrylov.internal.solver.preconditioner.RankPreconditioner;
import org.pipekrylov.internal.solver.preconditioner.SetupContext;
import org.pipekrylov.internal.solver.preconditioner.amg.KnownModes;
import org.pipekrylov.internal.solver.preconditioner.amg.Multigrid;
import org.pipekrylov.internal.solver.preconditioner.auto.FallbackSequence.Candidate;
import org.pipekrylov.internal.solver.preconditioner.ilu.GatheredIlut;
import org.pipekrylov.internal.solver.preconditioner.ilu.Ilu0;
import org.pipekrylov.internal.solver.preconditioner.ilu.Ilut;
import org.pipekrylov.value.Partitioning;
import org.pipekrylov.value.Preconditioner;

/** Where {@code auto} decides: which preconditioners to try on a matrix, in what order, and on which partition. */
public final class AutoSelection {
    public static final PreconditionerKind KIND = new PreconditionerKind(
            AutoSelection::forMatrix,
            List.of(),
            Memory.FACTORS,
            Work.TRIANGULAR_SOLVES,
            Set.of(Trait.SYMMETRIC, Trait.FEW_ITERATIONS, Trait.AUTOMATIC));

    /** On more ranks, bands have such long borders that cutting the graph repays its time. */
    private static final int MOST_BANDS = 16;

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

    private final MatrixFeatures features;
    private final int processes;

    /** The heap that the factors of one process's ranks may take. */
    private final double factorBytes;

    private final KnownModes modes;

    private AutoSelection(Decomposition decomposition) {
        InputMatrix matrix = decomposition.input();
        modes = new KnownModes(decomposition);
        features = MatrixFeatures.of(matrix);
        processes = matrix.processes().size();
        factorBytes = matrix.processes()
                .min(FACTORS_SHARE * (double) Runtime.getRuntime().maxMemory());
    }

    /** {@return the partition for a user who has named none} Rows that seem to come in no order are put in one. */
    public static Partitioning partitioning(InputMatrix matrix, int ranks) {
        boolean reorder = matrix.isWhole()
                && matrix.size() == matrix.stored().columns()
                && MatrixFeatures.shuffled(matrix.stored());
        return !reorder ? Partitioning.ROWS : ranks <= MOST_BANDS ? Partitioning.BAND : Partitioning.GRAPH;
    }

    private static Function<SetupContext, RankPreconditioner> forMatrix(Decomposition matrix) {
        return new AutoSelection(matrix)::select;
    }

    private RankPreconditioner select(SetupContext context) {
        Candidate ilu0 = new Candidate(Preconditioner.ILU0, "ilu0", 100, now -> now.agreed(() -> Ilu0.of(now)));
        Candidate amg = new Candidate(Preconditioner.AMG, "amg", 30, now -> Multigrid.of(now, modes));
        List<Candidate> candidates = new ArrayList<>();
        String reason;
        long weak = context.rank().total(MatrixFeatures.weakDiagonals(context.matrix()));
        if (weak > 0) {
            reason = weak + (weak == 1 ? " row has" : " rows have") + " next to nothing on the diagonal.";
        } else if (features.diffusive() < DIFFUSIVE) {
            reason = "Every row has a diagonal entry, and the matrix does not look like diffusion.";
            candidates.add(ilu0);
        } else if (features.side() >= LONG_SIDE) {
            reason = "The matrix looks like diffusion on a mesh of about " + Math.round(features.side() / 10) * 10
                    + " rows a side.";
            candidates.addAll(List.of(amg, ilu0));
        } else {
            reason = "The matrix looks like diffusion, on a mesh too narrow to repay the set-up of multigrid.";
            candidates.addAll(List.of(ilu0, amg));
        }
        candidates.addAll(factorisations(context));
        return new FallbackSequence(context, reason, candidates);
    }

    /** A rank's own block may be singular however good the matrix is, so the whole is factored wherever it fits. */
    private List<Candidate> factorisations(SetupContext context) {
        int ranks = context.rank().size();
        boolean whole = fill(factorBytes, (double) features.entries()) >= Ilut.FILL.byDefault();
        double entries = whole
                ? (double) features.entries()
                : context.rank().max(context.matrix().entries());
        // Threads share one heap, and processes have one each.
        double mostFill = Math.max(1, fill(whole ? factorBytes : factorBytes * processes / ranks, entries));
        double work = WORK + WORK_PER_ENTRY * entries;
        String where = ranks == 1 ? "" : whole ? " on the whole matrix" : " on each rank's block";
        BiFunction<String, Ilut.Limits, Candidate> ilut = (title, limits) -> new Candidate(
                Preconditioner.ILUT,
                title + where,
                30,
                now -> whole
                        ? new GatheredIlut(now, now.matrix(), limits)
                        : now.agreed(() -> new Ilut(now, now.matrix().diagonalBlock(), limits)));
        return List.of(
                ilut.apply(
                        "ilut",
                        new Ilut.Limits(
                                Ilut.DROP_TOLERANCE.byDefault(),
                                Math.min(mostFill, Ilut.FILL.byDefault()),
                                Ilut.Limits.ROUNDING,
                                work)),
                ilut.apply("ilut with no drop tolerance", new Ilut.Limits(0, mostFill, Ilut.Limits.ROUNDING, work)));
    }

    private static double fill(double bytes, double entries) {
        return (bytes / Math.max(1, entries) - BYTES_PER_ENTRY) / BYTES_PER_FACTOR_ENTRY;
    }
}
