package org.pipekrylov.internal.solve;

import java.util.Arrays;
import java.util.function.BiConsumer;
import org.pipekrylov.extension.Vector;
import org.pipekrylov.internal.fabric.Rank;
import org.pipekrylov.internal.operator.Layout;
import org.pipekrylov.internal.solve.Diagnosis.Nonlinearity;

/** Finds out by a few products what a user's own code does not show. All ranks use it together. */
final class Probe {
    /** The mean of so many has a standard deviation of about a quarter of itself. */
    private static final int SAMPLES = 8;

    /** Rounding to single precision stays below this defect, and every method bears that. */
    private static final double HARMLESS = 1e-6;

    private final Rank rank;
    private final LocalSystem system;
    private final RankWorkspace space;
    private final RankVector x;
    private final RankVector image;
    private final RankVector sum;

    /** It uses up the vectors. */
    Probe(Rank rank, LocalSystem system, RankWorkspace space, RankVector x, RankVector image, RankVector sum) {
        this.rank = rank;
        this.system = system;
        this.space = space;
        this.x = x;
        this.image = image;
        this.sum = sum;
    }

    /** {@return how far the user's maps are from linear} It also weighs the rows of a user's operator. */
    Nonlinearity run() {
        LocalSystem.Own own = system.own();
        if (own.operator()) {
            weighRows();
        }
        return new Nonlinearity(
                own.operator() ? defect(space::multiply) : 0, own.preconditioner() ? defect(space::precondition) : 0);
    }

    /**
     * Replaces the system's weights by those of its operator. A row of one entry takes numbers between -1 and 1 to half
     * its size on average, and a longer row to a little more. Mere signs could cancel exactly in a row such as (1, -1).
     */
    private void weighRows() {
        double[] sizes = system.weights();
        Arrays.fill(sizes, 0);
        for (int sample = 1; sample <= SAMPLES; sample++) {
            space.random(x, -sample);
            space.multiply(x, image);
            for (int i = Layout.FIRST; i < sizes.length; i++) {
                sizes[i] += 2.0 / SAMPLES * Math.abs(image.values[i]);
            }
        }
        Arrays.setAll(sizes, i -> sizes[i] > Double.MIN_NORMAL && Double.isFinite(sizes[i]) ? 1 / sizes[i] : 1);
    }

    /**
     * Returns f(u + v) - f(u) - f(v) as a share of f(u) and f(v), or 0 if that is harmless or not finite. One vector is
     * rough and one smooth, since an inner iteration treats two random ones almost alike.
     */
    private double defect(BiConsumer<Vector, Vector> map) {
        Arrays.fill(x.values, Layout.FIRST, system.layout().end(), 0.5);
        map.accept(x, sum);
        double size = norm(sum);
        space.random(x, -1);
        map.accept(x, image);
        size += norm(image);
        space.add(sum, 1, image, sum);
        for (int i = Layout.FIRST; i < system.layout().end(); i++) {
            x.values[i] += 0.5;
        }
        map.accept(x, image);
        space.add(image, -1, sum, sum);
        double defect = norm(sum) / size;
        return defect > HARMLESS && Double.isFinite(defect) ? defect : 0;
    }

    private double norm(RankVector vector) {
        double[] sums = new double[Norm.SUMS];
        Norm.squares(vector.values, null, system.layout(), sums, 0);
        rank.sum(sums, sums, sums.length);
        return Norm.of(sums, 0);
    }
}
