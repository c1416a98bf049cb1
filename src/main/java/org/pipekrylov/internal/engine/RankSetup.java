package org.pipekrylov.internal.engine;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.pipekrylov.internal.fabric.Rank;
import org.pipekrylov.internal.method.Algorithm;
import org.pipekrylov.internal.operator.Distribution;
import org.pipekrylov.internal.operator.HaloPlan;
import org.pipekrylov.internal.operator.Layout;
import org.pipekrylov.internal.operator.Operator;
import org.pipekrylov.internal.operator.OwnRows;
import org.pipekrylov.internal.operator.RowBlock;
import org.pipekrylov.internal.partition.Partition;
import org.pipekrylov.internal.preconditioner.Chebyshev;
import org.pipekrylov.internal.preconditioner.Ilu0;
import org.pipekrylov.internal.preconditioner.Ilut;
import org.pipekrylov.internal.preconditioner.Ingredients;
import org.pipekrylov.internal.preconditioner.Jacobi;
import org.pipekrylov.internal.preconditioner.RankPreconditioner;
import org.pipekrylov.internal.preconditioner.amg.Multigrid;
import org.pipekrylov.internal.preconditioner.auto.Ladder;
import org.pipekrylov.internal.solve.CheckedSolve;
import org.pipekrylov.internal.solve.LocalSystem;

/** One rank's way from its own rows to its share of a prepared system. Each step is for that rank's thread. */
final class RankSetup {
    private final Rank rank;
    private final Distribution distribution;
    private final Setup setup;

    /** For the matrix, and perhaps its transpose. */
    private final List<HaloPlan> plans = new ArrayList<>();

    private @Nullable Ladder ladder;
    private final boolean unsuited;
    private double regularBytes;
    private double irregularBytes;

    /** Surveys the rows, which takes little memory unless they must be transposed. */
    RankSetup(Rank rank, Distribution distribution, Setup setup) {
        this.rank = rank;
        this.distribution = distribution;
        this.setup = setup;
        OwnRows rows = distribution.rowsOf(rank.id());
        plans.add(new HaloPlan(rows));
        unsuited = (setup.spec().has(Algorithm.Trait.SYMMETRIC) && Mirror.differs(rank, rows))
                || (setup.spec().has(Algorithm.Trait.DEFINITE) && rows.hasOnDiagonal(-1));
        if (setup.spec().has(Algorithm.Trait.TRANSPOSE)) {
            plans.add(new HaloPlan(rows.transposed(rank)));
        }
    }

    /** {@return the preconditioner, if that is the automatic one} */
    Optional<Ladder> ladder() {
        return Optional.ofNullable(ladder);
    }

    /** {@return whether these rows show that the matrix does not suit the method} */
    boolean unsuited() {
        return unsuited;
    }

    List<HaloPlan> plans() {
        return plans;
    }

    /** {@return the room for ghosts in a vector} */
    int ghosts() {
        return plans.stream().mapToInt(HaloPlan::ghosts).max().orElseThrow();
    }

    /** Builds the blocks, with the matrix divided by a power of two, and factors the preconditioner. */
    CheckedSolve build(int exponent, Function<Ingredients, Ladder> automatic) {
        Partition partition = distribution.partition();
        boolean transposable = plans.size() > 1;
        Layout layout = new Layout(partition.rows(rank.id()), ghosts());
        RowBlock block = plans.get(0).block(rank, layout, exponent, setup.kernels());
        Operator transposed =
                transposable ? plans.get(1).block(rank, layout, exponent, setup.kernels()) : Operator.ABSENT;
        regularBytes = block.bytes(true);
        irregularBytes = block.bytes(false);
        Ingredients with = new Ingredients(
                rank, block, transposable ? transposed : null, setup.spec().has(Algorithm.Trait.SYMMETRIC));
        RankPreconditioner preconditioner =
                switch (setup.preconditioner()) {
                    case NONE -> RankPreconditioner.NONE;
                    case JACOBI -> new Jacobi(rank, block.rows());
                    case ILU0 -> Ilu0.of(rank, block.rows(), setup.dials().shift(), transposable);
                    case ILUT -> new Ilut(with, block.rows().spread(false).rows(), Ilut.Rules.of(setup.dials()));
                    case CHEBYSHEV -> Chebyshev.of(with, setup.dials().degree());
                    case AMG -> Multigrid.of(with);
                    case AUTO -> automatic.apply(with);
                };
        ladder = preconditioner instanceof Ladder chosen ? chosen : null;
        int first = partition.first(rank.id());
        Distribution shared = distribution;
        return new CheckedSolve(
                rank,
                new LocalSystem(
                        partition.size(),
                        row -> partition.rowAt(first + row),
                        row -> shared.indexOf(first + row),
                        layout,
                        exponent,
                        block,
                        transposed,
                        preconditioner,
                        setup.kernels()),
                setup.spec()::create);
    }

    /** {@return the bytes that a product touches in rows that form diagonals, or else in the others} */
    double productBytes(boolean regular) {
        return regular ? regularBytes : irregularBytes;
    }
}
