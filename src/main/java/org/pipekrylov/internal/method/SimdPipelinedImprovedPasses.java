package org.pipekrylov.internal.method;

import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;
import static org.pipekrylov.internal.operator.Simd.EXACT;
import static org.pipekrylov.internal.operator.Simd.LANES;
import static org.pipekrylov.internal.operator.Simd.SPECIES;

import jdk.incubator.vector.DoubleVector;
import org.pipekrylov.internal.operator.Simd;

/**
 * {@link PipelinedImprovedPasses} on the Vector API, statement for statement. The scalar passes finish the last few
 * rows.
 */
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
        DoubleVector alpha = broadcast(SPECIES, c.alpha);
        DoubleVector beta = broadcast(SPECIES, c.beta);
        DoubleVector omega = broadcast(SPECIES, c.omega);
        int end = from + SPECIES.loopBound(to - from);
        for (int i = from; i < end; i += LANES) {
            DoubleVector pi = fromArray(SPECIES, p, i);
            DoubleVector si = fromArray(SPECIES, s, i);
            DoubleVector zi = fromArray(SPECIES, z, i);
            DoubleVector vi = fromArray(SPECIES, v, i);
            DoubleVector q = fromArray(SPECIES, r, i).sub(alpha.mul(si));
            DoubleVector y = fromArray(SPECIES, w, i).sub(alpha.mul(zi));
            DoubleVector g = fromArray(SPECIES, t, i).sub(alpha.mul(vi));
            DoubleVector ri = q.sub(omega.mul(y));
            DoubleVector wi = y.sub(omega.mul(g));
            DoubleVector ti = g.sub(omega.mul(fromArray(SPECIES, e, i).sub(alpha.mul(fromArray(SPECIES, f, i)))));
            EXACT.cast(fromArray(SPECIES, d, i).add(alpha.mul(pi).add(omega.mul(q))))
                    .intoArray(d, i);
            EXACT.cast(ri).intoArray(r, i);
            EXACT.cast(wi).intoArray(w, i);
            EXACT.cast(ti).intoArray(t, i);
            EXACT.cast(ri.add(beta.mul(pi.sub(omega.mul(si))))).intoArray(p, i);
            EXACT.cast(wi.add(beta.mul(si.sub(omega.mul(zi))))).intoArray(s, i);
            EXACT.cast(ti.add(beta.mul(zi.sub(omega.mul(vi))))).intoArray(z, i);
        }
        super.step(end, to);
    }

    @Override
    void dotWithResiduals(int from, int to) {
        DoubleVector r0r = broadcast(SPECIES, 0);
        DoubleVector r0s = broadcast(SPECIES, 0);
        DoubleVector r0w = broadcast(SPECIES, 0);
        DoubleVector r0z = broadcast(SPECIES, 0);
        DoubleVector rr = broadcast(SPECIES, 0);
        DoubleVector rs = broadcast(SPECIES, 0);
        DoubleVector rw = broadcast(SPECIES, 0);
        DoubleVector rz = broadcast(SPECIES, 0);
        int end = from + SPECIES.loopBound(to - from);
        for (int i = from; i < end; i += LANES) {
            DoubleVector shadow = fromArray(SPECIES, r0, i);
            DoubleVector ri = fromArray(SPECIES, r, i);
            DoubleVector si = fromArray(SPECIES, s, i);
            DoubleVector wi = fromArray(SPECIES, w, i);
            DoubleVector zi = fromArray(SPECIES, z, i);
            r0r = shadow.mul(ri).add(r0r);
            r0s = shadow.mul(si).add(r0s);
            r0w = shadow.mul(wi).add(r0w);
            r0z = shadow.mul(zi).add(r0z);
            rr = ri.mul(ri).add(rr);
            rs = ri.mul(si).add(rs);
            rw = ri.mul(wi).add(rw);
            rz = ri.mul(zi).add(rz);
        }
        EXACT.cast(r0r).intoArray(lanes, 0);
        dots[R0_R] += Simd.sum(lanes);
        EXACT.cast(r0s).intoArray(lanes, 0);
        dots[R0_S] += Simd.sum(lanes);
        EXACT.cast(r0w).intoArray(lanes, 0);
        dots[R0_W] += Simd.sum(lanes);
        EXACT.cast(r0z).intoArray(lanes, 0);
        dots[R0_Z] += Simd.sum(lanes);
        EXACT.cast(rr).intoArray(lanes, 0);
        dots[RR] += Simd.sum(lanes);
        EXACT.cast(rs).intoArray(lanes, 0);
        dots[RS] += Simd.sum(lanes);
        EXACT.cast(rw).intoArray(lanes, 0);
        dots[RW] += Simd.sum(lanes);
        EXACT.cast(rz).intoArray(lanes, 0);
        dots[RZ] += Simd.sum(lanes);
        super.dotWithResiduals(end, to);
    }

    @Override
    void dotWithoutResiduals(int from, int to) {
        DoubleVector ss = broadcast(SPECIES, 0);
        DoubleVector sw = broadcast(SPECIES, 0);
        DoubleVector sz = broadcast(SPECIES, 0);
        DoubleVector ww = broadcast(SPECIES, 0);
        DoubleVector wz = broadcast(SPECIES, 0);
        DoubleVector zz = broadcast(SPECIES, 0);
        int end = from + SPECIES.loopBound(to - from);
        for (int i = from; i < end; i += LANES) {
            DoubleVector si = fromArray(SPECIES, s, i);
            DoubleVector wi = fromArray(SPECIES, w, i);
            DoubleVector zi = fromArray(SPECIES, z, i);
            ss = si.mul(si).add(ss);
            sw = si.mul(wi).add(sw);
            sz = si.mul(zi).add(sz);
            ww = wi.mul(wi).add(ww);
            wz = wi.mul(zi).add(wz);
            zz = zi.mul(zi).add(zz);
        }
        EXACT.cast(ss).intoArray(lanes, 0);
        dots[SS] += Simd.sum(lanes);
        EXACT.cast(sw).intoArray(lanes, 0);
        dots[SW] += Simd.sum(lanes);
        EXACT.cast(sz).intoArray(lanes, 0);
        dots[SZ] += Simd.sum(lanes);
        EXACT.cast(ww).intoArray(lanes, 0);
        dots[WW] += Simd.sum(lanes);
        EXACT.cast(wz).intoArray(lanes, 0);
        dots[WZ] += Simd.sum(lanes);
        EXACT.cast(zz).intoArray(lanes, 0);
        dots[ZZ] += Simd.sum(lanes);
        super.dotWithoutResiduals(end, to);
    }
}
