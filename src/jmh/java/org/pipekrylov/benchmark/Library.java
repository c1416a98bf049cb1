package org.pipekrylov.benchmark;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.pipekrylov.Meshes;
import org.pipekrylov.Solver;
import org.pipekrylov.internal.fabric.measure.Samples;
import org.pipekrylov.internal.solver.kernel.KernelWarmer;
import org.pipekrylov.internal.testbed.report.text.Format;
import org.pipekrylov.matrix.Generators;
import org.pipekrylov.matrix.SparseMatrix;
import org.pipekrylov.testbed.Testbed;
import org.pipekrylov.testbed.Trial;
import org.pipekrylov.value.Preconditioner;

/**
 * What a program that steps in time pays: an update, an operator of its own, and the fixed cost of a solve. Medians of
 * turns.
 */
public final class Library {
    private static final int SIDE = 400;
    private static final int WARM_UPS = 15;
    private static final int TURNS = 15;
    private static final int ITERATIONS = 20;
    private static final int TINY_SOLVES = 20_000;

    private Library() {}

    public static void main(String[] arguments) {
        for (Preconditioner pc : List.of(Preconditioner.ILU0, Preconditioner.AMG)) {
            updates("ptp1:" + SIDE, Generators.ptp1(SIDE), pc);
            updates("convdiff3d:54", Generators.convdiff3d(54), pc);
        }
        matrixFree();
        tiny();
    }

    private static void updates(String name, SparseMatrix a, Preconditioner pc) {
        SparseMatrix next = Meshes.changed(a, (row, column, value) -> row == column ? 1.001 * value : value);
        Solver.Builder builder = Solver.builder(a).preconditioner(pc).ranks(2);
        double iteration = iterationNanos(builder, a.rows());
        try (Solver solver = builder.prepare()) {
            double[] nanos = medians(
                    () -> builder.prepare().close(),
                    () -> solver.update(next),
                    () -> solver.updateKeepingPreconditioner(next));
            System.out.printf(
                    "%s %s: prepare %s; update %s of that (target 0.5); keeping the preconditioner, %s iterations"
                            + " (target 5)%n",
                    name,
                    pc,
                    Format.time(nanos[0]),
                    Format.ratio(nanos[1] / nanos[0]),
                    Format.ratio(nanos[2] / iteration));
        }
    }

    private static void matrixFree() {
        Testbed bed = Testbed.builder().build();
        double[] b = rightHandSide(SIDE * SIDE);
        try (Trial stored =
                        bed.prepare(Solver.builder(Generators.poisson2d(SIDE)).ranks(2), b);
                Trial free = bed.prepare(
                        Solver.builder(b.length, Meshes.laplacian(SIDE)).ranks(2), b)) {
            stored.warmUp();
            free.warmUp();
            double[] nanos = medians(() -> stored.iterate(5 * ITERATIONS), () -> free.iterate(5 * ITERATIONS));
            System.out.printf(
                    "a matrix-free iteration takes %s times as long as a stored one (target 2)%n",
                    Format.ratio(nanos[1] / nanos[0]));
        }
    }

    private static void tiny() {
        SparseMatrix a = Generators.poisson2d(2);
        double[] b = {2, 2, 2, 2};
        try (Solver solver = Solver.builder(a).prepare()) {
            double nanos =
                    medians(() -> IntStream.range(0, TINY_SOLVES).forEach(each -> solver.solve(b)))[0] / TINY_SOLVES;
            System.out.printf(
                    "a solve of 4 rows in %d iteration takes %s (target 5 us)%n",
                    solver.solve(b).iterations(), Format.time(nanos));
        }
    }

    private static double iterationNanos(Solver.Builder builder, int rows) {
        try (Trial trial = Testbed.builder().build().prepare(builder, rightHandSide(rows))) {
            return trial.time(ITERATIONS).timings().get(0).iterationNanos();
        }
    }

    private static double[] rightHandSide(int rows) {
        return new SplittableRandom(1).doubles(rows, -1, 1).toArray();
    }

    private static double[] medians(Runnable... works) {
        double[][] nanos = new double[works.length][TURNS];
        for (int repetition = -WARM_UPS; repetition < TURNS; repetition++) {
            KernelWarmer.await();
            for (int work = 0; work < works.length; work++) {
                long start = System.nanoTime();
                works[work].run();
                nanos[work][Math.max(0, repetition)] = (double) (System.nanoTime() - start);
            }
        }
        return Arrays.stream(nanos).mapToDouble(Samples::median).toArray();
    }
}
