package org.pipekrylov.internal.solver.checked;

import java.util.Arrays;
import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.function.DoublePredicate;
import org.jspecify.annotations.Nullable;
import org.pipekrylov.extension.Vector;
import org.pipekrylov.internal.fabric.Rank;
import org.pipekrylov.internal.solver.checked.Diagnosis.Defects;
import org.pipekrylov.internal.solver.matrix.VectorLayout;
import org.pipekrylov.internal.solver.transform.ConstantNullSpace;
import org.pipekrylov.internal.solver.workspace.LocalSystem;
import org.pipekrylov.internal.solver.workspace.RankVector;
import org.pipekrylov.internal.solver.workspace.RankWorkspace;

/**
 * Finds out by a few products what a system does not show, above all where it is a user's own code, and keeps that for
 * later solves. All ranks use it together. A map's <i>defect</i> is f(u + v) - f(u) - f(v) as a share of f(u) + f(v).
 */
public final class OperatorProbe {
    /** The mean of so many has a standard deviation of about a quarter of itself. */
    private static final int SAMPLES = 8;

    /** Every method bears this defect, which is a few roundings in single precision. */
    private static final double HARMLESS = 1e-6;

    /** Below this, a map is linear but for rounding in double precision. */
    private static final double ROUNDING = 1e-10;

    /** An asymmetry is named only if it is this many times what rounding or a defect could give by chance. */
    private static final double BEYOND_DOUBT = 10;

    private final Rank rank;
    private final LocalSystem system;
    private final RankWorkspace space;
    private final RankVector u;
    private final RankVector v;

    /** Each is null until a solve has needed it. */
    private @Nullable Double operatorDefect;

    private @Nullable Double preconditionerDefect;
    private @Nullable Defects asymmetry;
    private @Nullable Boolean constantsUnreached;

    /** A probe uses up the two vectors, and needs the workspace to have this system's maps. */
    OperatorProbe(Rank rank, LocalSystem system, RankWorkspace space, RankVector u, RankVector v) {
        this.rank = rank;
        this.system = system;
        this.space = space;
        this.u = u;
        this.v = v;
    }

    /** Probes a user's operator, and estimates the sizes of its rows. */
    void probeOperator() {
        if (operatorDefect == null && system.userCode().operator()) {
            estimateRowSizes();
            operatorDefect = operatorDefect();
            space.dropTemporaries();
        }
    }

    /** Probes a user's preconditioner, with a solve's first residual. */
    void probePreconditioner(RankVector residual) {
        if (preconditionerDefect == null && system.userCode().preconditioner()) {
            preconditionerDefect = preconditionerDefect(residual);
            space.dropTemporaries();
        }
    }

    Defects nonlinearity() {
        return new Defects(
                Objects.requireNonNullElse(operatorDefect, 0.0), Objects.requireNonNullElse(preconditionerDefect, 0.0));
    }

    /** {@return that of a user's maps, if the method needs them symmetric} */
    Defects asymmetry() {
        LocalSystem.UserCode code = system.userCode();
        if (asymmetry == null) {
            Defects noise = nonlinearity();
            asymmetry = new Defects(
                    code.symmetric() && code.operator()
                            ? asymmetryOf(space::multiply, space::copy, noise.operator())
                            : 0,
                    code.symmetric() && code.preconditioner()
                            ? asymmetryOf(space::precondition, space::multiply, noise.preconditioner())
                            : 0);
        }
        return asymmetry;
    }

    /** {@return whether no product has a constant part, because the columns sum to zero} */
    boolean isNeverReached(ConstantNullSpace constants) {
        if (constantsUnreached == null) {
            space.random(u, 1);
            system.operator().multiply(u.values(), v.values());
            constantsUnreached = constants.isOrthogonalTo(v.values());
        }
        return constantsUnreached;
    }

    /**
     * Replaces the system's weights by those of its operator. A row of one entry takes numbers between -1 and 1 to half
     * its size on average, and a longer row to a little more. Mere signs could cancel exactly in a row such as (1, -1).
     */
    private void estimateRowSizes() {
        double[] sizes = system.weights();
        Arrays.fill(sizes, 0);
        for (int sample = 1; sample <= SAMPLES; sample++) {
            space.random(u, -sample);
            space.multiply(u, v);
            for (int i = VectorLayout.FIRST; i < sizes.length; i++) {
                sizes[i] += 2.0 / SAMPLES * Math.abs(v.values()[i]);
            }
        }
        DoublePredicate known = size -> size > Double.MIN_NORMAL && Double.isFinite(size);
        double smallest = rank.min(Arrays.stream(sizes).filter(known).min().orElse(Double.POSITIVE_INFINITY));
        Arrays.setAll(sizes, i -> known.test(sizes[i]) ? 1 / sizes[i] : known.test(smallest) ? 1 / smallest : 1);
    }

    /** One vector is rough and one smooth, since an inner iteration treats two random ones almost alike. */
    private double operatorDefect() {
        space.random(u, -1);
        Arrays.fill(v.values(), VectorLayout.FIRST, system.layout().end(), 0.5);
        return unlessHarmless(defect(space::multiply));
    }

    /**
     * It takes the first residual and a product, as a method would. An inner solve of a singular system could fail on
     * any other vector.
     */
    private double preconditionerDefect(RankVector residual) {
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
        RankVector product = space.temporary("product");
        space.multiply(u, product);
        double error = norm(product);
        space.multiply(v, product);
        return unlessHarmless(error / norm(product));
    }

    /**
     * Compares (f(u), v) with (u, f(v)) for two vectors that another map makes from random ones. A dot product of
     * random vectors is smaller than their norms by the root of their length.
     *
     * @param defect what the map's not being linear could explain
     */
    private double asymmetryOf(BiConsumer<Vector, Vector> map, BiConsumer<Vector, Vector> source, double defect) {
        RankVector image = space.temporary("image");
        source.accept(randomInLikeUnits(image, -1), u);
        source.accept(randomInLikeUnits(image, -2), v);
        double[] sums = new double[3];
        map.accept(u, image);
        sums[0] = space.dot(image, v);
        sums[1] = space.dot(image, u);
        map.accept(v, image);
        sums[0] -= space.dot(image, u);
        sums[2] = space.dot(image, v);
        rank.sum(sums, sums, sums.length);
        double share = Math.abs(sums[0]) * Math.sqrt(system.size() / Math.abs(sums[1] * sums[2]));
        return share > BEYOND_DOUBT * Math.max(HARMLESS, defect) && Double.isFinite(share) ? share : 0;
    }

    /** Scales a random vector so that each row of a symmetric matrix adds alike to its energy. */
    private RankVector randomInLikeUnits(RankVector out, int seed) {
        space.random(out, seed);
        for (int i = VectorLayout.FIRST; i < system.layout().end(); i++) {
            out.values()[i] *= Math.sqrt(system.weights()[i]);
        }
        return out;
    }

    /** Leaves the difference in u, and the sum of the two images in v. */
    private double defect(BiConsumer<Vector, Vector> map) {
        RankVector first = space.temporary("first");
        RankVector image = space.temporary("image");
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
        return Norms.of(rank, system, vector.values()).plain();
    }
}
