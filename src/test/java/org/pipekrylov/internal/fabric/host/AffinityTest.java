package org.pipekrylov.internal.fabric.host;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.pipekrylov.Solver;
import org.pipekrylov.matrix.Fixtures;
import org.pipekrylov.matrix.Generators;
import org.pipekrylov.matrix.SparseMatrix;

class AffinityTest {
    /** Solves on as many ranks as there may be cores for, and on far more. Then it tries to pin its own thread. */
    public static void main(String[] arguments) {
        SparseMatrix matrix = Generators.poisson2d(20);
        double[] b = new double[matrix.rows()];
        Arrays.fill(b, 1);
        for (int ranks : new int[] {2, 200}) {
            try (Solver solver = Solver.builder(matrix).ranks(ranks).prepare()) {
                System.out.println(
                        ranks + " ranks converged: " + solver.solve(b).converged());
            }
        }
        System.out.println("pinned: " + Affinity.confineTo(Cores.topology().cpus()));
    }

    @Test
    void ranksRunUnpinnedWhereNativeCodeCannotLoad() throws Exception {
        ProcessBuilder jvm = Fixtures.java(
                "@bin/jvm.options",
                "-Xmx256m",
                "-Djna.nounpack=true",
                "-Djna.nosys=true",
                getClass().getName());
        assertThat(Fixtures.output(jvm.redirectErrorStream(true).start(), 0))
                .contains("2 ranks converged: true", "200 ranks converged: true", "pinned: false");
    }
}
