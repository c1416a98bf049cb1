package org.pipekrylov.internal.fabric.simulation;

import org.pipekrylov.internal.fabric.model.Butterfly;
import org.pipekrylov.internal.fabric.model.Calibration;
import org.pipekrylov.internal.fabric.model.Calibration.Reduction;
import org.pipekrylov.internal.fabric.model.LinkCost;
import org.pipekrylov.internal.fabric.model.Machine;

/**
 * A message of the butterfly, with the cost at which a whole reduction takes as long as was measured. The hops are
 * taken to be alike, whatever algorithm the measured library has.
 */
record MeasuredHop(double nanos, double overheadNanos, double nanosPerDouble) implements LinkCost {
    static MeasuredHop of(Calibration calibration, Machine machine, int ranks, boolean blocking) {
        int hops = Math.max(1, Butterfly.criticalHops(ranks));
        double nanos = reductionNanos(calibration, machine, ranks, blocking) / hops;
        Reduction nearest = calibration.reductions().stream()
                .filter(each -> each.ranks() <= ranks)
                .reduce((a, b) -> b)
                .orElse(calibration.reductions().get(0));
        // Without progress, all hops but the first are part of the time for which a rank is busy.
        double forwarding =
                calibration.movesOn() ? 0 : nearest.nanos(false) * (1 - 1.0 / Butterfly.criticalHops(nearest.ranks()));
        double overhead = blocking ? 0 : Math.min(nanos, Math.max(0, nearest.busyNanos() - forwarding)) / 2;
        return new MeasuredHop(nanos, overhead, machine.cost(0, ranks - 1).occupancyNanos(1));
    }

    @Override
    public double transitNanos(int doubles) {
        return nanos + Math.max(0, doubles - Calibration.WIDTH) * nanosPerDouble;
    }

    @Override
    public double sendNanos(int doubles) {
        return overheadNanos;
    }

    @Override
    public double receiveNanos(int doubles) {
        return overheadNanos;
    }

    /** Any queueing is in the measured time. */
    @Override
    public double occupancyNanos(int doubles) {
        return 0;
    }

    @Override
    public boolean packs() {
        return true;
    }

    /** Interpolates between the measured rank counts, and beyond them adds the further hops. */
    private static double reductionNanos(Calibration calibration, Machine machine, int ranks, boolean blocking) {
        Reduction below = new Reduction(1, 0, 0, 0);
        Reduction lastWithin = below;
        for (Reduction above : calibration.reductions()) {
            if (above.ranks() > machine.measuredRanks()) {
                break;
            } else if (above.ranks() >= ranks) {
                double part =
                        Math.log((double) ranks / below.ranks()) / Math.log((double) above.ranks() / below.ranks());
                return below.nanos(blocking) + part * (above.nanos(blocking) - below.nanos(blocking));
            }
            below = above;
            lastWithin = above.ranks() <= machine.ranksPerNode() ? above : lastWithin;
        }
        Reduction first = calibration.reductions().get(0);
        double near = first.nanos(blocking) / Butterfly.criticalHops(first.ranks());
        int measuredFar = Butterfly.criticalHops(below.ranks()) - Butterfly.criticalHops(lastWithin.ranks());
        double far = measuredFar > 0
                ? Math.max(near, (below.nanos(blocking) - lastWithin.nanos(blocking)) / measuredFar)
                : Math.max(0, near - machine.cost(0, 0).transitNanos(1))
                        + machine.cost(0, machine.ranksPerNode()).transitNanos(1);
        int more = Math.max(0, Butterfly.criticalHops(ranks) - Butterfly.criticalHops(below.ranks()));
        int moreNear = Math.max(
                0,
                Math.min(
                        more,
                        Butterfly.criticalHops(Math.min(ranks, machine.ranksPerNode()))
                                - Butterfly.criticalHops(below.ranks())));
        return below.nanos(blocking) + moreNear * near + (more - moreNear) * far;
    }
}
