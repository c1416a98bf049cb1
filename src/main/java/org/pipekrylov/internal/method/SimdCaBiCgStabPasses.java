package org.pipekrylov.internal.method;

import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;
import static org.pipekrylov.internal.method.Coefficients.QQ;
import static org.pipekrylov.internal.method.Coefficients.QY;
import static org.pipekrylov.internal.method.Coefficients.R0_R;
import static org.pipekrylov.internal.method.Coefficients.R0_S;
import static org.pipekrylov.internal.method.Coefficients.R0_Z;
import static org.pipekrylov.internal.method.Coefficients.RR;
import static org.pipekrylov.internal.method.Coefficients.YY;
import static org.pipekrylov.internal.operator.Simd.EXACT;
import static org.pipekrylov.internal.operator.Simd.LANES;
import static org.pipekrylov.internal.operator.Simd.SPECIES;

import jdk.incubator.vector.DoubleVector;
import org.pipekrylov.internal.operator.Simd;

/** {@link CaBiCgStabPasses} on the Vector API, statement for statement. The scalar passes finish the last few rows. */
final class SimdCaBiCgStabPasses extends CaBiCgStabPasses {
    private final double[] lanes = new double[LANES];

    private SimdCaBiCgStabPasses(Workspace space, Coefficients c) {
        super(space, c);
    }

    /** Returns the supertype, so that callers load without the Vector API. */
    static CaBiCgStabPasses of(Workspace space, Coefficients c) {
        return new SimdCaBiCgStabPasses(space, c);
    }

    @Override
    void updateDirections(int from, int to) {
        DoubleVector beta = broadcast(SPECIES, c.beta);
        DoubleVector omega = broadcast(SPECIES, c.omega);
        int end = from + SPECIES.loopBound(to - from);
        for (int i = from; i < end; i += LANES) {
            EXACT.cast(fromArray(SPECIES, rHat, i)
                            .add(beta.mul(fromArray(SPECIES, pHat, i).sub(omega.mul(fromArray(SPECIES, sHat, i))))))
                    .intoArray(pHat, i);
            EXACT.cast(fromArray(SPECIES, w, i)
                            .add(beta.mul(fromArray(SPECIES, s, i).sub(omega.mul(fromArray(SPECIES, z, i))))))
                    .intoArray(s, i);
        }
        super.updateDirections(end, to);
    }

    @Override
    void dotHalfStep(int from, int to) {
        DoubleVector alpha = broadcast(SPECIES, c.alpha);
        DoubleVector qy = broadcast(SPECIES, 0);
        DoubleVector yy = broadcast(SPECIES, 0);
        DoubleVector qq = broadcast(SPECIES, 0);
        int end = from + SPECIES.loopBound(to - from);
        for (int i = from; i < end; i += LANES) {
            DoubleVector q = fromArray(SPECIES, r, i).sub(alpha.mul(fromArray(SPECIES, s, i)));
            DoubleVector y = fromArray(SPECIES, w, i).sub(alpha.mul(fromArray(SPECIES, z, i)));
            qy = q.mul(y).add(qy);
            yy = y.mul(y).add(yy);
            qq = q.mul(q).add(qq);
        }
        EXACT.cast(qy).intoArray(lanes, 0);
        omegaDots[QY] += Simd.sum(lanes);
        EXACT.cast(yy).intoArray(lanes, 0);
        omegaDots[YY] += Simd.sum(lanes);
        EXACT.cast(qq).intoArray(lanes, 0);
        omegaDots[QQ] += Simd.sum(lanes);
        super.dotHalfStep(end, to);
    }

    @Override
    void fullStep(int from, int to) {
        DoubleVector alpha = broadcast(SPECIES, c.alpha);
        DoubleVector omega = broadcast(SPECIES, c.omega);
        DoubleVector r0r = broadcast(SPECIES, 0);
        DoubleVector rr = broadcast(SPECIES, 0);
        DoubleVector r0s = broadcast(SPECIES, 0);
        DoubleVector r0z = broadcast(SPECIES, 0);
        int end = from + SPECIES.loopBound(to - from);
        for (int i = from; i < end; i += LANES) {
            DoubleVector si = fromArray(SPECIES, s, i);
            DoubleVector zi = fromArray(SPECIES, z, i);
            DoubleVector shadow = fromArray(SPECIES, r0, i);
            DoubleVector q = fromArray(SPECIES, r, i).sub(alpha.mul(si));
            DoubleVector qHat =
                    preconditioned ? fromArray(SPECIES, rHat, i).sub(alpha.mul(fromArray(SPECIES, sHat, i))) : q;
            DoubleVector ri = q.sub(omega.mul(fromArray(SPECIES, w, i).sub(alpha.mul(zi))));
            EXACT.cast(fromArray(SPECIES, x, i)
                            .add(alpha.mul(fromArray(SPECIES, pHat, i)).add(omega.mul(qHat))))
                    .intoArray(x, i);
            EXACT.cast(ri).intoArray(r, i);
            r0r = shadow.mul(ri).add(r0r);
            rr = ri.mul(ri).add(rr);
            r0s = shadow.mul(si).add(r0s);
            r0z = shadow.mul(zi).add(r0z);
        }
        EXACT.cast(r0r).intoArray(lanes, 0);
        alphaDots[R0_R] += Simd.sum(lanes);
        EXACT.cast(rr).intoArray(lanes, 0);
        alphaDots[RR] += Simd.sum(lanes);
        EXACT.cast(r0s).intoArray(lanes, 0);
        alphaDots[R0_S] += Simd.sum(lanes);
        EXACT.cast(r0z).intoArray(lanes, 0);
        alphaDots[R0_Z] += Simd.sum(lanes);
        super.fullStep(end, to);
    }

    @Override
    void dotProduct(int from, int to) {
        DoubleVector r0w = broadcast(SPECIES, 0);
        int end = from + SPECIES.loopBound(to - from);
        for (int i = from; i < end; i += LANES) {
            r0w = fromArray(SPECIES, r0, i).mul(fromArray(SPECIES, w, i)).add(r0w);
        }
        EXACT.cast(r0w).intoArray(lanes, 0);
        productDot[0] += Simd.sum(lanes);
        super.dotProduct(end, to);
    }
}
