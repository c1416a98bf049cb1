package org.pipekrylov.internal.fabric.host;

import com.sun.jna.Function;
import com.sun.jna.Native;
import com.sun.jna.NativeLibrary;
import com.sun.jna.Pointer;
import java.lang.reflect.Method;
import org.jspecify.annotations.Nullable;

/** Linux's C library, through JNA. */
final class CLibrary {
    private static final int RTLD_LAZY = 1;

    private CLibrary() {}

    /** {@return one of its functions, unless this is another system or native code cannot be loaded} */
    static @Nullable Function find(String name) {
        if (!System.getProperty("os.name", "").equals("Linux")) {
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
     * reach.
     */
    private static long address(String name) {
        try {
            Method open = Native.class.getDeclaredMethod("open", String.class, int.class);
            Method findSymbol = Native.class.getDeclaredMethod("findSymbol", long.class, String.class);
            open.setAccessible(true);
            findSymbol.setAccessible(true);
            return (Long) findSymbol.invoke(null, open.invoke(null, null, RTLD_LAZY), name);
        } catch (ReflectiveOperationException | RuntimeException outOfReach) {
            try (NativeLibrary process = NativeLibrary.getProcess()) {
                return Pointer.nativeValue(process.getFunction(name));
            }
        }
    }
}
