package org.pipekrylov.internal.common;

import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;

/**
 * Values that are made once and kept, for any thread. Finding one takes no lock, as {@code computeIfAbsent} may, and
 * no thread waits while another makes one. Of those made at the same time, all take the first.
 */
public final class Memo<K, V> {
    private final Map<K, V> known = new ConcurrentHashMap<>();

    public V get(K key, Function<? super K, ? extends V> maker) {
        V found = known.get(key);
        if (found != null) {
            return found;
        }
        V made = maker.apply(key);
        return Objects.requireNonNullElse(known.putIfAbsent(key, made), made);
    }
}
