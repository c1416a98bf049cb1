package org.pipekrylov.internal.solver.preconditioner.auto;

import java.util.List;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Stream;
import org.pipekrylov.internal.solver.matrix.InputMatrix;
import org.pipekrylov.internal.solver.partition.Decomposition;
import org.pipekrylov.internal.solver.preconditioner.Chebyshev;
import org.pipekrylov.internal.solver.preconditioner.Gathered;
import org.pipekrylov.internal.solver.preconditioner.Jacobi;
import org.pipekrylov.internal.solver.preconditioner.PreconditionerKind;
import org.pipekrylov.internal.solver.preconditioner.PreconditionerKind.Memory;
import org.pipekrylov.internal.solver.preconditioner.PreconditionerKind.Trait;
import org.pipekrylov.internal.solver.preconditioner.PreconditionerKind.Work;
import org.pipekrylov.internal.solver.preconditioner.RankPreconditioner;
import org.pipekrylov.internal.solver.preconditioner.SetupContext;
import org.pipekrylov.internal.solver.preconditioner.amg.KnownModes;
import org.pipekrylov.internal.solver.preconditioner.amg.Multigrid;
import org.pipekrylov.internal.solver.preconditioner.auto.CostEstimates.Family;
import org.pipekrylov.internal.solver.preconditioner.ilu.Ilu0;
import org.pipekrylov.internal.solver.preconditioner.ilu.Ilut;
import org.pipekrylov.value.Preconditioner;

/** Where {@code auto} decides: which preconditioners to try on a matrix, and in what order. */
public final class AutoSelection {
    public static final PreconditionerKind KIND = new PreconditionerKind(
            AutoSelection::forMatrix,
            List.of(),
            Memory.FACTORS,
            Work.TRIANGULAR_SOLVES,
            Set.of(Trait.SYMMETRIC, Trait.AUTOMATIC));

    /** With this share of diffusive rows, multigrid is likely to work. */
    private static final double DIFFUSIVE = 0.7;

    /** Diagonal entries within this factor of each other are not worth dividing by. */
    private static final double EVEN_DIAGONAL = 2;

    /** Factors take at most this share of the heap. */
    private static final double FACTORS_SHARE = 0.5;

    /** The heap that a factorisation takes at its peak, for each entry of the matrix and of the factors. */
    private static final double BYTES_PER_ENTRY = 100;

    private static final double BYTES_PER_FACTOR_ENTRY = 60;

    /** A factorisation is given up after so many multiplications, and so many more for each entry of the matrix. */
    private static final double WORK = 5e9;

    private static final double WORK_PER_ENTRY = 2000;

    private final int processes;

    /** The heap that the factors of one process's ranks may take. */
    private final double factorBytes;

    private final KnownModes modes;

    private AutoSelection(Decomposition decomposition) {
        InputMatrix matrix = decomposition.input();
        modes = new KnownModes(decomposition);
        processes = matrix.processes().size();
        factorBytes = matrix.processes()
                .min(FACTORS_SHARE * (double) Runtime.getRuntime().maxMemory());
    }

    private static Function<SetupContext, RankPreconditioner> forMatrix(Decomposition matrix) {
        AutoSelection selection = new AutoSelection(matrix);
        return context -> new FallbackSequence(context, selection::plan);
    }

    private Plan plan(SetupContext context) {
        MatrixFeatures features = MatrixFeatures.of(context.rank(), context.matrix(), modes.blockSize());
        Family family =
                features.diffusive() >= DIFFUSIVE ? Family.DIFFUSION : modes.count() > 0 ? Family.SOLID : Family.OTHER;
        CostEstimates costs = new CostEstimates(context, features, family);
        Candidate none = new Candidate(Preconditioner.NONE, costs.none(), now -> RankPreconditioner.NONE);
        Candidate jacobi =
                new Candidate(Preconditioner.JACOBI, costs.jacobi(), now -> now.agreed(() -> new Jacobi(now)));
        Candidate ilu0 = new Candidate(Preconditioner.ILU0, costs.ilu0(), now -> now.agreed(() -> Ilu0.of(now)));
        Candidate amg = new Candidate(
                Preconditioner.AMG, costs.multigrid(modes.count(), modes.missing()), now -> Multigrid.of(now, modes));
        Candidate plain = features.spread() <= EVEN_DIAGONAL ? none : jacobi;
        List<Candidate> factorisations = factorisations(context, features, costs);
        if (features.weak() > 0) {
            return new Plan(
                    features.weak() + (features.weak() == 1 ? " row has" : " rows have")
                            + " next to nothing on the diagonal.",
                    factorisations.subList(0, 1),
                    List.of(factorisations.get(1), none));
        }
        // For the CG family ILU(0) must be definite, and beyond diffusion it seldom is.
        List<Candidate> likely =
                switch (family) {
                    case DIFFUSION ->
                        List.of(
                                plain,
                                new Candidate(Preconditioner.CHEBYSHEV, costs.chebyshev(), Chebyshev::of),
                                ilu0,
                                amg);
                    case SOLID -> context.symmetric() ? List.of(plain, amg) : List.of(plain, ilu0, amg);
                    case OTHER -> context.symmetric() ? List.of(plain, factorisations.get(0)) : List.of(ilu0);
                };
        return new Plan(
                family.clause + ", and its graph has a radius of about " + Math.round(features.radius()) + ".",
                likely,
                Stream.concat(factorisations.stream(), Stream.of(ilu0, plain)).toList());
    }

    /** A rank's own block may be singular however good the matrix is, so the whole is factored wherever it fits. */
    private List<Candidate> factorisations(SetupContext context, MatrixFeatures features, CostEstimates costs) {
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
                costs.ilut(limits.dropTolerance() > 0 ? 1 : 3, whole),
                now -> whole
                        ? gathered(now, limits)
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

    private static RankPreconditioner gathered(SetupContext context, Ilut.Limits limits) {
        Gathered.Matrix whole = Gathered.Matrix.of(context.rank(), context.matrix(), null);
        return new Gathered(context.rank(), whole, context.agreed(() -> new Ilut(context, whole.rows(), limits)));
    }

    private static double fill(double bytes, double entries) {
        return (bytes / Math.max(1, entries) - BYTES_PER_ENTRY) / BYTES_PER_FACTOR_ENTRY;
    }
}
