package org.pipekrylov;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.agrona.collections.IntArrayList;
import org.pipekrylov.internal.fabric.Instrumentation;
import org.pipekrylov.internal.fabric.measure.Counter;
import org.pipekrylov.internal.fabric.measure.Phase;
import org.pipekrylov.internal.solver.engine.Engine;
import org.pipekrylov.internal.solver.engine.Recording;
import org.pipekrylov.internal.solver.engine.SolveObserver;
import org.pipekrylov.internal.solver.matrix.Discretisation;
import org.pipekrylov.internal.solver.matrix.InputMatrix;
import org.pipekrylov.internal.solver.method.Algorithm;
import org.pipekrylov.internal.solver.option.Kernels;
import org.pipekrylov.internal.solver.option.OptionValues;
import org.pipekrylov.internal.solver.settings.MethodSettings;
import org.pipekrylov.internal.solver.settings.Settings;
import org.pipekrylov.internal.solver.settings.StoppingSettings;
import org.pipekrylov.matrix.SparseMatrix;
import org.pipekrylov.value.Method;
import org.pipekrylov.value.Partitioning;
import org.pipekrylov.value.Preconditioner;

/** Systems for tests, and ways to judge a solution that share no code with the solvers. */
public final class Systems {
    private Systems() {}

    /** A square matrix from its rows, one after another. Zeros are not stored. */
    public static SparseMatrix dense(double... entries) {
        int size = (int) Math.round(Math.sqrt(entries.length));
        int[] stored =
                IntStream.range(0, entries.length).filter(i -> entries[i] != 0).toArray();
        return SparseMatrix.fromTriplets(
                size,
                size,
                IntStream.of(stored).map(i -> i / size).toArray(),
                IntStream.of(stored).map(i -> i % size).toArray(),
                IntStream.of(stored).mapToDouble(i -> entries[i]).toArray());
    }

    /** A diagonally dominant matrix with bands, scattered entries, a few long rows and stored zeros, all by chance. */
    public static SparseMatrix random(long seed, int size, boolean symmetric) {
        SplittableRandom random = new SplittableRandom(seed);
        int[] bands = random.ints(random.nextInt(13), -size, size + 1).toArray();
        int scattered = random.nextInt(4);
        boolean constant = random.nextBoolean();
        IntArrayList rows = new IntArrayList();
        IntArrayList columns = new IntArrayList();
        for (int row = 0; row < size; row++) {
            int own = row;
            int extra = random.nextInt(50) == 0 ? size / 2 : random.nextInt(scattered + 1);
            IntStream.concat(IntStream.of(bands).map(band -> own + band), random.ints(extra, 0, size))
                    .filter(column -> column >= 0 && column < size && column != own)
                    .forEach(column -> {
                        rows.addInt(own);
                        columns.addInt(column);
                    });
        }
        int count = rows.size();
        double[] values = new double[(symmetric ? 2 : 1) * count + size];
        double[] diagonal = new double[size];
        for (int k = 0; k < count; k++) {
            values[k] = constant ? -1 : random.nextInt(20) == 0 ? 0 : random.nextDouble(-1, 1);
            diagonal[rows.getInt(k)] += Math.abs(values[k]);
            if (symmetric) {
                rows.addInt(columns.getInt(k));
                columns.addInt(rows.getInt(k));
                values[count + k] = values[k];
                diagonal[columns.getInt(k)] += Math.abs(values[k]);
            }
        }
        for (int row = 0; row < size; row++) {
            values[rows.size()] = 0.5 + 1.1 * diagonal[row];
            rows.addInt(row);
            columns.addInt(row);
        }
        return SparseMatrix.fromTriplets(size, size, rows.toIntArray(), columns.toIntArray(), values);
    }

    public static double[] vector(long seed, int size) {
        return new SplittableRandom(seed).doubles(size, -1, 1).toArray();
    }

    /** A matrix with its rows shuffled, and its rows and columns in units that differ by up to 10 to some power. */
    public static SparseMatrix scrambled(SparseMatrix a, double digits) {
        List<Integer> order =
                new ArrayList<>(IntStream.range(0, a.rows()).boxed().toList());
        Collections.shuffle(order, new Random(1));
        double[] units = Systems.vector(3, a.rows());
        int[] rows = new int[a.entries()];
        int[] columns = new int[rows.length];
        double[] values = new double[rows.length];
        for (int row = 0; row < a.rows(); row++) {
            for (int entry = a.rowStart(row); entry < a.rowStart(row + 1); entry++) {
                rows[entry] = order.get(row);
                columns[entry] = a.column(entry);
                values[entry] =
                        a.value(entry) * Math.pow(10, digits / 2 * (units[rows[entry]] + units[columns[entry]]));
            }
        }
        return SparseMatrix.fromTriplets(a.rows(), a.rows(), rows, columns, values);
    }

    /** The norm of b - A x over that of b, with each row summed exactly. */
    public static double relativeResidual(SparseMatrix a, double[] b, double[] x) {
        double residual = 0;
        double right = 0;
        for (int row = 0; row < a.rows(); row++) {
            BigDecimal sum = new BigDecimal(b[row]);
            for (int entry = a.rowStart(row); entry < a.rowStart(row + 1); entry++) {
                sum = sum.subtract(new BigDecimal(a.value(entry)).multiply(new BigDecimal(x[a.column(entry)])));
            }
            residual = Math.hypot(residual, sum.doubleValue());
            right = Math.hypot(right, b[row]);
        }
        return residual / right;
    }

    /** A setup on scalar kernels, which spare a tiny system the wait for the JIT. */
    public static Settings scalar(Method method, Preconditioner preconditioner, int ranks) {
        return scalar(Settings.of(method, preconditioner, ranks));
    }

    public static Settings scalar(Settings settings) {
        return settings.with(settings.ranks().with(Kernels.SCALAR));
    }

    public static Settings withOptions(Settings settings, OptionValues options) {
        return settings.with(settings.method().with(options));
    }

    public static Settings partitioned(Settings settings, Partitioning partitioning) {
        return settings.with(settings.ranks().with(partitioning));
    }

    public static Settings settings(Algorithm method, Preconditioner preconditioner, int ranks) {
        return Settings.of(Method.CG, preconditioner, ranks).with(new MethodSettings(method, OptionValues.DEFAULTS));
    }

    public static Result solve(Solver.Builder builder, double[] b) {
        try (Solver solver = builder.prepare()) {
            return solver.solve(b);
        }
    }

    /** Solves to 1e-8, and checks that with an exact residual. */
    public static Result solved(Solver.Builder builder, SparseMatrix a, double[] b) {
        try (Solver solver = builder.tolerance(1e-8).prepare()) {
            Result result = solver.solve(b);
            assertThat(result.converged())
                    .as("%s %s", result, result.preconditionerReason())
                    .isTrue();
            assertThat(relativeResidual(a, b, result.solution())).isLessThanOrEqualTo(1e-8);
            return result;
        }
    }

    public static Recording run(SparseMatrix a, double[] b, Settings settings, StoppingSettings stopping) {
        try (Engine engine = new Engine(a, settings)) {
            return engine.record(b, null, stopping, Instrumentation.NONE, SolveObserver.NOBODY);
        }
    }

    /** The bytes that an iteration's preconditioner touches on a rank, which are counted. */
    public static double bytesOfAnIteration(SparseMatrix a, Settings settings, Discretisation told) {
        try (Engine engine = new Engine(InputMatrix.whole(a).described(told), scalar(settings))) {
            return engine.record(
                            vector(1, a.rows()),
                            null,
                            StoppingSettings.DEFAULT,
                            Instrumentation.NONE,
                            SolveObserver.NOBODY)
                    .profile()
                    .perIteration(Counter.bytesOf(Phase.PRECONDITIONER));
        }
    }

    public static List<Thread> rankThreads() {
        return Thread.getAllStackTraces().keySet().stream()
                .filter(thread -> thread.getName().startsWith("pipekrylov-"))
                .toList();
    }
}
