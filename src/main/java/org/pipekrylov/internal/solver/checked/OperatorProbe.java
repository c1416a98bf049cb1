package org.pipekrylov.internal.solver.checked;

import java.util.Arrays;
import java.util.function.BiConsumer;
import org.pipekrylov.extension.Vector;
import org.pipekrylov.internal.fabric.Rank;
import org.pipekrylov.internal.solver.matrix.VectorLayout;
import org.pipekrylov.internal.solver.workspace.LocalSystem;
import org.pipekrylov.internal.solver.workspace.RankVector;
import org.pipekrylov.internal.solver.workspace.RankWorkspace;

/**
 * Finds out by a few products what a user's own code does not show. All ranks use it together. A map's <i>defect</i> is
 * f(u + v) - f(u) - f(v) as a share of f(u) + f(v).
 */
public final class OperatorProbe {
    /** The mean of so many has a standard deviation of about a quarter of itself. */
    private static final int SAMPLES = 8;

    /** Every method bears this defect, which is a few roundings in single precision. */
    private static final double HARMLESS = 1e-6;

    /** Below this, a map is linear but for rounding in double precision. */
    private static final double ROUNDING = 1e-10;

    private final Rank rank;
    private final LocalSystem system;
    private final RankWorkspace space;
    private final RankVector u;
    private final RankVector v;

    /** It uses up the two vectors. */
    OperatorProbe(Rank rank, LocalSystem system, RankWorkspace space, RankVector u, RankVector v) {
        this.rank = rank;
        this.system = system;
        this.space = space;
        this.u = u;
        this.v = v;
    }

    /**
     * Replaces the system's weights by those of its operator. A row of one entry takes numbers between -1 and 1 to half
     * its size on average, and a longer row to a little more. Mere signs could cancel exactly in a row such as (1, -1).
     */
    void estimateRowSizes() {
        double[] sizes = system.weights();
        Arrays.fill(sizes, 0);
        for (int sample = 1; sample <= SAMPLES; sample++) {
            space.random(u, -sample);
            space.multiply(u, v);
            for (int i = VectorLayout.FIRST; i < sizes.length; i++) {
                sizes[i] += 2.0 / SAMPLES * Math.abs(v.values[i]);
            }
        }
        Arrays.setAll(sizes, i -> sizes[i] > Double.MIN_NORMAL && Double.isFinite(sizes[i]) ? 1 / sizes[i] : 1);
    }

    /** One vector is rough and one smooth, since an inner iteration treats two random ones almost alike. */
    double operatorDefect() {
        space.random(u, -1);
        Arrays.fill(v.values, VectorLayout.FIRST, system.layout().end(), 0.5);
        return unlessHarmless(defect(space::multiply));
    }

    /**
     * It takes the first residual and a product, as a method would. An inner solve of a singular system could fail on
     * any other vector.
     */
    double preconditionerDefect(RankVector residual) {
        space.random(v, -1);
        space.multiply(v, u);
        double rough = 1 / norm(u);
        double given = 1 / norm(residual);
        if (!(rough * given > 0 && Double.isFinite(rough * given))) {
            return 0;
        }
        space.scale(rough, u, u);
        space.scale(given, residual, v);
        if (!(defect(space::precondition) > ROUNDING)) {
            return 0;
        }
        // What counts is the error in the residual, which the large smooth part of an inverse would hide.
        RankVector product = space.allocate("product");
        space.multiply(u, product);
        double error = norm(product);
        space.multiply(v, product);
        return unlessHarmless(error / norm(product));
    }

    /** Leaves the difference in u, and the sum of the two images in v. */
    private double defect(BiConsumer<Vector, Vector> map) {
        RankVector first = space.allocate("first");
        RankVector image = space.allocate("image");
        map.accept(u, first);
        map.accept(v, image);
        space.add(u, 1, v, u);
        space.add(first, 1, image, v);
        map.accept(u, image);
        space.add(image, -1, v, u);
        return norm(u) / norm(v);
    }

    private static double unlessHarmless(double defect) {
        return defect > HARMLESS && Double.isFinite(defect) ? defect : 0;
    }

    private double norm(RankVector vector) {
        double[] sums = new double[SafeNorm.SUMS];
        SafeNorm.squares(vector.values, null, system.layout(), sums, 0);
        rank.sum(sums, sums, sums.length);
        return SafeNorm.of(sums, 0);
    }
}
