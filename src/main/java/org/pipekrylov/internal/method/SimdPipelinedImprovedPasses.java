package org.pipekrylov.internal.method;

import static org.pipekrylov.internal.method.Lanes.all;
import static org.pipekrylov.internal.method.Lanes.at;
import static org.pipekrylov.internal.operator.Simd.LANES;
import static org.pipekrylov.internal.operator.Simd.SPECIES;

import jdk.incubator.vector.DoubleVector;
import org.pipekrylov.internal.operator.Simd;

/** {@link PipelinedImprovedPasses} on the Vector API, statement for statement. The scalar passes finish the last few rows. */
final class SimdPipelinedImprovedPasses extends PipelinedImprovedPasses {
    private final double[] lanes = new double[LANES];

    private SimdPipelinedImprovedPasses(Workspace space, Coefficients c) {
        super(space, c);
    }

    /** Returns the supertype, so that callers load without the Vector API. */
    static PipelinedImprovedPasses of(Workspace space, Coefficients c) {
        return new SimdPipelinedImprovedPasses(space, c);
    }

    @Override
    void step(int from, int to) {
        DoubleVector alpha = all(c.alpha);
        DoubleVector beta = all(c.beta);
        DoubleVector omega = all(c.omega);
        int end = from + SPECIES.loopBound(to - from);
        for (int i = from; i < end; i += LANES) {
            DoubleVector pi = at(p, i);
            DoubleVector si = at(s, i);
            DoubleVector zi = at(z, i);
            DoubleVector vi = at(v, i);
            DoubleVector q = at(r, i).sub(alpha.mul(si));
            DoubleVector y = at(w, i).sub(alpha.mul(zi));
            DoubleVector g = at(t, i).sub(alpha.mul(vi));
            DoubleVector ri = q.sub(omega.mul(y));
            DoubleVector wi = y.sub(omega.mul(g));
            DoubleVector ti = g.sub(omega.mul(at(e, i).sub(alpha.mul(at(f, i)))));
            at(d, i).add(alpha.mul(pi).add(omega.mul(q))).intoArray(d, i);
            ri.intoArray(r, i);
            wi.intoArray(w, i);
            ti.intoArray(t, i);
            ri.add(beta.mul(pi.sub(omega.mul(si)))).intoArray(p, i);
            wi.add(beta.mul(si.sub(omega.mul(zi)))).intoArray(s, i);
            ti.add(beta.mul(zi.sub(omega.mul(vi)))).intoArray(z, i);
        }
        super.step(end, to);
    }

    @Override
    void dotWithResiduals(int from, int to) {
        DoubleVector r0r = all(0);
        DoubleVector r0s = all(0);
        DoubleVector r0w = all(0);
        DoubleVector r0z = all(0);
        DoubleVector rr = all(0);
        DoubleVector rs = all(0);
        DoubleVector rw = all(0);
        DoubleVector rz = all(0);
        int end = from + SPECIES.loopBound(to - from);
        for (int i = from; i < end; i += LANES) {
            DoubleVector shadow = at(r0, i);
            DoubleVector ri = at(r, i);
            DoubleVector si = at(s, i);
            DoubleVector wi = at(w, i);
            DoubleVector zi = at(z, i);
            r0r = r0r.add(shadow.mul(ri));
            r0s = r0s.add(shadow.mul(si));
            r0w = r0w.add(shadow.mul(wi));
            r0z = r0z.add(shadow.mul(zi));
            rr = rr.add(ri.mul(ri));
            rs = rs.add(ri.mul(si));
            rw = rw.add(ri.mul(wi));
            rz = rz.add(ri.mul(zi));
        }
        r0r.intoArray(lanes, 0);
        dots[R0_R] += Simd.sum(lanes);
        r0s.intoArray(lanes, 0);
        dots[R0_S] += Simd.sum(lanes);
        r0w.intoArray(lanes, 0);
        dots[R0_W] += Simd.sum(lanes);
        r0z.intoArray(lanes, 0);
        dots[R0_Z] += Simd.sum(lanes);
        rr.intoArray(lanes, 0);
        dots[RR] += Simd.sum(lanes);
        rs.intoArray(lanes, 0);
        dots[RS] += Simd.sum(lanes);
        rw.intoArray(lanes, 0);
        dots[RW] += Simd.sum(lanes);
        rz.intoArray(lanes, 0);
        dots[RZ] += Simd.sum(lanes);
        super.dotWithResiduals(end, to);
    }

    @Override
    void dotWithoutResiduals(int from, int to) {
        DoubleVector ss = all(0);
        DoubleVector sw = all(0);
        DoubleVector sz = all(0);
        DoubleVector ww = all(0);
        DoubleVector wz = all(0);
        DoubleVector zz = all(0);
        int end = from + SPECIES.loopBound(to - from);
        for (int i = from; i < end; i += LANES) {
            DoubleVector si = at(s, i);
            DoubleVector wi = at(w, i);
            DoubleVector zi = at(z, i);
            ss = ss.add(si.mul(si));
            sw = sw.add(si.mul(wi));
            sz = sz.add(si.mul(zi));
            ww = ww.add(wi.mul(wi));
            wz = wz.add(wi.mul(zi));
            zz = zz.add(zi.mul(zi));
        }
        ss.intoArray(lanes, 0);
        dots[SS] += Simd.sum(lanes);
        sw.intoArray(lanes, 0);
        dots[SW] += Simd.sum(lanes);
        sz.intoArray(lanes, 0);
        dots[SZ] += Simd.sum(lanes);
        ww.intoArray(lanes, 0);
        dots[WW] += Simd.sum(lanes);
        wz.intoArray(lanes, 0);
        dots[WZ] += Simd.sum(lanes);
        zz.intoArray(lanes, 0);
        dots[ZZ] += Simd.sum(lanes);
        super.dotWithoutResiduals(end, to);
    }
}
