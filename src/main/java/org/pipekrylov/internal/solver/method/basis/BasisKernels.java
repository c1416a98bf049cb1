package org.pipekrylov.internal.solver.method.basis;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.pipekrylov.extension.Vector;
import org.pipekrylov.internal.solver.kernel.Formula;
import org.pipekrylov.internal.solver.kernel.Loop;
import org.pipekrylov.internal.solver.kernel.PlainLoops;
import org.pipekrylov.internal.solver.kernel.VectorSweep;
import org.pipekrylov.internal.solver.workspace.RankVector;
import org.pipekrylov.internal.solver.workspace.RankWorkspace;

/**
 * Dot products with, and combinations of, many vectors at once. They take four vectors at a time, so that the common
 * one is read a quarter as often. Each works between two positions, as part of a {@link VectorSweep}.
 */
public final class BasisKernels {
    private static final double[] NONE = {};
    private static final List<String> SUMS = List.of("s0", "s1", "s2", "s3");
    private static final Map<String, String> VECTORS =
            Stream.of("out", "x", "y0", "y1", "y2", "y3").collect(Collectors.toMap(name -> name, name -> name));

    private final RankWorkspace space;
    private final Kernel dotOne;
    private final Kernel dotFour;
    private final Kernel addOne;
    private final Kernel addFour;
    private final double[] scalars = new double[5];

    public BasisKernels(RankWorkspace space) {
        this.space = space;
        dotOne = new Kernel("s0 = dot(x, y0)", space);
        dotFour = new Kernel("s0 = dot(x, y0); s1 = dot(x, y1); s2 = dot(x, y2); s3 = dot(x, y3)", space);
        addOne = new Kernel("given a, b0; out = a * x + b0 * y0", space);
        addFour = new Kernel("given a, b0, b1, b2, b3; out = a * x + b0 * y0 + b1 * y1 + b2 * y2 + b3 * y3", space);
    }

    /** Adds (x, basis[j]) to sums[j + shift], for j from first up to end. */
    public void dots(Vector x, Vector[] basis, int first, int end, double[] sums, int shift, int from, int to) {
        int j = first;
        for (; j + 4 <= end; j += 4) {
            double[] four = dotFour.runner.sums();
            System.arraycopy(sums, j + shift, four, 0, 4);
            dotFour.bind(x, basis, j, 4, x).run(space.arrays(), NONE, from, to);
            System.arraycopy(four, 0, sums, j + shift, 4);
        }
        for (; j < end; j++) {
            sums[j + shift] += dot(x, basis, j, from, to);
        }
    }

    /** {@return (x, basis[j])} */
    public double dot(Vector x, Vector[] basis, int j, int from, int to) {
        double[] sum = dotOne.runner.sums();
        sum[0] = 0;
        dotOne.bind(x, basis, j, 1, x).run(space.arrays(), NONE, from, to);
        return sum[0];
    }

    /** Sets out to a x plus weights[j] times basis[j + shift], for j below count. It may be x, but no basis vector. */
    public void combine(
            Vector out, double a, Vector x, Vector[] basis, int shift, double[] weights, int count, int from, int to) {
        for (int j = 0, taken; j < count; j += taken) {
            taken = j + 4 <= count ? 4 : 1;
            scalars[0] = j == 0 ? a : 1;
            System.arraycopy(weights, j, scalars, 1, taken);
            (taken == 4 ? addFour : addOne)
                    .bind(j == 0 ? x : out, basis, j + shift, taken, out)
                    .run(space.arrays(), scalars, from, to);
        }
        if (count == 0) {
            scale(out, a, x, from, to);
        }
    }

    /** Sets out to a x. */
    public void scale(Vector out, double a, Vector x, int from, int to) {
        PlainLoops.scale(a, RankVector.values(x), RankVector.values(out), from, to);
    }

    /** A formula whose vectors change from call to call. */
    private static final class Kernel {
        final Loop.Runner runner;
        private final int x;
        private final int out;
        private final int[] y = new int[4];

        Kernel(String formula, RankWorkspace space) {
            Loop loop = Formula.of(formula, VECTORS, SUMS).loops().get(0);
            runner = space.runner(loop);
            x = loop.vectors().indexOf("x");
            out = loop.vectors().indexOf("out");
            Arrays.setAll(y, j -> loop.vectors()
                    .indexOf(List.of("y0", "y1", "y2", "y3").get(j)));
        }

        Loop.Runner bind(Vector common, Vector[] basis, int first, int count, Vector result) {
            runner.bind(x, RankVector.slot(common));
            for (int j = 0; j < count; j++) {
                runner.bind(y[j], RankVector.slot(basis[first + j]));
            }
            if (out >= 0) {
                runner.bind(out, RankVector.slot(result));
            }
            return runner;
        }
    }
}
