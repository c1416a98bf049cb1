package org.pipekrylov;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.BrokenBarrierException;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletionService;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorCompletionService;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.pipekrylov.internal.fabric.Host;
import org.pipekrylov.internal.fabric.Message;
import org.pipekrylov.internal.fabric.Processes;
import org.pipekrylov.internal.fabric.RankGroup;
import org.pipekrylov.internal.fabric.SolverLock;
import org.pipekrylov.internal.fabric.host.Placement;

/** Threads that stand for the processes of an MPI job, for tests of what those do outside iterations. */
public final class ProcessesInOneJvm implements Processes {
    /** What each process does. */
    public interface Program<T> {
        T run(Processes processes) throws Exception;
    }

    private final int id;
    private final List<Map<Integer, Message>> outgoing;
    private final CyclicBarrier barrier;

    private ProcessesInOneJvm(int id, List<Map<Integer, Message>> outgoing, CyclicBarrier barrier) {
        this.id = id;
        this.outgoing = outgoing;
        this.barrier = barrier;
    }

    /** {@return each process's result} If one throws, so does this. */
    public static <T> List<T> run(int size, Program<T> program) throws Exception {
        List<Map<Integer, Message>> outgoing = new ArrayList<>(Collections.nCopies(size, Map.of()));
        CyclicBarrier barrier = new CyclicBarrier(size);
        ExecutorService threads = Executors.newFixedThreadPool(size);
        CompletionService<T> finished = new ExecutorCompletionService<>(threads);
        try {
            List<Future<T>> results = IntStream.range(0, size)
                    .mapToObj(id -> finished.submit(() -> program.run(new ProcessesInOneJvm(id, outgoing, barrier))))
                    .toList();
            for (int left = size; left > 0; left--) {
                finished.take().get();
            }
            List<T> values = new ArrayList<>();
            for (Future<T> result : results) {
                values.add(result.get());
            }
            return values;
        } catch (ExecutionException e) {
            throw e.getCause() instanceof Exception cause ? cause : e;
        } finally {
            threads.shutdownNow();
        }
    }

    @Override
    public int id() {
        return id;
    }

    @Override
    public int size() {
        return outgoing.size();
    }

    @Override
    public Host host() {
        return new Host("threads that stand for MPI", Collections.nCopies(size(), 0), false);
    }

    @Override
    public RankGroup startRanks(int count, int width, int depth, Placement placement) {
        throw new UnsupportedOperationException("these processes do not iterate");
    }

    @Override
    public OptionalInt fixedRankCount() {
        return OptionalInt.of(size());
    }

    @Override
    public boolean injectsDelays() {
        return false;
    }

    @Override
    public SolverLock solverLock() {
        return new SolverLock();
    }

    @Override
    public List<Message> gather(Message own) {
        return List.copyOf(exchange(IntStream.range(0, size()).boxed().collect(Collectors.toMap(to -> to, to -> own)))
                .values());
    }

    @Override
    public SortedMap<Integer, Message> exchange(Map<Integer, Message> messages) {
        outgoing.set(id, messages);
        meet();
        SortedMap<Integer, Message> received = new TreeMap<>();
        IntStream.range(0, size())
                .filter(from -> outgoing.get(from).containsKey(id))
                .forEach(from -> received.put(from, outgoing.get(from).get(id)));
        meet();
        return received;
    }

    @Override
    public double[] maxima(double... own) {
        return reduced(own, Math::max);
    }

    @Override
    public double[] totals(double... own) {
        return reduced(own, Double::sum);
    }

    @Override
    public <T, E extends Exception> T together(Step<T, E> step) throws E {
        return step.run();
    }

    private double[] reduced(double[] own, DoubleBinaryOperator operator) {
        List<Message> all = gather(Message.ofDoubles(own));
        return IntStream.range(0, own.length)
                .mapToDouble(k -> all.stream()
                        .mapToDouble(message -> message.doubles()[k])
                        .reduce(operator)
                        .orElseThrow())
                .toArray();
    }

    private void meet() {
        try {
            barrier.await();
        } catch (InterruptedException | BrokenBarrierException e) {
            throw new CancellationException("another process has failed");
        }
    }
}
