package org.pipekrylov.internal.fabric;

import com.sun.jna.Function;
import com.sun.jna.NativeLibrary;
import com.sun.jna.NativeLong;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** Linux's thread affinity, through JNA. Elsewhere it knows no CPU, and ranks run unpinned. */
final class Affinity {
    private static final int MASK_WORDS = 128;
    private static final @Nullable NativeLibrary LIBC = libc();

    /** The CPUs that this process may use: one of each physical core first, then their SMT siblings. */
    static final List<Integer> CPUS = coresFirst(allowed(), Affinity::siblings);

    private Affinity() {}

    /** Loads the native library now, which takes tens of milliseconds, and not at the first use. */
    static void load() {}

    /** Confines the calling thread to some CPUs, and returns whether that worked. */
    static boolean confineTo(List<Integer> cpus) {
        BitSet mask = new BitSet();
        cpus.forEach(mask::set);
        return call("sched_setaffinity", Arrays.copyOf(mask.toLongArray(), MASK_WORDS));
    }

    /** {@return the CPUs on which the calling thread may run} */
    static List<Integer> allowed() {
        long[] mask = new long[MASK_WORDS];
        return call("sched_getaffinity", mask)
                ? BitSet.valueOf(mask).stream().boxed().toList()
                : List.of();
    }

    static List<Integer> coresFirst(List<Integer> cpus, IntFunction<String> coreOf) {
        Map<String, Integer> seen = new HashMap<>();
        Map<Integer, Integer> placeInCore = new HashMap<>();
        cpus.forEach(cpu -> placeInCore.put(cpu, seen.merge(coreOf.apply(cpu), 1, Integer::sum)));
        List<Integer> ordered = new ArrayList<>(cpus);
        ordered.sort(Comparator.comparingInt(cpu -> placeInCore.getOrDefault(cpu, 1)));
        return List.copyOf(ordered);
    }

    private static boolean call(String name, long[] mask) {
        if (LIBC == null) {
            return false;
        }
        Function function = LIBC.getFunction(name);
        return function.invokeInt(new Object[] {0, new NativeLong((long) Long.BYTES * mask.length), mask}) == 0;
    }

    private static String siblings(int cpu) {
        try {
            return Files.readString(Path.of("/sys/devices/system/cpu/cpu" + cpu + "/topology/thread_siblings_list"));
        } catch (IOException unknown) {
            return Integer.toString(cpu);
        }
    }

    private static @Nullable NativeLibrary libc() {
        if (!System.getProperty("os.name", "").equals("Linux")) {
            return null;
        }
        try {
            return NativeLibrary.getProcess();
        } catch (LinkageError | RuntimeException noNativeCode) {
            return null;
        }
    }
}
