package org.pipekrylov.internal.fabric.model;

import java.util.SplittableRandom;

/**
 * Seeded disturbances.
 *
 * @param jitterNanos the mean of an exponentially distributed delay on every message
 * @param interruptionsPerSecond how often the operating system takes a rank's core, as a Poisson process in its
 *     working time
 * @param interruptionNanos for how long
 */
public record Noise(double jitterNanos, double interruptionsPerSecond, double interruptionNanos, long seed) {
    public static final Noise NONE = new Noise(0, 0, 0, 1);

    public boolean interrupts() {
        return interruptionsPerSecond > 0 && interruptionNanos > 0;
    }

    public boolean any() {
        return jitterNanos > 0 || interrupts();
    }

    /** {@return a stream of its own for each user, so that no draw depends on how threads interleave} */
    public SplittableRandom stream(int rank, int user) {
        long base = new SplittableRandom(seed).nextLong();
        return new SplittableRandom(base ^ ((long) rank << Integer.SIZE) ^ Integer.toUnsignedLong(user)).split();
    }

    public static double exponential(SplittableRandom random, double mean) {
        return -mean * StrictMath.log(1 - random.nextDouble());
    }

    public Noise withSeed(long other) {
        return new Noise(jitterNanos, interruptionsPerSecond, interruptionNanos, other);
    }
}
