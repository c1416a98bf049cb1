package org.pipekrylov.internal.fabric.mpi;

import java.util.Arrays;
import java.util.HashSet;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * Tries whether a communicator's allreduce gives all ranks the same bits. The standard only advises that, and ranks
 * that differ in a last bit will sooner or later take different branches.
 */
final class AllreduceCheck {
    /** Set to {@code gathered}, it says that the answer is no. */
    static final String VARIABLE = "PIPEKRYLOV_MPI_SUMS";

    /** Another order changes about one random sum in four, so this many are tried at each length. */
    private static final int SUMS = 64;

    private final MpiComm comm;
    private final MessageCollectives collectives;
    private final SplittableRandom random;
    private final Set<Integer> tried = new HashSet<>();

    AllreduceCheck(MpiComm comm) {
        this.comm = comm;
        collectives = new MessageCollectives(comm);
        random = new SplittableRandom(comm.id());
    }

    static boolean overruled() {
        String value = System.getenv().getOrDefault(VARIABLE, "");
        if (!value.isEmpty() && !value.equals("gathered")) {
            throw new IllegalArgumentException(VARIABLE + " can only be 'gathered', not '" + value + "'");
        }
        return !value.isEmpty();
    }

    /**
     * {@return whether some length that was not tried before gave different bits} MPI chooses its algorithm by the
     * length, so the powers of two are tried, and the longest. All ranks call it together.
     */
    boolean findsDifferentBits(int longest, boolean blockingToo) {
        int hash = 0;
        for (int count : IntStream.iterate(2, each -> each < 2 * longest, each -> 2 * each)
                .map(each -> Math.min(each, longest))
                .filter(tried::add)
                .toArray()) {
            for (int sums = 0; sums < SUMS; sums += count) {
                hash = 31 * hash + hashOfSums(count, false) + (blockingToo ? 31 * hashOfSums(count, true) : 0);
            }
        }
        double[] range = collectives.maxima(new double[] {hash, -(double) hash});
        return range[0] != -range[1];
    }

    private int hashOfSums(int count, boolean blocking) {
        try (NativeBuffer in = new NativeBuffer((long) Double.BYTES * count);
                NativeBuffer out = new NativeBuffer((long) Double.BYTES * count);
                Requests request = comm.requests(1)) {
            IntStream.range(0, count).forEach(i -> in.putDouble(i, random.nextGaussian()));
            if (blocking) {
                comm.sum(in.address(0), out.address(0), count);
            } else {
                comm.beginSum(in.address(0), out.address(0), count, request.address(0));
                request.await(false);
            }
            return Arrays.hashCode(out.bulk().getDoubleArray(0, count));
        }
    }
}
