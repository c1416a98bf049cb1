package org.pipekrylov.internal.solver.auto;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.pipekrylov.internal.solver.matrix.RowStatistics;
import org.pipekrylov.internal.solver.method.Algorithm;
import org.pipekrylov.internal.solver.partition.Decomposition;
import org.pipekrylov.internal.solver.preconditioner.Chebyshev;
import org.pipekrylov.internal.solver.preconditioner.Jacobi;
import org.pipekrylov.internal.solver.preconditioner.RankPreconditioner;
import org.pipekrylov.internal.solver.preconditioner.Setup;
import org.pipekrylov.internal.solver.preconditioner.SetupContext;
import org.pipekrylov.internal.solver.preconditioner.amg.KnownModes;
import org.pipekrylov.internal.solver.preconditioner.amg.Multigrid;
import org.pipekrylov.internal.solver.preconditioner.ilu.Ilu0;
import org.pipekrylov.internal.solver.preconditioner.ilu.IlutSetup;
import org.pipekrylov.internal.solver.preconditioner.lu.Lu;
import org.pipekrylov.internal.solver.settings.MethodSettings;
import org.pipekrylov.internal.solver.settings.PreconditionerSettings;
import org.pipekrylov.internal.solver.settings.Settings;
import org.pipekrylov.internal.solver.workspace.LocalSystem;
import org.pipekrylov.value.Method;
import org.pipekrylov.value.Preconditioner;

/** Lists what {@code auto} may try on one matrix, with an estimate of what each will cost. */
public final class Candidates {
    /** From so many ranks a reduction takes five stages or more, and as a rule crosses sockets. */
    private static final int MANY_RANKS = 32;

    /** Diagonal entries within this factor of each other are not worth dividing by. */
    private static final double EVEN_DIAGONAL = 2;

    /** Where the diagonal has zeros, ILU(0) meets some as pivots unless they are moved by this share of their rows. */
    private static final double SHIFT = 0.01;

    /** About the most heap that a set-up takes for each entry, where a row counts as four entries. */
    private static final double ILU0_BYTES = 30;

    private static final double AMG_BYTES = 50;
    private static final double ILUT_BYTES = 400;

    /** What the ranks of a process share: the settings, and how the preconditioners that need the whole are built. */
    public static final class Source {
        private final Settings settings;
        private final KnownModes modes;
        private final Function<SetupContext, RankPreconditioner> named;

        /** Takes how the preconditioner is built if it is named. All processes make theirs together. */
        public Source(Settings settings, Decomposition matrix, Function<SetupContext, RankPreconditioner> named) {
            this.settings = settings;
            this.named = named;
            modes = new KnownModes(matrix);
        }
    }

    final Settings settings;
    final List<Candidate.Recipe> recipes = new ArrayList<>();

    /** A sentence on what the matrix looks like. */
    final String description;

    /** A clause on why reductions are slow, or an empty string. */
    private final String slowReductions;

    private final SetupContext context;
    private final MatrixFeatures features;
    private final boolean symmetric;

    /** All ranks make theirs together. */
    Candidates(Source source, LocalSystem system, SetupContext context, RowStatistics statistics) {
        this.context = context;
        settings = source.settings;
        int ranks = context.rank().size();
        slowReductions = !context.matrix().isWhole()
                ? "over MPI"
                : ranks >= MANY_RANKS
                        ? "on " + ranks + " ranks"
                        : settings.auto().delayed() ? "on this machine" : "";
        symmetric = system.properties().symmetric() && !settings.hasOwnCode();
        features = MatrixFeatures.of(context.rank(), context.matrix(), statistics, source.modes.blockSize());
        CostEstimates costs = new CostEstimates(context, features, source.modes, isDefinite());
        description = costs.description();
        if (!settings.preconditioner().automatic()) {
            boolean own = settings.preconditioner().own() != null;
            add(
                    settings.preconditioner(),
                    costs.ilu0(),
                    0,
                    now -> Setup.of(0, () -> own ? system.preconditioner() : source.named.apply(now)));
        } else if (context.matrix().totalEntries() == 0) {
            add(Preconditioner.NONE, costs.none(), 0, now -> RankPreconditioner.NONE);
        } else {
            addAll(costs, source.modes);
        }
    }

    /** {@return the methods for a preconditioner that varies} */
    static List<MethodSettings> flexible() {
        return List.of(MethodSettings.of(Method.FGMRES), MethodSettings.of(Method.BICGSTAB));
    }

    /** {@return sentences on why a method suits, given whether the preconditioner varies} */
    String reasonFor(MethodSettings method, boolean varies) {
        if (varies) {
            return "It is " + method + ", since the preconditioner varies.";
        }
        String why;
        if (method.has(Algorithm.Trait.SYMMETRIC)) {
            why = method.has(Algorithm.Trait.DEFINITE)
                    ? "the matrix is symmetric, and its diagonal has one sign"
                    : "the matrix is symmetric, and does not seem to be definite";
        } else if (symmetric) {
            why = "the matrix is symmetric, but it or its preconditioner does not seem to be definite";
        } else {
            why = settings.hasOwnCode() ? "code of your own need not be symmetric" : "the matrix is not symmetric";
        }
        boolean pipelined = method.toString().startsWith("p");
        return "It is " + method + ", since " + why + "."
                + (pipelined ? " It is pipelined, since reductions are slow " + slowReductions + "." : "");
    }

    private void addAll(CostEstimates costs, KnownModes modes) {
        // Jacobi has a way round a zero on the diagonal of a symmetric matrix.
        boolean roundZeros = features.weak() == features.zeros()
                && methodsFor(Preconditioner.JACOBI).get(0).has(Algorithm.Trait.SYMMETRIC);
        if (features.weak() > 0 ? roundZeros : features.spread() > EVEN_DIAGONAL) {
            add(Preconditioner.JACOBI, costs.jacobi(), 0, now -> now.agreed(() -> new Jacobi(now)));
        } else {
            add(Preconditioner.NONE, costs.none(), 0, now -> RankPreconditioner.NONE);
        }

        if (costs.favourChebyshev()) {
            add(Preconditioner.CHEBYSHEV, costs.chebyshev(), 0, Chebyshev::of);
        }
        PreconditionerSettings ilu0 = PreconditionerSettings.of(Preconditioner.ILU0);
        add(
                features.weak() > 0 ? ilu0.with(Ilu0.SHIFT, SHIFT) : ilu0,
                costs.ilu0(),
                ILU0_BYTES,
                now -> Setup.of(costs.ilu0().setUp(), () -> now.agreed(() -> Ilu0.of(now))));
        if (features.weak() == 0) {
            add(Preconditioner.AMG, costs.multigrid(), AMG_BYTES, now -> Multigrid.of(now, modes));
        }
        add(PreconditionerSettings.of(Preconditioner.ILUT), costs.ilut(), ILUT_BYTES, IlutSetup::new);
        // It counts its own bytes, once it has its order.
        add(PreconditionerSettings.of(Preconditioner.LU), costs.lu(), 0, Lu::setup);
    }

    private void add(
            Preconditioner kind, Cost cost, double bytesPerEntry, Function<SetupContext, RankPreconditioner> build) {
        add(
                PreconditionerSettings.of(kind),
                cost,
                bytesPerEntry,
                now -> Setup.of(cost.setUp(), () -> build.apply(now)));
    }

    private void add(
            PreconditionerSettings preconditioner,
            Cost cost,
            double bytesPerEntry,
            Function<SetupContext, Setup> setup) {
        List<MethodSettings> methods = methodsFor(preconditioner.builtIn());
        SetupContext own = context.with(preconditioner.options())
                .withSymmetric(methods.get(0).has(Algorithm.Trait.SYMMETRIC));
        double entries = (features.entries() + 4.0 * features.rows())
                / context.matrix().processes().size();
        recipes.add(new Candidate.Recipe(
                preconditioner,
                own,
                setup,
                methods,
                cost,
                bytesPerEntry * entries,
                preconditioner.builtIn() == Preconditioner.LU && settings.ownOperator() == null));
    }

    /** Each of the later ones bears something that may stop the one before. */
    private List<MethodSettings> methodsFor(Preconditioner preconditioner) {
        if (!settings.method().automatic()) {
            return List.of(settings.method());
        }
        boolean pipelined = !slowReductions.isEmpty();

        List<Method> methods = new ArrayList<>();
        if (isDefinite()) {
            methods.add(pipelined ? Method.P_CG : Method.CG);
        }
        if (symmetric && Candidate.isDiagonal(preconditioner)) {
            methods.addAll(pipelined ? List.of(Method.P_CR, Method.MINRES) : List.of(Method.MINRES));
        } else {
            methods.add(pipelined ? Method.P_BICGSTAB : Method.BICGSTAB);
            // The solves with factors that are nearly singular are too far from linear for plain GMRES.
            methods.add(preconditioner == Preconditioner.LU ? Method.FGMRES : Method.GMRES);
        }
        return methods.stream().map(MethodSettings::of).toList();
    }

    /** Only a solve can tell for sure. */
    private boolean isDefinite() {
        return settings.method().automatic()
                ? symmetric && Double.isFinite(features.spread())
                : settings.method().has(Algorithm.Trait.SYMMETRIC);
    }
}
