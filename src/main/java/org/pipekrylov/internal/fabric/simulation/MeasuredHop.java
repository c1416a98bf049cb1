package org.pipekrylov.internal.fabric.simulation;

import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.pipekrylov.internal.fabric.model.Butterfly;
import org.pipekrylov.internal.fabric.model.Hardware;
import org.pipekrylov.internal.fabric.model.Hardware.Reduction;
import org.pipekrylov.internal.fabric.model.Hierarchy;
import org.pipekrylov.internal.fabric.model.Layout;
import org.pipekrylov.internal.fabric.model.Level;
import org.pipekrylov.internal.fabric.model.LinkCost;
import org.pipekrylov.internal.fabric.model.Machine;

/** A message of the butterfly, with what a library was measured to add to it. */
record MeasuredHop(double nanos, double overheadNanos, double nanosPerDouble) implements LinkCost {
    /** {@return the cost of a stage at each level of a machine} */
    static List<LinkCost> byLevel(Machine machine, Layout layout, int ranks, boolean blocking) {
        Hierarchy hierarchy = machine.hierarchy();
        Hardware hardware = machine.hardware();
        int levels = hierarchy.levels().size();
        return hardware != null && !hardware.reductions().isEmpty()
                ? Collections.nCopies(levels, ofWhole(hardware, machine, layout, ranks, blocking))
                : IntStream.range(0, levels)
                        .mapToObj(level -> of(hierarchy.link(level), hierarchy.stage(level), blocking))
                        .toList();
    }

    private static LinkCost of(LinkCost link, Level.@Nullable Stage stage, boolean blocking) {
        if (stage == null) {
            return link;
        }
        double nanos = link.transitNanos(1) + stage.nanos(blocking);
        return new MeasuredHop(nanos, blocking ? 0 : Math.min(nanos, stage.busyNanos()) / 2, link.occupancyNanos(1));
    }

    /**
     * Where only whole reductions were measured, the hops are taken to be alike, whatever algorithm the library has.
     */
    private static LinkCost ofWhole(Hardware hardware, Machine machine, Layout layout, int ranks, boolean blocking) {
        int hops = Math.max(1, Butterfly.criticalHops(ranks));
        double nanos = reductionNanos(hardware.reductions(), machine, ranks, blocking) / hops;
        Reduction nearest = hardware.reductions().stream()
                .filter(each -> each.ranks() <= ranks)
                .reduce((a, b) -> b)
                .orElse(hardware.reductions().get(0));
        double overhead = blocking ? 0 : Math.min(nanos, nearest.busyStageNanos(hardware.movesOn())) / 2;
        return new MeasuredHop(nanos, overhead, layout.link(0, ranks - 1).occupancyNanos(1));
    }

    @Override
    public double transitNanos(int doubles) {
        return nanos + Math.max(0, doubles - Hardware.WIDTH) * nanosPerDouble;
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
    private static double reductionNanos(List<Reduction> measured, Machine machine, int ranks, boolean blocking) {
        Hierarchy hierarchy = machine.hierarchy();
        Reduction below = new Reduction(1, 0, 0, 0);
        Reduction lastWithin = below;
        for (Reduction above : measured) {
            if (above.ranks() > machine.knownRanks()) {
                break;
            } else if (above.ranks() >= ranks) {
                double part =
                        Math.log((double) ranks / below.ranks()) / Math.log((double) above.ranks() / below.ranks());
                return below.nanos(blocking) + part * (above.nanos(blocking) - below.nanos(blocking));
            }
            below = above;
            lastWithin = above.ranks() <= machine.ranksPerNode() ? above : lastWithin;
        }
        Reduction first = measured.get(0);
        double near = first.nanos(blocking) / Butterfly.criticalHops(first.ranks());
        int measuredFar = Butterfly.criticalHops(below.ranks()) - Butterfly.criticalHops(lastWithin.ranks());
        double far = measuredFar > 0
                ? Math.max(near, (below.nanos(blocking) - lastWithin.nanos(blocking)) / measuredFar)
                : Math.max(0, near - hierarchy.link(hierarchy.node()).transitNanos(1))
                        + hierarchy.link(hierarchy.node() + 1).transitNanos(1);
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
