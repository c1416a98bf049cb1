package org.pipekrylov.internal.fabric;

import java.util.Optional;
import org.agrona.BitUtil;

/** The JVM option without which Agrona's buffers, and so both transports, cannot work. */
public final class JvmOptions {
    private JvmOptions() {}

    /** {@return the JVM option that several ranks need, if it is missing} */
    public static Optional<String> missing() {
        Module agrona = BitUtil.class.getModule();
        return Object.class.getModule().isExported("jdk.internal.misc", agrona)
                ? Optional.empty()
                : Optional.of("--add-opens java.base/jdk.internal.misc="
                        + (agrona.isNamed() ? agrona.getName() : "ALL-UNNAMED"));
    }

    public static void require() {
        missing().ifPresent(option -> {
            throw new MissingJvmOptionException(option);
        });
    }
}
