package org.pipekrylov.internal.engine;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.pipekrylov.internal.solve.Watcher;

/**
 * Collects the recurred and the true residual of every iteration. That costs a product an iteration, so it belongs in a
 * run of its own, which repeats a timed one bit for bit.
 */
public final class History implements Observer {
    /** Residual norms relative to that of b. */
    public record Point(int iteration, double recurred, double actual, boolean replaced) {
        public Point times(double factor) {
            return new Point(iteration, factor * recurred, factor * actual, replaced);
        }
    }

    private final Share[] shares;

    public History(int ranks) {
        shares = new Share[ranks];
        Arrays.setAll(shares, rank -> new Share(rank == 0));
    }

    @Override
    public Watcher watcher(int rank) {
        return shares[rank];
    }

    /** {@return the points, once the run has ended} */
    public List<Point> points() {
        List<Point> points = new ArrayList<>();
        for (Point own : shares[0].points) {
            double actual = 0;
            for (Share share : shares) {
                actual = Math.hypot(actual, share.norms[points.size()]);
            }
            points.add(new Point(own.iteration, own.recurred, actual, own.replaced));
        }
        return points;
    }

    private static final class Share implements Watcher {
        final List<Point> points = new ArrayList<>();
        double[] norms = new double[64];
        private final boolean keepsPoints;
        private int size;

        Share(boolean keepsPoints) {
            this.keepsPoints = keepsPoints;
        }

        @Override
        public void iterated(int iteration, double recurred, double trueShare, boolean replaced) {
            if (size == norms.length) {
                norms = Arrays.copyOf(norms, 2 * size);
            }
            norms[size++] = trueShare;
            if (keepsPoints) {
                points.add(new Point(iteration, recurred, trueShare, replaced));
            }
        }

        @Override
        public boolean wantsTrueResidual() {
            return true;
        }
    }
}
