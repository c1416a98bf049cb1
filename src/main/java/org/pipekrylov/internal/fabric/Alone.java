package org.pipekrylov.internal.fabric;

import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;

/** The only process, which agrees with itself. */
enum Alone implements Processes {
    JVM;

    @Override
    public int id() {
        return 0;
    }

    @Override
    public int size() {
        return 1;
    }

    @Override
    public Transport transport() {
        return Transport.THREADS;
    }

    @Override
    public List<Parcel> gather(Parcel own) {
        return List.of(own);
    }

    @Override
    public SortedMap<Integer, Parcel> exchange(Map<Integer, Parcel> outgoing) {
        return new TreeMap<>(outgoing);
    }

    @Override
    public double[] largest(double... own) {
        return own;
    }

    @Override
    public <T, E extends Exception> T together(Step<T, E> step) throws E {
        return step.run();
    }
}
