package org.pipekrylov.internal.solver.preconditioner.ilu;

import static org.pipekrylov.internal.solver.matrix.VectorLayout.FIRST;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.pipekrylov.internal.common.Audience;
import org.pipekrylov.internal.fabric.Halo;
import org.pipekrylov.internal.fabric.Rank;
import org.pipekrylov.internal.fabric.measure.Phase;
import org.pipekrylov.internal.solver.kernel.PlainLoops;
import org.pipekrylov.internal.solver.matrix.CompressedRows;
import org.pipekrylov.internal.solver.matrix.DistributedMatrix;
import org.pipekrylov.internal.solver.matrix.HaloPlan;
import org.pipekrylov.internal.solver.matrix.Partition;
import org.pipekrylov.internal.solver.matrix.RowMessages;
import org.pipekrylov.internal.solver.preconditioner.PreconditionerKind;
import org.pipekrylov.internal.solver.preconditioner.PreconditionerKind.Memory;
import org.pipekrylov.internal.solver.preconditioner.PreconditionerKind.Trait;
import org.pipekrylov.internal.solver.preconditioner.PreconditionerKind.Work;
import org.pipekrylov.internal.solver.preconditioner.RankPreconditioner;
import org.pipekrylov.internal.solver.preconditioner.SetupContext;

/**
 * Restricted additive Schwarz (Cai and Sarkis, 1999). Each rank solves with the ILU(0) of its <i>subdomain</i>, its own
 * rows and those of its ghosts, and keeps its own part of the result. That takes one halo.
 *
 * <p>That is not symmetric. So for the CG family the ghosts' parts go back to their owners, in a second halo, and a row
 * that lies in k subdomains is divided by the root of k before and after.
 */
public final class AdditiveSchwarz implements RankPreconditioner {
    public static final PreconditionerKind KIND = new PreconditionerKind(
            context -> new AdditiveSchwarz(context, null),
            List.of(Ilu0.SHIFT),
            Memory.FACTORS,
            Work.TRIANGULAR_SOLVES,
            Trait.SYMMETRIC,
            Trait.DIAGONAL_PIVOTS);

    private final Rank rank;
    private final int own;
    private final int ghosts;
    /** The ghosts that come before the own rows. A subdomain keeps the matrix's order, which suits ILU(0). */
    private final int before;

    private final Ilu0 factors;
    private final double[] subdomain;
    private final int firstGhost;
    private final Halo inwards;
    private final @Nullable Halo outwards;
    /** The ghosts' parts of a result, and then what others have for the own rows that are their ghosts. */
    private final double[] border;

    private final int[] shared;
    /** For the symmetric form, those of the subdomain's rows. */
    private final double @Nullable [] weights;

    private AdditiveSchwarz(SetupContext context, @Nullable Ilu0 earlier) {
        DistributedMatrix a = context.matrix();
        HaloPlan plan = a.halo();
        rank = context.rank();
        own = a.rows();
        ghosts = plan.ghostCount();
        before = ~plan.ghostIndex(a.first());
        DistributedMatrix rows = subdomainOf(a);
        int[] userIndices = new int[own + ghosts];
        Arrays.setAll(userIndices, row -> row < own ? a.userIndex(row) : 0);
        plan.fillGhosts(rank, userIndices);
        factors = context.agreed(() -> new Ilu0(
                rank,
                rows,
                context.options().get(Ilu0.SHIFT),
                context.transposable(),
                earlier,
                row -> Audience.row(userIndices[localIndex(row)]) + ", in the subdomain of rank " + rank.id()
                        + "; try "));
        subdomain = new double[FIRST + own + ghosts];
        firstGhost = context.layout().firstGhost();
        inwards = plan.forward(rank, firstGhost);
        outwards = context.symmetric() || context.transposable() ? plan.backward(rank, 0, ghosts) : null;
        shared = plan.requested(rank);
        border = new double[ghosts + shared.length];
        weights = context.symmetric() ? weights(plan) : null;
    }

    @Override
    public void apply(double[] in, double[] out) {
        inwards.begin(in);
        System.arraycopy(in, FIRST, subdomain, FIRST + before, own);
        inwards.end(in);
        System.arraycopy(in, firstGhost, subdomain, FIRST, before);
        System.arraycopy(in, firstGhost + before, subdomain, FIRST + before + own, ghosts - before);
        if (weights == null) {
            factors.apply(subdomain, subdomain);
            System.arraycopy(subdomain, FIRST + before, out, FIRST, own);
        } else {
            PlainLoops.multiply(1, weights, subdomain, subdomain, FIRST, subdomain.length);
            factors.apply(subdomain, subdomain);
            PlainLoops.multiply(1, weights, subdomain, subdomain, FIRST, subdomain.length);
            sumInto(out);
        }
        rank.worked(Phase.PRECONDITIONER, (weights == null ? 4.0 : 10.0) * Double.BYTES * (own + ghosts), 0);
    }

    @Override
    public void applyTransposed(double[] in, double[] out) {
        Arrays.fill(subdomain, 0);
        System.arraycopy(in, FIRST, subdomain, FIRST + before, own);
        factors.applyTransposed(subdomain, subdomain);
        sumInto(out);
        rank.worked(Phase.PRECONDITIONER, 5.0 * Double.BYTES * (own + ghosts), 0);
    }

    @Override
    public RankPreconditioner updated(SetupContext context, Function<SetupContext, RankPreconditioner> afresh) {
        return new AdditiveSchwarz(context, factors);
    }

    /** Gives each own row the sum of what all subdomains have for it. */
    private void sumInto(double[] out) {
        Halo halo = Objects.requireNonNull(outwards, "the transpose was not prepared");
        System.arraycopy(subdomain, FIRST, border, 0, before);
        System.arraycopy(subdomain, FIRST + before + own, border, before, ghosts - before);
        halo.begin(border);
        System.arraycopy(subdomain, FIRST + before, out, FIRST, own);
        halo.end(border);
        for (int k = 0; k < shared.length; k++) {
            out[FIRST + shared[k]] += border[ghosts + k];
        }
    }

    private double[] weights(HaloPlan plan) {
        double[] others = new double[own + ghosts];
        for (int row : shared) {
            others[row]++;
        }
        plan.fillGhosts(rank, others);
        double[] result = new double[subdomain.length];
        Arrays.setAll(result, i -> i < FIRST ? 0 : 1 / Math.sqrt(1 + others[localIndex(i - FIRST)]));
        return result;
    }

    /** Returns the subdomain's rows and columns, as a matrix of their own. */
    private DistributedMatrix subdomainOf(DistributedMatrix a) {
        CompressedRows local = a.localRows();
        CompressedRows fetched = new CompressedRows(ghosts, 0);
        a.halo()
                .fetchFromOwners(rank, chosen -> RowMessages.pack(local, chosen, a.halo()::globalIndex))
                .forEach(message -> RowMessages.unpack(message, a.halo()::localIndex, fetched));
        CompressedRows rows = new CompressedRows(own + ghosts, Math.addExact(local.entries(), fetched.entries()));
        for (int row = 0; row < own + ghosts; row++) {
            int index = localIndex(row);
            append(index < own ? local : fetched, index < own ? index : index - own, rows);
        }
        return DistributedMatrix.of(rows, new HaloPlan(Partition.even(own + ghosts, 1), 0, new int[0]));
    }

    private void append(CompressedRows source, int row, CompressedRows rows) {
        for (int entry = source.start[row]; entry < source.start[row + 1]; entry++) {
            int column = source.column[entry];
            if (column >= 0) {
                rows.add(
                        column < own ? before + column : column < own + before ? column - own : column,
                        source.value[entry]);
            }
        }
        rows.endRow();
    }

    private int localIndex(int subdomainRow) {
        return subdomainRow < before
                ? own + subdomainRow
                : subdomainRow < before + own ? subdomainRow - before : subdomainRow;
    }
}
