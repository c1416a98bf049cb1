package org.pipekrylov.internal.fabric.host;

import com.sun.jna.NativeLibrary;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.jspecify.annotations.Nullable;

/** How many physical cores and hardware threads a machine has, for systems without Linux's {@link Topology}. */
record CoreCount(int cores, int threads) {
    /** Where the system does not tell, each hardware thread counts as a core. */
    static final CoreCount UNKNOWN = new CoreCount(1, 1);

    /** From {@code winnt.h}: the relation that lists cores, and two fields of each record, by their offsets. */
    private static final int RELATION_PROCESSOR_CORE = 0;

    private static final int SIZE_OFFSET = 4;
    private static final int MASK_OFFSET = 32;

    /** Calls functions of the system's libraries, which write their results into the arrays that they are given. */
    interface SystemCalls {
        int call(String library, String function, @Nullable Object... arguments);
    }

    static CoreCount ofThisMachine() {
        return of(OperatingSystem.HERE, (library, function, arguments) -> {
            try (NativeLibrary loaded = NativeLibrary.getInstance(library)) {
                return loaded.getFunction(function).invokeInt(arguments);
            }
        });
    }

    static CoreCount of(OperatingSystem system, SystemCalls calls) {
        try {
            CoreCount count =
                    switch (system) {
                        case WINDOWS -> ofWindows(calls);
                        case MACOS -> new CoreCount(sysctl(calls, "hw.physicalcpu"), sysctl(calls, "hw.logicalcpu"));
                        case LINUX, OTHER -> UNKNOWN;
                    };
            return count.cores > 0 && count.threads >= count.cores ? count : UNKNOWN;
        } catch (LinkageError | RuntimeException noNativeCode) {
            return UNKNOWN;
        }
    }

    /** {@return the cores that so many of the hardware threads have, if those are whole cores} */
    int coresOf(int someThreads) {
        return (someThreads * cores + threads - 1) / threads;
    }

    /** The first call only says how much room the second needs. Each core has a record, with a bit for each thread. */
    private static CoreCount ofWindows(SystemCalls calls) {
        String function = "GetLogicalProcessorInformationEx";
        int[] length = {0};
        calls.call("kernel32", function, RELATION_PROCESSOR_CORE, new byte[1], length);
        ByteBuffer records = ByteBuffer.allocate(length[0]).order(ByteOrder.LITTLE_ENDIAN);
        if (calls.call("kernel32", function, RELATION_PROCESSOR_CORE, records.array(), length) == 0) {
            return UNKNOWN;
        }
        int cores = 0;
        int threads = 0;
        for (int start = 0; start < length[0]; start += records.getInt(start + SIZE_OFFSET)) {
            cores++;
            threads += Long.bitCount(records.getLong(start + MASK_OFFSET));
        }
        return new CoreCount(cores, threads);
    }

    private static int sysctl(SystemCalls calls, String name) {
        int[] value = {0};
        return calls.call("c", "sysctlbyname", name, value, new long[] {Integer.BYTES}, null, 0L) == 0 ? value[0] : 0;
    }
}
