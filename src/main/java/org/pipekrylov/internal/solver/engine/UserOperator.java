package org.pipekrylov.internal.solver.engine;

import java.util.Objects;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.agrona.collections.IntArrayList;
import org.jspecify.annotations.Nullable;
import org.pipekrylov.extension.Block;
import org.pipekrylov.extension.LocalOperator;
import org.pipekrylov.internal.fabric.Halo;
import org.pipekrylov.internal.fabric.MisuseException;
import org.pipekrylov.internal.fabric.Rank;
import org.pipekrylov.internal.fabric.measure.Counter;
import org.pipekrylov.internal.fabric.measure.Phase;
import org.pipekrylov.internal.solver.kernel.PlainLoops;
import org.pipekrylov.internal.solver.matrix.HaloPlan;
import org.pipekrylov.internal.solver.matrix.InputMatrix;
import org.pipekrylov.internal.solver.matrix.VectorLayout;
import org.pipekrylov.internal.solver.preconditioner.RankPreconditioner;
import org.pipekrylov.internal.solver.spmv.Operator;
import org.pipekrylov.internal.solver.spmv.Product;
import org.pipekrylov.matrix.SparseMatrix;

/**
 * A user's {@link LocalOperator} on one rank, with its halo, its own arrays, and the record of its work. For that
 * rank's thread.
 */
final class UserOperator implements Block {
    /**
     * The virtual clock cannot see into a user's code, so it charges that as two more streams beside the four of
     * copying.
     */
    private static final int STREAMS = 6;

    private final Rank rank;
    private final InputMatrix own;
    private final Phase phase;
    private final IntArrayList wanted = new IntArrayList();
    private final LocalOperator operator;

    private @Nullable HaloPlan haloPlan;
    private int polls;

    /** Runs the user's factory, which takes no message. */
    UserOperator(Rank rank, InputMatrix own, Phase phase, Function<Block, ? extends LocalOperator> factory) {
        this.rank = rank;
        this.own = own;
        this.phase = phase;
        operator = Objects.requireNonNull(factory.apply(this), "the factory returned null");
        haloPlan();
    }

    @Override
    public int first() {
        return own.first();
    }

    @Override
    public int rows() {
        return own.rows();
    }

    @Override
    public SparseMatrix square() {
        return own.storedDiagonalBlock();
    }

    @Override
    public void reads(int from, int to) {
        if (haloPlan != null) {
            throw new MisuseException("reads must be called while the operator is made, and before indexOf");
        }
        IntStream.concat(
                        IntStream.range(Math.max(0, from), Math.min(to, first())),
                        IntStream.range(
                                Math.max(from, first() + rows()),
                                Math.min(to, own.partition().size())))
                .forEach(wanted::addInt);
    }

    @Override
    public int indexOf(int row) {
        int found = haloPlan().ghostIndex(row);
        if (found >= 0) {
            return row < first() ? found : found + rows();
        } else if (row < first() || row >= first() + Math.max(1, rows())) {
            throw new IllegalArgumentException(
                    "the rank with rows from " + first() + " neither owns nor reads row " + row);
        }
        return ~found + row - first();
    }

    @Override
    public void poll() {
        polls++;
        if (rank.wantsPolls()) {
            rank.poll(phase);
        }
    }

    /** {@return how many entries each neighbour sends} */
    IntStream messages() {
        return haloPlan().messages();
    }

    /** {@return the map times a factor} All ranks call it together, perhaps with the map that this one replaces. */
    Product times(double factor, @Nullable UserOperator earlier) {
        haloPlan = haloPlan().orEarlier(rank, earlier == null ? null : earlier.haloPlan);
        Halo halo = haloPlan.forward(rank, 0);
        int rows = rows();
        int below = indexOf(first());
        double[] received = new double[haloPlan.ghostCount()];
        double[] x = new double[rows + received.length];
        double[] y = new double[rows];
        return (in, out) -> {
            rank.count(Counter.SPMVS, phase == Phase.SPMV ? 1 : 0);
            halo.begin(in);
            System.arraycopy(in, VectorLayout.FIRST, x, below, rows);
            halo.end(received);
            System.arraycopy(received, 0, x, 0, below);
            System.arraycopy(received, below, x, below + rows, received.length - below);
            polls = 0;
            apply(x, y);
            System.arraycopy(y, 0, out, VectorLayout.FIRST, rows);
            if (factor != 1) {
                PlainLoops.scale(factor, out, out, VectorLayout.FIRST, VectorLayout.FIRST + rows);
            }
            double bytes = (double) STREAMS * Double.BYTES * rows;
            rank.worked(phase, bytes, polls == 0 ? 0 : bytes / polls);
            rank.lap(phase);
        };
    }

    /** {@return such a product as the system's operator} Its true residual is in working precision. */
    Operator asOperator(Product product) {
        return new Operator() {
            @Override
            public void multiply(double[] x, double[] y) {
                product.multiply(x, y);
            }

            @Override
            public void residual(double[] b, double[] x, double[] r) {
                product.multiply(x, r);
                PlainLoops.add(b, -1, r, r, VectorLayout.FIRST, VectorLayout.FIRST + rows());
            }
        };
    }

    static RankPreconditioner asPreconditioner(Product product) {
        return new RankPreconditioner() {
            @Override
            public void apply(double[] in, double[] out) {
                product.multiply(in, out);
            }

            @Override
            public void applyTransposed(double[] in, double[] out) {
                throw new IllegalStateException("a user's preconditioner has no transpose");
            }
        };
    }

    /**
     * Once it has failed the identity stands in, since a NaN could make other ranks' code throw, and hide the cause.
     */
    private void apply(double[] x, double[] y) {
        try {
            if (!rank.failed()) {
                operator.apply(x, y);
                return;
            }
        } catch (Throwable thrown) {
            rank.fail(thrown);
        }
        System.arraycopy(x, indexOf(first()), y, 0, y.length);
    }

    private HaloPlan haloPlan() {
        if (haloPlan == null) {
            haloPlan = new HaloPlan(own.partition(), own.owner(), wanted.toIntArray());
        }
        return haloPlan;
    }
}
