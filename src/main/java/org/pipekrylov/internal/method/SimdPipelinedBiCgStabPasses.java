package org.pipekrylov.internal.method;

import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;
import static org.pipekrylov.internal.method.Coefficients.QQ;
import static org.pipekrylov.internal.method.Coefficients.QY;
import static org.pipekrylov.internal.method.Coefficients.R0_R;
import static org.pipekrylov.internal.method.Coefficients.R0_S;
import static org.pipekrylov.internal.method.Coefficients.R0_W;
import static org.pipekrylov.internal.method.Coefficients.R0_Z;
import static org.pipekrylov.internal.method.Coefficients.RR;
import static org.pipekrylov.internal.method.Coefficients.YY;
import static org.pipekrylov.internal.operator.Simd.EXACT;
import static org.pipekrylov.internal.operator.Simd.LANES;
import static org.pipekrylov.internal.operator.Simd.SPECIES;

import jdk.incubator.vector.DoubleVector;
import org.pipekrylov.internal.operator.Simd;

/**
 * {@link PipelinedBiCgStabPasses} on the Vector API, statement for statement. The scalar passes finish the last few
 * rows.
 */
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
        DoubleVector beta = broadcast(SPECIES, c.beta);
        DoubleVector omega = broadcast(SPECIES, c.omega);
        int end = from + SPECIES.loopBound(to - from);
        for (int i = from; i < end; i += LANES) {
            DoubleVector oldS = fromArray(SPECIES, sHat, i);
            EXACT.cast(fromArray(SPECIES, rHat, i)
                            .add(beta.mul(fromArray(SPECIES, pHat, i).sub(omega.mul(oldS)))))
                    .intoArray(pHat, i);
            EXACT.cast(fromArray(SPECIES, wHat, i).add(beta.mul(oldS.sub(omega.mul(fromArray(SPECIES, zHat, i))))))
                    .intoArray(sHat, i);
        }
        super.hattedDirections(end, to);
    }

    @Override
    void directions(int from, int to) {
        DoubleVector alpha = broadcast(SPECIES, c.alpha);
        DoubleVector beta = broadcast(SPECIES, c.beta);
        DoubleVector omega = broadcast(SPECIES, c.omega);
        DoubleVector qy = broadcast(SPECIES, 0);
        DoubleVector yy = broadcast(SPECIES, 0);
        DoubleVector qq = broadcast(SPECIES, 0);
        int end = from + SPECIES.loopBound(to - from);
        for (int i = from; i < end; i += LANES) {
            DoubleVector ri = fromArray(SPECIES, r, i);
            DoubleVector wi = fromArray(SPECIES, w, i);
            DoubleVector oldS = fromArray(SPECIES, s, i);
            DoubleVector oldZ = fromArray(SPECIES, z, i);
            DoubleVector si = wi.add(beta.mul(oldS.sub(omega.mul(oldZ))));
            DoubleVector zi = fromArray(SPECIES, t, i).add(beta.mul(oldZ.sub(omega.mul(fromArray(SPECIES, v, i)))));
            if (plain) {
                EXACT.cast(ri.add(beta.mul(fromArray(SPECIES, pHat, i).sub(omega.mul(oldS)))))
                        .intoArray(pHat, i);
            }
            EXACT.cast(si).intoArray(s, i);
            EXACT.cast(zi).intoArray(z, i);
            DoubleVector q = ri.sub(alpha.mul(si));
            DoubleVector y = wi.sub(alpha.mul(zi));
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
        super.directions(end, to);
    }

    @Override
    void hattedSolution(int from, int to) {
        DoubleVector alpha = broadcast(SPECIES, c.alpha);
        DoubleVector omega = broadcast(SPECIES, c.omega);
        int end = from + SPECIES.loopBound(to - from);
        for (int i = from; i < end; i += LANES) {
            DoubleVector qHat = fromArray(SPECIES, rHat, i).sub(alpha.mul(fromArray(SPECIES, sHat, i)));
            EXACT.cast(fromArray(SPECIES, x, i)
                            .add(alpha.mul(fromArray(SPECIES, pHat, i)).add(omega.mul(qHat))))
                    .intoArray(x, i);
            EXACT.cast(qHat.sub(omega.mul(fromArray(SPECIES, wHat, i).sub(alpha.mul(fromArray(SPECIES, zHat, i))))))
                    .intoArray(rHat, i);
        }
        super.hattedSolution(end, to);
    }

    @Override
    void residuals(int from, int to) {
        DoubleVector alpha = broadcast(SPECIES, c.alpha);
        DoubleVector omega = broadcast(SPECIES, c.omega);
        DoubleVector r0r = broadcast(SPECIES, 0);
        DoubleVector rr = broadcast(SPECIES, 0);
        DoubleVector r0w = broadcast(SPECIES, 0);
        DoubleVector r0s = broadcast(SPECIES, 0);
        DoubleVector r0z = broadcast(SPECIES, 0);
        int end = from + SPECIES.loopBound(to - from);
        for (int i = from; i < end; i += LANES) {
            DoubleVector si = fromArray(SPECIES, s, i);
            DoubleVector zi = fromArray(SPECIES, z, i);
            DoubleVector shadow = fromArray(SPECIES, r0, i);
            DoubleVector q = fromArray(SPECIES, r, i).sub(alpha.mul(si));
            DoubleVector y = fromArray(SPECIES, w, i).sub(alpha.mul(zi));
            DoubleVector ri = q.sub(omega.mul(y));
            DoubleVector wi = y.sub(omega.mul(fromArray(SPECIES, t, i).sub(alpha.mul(fromArray(SPECIES, v, i)))));
            if (plain) {
                EXACT.cast(fromArray(SPECIES, x, i)
                                .add(alpha.mul(fromArray(SPECIES, pHat, i)).add(omega.mul(q))))
                        .intoArray(x, i);
            }
            EXACT.cast(ri).intoArray(r, i);
            EXACT.cast(wi).intoArray(w, i);
            r0r = shadow.mul(ri).add(r0r);
            rr = ri.mul(ri).add(rr);
            r0w = shadow.mul(wi).add(r0w);
            r0s = shadow.mul(si).add(r0s);
            r0z = shadow.mul(zi).add(r0z);
        }
        EXACT.cast(r0r).intoArray(lanes, 0);
        alphaDots[R0_R] += Simd.sum(lanes);
        EXACT.cast(rr).intoArray(lanes, 0);
        alphaDots[RR] += Simd.sum(lanes);
        EXACT.cast(r0w).intoArray(lanes, 0);
        alphaDots[R0_W] += Simd.sum(lanes);
        EXACT.cast(r0s).intoArray(lanes, 0);
        alphaDots[R0_S] += Simd.sum(lanes);
        EXACT.cast(r0z).intoArray(lanes, 0);
        alphaDots[R0_Z] += Simd.sum(lanes);
        super.residuals(end, to);
    }
}
