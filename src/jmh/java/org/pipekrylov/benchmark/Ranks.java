package org.pipekrylov.benchmark;

import org.pipekrylov.internal.fabric.host.Cores;

/** Keeps a benchmark from printing times that mean nothing. */
final class Ranks {
    private Ranks() {}

    /** {@return the rank count, if each rank can have a CPU} */
    static int checked(int ranks) {
        if (ranks > Cores.available()) {
            throw new IllegalArgumentException("times would be void with " + ranks + " ranks on the "
                    + Cores.available() + " CPUs here; choose fewer, or simulate them with 'pipekrylov scale'");
        } else if (ranks > Cores.physical()) {
            System.out.println("WARNING: " + ranks + " ranks share " + Cores.physical()
                    + " physical cores, and slow each other down.");
        }
        return ranks;
    }
}
