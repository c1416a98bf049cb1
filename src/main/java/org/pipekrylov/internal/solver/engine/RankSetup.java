package org.pipekrylov.internal.solver.engine;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.pipekrylov.extension.Block;
import org.pipekrylov.extension.LocalOperator;
import org.pipekrylov.internal.fabric.Rank;
import org.pipekrylov.internal.fabric.measure.Phase;
import org.pipekrylov.internal.solver.method.Algorithm;
import org.pipekrylov.internal.solver.method.MethodSettings;
import org.pipekrylov.internal.solver.partition.Decomposition;
import org.pipekrylov.internal.solver.partition.InputMatrix;
import org.pipekrylov.internal.solver.partition.OwnRows;
import org.pipekrylov.internal.solver.partition.Partition;
import org.pipekrylov.internal.solver.preconditioner.Chebyshev;
import org.pipekrylov.internal.solver.preconditioner.Dials;
import org.pipekrylov.internal.solver.preconditioner.Jacobi;
import org.pipekrylov.internal.solver.preconditioner.RankPreconditioner;
import org.pipekrylov.internal.solver.preconditioner.SetupContext;
import org.pipekrylov.internal.solver.preconditioner.amg.SmoothedAggregation;
import org.pipekrylov.internal.solver.preconditioner.auto.FallbackSequence;
import org.pipekrylov.internal.solver.preconditioner.ilu.Ilu0;
import org.pipekrylov.internal.solver.preconditioner.ilu.Ilut;
import org.pipekrylov.internal.solver.spmv.HaloPlan;
import org.pipekrylov.internal.solver.spmv.Operator;
import org.pipekrylov.internal.solver.spmv.RowBlock;
import org.pipekrylov.internal.solver.spmv.Scale;
import org.pipekrylov.internal.solver.spmv.VectorLayout;
import org.pipekrylov.internal.solver.workspace.LocalSystem;
import org.pipekrylov.value.Preconditioner;

/** One rank's way from its own rows to its share of a prepared system. Each step is for that rank's thread. */
final class RankSetup {
    private final Rank rank;
    private final Decomposition decomposition;
    private final Settings setup;

    /** For the matrix, and perhaps its transpose. */
    private final List<HaloPlan> plans = new ArrayList<>();

    private final boolean symmetric;
    private final @Nullable UserOperator ownOperator;
    private final @Nullable UserOperator ownPreconditioner;
    private @Nullable RankPreconditioner preconditioner;
    private double regularBytes;
    private double irregularBytes;

    /**
     * Surveys the rows, which takes little memory unless they must be transposed.
     *
     * @param earlier that for the values before an update
     * @param keep whether the preconditioner stays that one's
     * @param zerosToo whether to plan for every stored entry
     */
    RankSetup(
            Rank rank,
            Decomposition decomposition,
            Settings setup,
            @Nullable RankSetup earlier,
            boolean keep,
            boolean zerosToo) {
        this.rank = rank;
        this.decomposition = decomposition;
        this.setup = setup;
        OwnRows rows = decomposition.rowsOf(rank.id());
        MethodSettings spec = setup.spec();
        plans.add(new HaloPlan(rows, zerosToo));
        if (spec.has(Algorithm.Trait.TRANSPOSE)) {
            plans.add(new HaloPlan(rows.transposed(rank), zerosToo));
        }
        symmetric = (spec.has(Algorithm.Trait.SYMMETRIC) || spec.has(Algorithm.Trait.USER_DEFINED))
                && !SymmetryCheck.differs(rank, rows);
        // The user's code comes last, so that no rank waits for one on which it has thrown.
        ownOperator = earlier != null
                ? earlier.ownOperator
                : own(rank, rows, Phase.SPMV, setup.additions().operator());
        ownPreconditioner = earlier != null && keep
                ? earlier.ownPreconditioner
                : own(rank, rows, Phase.PRECONDITIONER, setup.additions().preconditioner());
    }

    /** {@return whether these rows equal their mirror image, if the method may care} */
    boolean symmetric() {
        return symmetric;
    }

    /** {@return the preconditioner, if that is the automatic one} */
    Optional<FallbackSequence> ladder() {
        return preconditioner instanceof FallbackSequence ladder ? Optional.of(ladder) : Optional.empty();
    }

    List<HaloPlan> plans() {
        return plans;
    }

    /** {@return how many entries each neighbour sends for a product with the system's operator} */
    IntStream messages() {
        return ownOperator == null ? plans.get(0).messages() : ownOperator.messages();
    }

    /** {@return the room for ghosts in a vector} */
    int ghosts() {
        return plans.stream().mapToInt(HaloPlan::ghosts).max().orElseThrow();
    }

    /** {@return whether earlier halos carry all that these rows need} */
    boolean fits(RankSetup earlier) {
        return IntStream.range(0, plans.size()).allMatch(k -> plans.get(k).fits(earlier.plans.get(k)));
    }

    void inherit(RankSetup earlier) {
        IntStream.range(0, plans.size()).forEach(k -> plans.get(k).inherit(earlier.plans.get(k)));
    }

    /** Builds the scaled blocks, and has the preconditioner made from them unless it is the user's. */
    LocalSystem build(
            MatrixProperties found, @Nullable RankSetup earlier, Function<SetupContext, RankPreconditioner> builtIn) {
        Partition partition = decomposition.partition();
        Scale scale = found.scale();
        boolean transposable = plans.size() > 1;
        VectorLayout layout = new VectorLayout(partition.rows(rank.id()), ghosts());
        RowBlock block = plans.get(0).block(rank, layout, scale, setup.kernels());
        Operator transposed = transposable ? plans.get(1).block(rank, layout, scale, setup.kernels()) : Operator.ABSENT;
        regularBytes = block.bytes(true);
        irregularBytes = block.bytes(false);
        Operator operator = ownOperator == null
                ? block
                : ownOperator.asOperator(
                        ownOperator.times(scale.factor(), earlier == null ? null : earlier.ownOperator));
        preconditioner = ownPreconditioner == null
                ? builtIn.apply(new SetupContext(
                        rank,
                        block,
                        transposable ? transposed : null,
                        setup.spec().has(Algorithm.Trait.SYMMETRIC)))
                : UserOperator.asPreconditioner(ownPreconditioner.times(
                        1 / scale.factor(), earlier == null ? null : earlier.ownPreconditioner));
        int first = partition.first(rank.id());
        IntUnaryOperator numbers = row -> partition.rowAt(first + row);
        return new LocalSystem(
                partition.size(),
                numbers,
                decomposition.input().processes().size() == 1 ? numbers : row -> row,
                layout,
                scale,
                plans.get(0).weights(scale),
                found.nature(),
                new LocalSystem.Own(
                        ownOperator != null,
                        ownPreconditioner != null,
                        setup.spec().has(Algorithm.Trait.REPLACES)),
                operator,
                operator,
                transposed,
                preconditioner,
                setup.kernels());
    }

    /** {@return the one that {@link #build} has made} */
    RankPreconditioner preconditioner() {
        return Objects.requireNonNull(preconditioner);
    }

    /** {@return the bytes that a product touches in rows that form diagonals, or else in the others} */
    double productBytes(boolean regular) {
        return regular ? regularBytes : irregularBytes;
    }

    /** {@return how each rank builds a setup's preconditioner from nothing} All processes call it together. */
    static Function<SetupContext, RankPreconditioner> recipe(InputMatrix share, Settings setup) {
        Dials dials = setup.dials();
        if (share.totalEntries() == 0
                && setup.additions().operator() != null
                && setup.preconditioner() != Preconditioner.NONE) {
            throw new IllegalArgumentException(setup.preconditioner()
                    + " needs a matrix; give the builder a simpler one beside operator(), or a"
                    + " preconditioner of your own");
        }
        return switch (setup.preconditioner()) {
            case NONE -> context -> RankPreconditioner.NONE;
            case JACOBI -> context -> new Jacobi(context.rank(), context.matrix());
            case ILU0 -> context -> new Ilu0(context.rank(), context.matrix(), dials.shift(), context.transposable());
            case ILUT ->
                context -> new Ilut(context, context.matrix().spread(false).localRows(), Ilut.Limits.of(dials));
            case CHEBYSHEV -> context -> Chebyshev.of(context, dials.degree());
            case AMG -> SmoothedAggregation::of;
            case AUTO -> FallbackSequence.of(share, setup.ranks());
        };
    }

    private static @Nullable UserOperator own(
            Rank rank, OwnRows rows, Phase phase, @Nullable Function<Block, ? extends LocalOperator> factory) {
        return factory == null ? null : new UserOperator(rank, rows, phase, factory);
    }
}
