package org.pipekrylov.internal.solver.kernel;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;
import org.pipekrylov.internal.solver.option.Kernels;

/**
 * One loop over rows, in a scalar and a SIMD form. Each dot product is summed in eight parts, by row modulo eight, and
 * those are added in order. So both forms give the same bits, at any vector width.
 */
public final class Loop {
    /** The partial sums of a dot product. */
    static final int WIDTH = 8;

    /** The JIT unrolls a loop only as far as the trips that it has seen allow. */
    private static final int TRIAL_ROWS = 1024;

    /** A generated loop. It adds to {@link #WIDTH} partial sums for each dot product. */
    interface Body {
        void run(double[][] arrays, int[] slots, double[] scalars, double[] partialSums, int from, int to);
    }

    final List<String> scalars;
    final Map<String, Term> stores;
    final List<Term> products;

    /** All that the stores and products are made from, operands first. */
    final List<Term> terms;

    private final List<String> vectors = new ArrayList<>();
    private final List<String> sums;
    private final AtomicReference<@Nullable SwitchingKernel<Body>> kernel = new AtomicReference<>();

    Loop(List<String> scalars, Map<String, Term> stores, Map<String, Term> products) {
        this.scalars = scalars;
        this.stores = stores;
        this.products = List.copyOf(products.values());
        this.sums = List.copyOf(products.keySet());
        SortedMap<Integer, Term> needed = new TreeMap<>();
        stores.values().forEach(term -> term.collect(needed));
        products.values().forEach(term -> term.collect(needed));
        terms = List.copyOf(needed.values());
        terms.stream().filter(term -> term.kind == Term.Kind.LOAD).forEach(term -> vectors.add(term.name));
        stores.keySet().stream().filter(name -> !vectors.contains(name)).forEach(vectors::add);
    }

    /** {@return the names of the vectors that it reads or writes} */
    public List<String> vectors() {
        return vectors;
    }

    /** {@return the names of its dot products} */
    public List<String> sums() {
        return sums;
    }

    public Runner runner(Kernels kernels) {
        return new Runner(kernel(), kernels == Kernels.SIMD, vectors.size(), sums.size());
    }

    public int streams() {
        return (int) terms.stream().filter(term -> term.kind == Term.Kind.LOAD).count() + stores.size();
    }

    public int flops() {
        return (int) terms.stream()
                        .filter(term -> term.varies && !term.operands.isEmpty())
                        .count()
                + products.size();
    }

    /** Of threads that make it at once, all take the first one's. */
    private SwitchingKernel<Body> kernel() {
        if (kernel.get() == null) {
            double[][] trialVectors = new double[vectors.size()][TRIAL_ROWS];
            int[] slots = new int[vectors.size()];
            Arrays.setAll(slots, place -> place);
            double[] trialScalars = new double[scalars.size()];
            double[] trialSums = new double[WIDTH * sums.size()];
            kernel.compareAndSet(
                    null,
                    new SwitchingKernel<>(
                            LoopWriter.scalar(this),
                            () -> LoopWriter.simd(this),
                            body -> body.run(trialVectors, slots, trialScalars, trialSums, 0, TRIAL_ROWS)));
        }
        return Objects.requireNonNull(kernel.get());
    }

    /** A loop with room for its arguments and results. For one thread. */
    public static final class Runner {
        private final Body scalar;
        private final SwitchingKernel<Body>.Caller kernel;
        private final boolean simd;
        private final int[] slots;
        private final double[] partialSums;
        private final double[] sums;

        Runner(SwitchingKernel<Body> kernel, boolean simd, int vectors, int sums) {
            this.scalar = kernel.scalar();
            this.kernel = kernel.caller();
            this.simd = simd;
            this.slots = new int[vectors];
            this.partialSums = new double[WIDTH * sums];
            this.sums = new double[sums];
        }

        /** Says which of a run's arrays is one of the loop's vectors, given its place in {@link Loop#vectors}. */
        public void bind(int place, int slot) {
            slots[place] = slot;
        }

        /** {@return the dot products, in the order of {@link Loop#sums}, which each run adds to} */
        public double[] sums() {
            return sums;
        }

        /** {@return whether it is to be SIMD, but runs scalar for good} */
        public boolean fellBack() {
            return simd && kernel.fellBack();
        }

        public void run(double[][] arrays, double[] scalars, int from, int to) {
            int whole = to - (to - from) % WIDTH;
            if (whole > from) {
                run(simd ? kernel.fastest((long) slots.length * (whole - from)) : scalar, arrays, scalars, from, whole);
            }
            if (to > whole) {
                run(scalar, arrays, scalars, whole, to);
            }
        }

        private void run(Body body, double[][] arrays, double[] scalars, int from, int to) {
            Arrays.fill(partialSums, 0);
            body.run(arrays, slots, scalars, partialSums, from, to);
            for (int each = 0; each < sums.length; each++) {
                double sum = 0;
                for (int part = 0; part < WIDTH; part++) {
                    sum += partialSums[WIDTH * each + part];
                }
                sums[each] += sum;
            }
        }
    }
}
