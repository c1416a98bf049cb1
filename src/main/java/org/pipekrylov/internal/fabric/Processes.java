package org.pipekrylov.internal.fabric;

import java.util.List;
import java.util.OptionalInt;
import java.util.function.Function;
import java.util.function.Supplier;
import org.pipekrylov.internal.common.BadInputException;
import org.pipekrylov.internal.fabric.host.Placement;

/** The processes that work on one system, as one of them sees them. They may decide only on what all know. */
public interface Processes extends Communicator {

    /** Work that may fail on some processes and not on others. */
    interface Step<T, E extends Exception> {
        T run() throws E;
    }

    /** {@return what they really run on} */
    Host host();

    /**
     * {@return this process's share of so many ranks}
     *
     * @param width the most values in a reduction
     * @param depth the most reductions in flight
     * @param placement of threads
     */
    RankGroup startRanks(int count, int width, int depth, Placement placement);

    /** {@return the rank count of every solver, unless it may have any} */
    OptionalInt fixedRankCount();

    /** {@return whether their messages can be delayed, to model another network} */
    boolean injectsDelays();

    /** {@return the lock for a new solver} Those that use MPI all share one. */
    SolverLock solverLock();

    /**
     * {@return something of every rank, in order, given that of this process's ranks} It is packed only if it must
     * travel.
     */
    default <T> List<T> gatherFromRanks(
            List<T> own, Function<T, double[]> pack, Function<List<double[]>, List<T>> unpack) {
        if (size() == 1) {
            return own;
        }
        Message message = own.isEmpty() ? Message.ofInts(0) : new Message(new int[] {1}, pack.apply(own.get(0)));
        return unpack.apply(gather(message).stream()
                .filter(each -> each.ints()[0] == 1)
                .map(Message::doubles)
                .toList());
    }

    default List<double[]> gatherFromRanks(List<double[]> own) {
        return gatherFromRanks(own, Function.identity(), Function.identity());
    }

    /** Refuses a rank count that a solver cannot have here. */
    default void checkRankCount(int count) {
        if (count != fixedRankCount().orElse(count)) {
            throw new BadInputException("{--ranks " + count + "} cannot apply over MPI, where each of the " + size()
                    + " processes is one rank; give mpirun -np " + count);
        }
    }

    /**
     * Makes a user's call under a solver's lock. All processes must be making the same one, and fail together.
     *
     * @param details what else they must agree on
     */
    default <T, E extends Exception> T call(SolverLock lock, String call, Supplier<String> details, Step<T, E> step)
            throws E {
        return lock.take(
                call,
                () -> together(() -> {
                    requireSame("call", () -> call + details.get());
                    return step.run();
                }));
    }

    /** Runs a step. If it throws anywhere, all processes throw what the first of those threw. */
    <T, E extends Exception> T together(Step<T, E> step) throws E;

    /** Throws unless every process has the same text. */
    default void requireSame(String what, Supplier<String> text) {
        if (size() == 1) {
            return;
        }
        String own = text.get();
        double[] hashes = maxima(own.hashCode(), -(double) own.hashCode());
        if (hashes[0] == -hashes[1]) {
            return;
        }
        String leaders = broadcast(() -> Message.ofText(own)).text();
        together(() -> {
            if (!own.equals(leaders)) {
                throw new IllegalArgumentException("all processes need the same " + what + ", but process 0 has "
                        + leaders + " and process " + id() + " has " + own);
            }
            return own;
        });
    }
}
