package org.pipekrylov.internal.solver.workspace;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.IntUnaryOperator;
import org.pipekrylov.extension.KrylovMethod;
import org.pipekrylov.extension.Pass;
import org.pipekrylov.extension.Reduction;
import org.pipekrylov.extension.Vector;
import org.pipekrylov.extension.Workspace;
import org.pipekrylov.internal.fabric.MisuseException;
import org.pipekrylov.internal.fabric.Rank;
import org.pipekrylov.internal.fabric.SingleRank;
import org.pipekrylov.internal.fabric.measure.Counter;
import org.pipekrylov.internal.fabric.measure.Phase;
import org.pipekrylov.internal.solver.kernel.Loop;
import org.pipekrylov.internal.solver.kernel.PlainLoops;
import org.pipekrylov.internal.solver.kernel.VectorSweep;
import org.pipekrylov.internal.solver.matrix.RowRandom;
import org.pipekrylov.internal.solver.matrix.VectorLayout;
import org.pipekrylov.internal.solver.option.Kernels;
import org.pipekrylov.internal.solver.option.ParameterValues;
import org.pipekrylov.internal.solver.spmv.Product;

/**
 * The {@link Workspace} of one rank, which holds a method to the rules. Beyond that interface it has what the methods
 * with a basis of changing length need: unnamed vectors, their own sweeps, and reductions of arrays.
 */
public final class RankWorkspace implements Workspace {
    /** No start, restart or block takes this many reductions and products. */
    private static final int MOST_CALLS_BETWEEN_PROCEEDS = 100_000;

    private static final Object UNNAMED = "an unnamed reduction";

    private final Rank rank;

    private final VectorLayout layout;
    private final Kernels kernels;
    private final IntUnaryOperator userRows;

    private final VectorTable table = new VectorTable();
    private final List<RankVector> temporaries = new ArrayList<>();
    private final List<Runnable> onForget = new ArrayList<>();
    private final List<Loop.Runner> runners = new ArrayList<>();

    /** The reductions in flight, by their numbers, from {@link #ended} up to {@link #begun}. */
    private final int[] flights = new int[Declarations.GREATEST_DEPTH];

    private final boolean preconditioned;
    private final Declarations declared = new Declarations();

    private LinearSystem system;

    private long begun;
    private long ended;
    private int callsSinceProceed;

    /** Whether the method's vectors may hold anything but the zeros that they were allocated with. */
    private boolean written;

    public RankWorkspace(Rank rank, LocalSystem system, boolean preconditioned) {
        this.rank = rank;
        this.system = system;
        this.layout = system.layout();
        this.kernels = system.kernels();
        this.userRows = system.rows();
        this.preconditioned = preconditioned;
    }

    /** {@return what a method declares, found by making it with no rows} */
    public static Declarations declarationsOf(
            Function<RankWorkspace, ? extends KrylovMethod> factory, boolean preconditioned) {
        RankWorkspace space = new RankWorkspace(new SingleRank(), LocalSystem.EMPTY, preconditioned);
        space.make(factory);
        return space.declared;
    }

    @Override
    public Vector vector(String name) {
        RankVector vector = allocate(name);
        declared.add(vector);
        declared.name(name, vector);
        return vector;
    }

    @Override
    public Vector hat(String name, Vector plain) {
        if (preconditioned) {
            return vector(name);
        }
        declared.name(name, own(plain));
        return plain;
    }

    /** {@return vectors that no formula uses} */
    public Vector[] vectors(int count) {
        RankVector[] several = new RankVector[count];
        for (int each = 0; each < count; each++) {
            several[each] = allocate("");
            declared.add(several[each]);
        }
        return Arrays.copyOf(several, count, Vector[].class);
    }

    @Override
    public Reduction reduction(String names) {
        List<String> each = List.of(names.strip().split("\\s+"));
        NamedReduction reduction = new NamedReduction(this, each);
        declared.add(reduction, each);
        return reduction;
    }

    /** {@return an array that can be reduced} */
    public double[] sums(int count) {
        declared.widen(count);
        return new double[count];
    }

    @Override
    public void keepInFlight(int reductions) {
        declared.deepen(reductions);
    }

    /** Takes the values that the method's user has given, before the method is made. */
    public void setParameters(ParameterValues given) {
        declared.givenParameters = given;
    }

    @Override
    public double parameter(String name, double byDefault) {
        return declared.parameter(name, byDefault);
    }

    @Override
    public void requireSymmetric() {
        declared.requireSymmetric();
    }

    @Override
    public void requireTranspose() {
        declared.requireTranspose();
    }

    @Override
    public Pass pass(String formulas) {
        return new FormulaPass(this, declared, declared.formula(formulas));
    }

    /** {@return a sweep of a kernel that adds to some sums} */
    public VectorSweep sweep(VectorSweep.Kernel kernel, double... sums) {
        return new VectorSweep(rank, layout, kernel, sums);
    }

    /** Registers how to drop what a method has learnt of the matrix in one solve and keeps for the next. */
    public void onForget(Runnable forgetter) {
        onForget.add(forgetter);
    }

    /** {@return a loop on this solver's kind of kernels} */
    public Loop.Runner runner(Loop loop) {
        Loop.Runner runner = loop.runner(kernels);
        runners.add(runner);
        return runner;
    }

    @Override
    public boolean preconditioned() {
        return preconditioned;
    }

    @Override
    public void multiply(Vector x, Vector out) {
        multiply(system.operator(), x, out);
    }

    @Override
    public void multiplyTransposed(Vector x, Vector out) {
        declared.checkTranspose();
        multiply(system.transposed(), x, out);
    }

    @Override
    public void precondition(Vector x, Vector out) {
        if (preconditioned) {
            beginPreconditioner();
            system.preconditioner().apply(values(x), values(out));
            rank.endPreconditioner();
        } else if (!x.equals(out)) {
            copy(x, out);
        }
    }

    @Override
    public void preconditionTransposed(Vector x, Vector out) {
        declared.checkTranspose();
        if (preconditioned) {
            beginPreconditioner();
            system.preconditioner().applyTransposed(values(x), values(out));
            rank.endPreconditioner();
        } else {
            precondition(x, out);
        }
    }

    public void begin(double[] values, int count) {
        begin(UNNAMED, values, count);
    }

    public void end(double[] sums) {
        end(UNNAMED, sums);
    }

    /** A blocking reduction, which may be in place. */
    public void sum(double[] values, double[] sums, int count) {
        sum(UNNAMED, values, sums, count);
    }

    @Override
    public void zero(Vector out) {
        PlainLoops.zero(values(out));
        charge(1, 0);
    }

    /** Fills a vector with numbers between -1 and 1, seeded by row so that they do not depend on the partition. */
    public void random(Vector out, int seed) {
        double[] values = values(out);
        for (int row = 0; row < layout.rows(); row++) {
            values[VectorLayout.FIRST + row] = 2 * RowRandom.of(seed, userRows.applyAsInt(row)) - 1;
        }
        charge(1, 0);
    }

    @Override
    public void copy(Vector x, Vector out) {
        System.arraycopy(values(x), VectorLayout.FIRST, values(out), VectorLayout.FIRST, layout.rows());
        charge(2, 0);
    }

    @Override
    public void scale(double a, Vector x, Vector out) {
        PlainLoops.scale(a, values(x), values(out), VectorLayout.FIRST, layout.end());
        charge(2, 1);
    }

    @Override
    public void add(Vector x, double a, Vector y, Vector out) {
        PlainLoops.add(values(x), a, values(y), values(out), VectorLayout.FIRST, layout.end());
        charge(3, 2);
    }

    /** {@return this rank's share of a dot product} */
    public double dot(Vector x, Vector y) {
        charge(2, 2);
        return PlainLoops.dot(values(x), values(y), VectorLayout.FIRST, layout.end());
    }

    @Override
    public void swap(Vector x, Vector y) {
        int held = own(x).slot;
        own(x).slot = own(y).slot;
        own(y).slot = held;
    }

    public KrylovMethod make(Function<RankWorkspace, ? extends KrylovMethod> maker) {
        KrylovMethod made = Objects.requireNonNull(maker.apply(this), "the method's factory returned null");
        declared.close();
        return made;
    }

    /** Takes a system with the same rows. If its operator is another, what the method has learnt is dropped. */
    public void use(LinearSystem other) {
        if (!other.operator().equals(system.operator())) {
            forget();
        }
        system = other;
    }

    public Declarations declared() {
        return declared;
    }

    /** {@return a vector that is not the method's, first touched by this rank} */
    public RankVector allocate(String name) {
        return new RankVector(name, this, table, layout.length());
    }

    /** {@return such a vector that lasts only until {@link #dropTemporaries}} */
    public RankVector temporary(String name) {
        temporaries.add(allocate(name));
        return temporaries.get(temporaries.size() - 1);
    }

    public void dropTemporaries() {
        temporaries.forEach(table::remove);
        temporaries.clear();
    }

    /** {@return the arrays of all vectors, for a {@link Loop.Runner}} */
    public double[][] arrays() {
        return table.arrays();
    }

    public void forget() {
        onForget.forEach(Runnable::run);
    }

    /** Zeroes every vector, padding included, where a failed iteration may have left a NaN. */
    public void clear() {
        for (int each = 0; each < declared.vectors.size(); each++) {
            if (written) {
                PlainLoops.zero(declared.vectors.get(each).values());
            }
            // A simulated solve takes as long whether it is the first or not.
            charge(1, 0);
        }
        written = true;
        declared.reductions.forEach(NamedReduction::clear);
        callsSinceProceed = 0;
    }

    public void iterated() {
        callsSinceProceed = 0;
        for (int each = 0; each < runners.size(); each++) {
            if (runners.get(each).fellBack()) {
                rank.count(Counter.SCALAR_FALLBACKS, 1);
            }
        }
    }

    void begin(Object reduction, double[] values, int count) {
        if (begun - ended == declared.depth()) {
            throw new MisuseException(reduction + " begins while " + oldest()
                    + " is in flight; end that first, or allow more with keepInFlight");
        }
        flights[(int) (begun++ % flights.length)] = announce(reduction);
        rank.begin(values, count);
    }

    void end(Object reduction, double[] sums) {
        if (begun == ended || !reduction.equals(oldest())) {
            throw new MisuseException(reduction + " is ended, but "
                    + (begun == ended ? "has not begun" : oldest() + " is the oldest in flight"));
        }
        ended++;
        rank.end(sums);
    }

    void sum(Object reduction, double[] values, double[] sums, int count) {
        checkNoneInFlight("at a blocking reduction");
        announce(reduction);
        rank.sum(values, sums, count);
    }

    public void checkNoneInFlight(String when) {
        if (begun > ended) {
            throw new MisuseException(oldest() + " has begun and is not ended " + when);
        }
    }

    void checkRunning() {
        if (!declared.closed()) {
            throw new MisuseException("a method may only declare while it is constructed, and must compute in iterate");
        }
    }

    private void multiply(Product matrix, Vector x, Vector out) {
        if (x.equals(out)) {
            throw new IllegalArgumentException(
                    "a product cannot go into the vector that is multiplied, '" + own(x).name + "'");
        }
        communicate();
        rank.count(Counter.HIDING_SPMVS, begun > ended ? 1 : 0);
        matrix.multiply(values(x), values(out));
    }

    private void beginPreconditioner() {
        checkRunning();
        rank.count(Counter.HIDING_PRECONDITIONER_SOLVES, begun > ended ? 1 : 0);
        rank.beginPreconditioner();
    }

    /** Returns a reduction's number, which becomes part of what the ranks must agree on. */
    private int announce(Object reduction) {
        communicate();
        int number = declared.reductions.indexOf(reduction);
        rank.agreeOn(number);
        return number;
    }

    private Object oldest() {
        int number = flights[(int) (ended % flights.length)];
        return number < 0 ? UNNAMED : declared.reductions.get(number);
    }

    private void communicate() {
        checkRunning();
        if (++callsSinceProceed > MOST_CALLS_BETWEEN_PROCEEDS) {
            throw new MisuseException("the method took " + MOST_CALLS_BETWEEN_PROCEEDS
                    + " reductions and products without asking the monitor whether to proceed");
        }
    }

    private double[] values(Vector vector) {
        return own(vector).values();
    }

    private RankVector own(Vector vector) {
        if (vector instanceof RankVector ours && ours.owner.equals(this)) {
            return ours;
        }
        throw new MisuseException(
                "a vector is not of this rank's workspace; each rank needs its own, so none may be static");
    }

    private void charge(int streams, int flopsPerRow) {
        written |= !declared.closed();
        rank.worked(Phase.VECTOR, (double) streams * Double.BYTES * layout.rows(), 0);
        rank.count(Counter.FLOPS_PER_ROW, flopsPerRow);
    }
}
