package org.pipekrylov.internal.fabric;

import org.pipekrylov.internal.measure.Phase;

/** One rank's time, in nanoseconds since the start of the run. For that rank's thread. */
interface Clock {
    double now();

    /** Accounts for work that has just been done. */
    void worked(Phase phase, double bytes);

    /** Returns once {@link #now} has reached the deadline. */
    void awaitUntil(double deadline);

    /** {@return whether time passes only by work and waits} */
    boolean simulated();

    /** Notes that the rank was looking at its links throughout an interval that has just ended. */
    void attended(double from, double to);

    /** Drops what is known of the time before an instant. */
    void forgetBefore(double instant);

    /** {@return when the rank handles a message that is ready at an instant, or NaN if that lies ahead} */
    double handledAt(double instant);
}
