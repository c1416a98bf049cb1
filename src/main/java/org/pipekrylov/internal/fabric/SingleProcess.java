package org.pipekrylov.internal.fabric;

import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;

/** The only process, which agrees with itself. */
enum SingleProcess implements Processes {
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
    public List<Message> gather(Message own) {
        return List.of(own);
    }

    @Override
    public SortedMap<Integer, Message> exchange(Map<Integer, Message> outgoing) {
        return new TreeMap<>(outgoing);
    }

    @Override
    public double[] maxima(double... own) {
        return own;
    }

    @Override
    public <T, E extends Exception> T together(Step<T, E> step) throws E {
        return step.run();
    }
}
