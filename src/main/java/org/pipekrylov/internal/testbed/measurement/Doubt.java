package org.pipekrylov.internal.testbed.measurement;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.pipekrylov.internal.fabric.model.Hardware;
import org.pipekrylov.internal.fabric.model.Hierarchy;
import org.pipekrylov.internal.fabric.model.Level;
import org.pipekrylov.internal.fabric.model.Machine;
import org.pipekrylov.internal.fabric.model.work.Cache;
import org.pipekrylov.internal.fabric.model.work.CoreSpeed;

/**
 * What a machine's model leaves out, each as a change to the machine. Those of work and messages give way to the
 * uncertainty of a measurement, where there is one.
 */
enum Doubt {
    /** The model is within a fifth of the bandwidths measured on Noctua 2. */
    WORK,
    /** How fast vector passes are beside other work, which decides what pipelining costs. */
    PASSES,
    /** How far a real core is from the typical one, where a machine states no rates. */
    CORE,
    /** Real reductions on DEEP-EST took up to 35% less than their messages predict. */
    MESSAGES,
    /** Other data and conflicts leave a solver about half of a cache. A machine that states none still has some. */
    CACHES;

    private static final double WORK_FACTOR = 1.2;
    private static final double PASSES_FACTOR = 1.25;
    /** Where one rate stands for all work, real passes are at least twice as fast as that of products. */
    private static final double PASSES_AT_ONE_RATE = 0.5;

    private static final double CORE_FACTOR = 1.5;
    private static final double MESSAGES_FACTOR = 1.35;
    private static final double USABLE_CACHE = 0.5;
    /** A common last-level cache has so many bytes, for up to so many cores. */
    private static final double USUAL_CACHE_BYTES = 32 << 20;

    private static final int USUAL_CACHE_CORES = 8;

    /** {@return a simulated machine as it may really be, unless this doubt does not apply to it} */
    Optional<Machine> changed(Machine machine, int ranks) {
        Hardware hardware = machine.hardware();
        Hierarchy levels = machine.hierarchy();
        CoreSpeed core = Objects.requireNonNull(machine.core());
        boolean measured = hardware != null && hardware.measured();
        boolean workStated = !measured && !machine.calibratesHere();
        double passes = machine.rankBandwidth().isPresent() ? PASSES_AT_ONE_RATE : PASSES_FACTOR;
        return Optional.ofNullable(
                switch (this) {
                    case WORK -> workStated ? machine.slowed(WORK_FACTOR) : null;
                    case PASSES -> workStated ? machine.simulatedAt(core.slowed(passes, 1)) : null;
                    case CORE ->
                        machine.assumesCore() ? machine.simulatedAt(core.slowed(CORE_FACTOR, CORE_FACTOR)) : null;
                    case MESSAGES ->
                        !measured && machine.delays() ? machine.with(levels.withSlowerLinks(MESSAGES_FACTOR)) : null;
                    case CACHES ->
                        levels.hasCaches() || levels.limitsMemory()
                                ? machine.with(withOtherCaches(levels, ranks))
                                : null;
                });
    }

    private static Hierarchy withOtherCaches(Hierarchy levels, int ranks) {
        if (levels.hasCaches()) {
            // An efficiency that is stated leaves only the doubt of what other programs take.
            return levels.withEach(level -> {
                Cache cache = level.cache();
                return cache == null
                        ? level
                        : level.withCache(
                                cache.holding(cache.efficiency() == 1 ? USABLE_CACHE : Math.sqrt(USABLE_CACHE)));
            });
        }
        List<Level> cached = new ArrayList<>(levels.levels());
        cached.add(0, Level.of(1, null).withCache(Cache.of(USUAL_CACHE_BYTES / Math.min(ranks, USUAL_CACHE_CORES))));
        return new Hierarchy(cached, levels.ranksPerNode());
    }
}
