package org.pipekrylov.internal.solver.kernel;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.Complex_F64;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.EigenDecomposition_F64;

/** The eigenvalues of the small matrices that Arnoldi steps give. */
public final class Eigenvalues {
    private Eigenvalues() {}

    /** {@return those of a leading square, and of each complex pair the upper one} If they cannot be found, a zero. */
    public static List<Complex_F64> of(DMatrixRMaj hessenberg, int order) {
        DMatrixRMaj square = new DMatrixRMaj(order, order);
        for (int i = 0; i < order * order; i++) {
            square.set(i, hessenberg.get(i / order, i % order));
        }
        EigenDecomposition_F64<DMatrixRMaj> decomposition = DecompositionFactory_DDRM.eig(order, false, false);
        List<Complex_F64> found =
                Arrays.stream(square.data).allMatch(Double::isFinite) && decomposition.decompose(square)
                        ? IntStream.range(0, order)
                                .mapToObj(decomposition::getEigenvalue)
                                .filter(value -> Double.isFinite(value.getMagnitude()) && value.imaginary >= 0)
                                .toList()
                        : List.of();
        return found.isEmpty() ? List.of(new Complex_F64(0, 0)) : found;
    }
}
