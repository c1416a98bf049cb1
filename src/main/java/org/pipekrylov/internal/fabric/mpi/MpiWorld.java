package org.pipekrylov.internal.fabric.mpi;

import static org.pipekrylov.internal.fabric.mpi.MpiBindings.result;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.SortedMap;
import java.util.function.ToIntFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.pipekrylov.internal.common.Rethrow;
import org.pipekrylov.internal.common.Workers;
import org.pipekrylov.internal.fabric.Host;
import org.pipekrylov.internal.fabric.JvmOptions;
import org.pipekrylov.internal.fabric.Message;
import org.pipekrylov.internal.fabric.Processes;
import org.pipekrylov.internal.fabric.RankGroup;
import org.pipekrylov.internal.fabric.SolverLock;
import org.pipekrylov.internal.fabric.host.Placement;

/** The processes of an MPI job. A JVM joins at most once, and one of its threads at a time may use this. */
public final class MpiWorld implements Processes, AutoCloseable {
    private static final int LONGEST_VERSION = 8192;

    /** A rank that has failed in an iteration waits this long for the others, which may be waiting for it. */
    private static final long PATIENCE_NANOS = 3_000_000_000L;

    /** Later ranks wait a little longer, so that of several only the first speaks. */
    private static final long STAGGER_NANOS = 250_000_000;

    private static final int MOST_STAGGERED = 20;

    private static final long FINALIZE_PAUSE_NANOS = 200_000_000;

    private static boolean joined;

    private final SolverLock lock = new SolverLock();
    private final MpiLibrary library;
    private final MpiConstants constants;
    private final boolean startedMpi;
    private final int id;
    private final int size;
    private final FailureCheck failureCheck;
    private final MessageCollectives collectives;
    private final ProcessPlacement processPlacement;
    private final String version;
    private final JobAbort abort;

    /** The communicators of iterations, by their number of ranks. */
    private final Map<Integer, MpiComm> comms = new HashMap<>();

    private final Map<Integer, AllreduceCheck> checks = new HashMap<>();

    /** The failure that all processes have known of since the last failure check. */
    private @Nullable Throwable agreed;

    /** Whether ranks gather their shares and add them up themselves, since MPI's sums may differ between them. */
    private boolean gathersSums;

    private boolean closed;

    private MpiWorld(MpiLibrary library, Optional<LauncherEnvironment> launch) {
        this.library = library;
        constants = library.constants();

        if (finalized()) {
            throw new MpiUnavailableException("other code in this process has already finalized MPI");
        }
        startedMpi = result(MpiBindings::initialized) == 0;
        if (startedMpi) {
            result(level -> MpiBindings.initThread(0, 0, constants.serialized(), level));
        }
        if (result(MpiBindings::queryThread) < constants.serialized()) {
            throw new MpiUnavailableException("MPI must allow calls from any thread, as with MPI_THREAD_SERIALIZED");
        }
        version = version();
        long comm = result(copy -> MpiBindings.commDup(constants.world(), copy));
        id = (int) result(rank -> MpiBindings.commRank(comm, rank));
        size = (int) result(count -> MpiBindings.commSize(comm, count));
        if (launch.isPresent() && launch.get().size() > size) {
            throw new MpiUnavailableException(launch.get().size() + " processes were started, but " + version + " sees "
                    + size + "; " + launch.get().remedy());
        }
        MpiComm setUp = new MpiComm(constants, comm, id, size);
        failureCheck = new FailureCheck(setUp);
        collectives = new MessageCollectives(setUp);
        comms.put(size, new MpiComm(constants, result(copy -> MpiBindings.commDup(comm, copy)), id, size));
        processPlacement = ProcessPlacement.of(this, lastOnNode(comm));
        Workers.shareCpusAmong(processPlacement.sharers());
        abort = new JobAbort(constants.world(), id);
        MpiBindings.onError(abort::because);
    }

    /** Loads and starts MPI, unless other code in this process has started it. */
    public static synchronized MpiWorld join() {
        JvmOptions.require();
        if (joined) {
            throw new IllegalStateException("MPI can be started only once in a process");
        }
        Optional<LauncherEnvironment> launch = LauncherEnvironment.of(System.getenv());
        MpiLibrary library = MpiLibrary.load(launch);
        joined = true;
        return new MpiWorld(library, launch);
    }

    @Override
    public int id() {
        return id;
    }

    @Override
    public int size() {
        return size;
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
        return lock;
    }

    @Override
    public Host host() {
        return new Host(version, processPlacement.nodeOf(), gathersSums);
    }

    @Override
    public List<Message> gather(Message own) {
        MessageCollectives.words(own);
        barrier();
        return collectives.gather(own);
    }

    @Override
    public SortedMap<Integer, Message> exchange(Map<Integer, Message> outgoing) {
        outgoing.values().forEach(MessageCollectives::words);
        barrier();
        return collectives.exchange(outgoing);
    }

    @Override
    public double[] maxima(double... own) {
        barrier();
        return collectives.maxima(own);
    }

    @Override
    public double[] totals(double... own) {
        barrier();
        return collectives.totals(own);
    }

    @Override
    public <T, E extends Exception> T together(Step<T, E> step) throws E {
        T result;
        agreed = null;
        try {
            result = step.run();
        } catch (Throwable thrown) {
            announce(thrown, Long.MAX_VALUE);
            throw thrown;
        }
        barrier();
        return result;
    }

    /** The first so many processes have a rank each, and the others none. Pinning is left to the launcher. */
    @Override
    public RankGroup startRanks(int ranks, int width, int depth, Placement placement) {
        boolean overruled = AllreduceCheck.overruled();
        barrier();
        MpiComm comm = comms.computeIfAbsent(
                ranks,
                count -> new MpiComm(
                        constants,
                        result(part -> MpiBindings.commSplit(comm().handle(), id < count ? 0 : 1, id, part)),
                        id,
                        count));
        // The order of two terms changes no bit.
        if (ranks > 2 && !gathersSums) {
            boolean differs = id < ranks
                    && checks.computeIfAbsent(ranks, count -> new AllreduceCheck(comm))
                            .findsDifferentBits(width + 1, processPlacement.coreEach());
            gathersSums = any(overruled || differs);
        }
        return new MpiRankGroup(this, id < ranks ? new MpiRank(this, comm, width, depth, gathersSums) : null);
    }

    /** Names how to report a failure that aborts the job, and to find the exit code for it. */
    public void onAbort(ToIntFunction<Throwable> report) {
        abort.reportBy(report);
    }

    /** Waits for the other processes, and ends MPI if it was started here. */
    @Override
    public void close() {
        if (!closed && !finalized()) {
            do {
                failureCheck.report(FailureCheck.State.LEAVING, Long.MAX_VALUE);
                if (failureCheck.first(FailureCheck.State.FAILED).isPresent()) {
                    collectives.gather(Message.ofInts());
                }
            } while (failureCheck.first(FailureCheck.State.WORKING).isPresent()
                    || failureCheck.first(FailureCheck.State.FAILED).isPresent());
            if (startedMpi) {
                finish();
            }
        }
        closed = true;
    }

    ProcessPlacement processPlacement() {
        return processPlacement;
    }

    /** {@return the communicator of all processes' iterations} */
    MpiComm comm() {
        return Objects.requireNonNull(comms.get(size));
    }

    /** Waits for all processes, and throws if one has failed or left. */
    void barrier() {
        closed = closed || finalized();
        if (closed) {
            throw new IllegalStateException("MPI is closed");
        }
        agreed = null;
        failureCheck.report(FailureCheck.State.WORKING, Long.MAX_VALUE);
        shareFailure(null);
        failureCheck.first(FailureCheck.State.LEAVING).ifPresent(process -> {
            throw agree(new IllegalStateException("process " + process + " has closed MPI"));
        });
    }

    /**
     * Tells the others that a run has failed, or hears it from them, and throws what the first threw. It aborts the job
     * if some do not come, or if the run has left messages that can never be completed.
     *
     * @param rank null on a process that takes no part
     * @param allCome whether this rank has seen the run to its end, as the others then have
     */
    RuntimeException failRun(Throwable own, @Nullable MpiRank rank, boolean allCome) {
        Throwable first = own;
        try {
            announce(own, allCome ? Long.MAX_VALUE : PATIENCE_NANOS + Math.min(id, MOST_STAGGERED) * STAGGER_NANOS);
        } catch (Throwable others) {
            first = others;
            first.addSuppressed(own);
        }
        double[] range = collectives.maxima(
                rank == null
                        ? new double[] {-Double.MAX_VALUE, -Double.MAX_VALUE}
                        : new double[] {rank.traffic(), -rank.traffic()});
        if (range[0] + range[1] > 0) {
            JobAbort.pause(failureCheck.first(FailureCheck.State.FAILED).orElse(0) == id ? 0 : PATIENCE_NANOS);
            abort(first);
        } else if (rank != null) {
            rank.drain();
        }
        throw Rethrow.unchecked(first);
    }

    /** Ends the job, and does not return. Any thread may call it. */
    void abort(Throwable cause) {
        abort.because(cause);
    }

    /** Returns if this process's own failure is the one to throw. */
    @SuppressWarnings("ReferenceEquality")
    private void announce(Throwable thrown, long patienceNanos) {
        if (closed
                || Stream.iterate(thrown, Objects::nonNull, Throwable::getCause).anyMatch(each -> each == agreed)) {
            return;
        }
        agreed = thrown;
        if (!failureCheck.report(FailureCheck.State.FAILED, patienceNanos)) {
            abort(thrown);
        }
        shareFailure(thrown);
    }

    /** Throws what the first process to fail threw, unless that is this one. */
    private void shareFailure(@Nullable Throwable own) {
        failureCheck.first(FailureCheck.State.FAILED).ifPresent(first -> {
            Message message = collectives
                    .gather(first == id && own != null ? ExceptionCodec.packed(own) : Message.ofInts())
                    .get(first);
            if (first != id) {
                throw agree(ExceptionCodec.unpacked(message, first));
            }
        });
    }

    private RuntimeException agree(Throwable failure) {
        agreed = failure;
        return Rethrow.unchecked(failure);
    }

    /**
     * MPICH 4.0 over UCX's TCP hangs here if a process, still in its last call, answers another's farewell: that one
     * then stops listening for this one's. So all first leave MPI for a moment.
     */
    private void finish() {
        if (constants.abi() != MpiAbi.OPEN_MPI && size > 1) {
            JobAbort.pause(FINALIZE_PAUSE_NANOS);
        }
        // A mapped method of this name would override Object's.
        MpiBindings.check(library.library().getFunction("MPI_Finalize").invokeInt(new Object[0]));
    }

    /** A host program may finalize MPI too early, and any other call would then end the process. */
    private static boolean finalized() {
        return result(MpiBindings::finalized) != 0;
    }

    private int lastOnNode(long comm) {
        long node =
                result(part -> MpiBindings.commSplitType(comm, constants.sharedMemory(), id, constants.noInfo(), part));
        MpiComm sharers = new MpiComm(constants, node, (int) result(rank -> MpiBindings.commRank(node, rank)), (int)
                result(count -> MpiBindings.commSize(node, count)));
        return (int) new MessageCollectives(sharers).maxima(new double[] {id})[0];
    }

    private String version() {
        try (NativeBuffer text = new NativeBuffer(LONGEST_VERSION)) {
            result(length -> MpiBindings.getLibraryVersion(text.address(0), length));
            return text.bulk()
                    .getString(0)
                    .split("\n|, ", -1)[0]
                    .replace("Version:", "")
                    .replaceAll("\\s+", " ")
                    .strip();
        }
    }
}
