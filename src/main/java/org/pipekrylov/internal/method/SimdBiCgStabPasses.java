package org.pipekrylov.internal.method;

import static org.pipekrylov.internal.method.Coefficients.QQ;
import static org.pipekrylov.internal.method.Coefficients.QY;
import static org.pipekrylov.internal.method.Coefficients.R0_R;
import static org.pipekrylov.internal.method.Coefficients.RR;
import static org.pipekrylov.internal.method.Coefficients.YY;
import static org.pipekrylov.internal.method.Lanes.all;
import static org.pipekrylov.internal.method.Lanes.at;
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
        DoubleVector beta = all(c.beta);
        DoubleVector omega = all(c.omega);
        int end = from + SPECIES.loopBound(to - from);
        for (int i = from; i < end; i += LANES) {
            at(r, i).add(beta.mul(at(p, i).sub(omega.mul(at(s, i))))).intoArray(p, i);
        }
        super.updateDirection(end, to);
    }

    @Override
    void dotShadow(int from, int to) {
        DoubleVector r0s = all(0);
        int end = from + SPECIES.loopBound(to - from);
        for (int i = from; i < end; i += LANES) {
            r0s = r0s.add(at(r0, i).mul(at(s, i)));
        }
        r0s.intoArray(lanes, 0);
        shadowDot[0] += Simd.sum(lanes);
        super.dotShadow(end, to);
    }

    @Override
    void halfStep(int from, int to) {
        DoubleVector alpha = all(c.alpha);
        int end = from + SPECIES.loopBound(to - from);
        for (int i = from; i < end; i += LANES) {
            at(r, i).sub(alpha.mul(at(s, i))).intoArray(r, i);
        }
        super.halfStep(end, to);
    }

    @Override
    void dotHalfStep(int from, int to) {
        DoubleVector qy = all(0);
        DoubleVector yy = all(0);
        DoubleVector qq = all(0);
        int end = from + SPECIES.loopBound(to - from);
        for (int i = from; i < end; i += LANES) {
            qy = qy.add(at(r, i).mul(at(y, i)));
            yy = yy.add(at(y, i).mul(at(y, i)));
            qq = qq.add(at(r, i).mul(at(r, i)));
        }
        qy.intoArray(lanes, 0);
        omegaDots[QY] += Simd.sum(lanes);
        yy.intoArray(lanes, 0);
        omegaDots[YY] += Simd.sum(lanes);
        qq.intoArray(lanes, 0);
        omegaDots[QQ] += Simd.sum(lanes);
        super.dotHalfStep(end, to);
    }

    @Override
    void fullStep(int from, int to) {
        DoubleVector alpha = all(c.alpha);
        DoubleVector omega = all(c.omega);
        DoubleVector r0r = all(0);
        DoubleVector rr = all(0);
        int end = from + SPECIES.loopBound(to - from);
        for (int i = from; i < end; i += LANES) {
            at(x, i).add(alpha.mul(at(pHat, i)).add(omega.mul(at(qHat, i)))).intoArray(x, i);
            DoubleVector ri = at(r, i).sub(omega.mul(at(y, i)));
            ri.intoArray(r, i);
            r0r = r0r.add(at(r0, i).mul(ri));
            rr = rr.add(ri.mul(ri));
        }
        r0r.intoArray(lanes, 0);
        residualDots[R0_R] += Simd.sum(lanes);
        rr.intoArray(lanes, 0);
        residualDots[RR] += Simd.sum(lanes);
        super.fullStep(end, to);
    }
}
