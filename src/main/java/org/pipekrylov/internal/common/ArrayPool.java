package org.pipekrylov.internal.common;

import java.lang.ref.WeakReference;
import java.lang.reflect.Array;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Passes a rank's large arrays on to the rank that takes its place in the next solver. A JVM reuses no memory until it
 * collects, and the first touch of a page can cost more than a whole set-up does with it.
 *
 * <p>An array from here is its caller's until the pool is closed. So it must never reach a user, or anything else that
 * outlives its solver. The pool holds its arrays weakly, and all together, so that a collection can free them. Some
 * collectors cannot while it is in use. So it should serve only a bounded amount of work, and passes on only what that
 * has used.
 */
public final class ArrayPool implements AutoCloseable {
    /** A shorter array is not worth looking for. */
    private static final int SHORTEST = 1024;
    /** A {@linkplain #capacity capacity} has so many significant bits. */
    private static final int CAPACITY_BITS = 5;

    private static final ThreadLocal<@Nullable ArrayPool> CURRENT = new ThreadLocal<>();
    /** What the last pool to close has left in each place. */
    private static final Map<Object, WeakReference<Stock>> LEFT = new ConcurrentHashMap<>();

    private static final double[] ZERO_DOUBLES = new double[SHORTEST];
    /** A source of zeros for each type of array. Copying is fast before anything has been compiled. */
    private static final List<Object> ZEROS =
            List.of(ZERO_DOUBLES, new int[SHORTEST], new float[SHORTEST], new boolean[SHORTEST], new byte[SHORTEST]);

    /** Gives only new arrays, even on a thread that another pool serves. */
    public static final ArrayPool NONE = new ArrayPool(new Object());

    /** The arrays of each type and length, of which the first so many are in use. */
    private static final class Stock {
        final Map<Long, List<Object>> arrays = new HashMap<>();
        final Map<Long, Integer> lent = new HashMap<>();

        @Nullable
        Object take(long kind) {
            List<Object> known = arrays.getOrDefault(kind, List.of());
            return lent.getOrDefault(kind, 0) == known.size() ? null : known.get(lent.merge(kind, 1, Integer::sum) - 1);
        }

        void note(long kind, Object array) {
            arrays.computeIfAbsent(kind, first -> new ArrayList<>()).add(array);
            lent.merge(kind, 1, Integer::sum);
        }

        /** Takes back the arrays in use, and forgets all others. */
        void reclaim() {
            arrays.keySet().retainAll(lent.keySet());
            arrays.forEach((kind, known) ->
                    known.subList(lent.getOrDefault(kind, 0), known.size()).clear());
            lent.clear();
        }
    }

    private final Object place;
    private @Nullable WeakReference<Stock> stock;

    /** Takes over what was left in a place, which is anything that equals the place of an earlier pool. */
    public ArrayPool(Object place) {
        this.place = place;
        stock = LEFT.remove(place);
    }

    /** {@return an array of zeros} It is a new one unless the thread is {@linkplain #serve served} by a pool. */
    public static double[] doubles(int length) {
        return length < SHORTEST ? new double[length] : array(double[].class, length);
    }

    public static int[] ints(int length) {
        return length < SHORTEST ? new int[length] : array(int[].class, length);
    }

    public static float[] floats(int length) {
        return array(float[].class, length);
    }

    public static boolean[] booleans(int length) {
        return array(boolean[].class, length);
    }

    public static byte[] bytes(int length) {
        return array(byte[].class, length);
    }

    /** {@return such an array that starts with as much of another as fits} */
    public static double[] copyOf(double[] old, int length) {
        double[] copy = doubles(length);
        System.arraycopy(old, 0, copy, 0, Math.min(old.length, length));
        return copy;
    }

    /** {@return likewise one of integers} */
    public static int[] copyOf(int[] old, int length) {
        int[] copy = ints(length);
        System.arraycopy(old, 0, copy, 0, Math.min(old.length, length));
        return copy;
    }

    /**
     * {@return a length of up to a sixteenth more than is wanted, or that of the longest array} Where a length depends
     * on the matrix's values, the next solver is then likely to ask for the same.
     */
    public static int capacity(long wanted) {
        int dropped = wanted < SHORTEST ? 0 : Long.SIZE - Long.numberOfLeadingZeros(wanted) - CAPACITY_BITS;
        return (int) Math.min(Integer.MAX_VALUE - 16, (((wanted - 1) >> dropped) + 1) << dropped);
    }

    /** Sets the first so many values of any array to zero. */
    public static void clear(double[] values, int length) {
        clear(ZERO_DOUBLES, values, length);
    }

    /** {@return what some work gives, whose arrays come from this pool} One thread at a time may call it. */
    public <T> T serve(Supplier<T> work) {
        ArrayPool outer = CURRENT.get();
        CURRENT.set(equals(NONE) ? null : this);
        try {
            return work.get();
        } finally {
            CURRENT.set(outer);
        }
    }

    /** Leaves the arrays that it has given out to the next pool in its place. Nothing may use them any more. */
    @Override
    public void close() {
        WeakReference<Stock> mine = stock;
        Stock kept = mine == null ? null : mine.get();
        stock = null;
        if (mine != null && kept != null) {
            kept.reclaim();
            LEFT.put(place, mine);
        }
    }

    private static <T> T array(Class<T> type, int length) {
        ArrayPool pool = length < SHORTEST ? null : CURRENT.get();
        int index = 0;
        while (!type.isInstance(ZEROS.get(index))) {
            index++;
        }
        long kind = (long) ZEROS.size() * length + index;
        Object spare = pool == null ? null : pool.stock().take(kind);
        if (spare != null) {
            clear(ZEROS.get(index), spare, length);
            return type.cast(spare);
        }
        // Nothing holds the stock meanwhile, so the collector can make room with it.
        Object fresh = Array.newInstance(type.getComponentType(), length);
        if (pool != null) {
            pool.stock().note(kind, fresh);
        }
        return type.cast(fresh);
    }

    private static void clear(Object zeros, Object array, int length) {
        for (int left = length; left > 0; left -= SHORTEST) {
            System.arraycopy(zeros, 0, array, length - left, left < SHORTEST ? left : SHORTEST);
        }
    }

    private Stock stock() {
        Stock kept = stock == null ? null : stock.get();
        if (kept == null) {
            kept = new Stock();
            stock = new WeakReference<>(kept);
        }
        return kept;
    }
}
