package org.pipekrylov.internal.testbed.experiment;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.pipekrylov.internal.common.BadInputException;
import org.pipekrylov.internal.fabric.host.Arrangement;
import org.pipekrylov.internal.fabric.model.Machine;
import org.pipekrylov.internal.fabric.model.Noise;
import org.pipekrylov.value.Progress;

/**
 * The machines on which each solver of an experiment runs. They differ only in progress, in having noise, and in
 * placement.
 */
public record Conditions(List<Machine> machines) {
    public static Conditions of(Machine only) {
        return new Conditions(List.of(only));
    }

    /**
     * {@return a machine in each combination}
     *
     * @param modes or none, for the machine's own
     * @param noisy for each, whether it keeps the machine's noise; or none, to leave that as it is
     */
    public static Conditions of(Machine machine, List<Progress> modes, List<Boolean> noisy) {
        if (noisy.contains(true) && !machine.noise().any()) {
            throw new BadInputException("there is no noise to turn on; give {--jitter} or {--interrupt-rate}");
        }
        List<Machine> machines = new ArrayList<>();
        for (Progress mode : modes.isEmpty() ? List.of(machine.progress()) : modes) {
            for (boolean keeps : noisy.isEmpty() ? List.of(true) : noisy) {
                machines.add(machine.withProgress(mode).withNoise(keeps ? machine.noise() : Noise.NONE));
            }
        }
        return new Conditions(machines);
    }

    /** {@return each of these with each of some placements, or as it is if there are none} */
    public Conditions placed(List<Arrangement> placements) {
        return placements.isEmpty()
                ? this
                : new Conditions(machines.stream()
                        .flatMap(machine -> placements.stream().map(machine::withPlacement))
                        .toList());
    }

    /** {@return one that stands for all} It has the noise, if any has. */
    public Machine typical() {
        return machines.stream().filter(each -> each.noise().any()).findFirst().orElse(machines.get(0));
    }

    public List<Progress> modes() {
        return machines.stream().map(Machine::progress).distinct().toList();
    }

    /** {@return those that are stated} */
    public List<Arrangement> placements() {
        return machines.stream()
                .flatMap(each -> Stream.ofNullable(each.placement()))
                .distinct()
                .toList();
    }

    public boolean varyProgress() {
        return modes().size() > 1;
    }

    public boolean varyNoise() {
        return machines.stream().map(each -> each.noise().any()).distinct().count() > 1;
    }

    /** {@return what tells one of them from the others, which is empty if it is alone} */
    String label(Machine machine) {
        return ((varyProgress() ? "progress=" + machine.progress() : "")
                        + (varyNoise() ? " noise=" + (machine.noise().any() ? "on" : "off") : "")
                        + (placements().size() > 1 ? " placement=" + machine.placement() : ""))
                .strip();
    }
}
