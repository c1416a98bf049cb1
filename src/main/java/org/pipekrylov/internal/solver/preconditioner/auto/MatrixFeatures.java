package org.pipekrylov.internal.solver.preconditioner.auto;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.agrona.collections.IntHashSet;
import org.pipekrylov.internal.fabric.Processes;
import org.pipekrylov.internal.solver.matrix.DistributedMatrix;
import org.pipekrylov.internal.solver.matrix.InputMatrix;
import org.pipekrylov.matrix.SparseMatrix;

/**
 * What a quick look at a matrix says about how to precondition it. All processes see the same.
 *
 * @param diffusive the share of the rows that look like diffusion: their other entries oppose the diagonal, and nearly
 *     cancel it
 * @param side about how many rows lie along one side of the mesh that the matrix could come from
 */
record MatrixFeatures(long entries, double diffusive, double side) {

    private static final double WEAK = 1e-8;

    /** Of a row's other entries, this share of their size must oppose the diagonal. */
    private static final double OPPOSING = 0.75;

    /** A row sum above this share of the diagonal keeps an error from reaching far. */
    private static final double CANCELLED = 0.01;

    /** Diffusion is judged on so many rows. */
    private static final int SAMPLES = 2000;

    /** The mesh is judged by how a neighbourhood grows to at most so many rows, and from an eighth of that. */
    private static final int NEIGHBOURHOOD = 8000;

    static MatrixFeatures of(InputMatrix input) {
        SparseMatrix a = input.stored();
        int first = input.first();

        int samples = Math.min(SAMPLES, a.rows());
        SplittableRandom random = new SplittableRandom(1);
        long diffusive = IntStream.range(0, samples)
                .map(k -> samples == a.rows() ? k : random.nextInt(a.rows()))
                .filter(row -> diffusive(a, row, first + row))
                .count();
        Processes processes = input.processes();
        return new MatrixFeatures(
                input.totalEntries(),
                processes.total(diffusive) / (double) Math.max(1, processes.total(samples)),
                processes.max(side(input)));
    }

    /** {@return whether most entries lie so far from the diagonal that the rows seem to come in no order} */
    static boolean shuffled(SparseMatrix a) {
        SplittableRandom random = new SplittableRandom(1);
        int far = 0;
        int all = 0;
        for (int sample = 0; sample < SAMPLES && a.rows() > NEIGHBOURHOOD; sample++) {
            int row = random.nextInt(a.rows());
            for (int entry = a.rowStart(row); entry < Math.min(a.rowStart(row + 1), a.rowStart(row) + 100L); entry++) {
                far += Math.abs(a.column(entry) - row) > a.rows() / 10 ? 1 : 0;
                all++;
            }
        }
        return 4 * far > all;
    }

    /** {@return how many of some rows have zero on the diagonal, or next to nothing beside their other entries} */
    static int weakDiagonals(DistributedMatrix rows) {
        int weak = 0;
        for (int row = 0; row < rows.rows(); row++) {
            weak += weak(rows, row) ? 1 : 0;
        }
        return weak;
    }

    private static boolean weak(DistributedMatrix rows, int row) {
        double diagonal = 0;
        double all = 0;
        for (int entry = rows.rowStart(row), end = rows.rowStart(row + 1); entry < end; entry++) {
            all += Math.abs(rows.value(entry));
            diagonal = rows.column(entry) == rows.first() + row ? rows.value(entry) : diagonal;
        }
        return Math.abs(diagonal) <= WEAK * all;
    }

    private static boolean diffusive(SparseMatrix a, int row, int globalIndex) {
        double diagonal = a.get(row, globalIndex);
        double opposing = 0;
        double others = 0;
        double sum = 0;
        for (int entry = a.rowStart(row); entry < a.rowStart(row + 1); entry++) {
            sum += a.value(entry);
            others += a.column(entry) == globalIndex ? 0 : Math.abs(a.value(entry));
            opposing += Math.signum(a.value(entry)) == -Math.signum(diagonal) ? Math.abs(a.value(entry)) : 0;
        }
        return opposing >= OPPOSING * others && Math.abs(sum) <= CANCELLED * Math.abs(diagonal);
    }

    /** An eightfold neighbourhood has twice the radius in three dimensions, and 2.8 times in two. */
    private static double side(InputMatrix input) {
        SparseMatrix a = input.stored();
        if (a.rows() < NEIGHBOURHOOD) {
            return 0;
        }
        int large = Math.min(NEIGHBOURHOOD, a.rows() / 8);
        IntHashSet seen = new IntHashSet();
        List<Integer> front = List.of(new SplittableRandom(1).nextInt(a.rows() / 4, a.rows() / 4 * 3));
        seen.addAll(front);
        double inner = 0;
        double outer = 0;
        for (int radius = 1; !front.isEmpty() && outer == 0; radius++) {
            int before = seen.size();
            List<Integer> next = new ArrayList<>();
            for (int row : front) {
                for (int entry = a.rowStart(row); entry < a.rowStart(row + 1); entry++) {
                    if (a.value(entry) != 0
                            && input.owns(a.column(entry))
                            && seen.add(a.column(entry) - input.first())) {
                        next.add(a.column(entry) - input.first());
                    }
                }
            }
            front = next;
            inner = inner == 0 && seen.size() >= large / 8
                    ? radius - (seen.size() - large / 8.0) / (seen.size() - before)
                    : inner;
            outer = seen.size() >= large ? radius - (seen.size() - large) / (double) (seen.size() - before) : 0;
        }
        double dimensions = Math.log(8) / Math.log((outer + 0.5) / (inner + 0.5));
        return outer == 0 ? 0 : Math.pow(input.size(), 1 / Math.max(1, dimensions));
    }
}
