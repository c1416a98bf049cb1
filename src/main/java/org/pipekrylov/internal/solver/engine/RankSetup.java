package org.pipekrylov.internal.solver.engine;

import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.pipekrylov.extension.Block;
import org.pipekrylov.extension.LocalOperator;
import org.pipekrylov.internal.fabric.Rank;
import org.pipekrylov.internal.fabric.measure.Phase;
import org.pipekrylov.internal.solver.matrix.BackwardError;
import org.pipekrylov.internal.solver.matrix.HaloPlan;
import org.pipekrylov.internal.solver.matrix.InputMatrix;
import org.pipekrylov.internal.solver.matrix.RowCoupling;
import org.pipekrylov.internal.solver.matrix.RowStatistics;
import org.pipekrylov.internal.solver.matrix.Scale;
import org.pipekrylov.internal.solver.matrix.SymmetryCheck;
import org.pipekrylov.internal.solver.matrix.VectorLayout;
import org.pipekrylov.internal.solver.method.Algorithm;
import org.pipekrylov.internal.solver.preconditioner.RankPreconditioner;
import org.pipekrylov.internal.solver.preconditioner.SetupContext;
import org.pipekrylov.internal.solver.settings.MethodSettings;
import org.pipekrylov.internal.solver.settings.Settings;
import org.pipekrylov.internal.solver.spmv.Operator;
import org.pipekrylov.internal.solver.spmv.RowBlock;
import org.pipekrylov.internal.solver.workspace.LocalSystem;
import org.pipekrylov.internal.solver.workspace.RowPlaces;

/** One rank's way from its own rows to its share of a prepared system. Each step is for that rank's thread. */
final class RankSetup {
    private final Rank rank;
    private final Settings settings;
    private final RowStatistics statistics;
    private final MatrixProperties.Survey survey;

    /** The rank's rows of the matrix, and of its transpose if the method needs that, and a halo for each. */
    private final List<InputMatrix> matrices;

    private List<HaloPlan> halos;
    private boolean keepsHalos;
    private @Nullable UserOperator ownOperator;
    private @Nullable UserOperator ownPreconditioner;
    private @Nullable RankPreconditioner preconditioner;
    private @Nullable SetupContext context;
    private int[] messages = {};
    private int[] haloMessages = {};
    private double regularBytes;
    private double irregularBytes;

    /** Surveys the rows, which takes little memory unless they must be transposed. */
    private RankSetup(Rank rank, InputMatrix rows, Settings settings) {
        this.rank = rank;
        this.settings = settings;
        MethodSettings method = settings.method();
        statistics = new RowStatistics(rows);
        matrices = method.has(Algorithm.Trait.TRANSPOSE) ? List.of(rows, rows.transposed(rank)) : List.of(rows);
        halos = matrices.stream().map(InputMatrix::halo).toList();
        boolean symmetric = (method.has(Algorithm.Trait.SYMMETRIC)
                        || method.has(Algorithm.Trait.USER_DEFINED)
                        || method.automatic())
                && !SymmetryCheck.differs(rank, rows);
        survey = MatrixProperties.Survey.of(rank, statistics, symmetric);
    }

    /** The user's code comes last, so that no rank waits for one on which it has thrown. */
    static RankSetup of(Rank rank, InputMatrix rows, Settings settings) {
        RankSetup first = new RankSetup(rank, rows, settings);
        first.ownOperator = first.own(Phase.SPMV, settings.ownOperator());
        first.ownPreconditioner =
                first.own(Phase.PRECONDITIONER, settings.preconditioner().own());
        first.haloMessages =
                first.halos.stream().flatMapToInt(HaloPlan::messages).toArray();
        first.messages =
                (first.ownOperator == null ? first.halos.get(0).messages() : first.ownOperator.messages()).toArray();
        return first;
    }

    /** {@return the same for new values on the same pattern} */
    RankSetup withValues(InputMatrix rows, Engine.Update update) {
        RankSetup next = new RankSetup(rank, rows, settings);
        // A stored zero that has come alive may need a ghost. The halos then grow to all that can ever be needed.
        next.keepsHalos = !rank.any(
                IntStream.range(0, halos.size()).anyMatch(k -> !halos.get(k).covers(next.halos.get(k))));
        next.halos = next.keepsHalos
                ? halos
                : next.matrices.stream().map(HaloPlan::ofPattern).toList();
        next.ownOperator = ownOperator;
        next.ownPreconditioner = update == Engine.Update.KEEP_PRECONDITIONER
                ? ownPreconditioner
                : next.own(Phase.PRECONDITIONER, settings.preconditioner().own());
        return next;
    }

    /** {@return whether on all ranks the halos of the earlier values carry what these need} */
    boolean keepsHalos() {
        return keepsHalos;
    }

    RowStatistics statistics() {
        return statistics;
    }

    List<HaloPlan> halos() {
        return halos;
    }

    MatrixProperties.Survey survey() {
        return survey;
    }

    /** {@return how many entries each neighbour sends for a product with the system's operator} */
    int[] messages() {
        return messages;
    }

    /** {@return the same for all the matrices' halos} */
    int[] haloMessages() {
        return haloMessages;
    }

    /** {@return the room for ghosts in a vector} */
    int ghosts() {
        return Math.max(halos.get(0).ghostCount(), halos.get(halos.size() - 1).ghostCount());
    }

    /** Builds the scaled blocks, and has the preconditioner made from them unless it is the user's. */
    LocalSystem build(
            MatrixProperties found, @Nullable RankSetup earlier, Function<SetupContext, RankPreconditioner> builtIn) {
        InputMatrix rows = matrices.get(0);
        Scale scale = found.scale();
        VectorLayout layout = new VectorLayout(rows.rows(), ghosts());
        List<RowBlock> blocks = IntStream.range(0, matrices.size())
                .mapToObj(k -> new RowBlock(
                        rank,
                        matrices.get(k).scaled(scale.factor(), halos.get(k)),
                        layout,
                        settings.ranks().kernels()))
                .toList();
        RowBlock block = blocks.get(0);
        double[] weights = statistics.weights(scale, found.smallestRow());
        // These exchanges come before the preconditioner, which one rank alone may refuse.
        double[] coupledWeights = found.weaklyCoupled() ? RowCoupling.weights(rank, block.matrix(), weights) : null;
        BackwardError backwardError = found.smallDiagonal()
                ? BackwardError.ifNeeded(rank, block.matrix(), block::multiplySizes, weights)
                : null;
        RowBlock transposed = blocks.size() > 1 ? blocks.get(1) : null;

        regularBytes = block.bytes(true);
        irregularBytes = block.bytes(false);
        Operator operator = ownOperator == null
                ? block
                : ownOperator.asOperator(
                        ownOperator.times(scale.factor(), earlier == null ? null : earlier.ownOperator));
        context = new SetupContext(
                rank,
                block,
                transposed,
                settings.method().has(Algorithm.Trait.SYMMETRIC),
                settings.preconditioner().options());
        preconditioner = ownPreconditioner == null
                ? builtIn.apply(context)
                : UserOperator.asPreconditioner(ownPreconditioner.times(
                        1 / scale.factor(), earlier == null ? null : earlier.ownPreconditioner));
        return new LocalSystem(
                rows.size(),
                rows::userIndex,
                RowPlaces.of(rows),
                layout,
                scale,
                weights,
                coupledWeights,
                backwardError,
                found.properties(),
                new LocalSystem.UserCode(
                        ownOperator != null,
                        ownPreconditioner != null,
                        settings.method().has(Algorithm.Trait.REPLACES),
                        settings.method().has(Algorithm.Trait.SYMMETRIC)),
                operator,
                transposed == null ? Operator.ABSENT : transposed,
                preconditioner,
                settings.ranks().kernels());
    }

    /** {@return what {@link #build} has made a preconditioner from} */
    SetupContext context() {
        return Objects.requireNonNull(context);
    }

    /** {@return the one that it has made} */
    RankPreconditioner preconditioner() {
        return Objects.requireNonNull(preconditioner);
    }

    /** {@return the bytes that a product touches in rows that form diagonals, or else in the others} */
    double productBytes(boolean regular) {
        return regular ? regularBytes : irregularBytes;
    }

    private @Nullable UserOperator own(Phase phase, @Nullable Function<Block, ? extends LocalOperator> factory) {
        return factory == null ? null : new UserOperator(rank, matrices.get(0), phase, factory);
    }
}
