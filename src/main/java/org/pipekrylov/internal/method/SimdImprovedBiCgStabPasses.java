package org.pipekrylov.internal.method;

import static org.pipekrylov.internal.method.Lanes.all;
import static org.pipekrylov.internal.method.Lanes.at;
import static org.pipekrylov.internal.operator.Simd.LANES;
import static org.pipekrylov.internal.operator.Simd.SPECIES;

import jdk.incubator.vector.DoubleVector;
import org.pipekrylov.internal.operator.Simd;

/** {@link ImprovedBiCgStabPasses} on the Vector API, statement for statement. The scalar passes finish the last few rows. */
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
        DoubleVector beta = all(c.beta);
        DoubleVector omega = all(c.omega);
        int end = from + SPECIES.loopBound(to - from);
        for (int i = from; i < end; i += LANES) {
            at(w, i).add(beta.mul(at(s, i).sub(omega.mul(at(z, i))))).intoArray(s, i);
        }
        super.updateS(end, to);
    }

    @Override
    void dotAll(int from, int to) {
        DoubleVector alpha = all(c.alpha);
        DoubleVector qy = all(0);
        DoubleVector yy = all(0);
        DoubleVector qq = all(0);
        DoubleVector r0q = all(0);
        DoubleVector r0y = all(0);
        DoubleVector r0s = all(0);
        DoubleVector r0z = all(0);
        DoubleVector fq = all(0);
        DoubleVector fy = all(0);
        int end = from + SPECIES.loopBound(to - from);
        for (int i = from; i < end; i += LANES) {
            DoubleVector si = at(s, i);
            DoubleVector zi = at(z, i);
            DoubleVector shadow = at(r0, i);
            DoubleVector fi = at(f, i);
            DoubleVector q = at(r, i).sub(alpha.mul(si));
            DoubleVector y = at(w, i).sub(alpha.mul(zi));
            qy = qy.add(q.mul(y));
            yy = yy.add(y.mul(y));
            qq = qq.add(q.mul(q));
            r0q = r0q.add(shadow.mul(q));
            r0y = r0y.add(shadow.mul(y));
            r0s = r0s.add(shadow.mul(si));
            r0z = r0z.add(shadow.mul(zi));
            fq = fq.add(fi.mul(q));
            fy = fy.add(fi.mul(y));
        }
        qy.intoArray(lanes, 0);
        dots[QY] += Simd.sum(lanes);
        yy.intoArray(lanes, 0);
        dots[YY] += Simd.sum(lanes);
        qq.intoArray(lanes, 0);
        dots[QQ] += Simd.sum(lanes);
        r0q.intoArray(lanes, 0);
        dots[R0_Q] += Simd.sum(lanes);
        r0y.intoArray(lanes, 0);
        dots[R0_Y] += Simd.sum(lanes);
        r0s.intoArray(lanes, 0);
        dots[R0_S] += Simd.sum(lanes);
        r0z.intoArray(lanes, 0);
        dots[R0_Z] += Simd.sum(lanes);
        fq.intoArray(lanes, 0);
        dots[F_Q] += Simd.sum(lanes);
        fy.intoArray(lanes, 0);
        dots[F_Y] += Simd.sum(lanes);
        super.dotAll(end, to);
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
            DoubleVector q = at(r, i).sub(alpha.mul(si));
            DoubleVector ri = q.sub(omega.mul(at(w, i).sub(alpha.mul(at(z, i)))));
            at(d, i).add(alpha.mul(pi).add(omega.mul(q))).intoArray(d, i);
            ri.intoArray(r, i);
            ri.add(beta.mul(pi.sub(omega.mul(si)))).intoArray(p, i);
        }
        super.step(end, to);
    }
}
