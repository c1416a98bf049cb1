package org.pipekrylov.internal.method;

import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;
import static org.pipekrylov.internal.operator.Simd.EXACT;
import static org.pipekrylov.internal.operator.Simd.LANES;
import static org.pipekrylov.internal.operator.Simd.SPECIES;

import jdk.incubator.vector.DoubleVector;
import org.pipekrylov.internal.operator.Simd;

/**
 * {@link ImprovedBiCgStabPasses} on the Vector API, statement for statement. The scalar passes finish the last few
 * rows.
 */
final class SimdImprovedBiCgStabPasses extends ImprovedBiCgStabPasses {
    private final double[] lanes = new double[LANES];

    private SimdImprovedBiCgStabPasses(Workspace space, Coefficients c) {
        super(space, c);
    }

    /** Returns the supertype, so that callers load without the Vector API. */
    static ImprovedBiCgStabPasses of(Workspace space, Coefficients c) {
        return new SimdImprovedBiCgStabPasses(space, c);
    }

    @Override
    void updateS(int from, int to) {
        DoubleVector beta = broadcast(SPECIES, c.beta);
        DoubleVector omega = broadcast(SPECIES, c.omega);
        int end = from + SPECIES.loopBound(to - from);
        for (int i = from; i < end; i += LANES) {
            EXACT.cast(fromArray(SPECIES, w, i)
                            .add(beta.mul(fromArray(SPECIES, s, i).sub(omega.mul(fromArray(SPECIES, z, i))))))
                    .intoArray(s, i);
        }
        super.updateS(end, to);
    }

    @Override
    void dotAll(int from, int to) {
        DoubleVector alpha = broadcast(SPECIES, c.alpha);
        DoubleVector qy = broadcast(SPECIES, 0);
        DoubleVector yy = broadcast(SPECIES, 0);
        DoubleVector qq = broadcast(SPECIES, 0);
        DoubleVector r0q = broadcast(SPECIES, 0);
        DoubleVector r0y = broadcast(SPECIES, 0);
        DoubleVector r0s = broadcast(SPECIES, 0);
        DoubleVector r0z = broadcast(SPECIES, 0);
        DoubleVector fq = broadcast(SPECIES, 0);
        DoubleVector fy = broadcast(SPECIES, 0);
        int end = from + SPECIES.loopBound(to - from);
        for (int i = from; i < end; i += LANES) {
            DoubleVector si = fromArray(SPECIES, s, i);
            DoubleVector zi = fromArray(SPECIES, z, i);
            DoubleVector shadow = fromArray(SPECIES, r0, i);
            DoubleVector fi = fromArray(SPECIES, f, i);
            DoubleVector q = fromArray(SPECIES, r, i).sub(alpha.mul(si));
            DoubleVector y = fromArray(SPECIES, w, i).sub(alpha.mul(zi));
            qy = q.mul(y).add(qy);
            yy = y.mul(y).add(yy);
            qq = q.mul(q).add(qq);
            r0q = shadow.mul(q).add(r0q);
            r0y = shadow.mul(y).add(r0y);
            r0s = shadow.mul(si).add(r0s);
            r0z = shadow.mul(zi).add(r0z);
            fq = fi.mul(q).add(fq);
            fy = fi.mul(y).add(fy);
        }
        EXACT.cast(qy).intoArray(lanes, 0);
        dots[QY] += Simd.sum(lanes);
        EXACT.cast(yy).intoArray(lanes, 0);
        dots[YY] += Simd.sum(lanes);
        EXACT.cast(qq).intoArray(lanes, 0);
        dots[QQ] += Simd.sum(lanes);
        EXACT.cast(r0q).intoArray(lanes, 0);
        dots[R0_Q] += Simd.sum(lanes);
        EXACT.cast(r0y).intoArray(lanes, 0);
        dots[R0_Y] += Simd.sum(lanes);
        EXACT.cast(r0s).intoArray(lanes, 0);
        dots[R0_S] += Simd.sum(lanes);
        EXACT.cast(r0z).intoArray(lanes, 0);
        dots[R0_Z] += Simd.sum(lanes);
        EXACT.cast(fq).intoArray(lanes, 0);
        dots[F_Q] += Simd.sum(lanes);
        EXACT.cast(fy).intoArray(lanes, 0);
        dots[F_Y] += Simd.sum(lanes);
        super.dotAll(end, to);
    }

    @Override
    void step(int from, int to) {
        DoubleVector alpha = broadcast(SPECIES, c.alpha);
        DoubleVector beta = broadcast(SPECIES, c.beta);
        DoubleVector omega = broadcast(SPECIES, c.omega);
        int end = from + SPECIES.loopBound(to - from);
        for (int i = from; i < end; i += LANES) {
            DoubleVector pi = fromArray(SPECIES, p, i);
            DoubleVector si = fromArray(SPECIES, s, i);
            DoubleVector q = fromArray(SPECIES, r, i).sub(alpha.mul(si));
            DoubleVector ri = q.sub(omega.mul(fromArray(SPECIES, w, i).sub(alpha.mul(fromArray(SPECIES, z, i)))));
            EXACT.cast(fromArray(SPECIES, d, i).add(alpha.mul(pi).add(omega.mul(q))))
                    .intoArray(d, i);
            EXACT.cast(ri).intoArray(r, i);
            EXACT.cast(ri.add(beta.mul(pi.sub(omega.mul(si))))).intoArray(p, i);
        }
        super.step(end, to);
    }
}
