package org.pipekrylov.internal.method;

import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;
import static org.pipekrylov.internal.operator.Simd.EXACT;
import static org.pipekrylov.internal.operator.Simd.LANES;
import static org.pipekrylov.internal.operator.Simd.SPECIES;

import jdk.incubator.vector.DoubleVector;
import org.pipekrylov.internal.operator.Simd;

/** {@link PipelinedCgPasses} on the Vector API, statement for statement. The scalar passes finish the last few rows. */
final class SimdPipelinedCgPasses extends PipelinedCgPasses {
    private final double[] lanes = new double[LANES];

    private SimdPipelinedCgPasses(Workspace space, Coefficients c) {
        super(space, c);
    }

    /** Returns the supertype, so that callers load without the Vector API. */
    static PipelinedCgPasses of(Workspace space, Coefficients c) {
        return new SimdPipelinedCgPasses(space, c);
    }

    @Override
    void update(int from, int to) {
        DoubleVector alpha = broadcast(SPECIES, c.alpha);
        DoubleVector beta = broadcast(SPECIES, c.beta);
        DoubleVector wu = broadcast(SPECIES, 0);
        DoubleVector rr = broadcast(SPECIES, 0);
        DoubleVector ru = broadcast(SPECIES, 0);
        int end = from + SPECIES.loopBound(to - from);
        for (int i = from; i < end; i += LANES) {
            DoubleVector zi = fromArray(SPECIES, n, i).add(beta.mul(fromArray(SPECIES, z, i)));
            DoubleVector si = fromArray(SPECIES, w, i).add(beta.mul(fromArray(SPECIES, s, i)));
            DoubleVector pi = fromArray(SPECIES, u, i).add(beta.mul(fromArray(SPECIES, p, i)));
            DoubleVector ri = fromArray(SPECIES, r, i).sub(alpha.mul(si));
            DoubleVector wi = fromArray(SPECIES, w, i).sub(alpha.mul(zi));
            EXACT.cast(ri).intoArray(r, i);
            if (preconditioned) {
                DoubleVector qi = fromArray(SPECIES, m, i).add(beta.mul(fromArray(SPECIES, q, i)));
                EXACT.cast(qi).intoArray(q, i);
                EXACT.cast(fromArray(SPECIES, u, i).sub(alpha.mul(qi))).intoArray(u, i);
            }
            EXACT.cast(fromArray(SPECIES, x, i).add(alpha.mul(pi))).intoArray(x, i);
            EXACT.cast(zi).intoArray(z, i);
            EXACT.cast(si).intoArray(s, i);
            EXACT.cast(pi).intoArray(p, i);
            EXACT.cast(wi).intoArray(w, i);
            DoubleVector ui = fromArray(SPECIES, u, i);
            wu = wi.mul(ui).add(wu);
            rr = ri.mul(ri).add(rr);
            ru = ri.mul(ui).add(ru);
        }
        EXACT.cast(wu).intoArray(lanes, 0);
        dots[WU] += Simd.sum(lanes);
        EXACT.cast(rr).intoArray(lanes, 0);
        dots[RR] += Simd.sum(lanes);
        EXACT.cast(ru).intoArray(lanes, 0);
        dots[RU] += Simd.sum(lanes);
        super.update(end, to);
    }

    @Override
    void dotPreconditioned(int from, int to) {
        DoubleVector sum = broadcast(SPECIES, 0);
        int end = from + SPECIES.loopBound(to - from);
        for (int i = from; i < end; i += LANES) {
            sum = fromArray(SPECIES, m, i).mul(fromArray(SPECIES, w, i)).add(sum);
        }
        EXACT.cast(sum).intoArray(lanes, 0);
        mw[0] += Simd.sum(lanes);
        super.dotPreconditioned(end, to);
    }
}
