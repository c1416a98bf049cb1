package org.pipekrylov.internal.method;

import static org.pipekrylov.internal.method.Coefficients.QQ;
import static org.pipekrylov.internal.method.Coefficients.QY;
import static org.pipekrylov.internal.method.Coefficients.R0_R;
import static org.pipekrylov.internal.method.Coefficients.R0_S;
import static org.pipekrylov.internal.method.Coefficients.R0_W;
import static org.pipekrylov.internal.method.Coefficients.R0_Z;
import static org.pipekrylov.internal.method.Coefficients.RR;
import static org.pipekrylov.internal.method.Coefficients.YY;
import static org.pipekrylov.internal.method.Lanes.all;
import static org.pipekrylov.internal.method.Lanes.at;
import static org.pipekrylov.internal.operator.Simd.LANES;
import static org.pipekrylov.internal.operator.Simd.SPECIES;

import jdk.incubator.vector.DoubleVector;
import org.pipekrylov.internal.operator.Simd;

/** {@link PipelinedBiCgStabPasses} on the Vector API, statement for statement. The scalar passes finish the last few rows. */
final class SimdPipelinedBiCgStabPasses extends PipelinedBiCgStabPasses {
    private final double[] lanes = new double[LANES];

    private SimdPipelinedBiCgStabPasses(Workspace space, Coefficients c) {
        super(space, c);
    }

    /** Returns the supertype, so that callers load without the Vector API. */
    static PipelinedBiCgStabPasses of(Workspace space, Coefficients c) {
        return new SimdPipelinedBiCgStabPasses(space, c);
    }

    @Override
    void hattedDirections(int from, int to) {
        DoubleVector beta = all(c.beta);
        DoubleVector omega = all(c.omega);
        int end = from + SPECIES.loopBound(to - from);
        for (int i = from; i < end; i += LANES) {
            DoubleVector oldS = at(sHat, i);
            at(rHat, i).add(beta.mul(at(pHat, i).sub(omega.mul(oldS)))).intoArray(pHat, i);
            at(wHat, i).add(beta.mul(oldS.sub(omega.mul(at(zHat, i))))).intoArray(sHat, i);
        }
        super.hattedDirections(end, to);
    }

    @Override
    void directions(int from, int to) {
        DoubleVector alpha = all(c.alpha);
        DoubleVector beta = all(c.beta);
        DoubleVector omega = all(c.omega);
        DoubleVector qy = all(0);
        DoubleVector yy = all(0);
        DoubleVector qq = all(0);
        int end = from + SPECIES.loopBound(to - from);
        for (int i = from; i < end; i += LANES) {
            DoubleVector ri = at(r, i);
            DoubleVector wi = at(w, i);
            DoubleVector oldS = at(s, i);
            DoubleVector oldZ = at(z, i);
            DoubleVector si = wi.add(beta.mul(oldS.sub(omega.mul(oldZ))));
            DoubleVector zi = at(t, i).add(beta.mul(oldZ.sub(omega.mul(at(v, i)))));
            if (plain) {
                ri.add(beta.mul(at(pHat, i).sub(omega.mul(oldS)))).intoArray(pHat, i);
            }
            si.intoArray(s, i);
            zi.intoArray(z, i);
            DoubleVector q = ri.sub(alpha.mul(si));
            DoubleVector y = wi.sub(alpha.mul(zi));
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
        super.directions(end, to);
    }

    @Override
    void hattedSolution(int from, int to) {
        DoubleVector alpha = all(c.alpha);
        DoubleVector omega = all(c.omega);
        int end = from + SPECIES.loopBound(to - from);
        for (int i = from; i < end; i += LANES) {
            DoubleVector qHat = at(rHat, i).sub(alpha.mul(at(sHat, i)));
            at(x, i).add(alpha.mul(at(pHat, i)).add(omega.mul(qHat))).intoArray(x, i);
            qHat.sub(omega.mul(at(wHat, i).sub(alpha.mul(at(zHat, i))))).intoArray(rHat, i);
        }
        super.hattedSolution(end, to);
    }

    @Override
    void residuals(int from, int to) {
        DoubleVector alpha = all(c.alpha);
        DoubleVector omega = all(c.omega);
        DoubleVector r0r = all(0);
        DoubleVector rr = all(0);
        DoubleVector r0w = all(0);
        DoubleVector r0s = all(0);
        DoubleVector r0z = all(0);
        int end = from + SPECIES.loopBound(to - from);
        for (int i = from; i < end; i += LANES) {
            DoubleVector si = at(s, i);
            DoubleVector zi = at(z, i);
            DoubleVector shadow = at(r0, i);
            DoubleVector q = at(r, i).sub(alpha.mul(si));
            DoubleVector y = at(w, i).sub(alpha.mul(zi));
            DoubleVector ri = q.sub(omega.mul(y));
            DoubleVector wi = y.sub(omega.mul(at(t, i).sub(alpha.mul(at(v, i)))));
            if (plain) {
                at(x, i).add(alpha.mul(at(pHat, i)).add(omega.mul(q))).intoArray(x, i);
            }
            ri.intoArray(r, i);
            wi.intoArray(w, i);
            r0r = r0r.add(shadow.mul(ri));
            rr = rr.add(ri.mul(ri));
            r0w = r0w.add(shadow.mul(wi));
            r0s = r0s.add(shadow.mul(si));
            r0z = r0z.add(shadow.mul(zi));
        }
        r0r.intoArray(lanes, 0);
        alphaDots[R0_R] += Simd.sum(lanes);
        rr.intoArray(lanes, 0);
        alphaDots[RR] += Simd.sum(lanes);
        r0w.intoArray(lanes, 0);
        alphaDots[R0_W] += Simd.sum(lanes);
        r0s.intoArray(lanes, 0);
        alphaDots[R0_S] += Simd.sum(lanes);
        r0z.intoArray(lanes, 0);
        alphaDots[R0_Z] += Simd.sum(lanes);
        super.residuals(end, to);
    }
}
