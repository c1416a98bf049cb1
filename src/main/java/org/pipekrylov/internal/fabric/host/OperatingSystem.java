package org.pipekrylov.internal.fabric.host;

/** The systems that are asked in different ways about their CPUs. */
enum OperatingSystem {
    LINUX,
    WINDOWS,
    MACOS,
    OTHER;

    static final OperatingSystem HERE = named(System.getProperty("os.name", ""));

    /** Takes a name as the property {@code os.name} gives it. */
    static OperatingSystem named(String name) {
        if (name.equals("Linux")) {
            return LINUX;
        }
        return name.startsWith("Windows") ? WINDOWS : name.startsWith("Mac") ? MACOS : OTHER;
    }

    /**
     * {@return by how much a thread's CPU time between two readings may fall short} Windows adds to it only at its
     * timer's 64 ticks a second.
     */
    double cpuClockTickNanos() {
        return this == WINDOWS ? 1e9 / 64 : 0;
    }
}
