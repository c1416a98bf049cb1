package org.pipekrylov.internal.fabric.host;

import com.sun.jna.Function;
import com.sun.jna.NativeLong;
import org.jspecify.annotations.Nullable;

/**
 * The hash table in which Linux, from 6.17 on, finds a process's sleeping threads. It has about four slots for each
 * core, however many threads there are. With a thousand ranks on a few cores, waking one would search a long chain.
 */
public final class FutexTable {
    /** With fewer threads for each core, the chains are too short to repay loading native code. */
    private static final int MANY_PER_CORE = 64;

    private static final int PR_FUTEX_HASH = 78;
    private static final int SET_SLOTS = 1;
    private static final int GET_SLOTS = 2;

    /** Apart, so that few threads load no native code. */
    private static final class Library {
        static final @Nullable Function PRCTL = CLibrary.find("prctl");
    }

    private FutexTable() {}

    /** Gives it at least two slots for each of so many threads, if they are many. It never shrinks. */
    public static synchronized void makeRoomFor(int threads) {
        if (threads > MANY_PER_CORE * Cores.available()) {
            int wanted = 4 * Integer.highestOneBit(threads);
            int slots = slots();
            if (slots > 0 && slots < wanted) {
                call(SET_SLOTS, wanted);
            }
        }
    }

    /** {@return how many it has} That is 0 or less where the process has no table of its own. */
    static int slots() {
        return call(GET_SLOTS, 0);
    }

    private static int call(int operation, int slots) {
        Function prctl = Library.PRCTL;
        NativeLong unused = new NativeLong(0);
        return prctl == null
                ? -1
                : prctl.invokeInt(
                        new Object[] {PR_FUTEX_HASH, new NativeLong(operation), new NativeLong(slots), unused, unused});
    }
}
