package org.pipekrylov.internal.fabric.ring;

import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.SortedMap;
import java.util.TreeMap;
import org.pipekrylov.internal.fabric.Host;
import org.pipekrylov.internal.fabric.JvmOptions;
import org.pipekrylov.internal.fabric.Message;
import org.pipekrylov.internal.fabric.Processes;
import org.pipekrylov.internal.fabric.RankGroup;
import org.pipekrylov.internal.fabric.SolverLock;
import org.pipekrylov.internal.fabric.host.MemoryCheck;
import org.pipekrylov.internal.fabric.host.Placement;

/** This JVM alone, whose ranks are threads. */
public enum SingleProcess implements Processes {
    INSTANCE;

    @Override
    public int id() {
        return 0;
    }

    @Override
    public int size() {
        return 1;
    }

    @Override
    public Host host() {
        return Host.THIS_JVM;
    }

    @Override
    public RankGroup startRanks(int count, int width, int depth, Placement placement) {
        if (count > 1) {
            JvmOptions.require();
        }
        MemoryCheck.require("the solver", Map.of("its ranks", RankThreads.bytes(count, width, depth)), count);
        return new RankThreads(count, width, depth, placement);
    }

    @Override
    public OptionalInt fixedRankCount() {
        return OptionalInt.empty();
    }

    @Override
    public boolean injectsDelays() {
        return true;
    }

    @Override
    public SolverLock solverLock() {
        return new SolverLock();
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
        return own.clone();
    }

    @Override
    public double[] totals(double... own) {
        return own.clone();
    }

    @Override
    public <T, E extends Exception> T together(Step<T, E> step) throws E {
        return step.run();
    }
}
