package org.pipekrylov.internal.fabric.model;

import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/** The operating system taking a rank's core, as a Poisson process in that rank's working time. For one thread. */
public final class OsInterruptions {
    private static final int STREAM = -1;

    private final Noise noise;
    private final SplittableRandom random;
    private double workUntilNext;

    private OsInterruptions(Noise noise, int rank) {
        this.noise = noise;
        this.random = noise.stream(rank, STREAM);
        this.workUntilNext = gap();
    }

    /** {@return those of a rank, or null if there are none} */
    public static @Nullable OsInterruptions of(Noise noise, int rank) {
        return noise.interrupts() ? new OsInterruptions(noise, rank) : null;
    }

    /** {@return the time lost during so much work} */
    public double during(double workNanos) {
        double lost = 0;
        for (workUntilNext -= workNanos; workUntilNext < 0; workUntilNext += gap()) {
            lost += noise.interruptionNanos();
        }
        return lost;
    }

    private double gap() {
        return Noise.exponential(random, 1e9 / noise.interruptionsPerSecond());
    }
}
