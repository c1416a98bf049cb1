package org.pipekrylov.internal.solver.engine;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.pipekrylov.internal.fabric.Processes;
import org.pipekrylov.internal.solver.checked.IterationObserver;

/**
 * Collects the recurred and the true residual of every iteration. That costs a product an iteration, so it belongs in a
 * run of its own, which repeats a timed one bit for bit.
 */
public final class ResidualHistory implements SolveObserver {
    /**
     * Residual norms relative to that of b.
     *
     * @param restarted whether this is the first iteration after a restart from the true residual
     */
    public record Point(int iteration, double recurred, double actual, boolean replaced, boolean restarted) {
        public Point times(double factor) {
            return new Point(iteration, factor * recurred, factor * actual, replaced, restarted);
        }
    }

    private final Part[] parts;

    /** Follows so many ranks of this process. */
    public ResidualHistory(int ranks) {
        parts = new Part[ranks];
        Arrays.setAll(parts, rank -> new Part(rank == 0));
    }

    @Override
    public IterationObserver iterationObserver(int rank) {
        return parts[rank];
    }

    /** {@return the points, once the run has ended} */
    public List<Point> points(Processes processes) {
        List<double[]> norms = processes.gatherFromRanks(
                Arrays.stream(parts).map(part -> part.norms).toList());
        List<Point> points = new ArrayList<>();
        for (Point own : parts[0].points) {
            double actual = 0;
            for (double[] each : norms) {
                actual = Math.hypot(actual, each[points.size()]);
            }
            points.add(new Point(own.iteration, own.recurred, actual, own.replaced, own.restarted));
        }
        return points;
    }

    private static final class Part implements IterationObserver {
        final List<Point> points = new ArrayList<>();
        double[] norms = new double[64];
        private final boolean keepsPoints;
        private int size;
        private boolean restarted;

        Part(boolean keepsPoints) {
            this.keepsPoints = keepsPoints;
        }

        @Override
        public void iterated(int iteration, double recurred, double truePart, boolean replaced) {
            if (size == norms.length) {
                norms = Arrays.copyOf(norms, 2 * size);
            }
            norms[size++] = truePart;
            if (keepsPoints) {
                points.add(new Point(iteration, recurred, truePart, replaced, restarted));
            }
            restarted = false;
        }

        @Override
        public void restarted() {
            restarted = true;
        }

        @Override
        public boolean wantsTrueResidual() {
            return true;
        }
    }
}
