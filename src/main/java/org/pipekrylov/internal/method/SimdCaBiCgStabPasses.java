package org.pipekrylov.internal.method;

import static org.pipekrylov.internal.method.Coefficients.QQ;
import static org.pipekrylov.internal.method.Coefficients.QY;
import static org.pipekrylov.internal.method.Coefficients.R0_R;
import static org.pipekrylov.internal.method.Coefficients.R0_S;
import static org.pipekrylov.internal.method.Coefficients.R0_Z;
import static org.pipekrylov.internal.method.Coefficients.RR;
import static org.pipekrylov.internal.method.Coefficients.YY;
import static org.pipekrylov.internal.method.Lanes.all;
import static org.pipekrylov.internal.method.Lanes.at;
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
        DoubleVector beta = all(c.beta);
        DoubleVector omega = all(c.omega);
        int end = from + SPECIES.loopBound(to - from);
        for (int i = from; i < end; i += LANES) {
            at(rHat, i).add(beta.mul(at(pHat, i).sub(omega.mul(at(sHat, i))))).intoArray(pHat, i);
            at(w, i).add(beta.mul(at(s, i).sub(omega.mul(at(z, i))))).intoArray(s, i);
        }
        super.updateDirections(end, to);
    }

    @Override
    void dotHalfStep(int from, int to) {
        DoubleVector alpha = all(c.alpha);
        DoubleVector qy = all(0);
        DoubleVector yy = all(0);
        DoubleVector qq = all(0);
        int end = from + SPECIES.loopBound(to - from);
        for (int i = from; i < end; i += LANES) {
            DoubleVector q = at(r, i).sub(alpha.mul(at(s, i)));
            DoubleVector y = at(w, i).sub(alpha.mul(at(z, i)));
            qy = qy.add(q.mul(y));
            yy = yy.add(y.mul(y));
            qq = qq.add(q.mul(q));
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
        DoubleVector r0s = all(0);
        DoubleVector r0z = all(0);
        int end = from + SPECIES.loopBound(to - from);
        for (int i = from; i < end; i += LANES) {
            DoubleVector si = at(s, i);
            DoubleVector zi = at(z, i);
            DoubleVector shadow = at(r0, i);
            DoubleVector q = at(r, i).sub(alpha.mul(si));
            DoubleVector qHat = preconditioned ? at(rHat, i).sub(alpha.mul(at(sHat, i))) : q;
            DoubleVector ri = q.sub(omega.mul(at(w, i).sub(alpha.mul(zi))));
            at(x, i).add(alpha.mul(at(pHat, i)).add(omega.mul(qHat))).intoArray(x, i);
            ri.intoArray(r, i);
            r0r = r0r.add(shadow.mul(ri));
            rr = rr.add(ri.mul(ri));
            r0s = r0s.add(shadow.mul(si));
            r0z = r0z.add(shadow.mul(zi));
        }
        r0r.intoArray(lanes, 0);
        alphaDots[R0_R] += Simd.sum(lanes);
        rr.intoArray(lanes, 0);
        alphaDots[RR] += Simd.sum(lanes);
        r0s.intoArray(lanes, 0);
        alphaDots[R0_S] += Simd.sum(lanes);
        r0z.intoArray(lanes, 0);
        alphaDots[R0_Z] += Simd.sum(lanes);
        super.fullStep(end, to);
    }

    @Override
    void dotProduct(int from, int to) {
        DoubleVector r0w = all(0);
        int end = from + SPECIES.loopBound(to - from);
        for (int i = from; i < end; i += LANES) {
            r0w = r0w.add(at(r0, i).mul(at(w, i)));
        }
        r0w.intoArray(lanes, 0);
        productDot[0] += Simd.sum(lanes);
        super.dotProduct(end, to);
    }
}
