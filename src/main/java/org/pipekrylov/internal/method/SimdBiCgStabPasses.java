package org.pipekrylov.internal.method;

import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;
import static org.pipekrylov.internal.method.Coefficients.QQ;
import static org.pipekrylov.internal.method.Coefficients.QY;
import static org.pipekrylov.internal.method.Coefficients.R0_R;
import static org.pipekrylov.internal.method.Coefficients.RR;
import static org.pipekrylov.internal.method.Coefficients.YY;
import static org.pipekrylov.internal.operator.Simd.EXACT;
import static org.pipekrylov.internal.operator.Simd.LANES;
import static org.pipekrylov.internal.operator.Simd.SPECIES;

import jdk.incubator.vector.DoubleVector;
import org.pipekrylov.internal.operator.Simd;

/** {@link BiCgStabPasses} on the Vector API, statement for statement. The scalar passes finish the last few rows. */
final class SimdBiCgStabPasses extends BiCgStabPasses {
    private final double[] lanes = new double[LANES];

    private SimdBiCgStabPasses(Workspace space, Coefficients c) {
        super(space, c);
    }

    /** Returns the supertype, so that callers load without the Vector API. */
    static BiCgStabPasses of(Workspace space, Coefficients c) {
        return new SimdBiCgStabPasses(space, c);
    }

    @Override
    void updateDirection(int from, int to) {
        DoubleVector beta = broadcast(SPECIES, c.beta);
        DoubleVector omega = broadcast(SPECIES, c.omega);
        int end = from + SPECIES.loopBound(to - from);
        for (int i = from; i < end; i += LANES) {
            EXACT.cast(fromArray(SPECIES, r, i)
                            .add(beta.mul(fromArray(SPECIES, p, i).sub(omega.mul(fromArray(SPECIES, s, i))))))
                    .intoArray(p, i);
        }
        super.updateDirection(end, to);
    }

    @Override
    void dotShadow(int from, int to) {
        DoubleVector r0s = broadcast(SPECIES, 0);
        int end = from + SPECIES.loopBound(to - from);
        for (int i = from; i < end; i += LANES) {
            r0s = fromArray(SPECIES, r0, i).mul(fromArray(SPECIES, s, i)).add(r0s);
        }
        EXACT.cast(r0s).intoArray(lanes, 0);
        shadowDot[0] += Simd.sum(lanes);
        super.dotShadow(end, to);
    }

    @Override
    void halfStep(int from, int to) {
        DoubleVector alpha = broadcast(SPECIES, c.alpha);
        int end = from + SPECIES.loopBound(to - from);
        for (int i = from; i < end; i += LANES) {
            EXACT.cast(fromArray(SPECIES, r, i).sub(alpha.mul(fromArray(SPECIES, s, i))))
                    .intoArray(r, i);
        }
        super.halfStep(end, to);
    }

    @Override
    void dotHalfStep(int from, int to) {
        DoubleVector qy = broadcast(SPECIES, 0);
        DoubleVector yy = broadcast(SPECIES, 0);
        DoubleVector qq = broadcast(SPECIES, 0);
        int end = from + SPECIES.loopBound(to - from);
        for (int i = from; i < end; i += LANES) {
            qy = fromArray(SPECIES, r, i).mul(fromArray(SPECIES, y, i)).add(qy);
            yy = fromArray(SPECIES, y, i).mul(fromArray(SPECIES, y, i)).add(yy);
            qq = fromArray(SPECIES, r, i).mul(fromArray(SPECIES, r, i)).add(qq);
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
        int end = from + SPECIES.loopBound(to - from);
        for (int i = from; i < end; i += LANES) {
            EXACT.cast(fromArray(SPECIES, x, i)
                            .add(alpha.mul(fromArray(SPECIES, pHat, i)).add(omega.mul(fromArray(SPECIES, qHat, i)))))
                    .intoArray(x, i);
            DoubleVector ri = fromArray(SPECIES, r, i).sub(omega.mul(fromArray(SPECIES, y, i)));
            EXACT.cast(ri).intoArray(r, i);
            r0r = fromArray(SPECIES, r0, i).mul(ri).add(r0r);
            rr = ri.mul(ri).add(rr);
        }
        EXACT.cast(r0r).intoArray(lanes, 0);
        residualDots[R0_R] += Simd.sum(lanes);
        EXACT.cast(rr).intoArray(lanes, 0);
        residualDots[RR] += Simd.sum(lanes);
        super.fullStep(end, to);
    }
}
