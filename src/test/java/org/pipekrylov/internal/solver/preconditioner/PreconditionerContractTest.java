package org.pipekrylov.internal.solver.preconditioner;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.pipekrylov.Meshes;
import org.pipekrylov.Systems;
import org.pipekrylov.extension.KrylovMethod;
import org.pipekrylov.extension.Monitor;
import org.pipekrylov.extension.Vector;
import org.pipekrylov.internal.fabric.Instrumentation;
import org.pipekrylov.internal.solver.engine.Engine;
import org.pipekrylov.internal.solver.engine.Recording;
import org.pipekrylov.internal.solver.engine.SolveObserver;
import org.pipekrylov.internal.solver.method.Algorithm;
import org.pipekrylov.internal.solver.settings.Settings;
import org.pipekrylov.internal.solver.settings.StoppingSettings;
import org.pipekrylov.internal.solver.workspace.RankWorkspace;
import org.pipekrylov.matrix.SparseMatrix;
import org.pipekrylov.value.Method;
import org.pipekrylov.value.Partitioning;
import org.pipekrylov.value.Preconditioner;
import org.pipekrylov.value.Replacement;

/** What every preconditioner must be, seen as a method sees it. */
class PreconditionerContractTest {
    /** Large enough for three levels of multigrid. */
    private static final SparseMatrix SYMMETRIC = Meshes.cells(70, (x, y) -> 1 + x, 0, false);

    private static final SparseMatrix UNSYMMETRIC = Meshes.cells(70, (x, y) -> 1 + x, 0.5, false);

    static Stream<Arguments> cases() {
        return Stream.of(Preconditioner.values())
                .filter(pc -> pc != Preconditioner.NONE)
                .flatMap(pc -> Stream.of(1, 5).map(ranks -> Arguments.of(pc, ranks)));
    }

    /** The dot products that a probe has taken, and what its rank allocated in applying the preconditioner. */
    private record Findings(double[] sums, long allocated) {}

    /** A method that only tries the preconditioner, on two random vectors. */
    private static final class Probe extends KrylovMethod {
        private static final ThreadMXBean THREADS = (ThreadMXBean) ManagementFactory.getThreadMXBean();

        private final RankWorkspace own;
        private final Vector[] v;
        private final double[] sums;
        private final boolean transposes;
        private final List<Findings> findings;

        Probe(RankWorkspace space, boolean transposes, List<Findings> findings) {
            super(space);
            this.own = space;
            this.transposes = transposes;
            this.findings = findings;
            if (transposes) {
                space.requireTranspose();
            }
            v = space.vectors(6);
            sums = space.sums(6);
        }

        @Override
        public void iterate(Monitor monitor) {
            Vector x = v[0];
            Vector y = v[1];
            Vector xHat = v[2];
            Vector yHat = v[3];
            own.random(x, 1);
            own.random(y, 2);
            space.precondition(x, xHat);
            // A reduction is in flight meanwhile, and must come out as it went in.
            sums[0] = 1;
            own.begin(sums, 1);
            long before = THREADS.getCurrentThreadAllocatedBytes();
            space.precondition(y, yHat);
            long allocated = THREADS.getCurrentThreadAllocatedBytes() - before;
            own.end(sums);
            double ranks = sums[0];
            space.add(x, -3, y, v[4]);
            space.precondition(v[4], v[4]);
            space.add(xHat, -3, yHat, v[5]);
            space.add(v[4], -1, v[5], v[4]);
            sums[0] = own.dot(v[4], v[4]);
            sums[1] = own.dot(v[5], v[5]);
            sums[2] = own.dot(x, xHat);
            sums[3] = own.dot(y, xHat);
            sums[4] = own.dot(x, yHat);
            if (transposes) {
                space.multiply(xHat, v[4]);
                space.multiplyTransposed(y, v[2]);
                space.preconditionTransposed(v[2], v[5]);
                sums[3] = own.dot(y, v[4]);
                sums[4] = own.dot(x, v[5]);
            }
            sums[5] = 1 / ranks;
            own.sum(sums, sums, 6);
            findings.add(new Findings(sums.clone(), allocated));
        }

        @Override
        public void correction(Vector out) {
            space.zero(out);
        }
    }

    @ParameterizedTest
    @MethodSource("cases")
    void itIsLinearRepeatableAndSymmetricForCgAndAllocatesNothing(Preconditioner pc, int ranks) {
        double[] sums = probe(SYMMETRIC, pc, ranks, Algorithm.Trait.SYMMETRIC);
        assertThat(sums[2]).isPositive();
        assertThat(probe(SYMMETRIC, pc, ranks, Algorithm.Trait.SYMMETRIC)).isEqualTo(sums);
    }

    @ParameterizedTest
    @MethodSource("cases")
    void itsTransposeIsItsTranspose(Preconditioner pc, int ranks) {
        probe(UNSYMMETRIC, pc, ranks, Algorithm.Trait.TRANSPOSE);
    }

    /** {@code MethodContractTest} runs the methods with the three that are left out. */
    @ParameterizedTest
    @EnumSource(
            mode = EnumSource.Mode.EXCLUDE,
            names = {"NONE", "JACOBI", "ILU0"})
    void everyMethodSolvesWithIt(Preconditioner pc) {
        SparseMatrix a = Meshes.cells(30, (x, y) -> 1 + x, 0, false);
        double[] b = Systems.vector(1, a.rows());
        for (Method method : Method.values()) {
            Recording run = Systems.run(
                    a,
                    b,
                    Systems.partitioned(Systems.scalar(method, pc, 3), Partitioning.GRID),
                    StoppingSettings.solve(1e-8, 200, Replacement.AUTO));
            assertThat(Systems.relativeResidual(a, b, run.result().solution()))
                    .as("%s", method)
                    .isLessThanOrEqualTo(1e-8);
        }
    }

    private static double[] probe(SparseMatrix a, Preconditioner pc, int ranks, Algorithm.Trait trait) {
        List<Findings> findings = Collections.synchronizedList(new ArrayList<>());
        Algorithm probe = Algorithm.of(
                "probe",
                space -> new Probe((RankWorkspace) space, trait == Algorithm.Trait.TRANSPOSE, findings),
                trait);
        Settings settings = Systems.scalar(Systems.settings(probe, pc, ranks));
        try (Engine engine = new Engine(a, settings)) {
            for (int repeat = 0; repeat < 3; repeat++) {
                engine.record(
                        Systems.vector(1, a.rows()),
                        null,
                        StoppingSettings.solve(0, 1, Replacement.OFF).asInPaper(StoppingSettings.Mode.SINGLE_CYCLE, 0),
                        Instrumentation.NONE,
                        SolveObserver.NOBODY);
            }
        }
        double[] sums = findings.get(0).sums;
        assertThat(findings).hasSize(3 * ranks).allSatisfy(each -> assertThat(each.sums)
                .isEqualTo(sums));
        // The JIT allocates now and then as it links or replaces code, but a preconditioner that does would in every
        // run.
        assertThat(findings).filteredOn(each -> each.allocated > 0).hasSizeLessThan(3);
        assertThat(sums[0]).as("linear").isLessThan(1e-24 * sums[1]);
        assertThat(sums[3]).as("adjoint").isCloseTo(sums[4], withinPercentage(1e-7));
        assertThat(sums[5]).isCloseTo(1, within(1e-12));
        return sums;
    }
}
