package org.pipekrylov.benchmark;

import java.io.IOException;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;
import org.pipekrylov.internal.fabric.Rank;
import org.pipekrylov.internal.fabric.SingleRank;
import org.pipekrylov.internal.solver.kernel.KernelWarmer;
import org.pipekrylov.internal.solver.matrix.InputMatrix;
import org.pipekrylov.internal.solver.matrix.VectorLayout;
import org.pipekrylov.internal.solver.option.Kernels;
import org.pipekrylov.internal.solver.preconditioner.RankPreconditioner;
import org.pipekrylov.internal.solver.preconditioner.ilu.Ilu0;
import org.pipekrylov.internal.solver.spmv.RowBlock;
import org.pipekrylov.internal.testbed.problem.MatrixSource;
import org.pipekrylov.matrix.SparseMatrix;

/** SpMV in each format, and ILU(0), on one rank. The matrix decides the format, as it does in a solve. */
public class OperatorBenchmark extends Defaults {
    /**
     * A stencil whose values are stored once; one whose values all differ; 27 diagonals, too many for the stencil
     * kernel; and irregular rows. Any other problem can be named.
     */
    @Param({"ptp1:200", "convdiff3d:34", "banded", "irregular"})
    public String problem;

    @Param
    public Kernels kernels;

    private RowBlock block;
    private RankPreconditioner factors;
    private SparseMatrix matrix;
    private double[] x;
    private double[] y;

    @Setup
    public void start() throws IOException {
        matrix = switch (problem) {
            case "banded" -> random(8_000, 27, 0);
            case "irregular" -> random(20_000, 10, 300);
            default -> MatrixSource.load(problem);
        };
        Rank rank = new SingleRank();
        VectorLayout layout = new VectorLayout(matrix.rows(), 0);
        block = new RowBlock(rank, InputMatrix.whole(matrix), layout, kernels);
        factors = new Ilu0(rank, block.matrix(), 0, false);
        x = new SplittableRandom(1).doubles(layout.length()).toArray();
        y = new double[x.length];
        spmv();
        KernelWarmer.await();
    }

    @Benchmark
    public double[] spmv() {
        block.multiply(x, y);
        return y;
    }

    /** What the formats are to beat. */
    @Benchmark
    public double[] plainCompressedRows() {
        for (int row = 0; row < matrix.rows(); row++) {
            double sum = 0;
            for (int entry = matrix.rowStart(row); entry < matrix.rowStart(row + 1); entry++) {
                sum += matrix.value(entry) * x[matrix.column(entry)];
            }
            y[row] = sum;
        }
        return y;
    }

    @Benchmark
    public double[] ilu0() {
        factors.apply(x, y);
        return y;
    }

    /** A dominant diagonal, and other entries that each stray from a band by up to the given distance. */
    private static SparseMatrix random(int size, int perRow, int stray) {
        SplittableRandom random = new SplittableRandom(1);
        int[] rows =
                IntStream.range(0, size * perRow).map(entry -> entry / perRow).toArray();
        int[] columns = new int[rows.length];
        double[] values = new double[rows.length];
        for (int entry = 0; entry < rows.length; entry++) {
            int offset = entry % perRow - perRow / 2;
            int strayed = offset == 0 ? 0 : offset + random.nextInt(-stray, stray + 1);
            columns[entry] = Math.max(0, Math.min(size - 1, rows[entry] + strayed));
            values[entry] = offset == 0 ? 2 * perRow : -random.nextDouble();
        }
        return SparseMatrix.fromTriplets(size, size, rows, columns, values);
    }
}
