package org.pipekrylov.internal.method;

import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;
import static org.pipekrylov.internal.operator.Simd.EXACT;
import static org.pipekrylov.internal.operator.Simd.LANES;
import static org.pipekrylov.internal.operator.Simd.SPECIES;

import jdk.incubator.vector.DoubleVector;
import org.pipekrylov.internal.operator.Simd;

/** {@link CgPasses} on the Vector API, statement for statement. The scalar passes finish the last few rows. */
final class SimdCgPasses extends CgPasses {
    private final double[] lanes = new double[LANES];

    private SimdCgPasses(Workspace space, Coefficients c, boolean keepsW) {
        super(space, c, keepsW);
    }

    /** Returns the supertype, so that callers load without the Vector API. */
    static CgPasses of(Workspace space, Coefficients c, boolean keepsW) {
        return new SimdCgPasses(space, c, keepsW);
    }

    @Override
    void updateDirection(int from, int to) {
        DoubleVector beta = broadcast(SPECIES, c.beta);
        int end = from + SPECIES.loopBound(to - from);
        for (int i = from; i < end; i += LANES) {
            EXACT.cast(fromArray(SPECIES, u, i).add(beta.mul(fromArray(SPECIES, p, i))))
                    .intoArray(p, i);
        }
        super.updateDirection(end, to);
    }

    @Override
    void dotDirection(int from, int to) {
        DoubleVector sp = broadcast(SPECIES, 0);
        int end = from + SPECIES.loopBound(to - from);
        for (int i = from; i < end; i += LANES) {
            sp = fromArray(SPECIES, s, i).mul(fromArray(SPECIES, p, i)).add(sp);
        }
        EXACT.cast(sp).intoArray(lanes, 0);
        dots[0] += Simd.sum(lanes);
        super.dotDirection(end, to);
    }

    @Override
    void step(int from, int to) {
        DoubleVector alpha = broadcast(SPECIES, c.alpha);
        DoubleVector rr = broadcast(SPECIES, 0);
        int end = from + SPECIES.loopBound(to - from);
        for (int i = from; i < end; i += LANES) {
            DoubleVector ri = fromArray(SPECIES, r, i).sub(alpha.mul(fromArray(SPECIES, s, i)));
            EXACT.cast(fromArray(SPECIES, x, i).add(alpha.mul(fromArray(SPECIES, p, i))))
                    .intoArray(x, i);
            EXACT.cast(ri).intoArray(r, i);
            rr = ri.mul(ri).add(rr);
        }
        EXACT.cast(rr).intoArray(lanes, 0);
        norm[0] += Simd.sum(lanes);
        super.step(end, to);
    }

    @Override
    void dotResidual(int from, int to) {
        DoubleVector ru = broadcast(SPECIES, 0);
        int end = from + SPECIES.loopBound(to - from);
        for (int i = from; i < end; i += LANES) {
            ru = fromArray(SPECIES, r, i).mul(fromArray(SPECIES, u, i)).add(ru);
        }
        EXACT.cast(ru).intoArray(lanes, 0);
        dots[0] += Simd.sum(lanes);
        super.dotResidual(end, to);
    }

    @Override
    void directionsAndStep(int from, int to) {
        DoubleVector alpha = broadcast(SPECIES, c.alpha);
        DoubleVector beta = broadcast(SPECIES, c.beta);
        DoubleVector rr = broadcast(SPECIES, 0);
        int end = from + SPECIES.loopBound(to - from);
        for (int i = from; i < end; i += LANES) {
            DoubleVector pi = fromArray(SPECIES, u, i).add(beta.mul(fromArray(SPECIES, p, i)));
            DoubleVector si = fromArray(SPECIES, w, i).add(beta.mul(fromArray(SPECIES, s, i)));
            DoubleVector ri = fromArray(SPECIES, r, i).sub(alpha.mul(si));
            EXACT.cast(fromArray(SPECIES, x, i).add(alpha.mul(pi))).intoArray(x, i);
            EXACT.cast(pi).intoArray(p, i);
            EXACT.cast(si).intoArray(s, i);
            EXACT.cast(ri).intoArray(r, i);
            rr = ri.mul(ri).add(rr);
        }
        EXACT.cast(rr).intoArray(lanes, 0);
        norm[0] += Simd.sum(lanes);
        super.directionsAndStep(end, to);
    }

    @Override
    void dotBoth(int from, int to) {
        DoubleVector ru = broadcast(SPECIES, 0);
        DoubleVector wu = broadcast(SPECIES, 0);
        int end = from + SPECIES.loopBound(to - from);
        for (int i = from; i < end; i += LANES) {
            ru = fromArray(SPECIES, r, i).mul(fromArray(SPECIES, u, i)).add(ru);
            wu = fromArray(SPECIES, w, i).mul(fromArray(SPECIES, u, i)).add(wu);
        }
        EXACT.cast(ru).intoArray(lanes, 0);
        dots[0] += Simd.sum(lanes);
        EXACT.cast(wu).intoArray(lanes, 0);
        dots[1] += Simd.sum(lanes);
        super.dotBoth(end, to);
    }
}
