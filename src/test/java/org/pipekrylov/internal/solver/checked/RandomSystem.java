package org.pipekrylov.internal.solver.checked;

import java.util.Arrays;
import java.util.SplittableRandom;
import org.pipekrylov.Systems;
import org.pipekrylov.matrix.SparseMatrix;

/** A small system of the kinds on which a small residual can mislead. It may be singular, and have no solution. */
final class RandomSystem {
    private enum Kind {
        DEFINITE,
        INDEFINITE,
        SADDLE_POINT,
        FLOATING,
        EMPTY_ROW
    }

    private enum Units {
        EVEN,
        PENALTIES,
        TWO_FIELDS,
        ANY,
        IDENTITY_ROWS
    }

    final double[] b;

    private final SplittableRandom random;
    private final boolean symmetric;
    private final int size;
    private final double[][] a;
    private final String description;

    RandomSystem(SplittableRandom random, boolean symmetric) {
        this.random = random;
        this.symmetric = symmetric;
        size = random.nextInt(2, random.nextBoolean() ? 8 : 60);
        a = new double[size][size];
        Kind kind = pick(random, Kind.values());
        Units units = pick(random, Units.values());
        connect();
        shape(kind);
        boolean consistent = random.nextBoolean();
        double[] vector = random.doubles(size, -1, 1).toArray();
        b = consistent ? matrix().multiply(vector) : vector;
        rescale(units);
        boolean prescribed = units != Units.PENALTIES && random.nextInt(4) == 0;
        if (prescribed) {
            prescribe(random.nextInt(size), pick(random, 1.0, 1e7));
        }
        description = size + " rows, " + kind + ", " + units + (prescribed ? ", a prescribed value" : "")
                + (consistent ? "" : ", any b");
    }

    @SafeVarargs
    static <T> T pick(SplittableRandom random, T... choices) {
        return choices[random.nextInt(choices.length)];
    }

    SparseMatrix matrix() {
        return Systems.dense(Arrays.stream(a).flatMapToDouble(Arrays::stream).toArray());
    }

    @Override
    public String toString() {
        return description;
    }

    /** Makes the Laplacian of a chain with some further links, whose rows sum to zero. */
    private void connect() {
        boolean even = random.nextBoolean();
        int stride = random.nextInt(2, 9);
        for (int row = 0; row < size; row++) {
            for (int column : new int[] {row + 1, row + stride}) {
                if (column < size) {
                    double weight = even ? 1 : random.nextDouble(0.1, 2);
                    link(row, column, weight);
                    link(column, row, symmetric ? weight : weight * random.nextDouble(0.2, 3));
                }
            }
        }
    }

    private void link(int row, int column, double weight) {
        a[row][column] -= weight;
        a[row][row] += weight;
    }

    private void shape(Kind kind) {
        double shift = kind == Kind.INDEFINITE ? -random.nextDouble(0.1, 1) : random.nextDouble(0.001, 1);
        for (int row = 0; row < size && kind != Kind.FLOATING; row++) {
            a[row][row] = kind == Kind.SADDLE_POINT && row % 3 == 1 ? 0 : a[row][row] + shift;
        }
        if (kind == Kind.EMPTY_ROW) {
            int empty = random.nextInt(size);
            for (int other = 0; other < size; other++) {
                a[empty][other] = 0;
                a[other][empty] = symmetric ? 0 : a[other][empty];
            }
        }
    }

    private void rescale(Units units) {
        double factor = Math.pow(10, pick(random, 3, 6, 9, 12, 20, 30, 150));
        boolean columnsToo = symmetric || random.nextBoolean();
        for (int row = 0; row < size; row++) {
            boolean chosen = row == 0 || random.nextInt(4) == 0;
            switch (units) {
                case PENALTIES -> penalise(row, chosen ? factor * pick(random, 1.0, factor) : 0);
                case TWO_FIELDS -> scale(row, chosen ? factor : 1, columnsToo);
                case ANY -> scale(row, Math.pow(factor, random.nextDouble(-0.5, 0.5)), columnsToo);
                case IDENTITY_ROWS -> {
                    if (chosen && !symmetric) {
                        Arrays.fill(a[row], 0);
                        a[row][row] = 1;
                    } else {
                        scale(row, factor, false);
                    }
                }
                default -> {}
            }
        }
    }

    private void prescribe(int row, double value) {
        for (int other = 0; other < size; other++) {
            a[row][other] = 0;
            a[other][row] = symmetric ? 0 : a[other][row];
        }
        a[row][row] = 1;
        b[row] = value;
    }

    private void penalise(int row, double penalty) {
        a[row][row] += penalty;
        b[row] += penalty * pick(random, 0.0, 1.0, 0.3);
    }

    private void scale(int row, double factor, boolean columnToo) {
        b[row] *= factor;
        for (int other = 0; other < size; other++) {
            a[row][other] *= factor;
            a[other][row] *= columnToo ? factor : 1;
        }
    }
}
