package org.pipekrylov.internal.fabric.host;

import com.sun.jna.Function;
import com.sun.jna.Native;
import com.sun.jna.NativeLibrary;
import com.sun.jna.NativeLong;
import com.sun.jna.Pointer;
import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Linux's thread affinity, through JNA. Elsewhere ranks run unpinned. */
public final class Affinity {
    private static final int MASK_WORDS = 128;
    private static final int RTLD_LAZY = 1;
    private static volatile boolean used;
    private static boolean preloading;

    /** Apart, so that a program that pins nothing loads no native code. */
    private static final class Library {
        static final @Nullable Function SET_AFFINITY = find("sched_setaffinity");
    }

    private Affinity() {}

    /** Starts loading the native library, which takes tens of milliseconds, on a thread of its own. */
    public static synchronized void preload() {
        if (!preloading) {
            preloading = true;
            Thread thread = new Thread(Affinity::load, "pipekrylov-affinity-loader");
            thread.start();
        }
    }

    /** Loads it now, and not at the first use. */
    public static void load() {
        used = Library.SET_AFFINITY != null;
    }

    /** Confines the calling thread to some CPUs, and returns whether that worked. */
    public static boolean confineTo(List<Integer> cpus) {
        BitSet set = new BitSet();
        cpus.forEach(set::set);
        long[] mask = Arrays.copyOf(set.toLongArray(), MASK_WORDS);
        load();
        Function function = Library.SET_AFFINITY;
        return function != null
                && function.invokeInt(new Object[] {0, new NativeLong((long) Long.BYTES * MASK_WORDS), mask}) == 0;
    }

    /** Lets the calling thread run on all the CPUs of the process. */
    public static void release() {
        if (used) {
            confineTo(Cores.topology().cpus());
        }
    }

    private static @Nullable Function find(String name) {
        if (OperatingSystem.HERE != OperatingSystem.LINUX) {
            return null;
        }
        try {
            return Function.getFunction(new Pointer(address(name)));
        } catch (LinkageError | RuntimeException noNativeCode) {
            return null;
        }
    }

    /**
     * A {@link NativeLibrary} starts JNA's cleaner thread, which keeps our class loader reachable until half a minute
     * after the library is closed. So it is used only where JNA's own {@code dlopen} and {@code dlsym} are out of
     * reach, as they are in a runtime without {@code java.desktop}, whose classes JNA's other methods name.
     */
    private static long address(String name) {
        try {
            Method open = Native.class.getDeclaredMethod("open", String.class, int.class);
            Method findSymbol = Native.class.getDeclaredMethod("findSymbol", long.class, String.class);
            open.setAccessible(true);
            findSymbol.setAccessible(true);
            return (Long) findSymbol.invoke(null, open.invoke(null, null, RTLD_LAZY), name);
        } catch (ReflectiveOperationException | RuntimeException | NoClassDefFoundError outOfReach) {
            try (NativeLibrary process = NativeLibrary.getProcess()) {
                return Pointer.nativeValue(process.getFunction(name));
            }
        }
    }
}
