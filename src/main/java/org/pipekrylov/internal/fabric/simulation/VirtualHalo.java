package org.pipekrylov.internal.fabric.simulation;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.pipekrylov.internal.fabric.measure.OperationLog;
import org.pipekrylov.internal.fabric.measure.Phase;
import org.pipekrylov.internal.fabric.model.Layout;
import org.pipekrylov.internal.fabric.model.Machine;

/** One kind of halo exchange on the virtual clock, for all ranks at once. */
final class VirtualHalo {
    /** Packing a value reads it and its position, and writes it. */
    private static final int PACKING_BYTES = 2 * Double.BYTES + Integer.BYTES;

    private static final int UNPACKING_BYTES = 2 * Double.BYTES;

    private final VirtualRank[] ranks;
    private final MessageRound messages;
    private final int[] counts;
    private final IntUnaryOperator countOf;
    private final double[] receivingOverheads;
    private final double[] unpacked;
    private final boolean[] receives;
    private final double[] due;

    VirtualHalo(VirtualRank[] ranks, List<OperationLog.Channel> channels, Machine machine, Layout layout, int stream) {
        this.ranks = ranks;
        int[] from = IntStream.range(0, ranks.length)
                .flatMap(rank -> Arrays.stream(channels.get(rank).neighbours()).map(each -> rank))
                .toArray();
        int[] to = channels.stream()
                .flatMapToInt(channel -> Arrays.stream(channel.neighbours()))
                .toArray();
        int[] values = channels.stream()
                .flatMapToInt(channel -> Arrays.stream(channel.counts()))
                .toArray();
        counts = values;
        countOf = message -> values[message];
        messages = new MessageRound(from, to, machine, message -> layout.link(from[message], to[message]), stream);
        receivingOverheads = new double[ranks.length];
        unpacked = new double[ranks.length];
        receives = new boolean[ranks.length];
        due = new double[ranks.length];
        for (int message = 0; message < to.length; message++) {
            receivingOverheads[to[message]] += messages.cost(message).receiveNanos(values[message]);
            unpacked[to[message]] += messages.cost(message).packs() ? 0 : values[message];
            receives[to[message]] = true;
        }
    }

    void send() {
        for (int message = 0; message < counts.length; message++) {
            VirtualRank sender = ranks[messages.from[message]];
            sender.copy(messages.cost(message).packs() ? 0 : (double) PACKING_BYTES * counts[message]);
            messages.times[message] = sender.now();
            sender.spendUntil(Phase.HALO, sender.now() + messages.cost(message).sendNanos(counts[message]));
        }
        messages.carry(countOf, 0);
    }

    void receive() {
        Arrays.fill(due, 0);
        for (int message = 0; message < counts.length; message++) {
            due[messages.to[message]] = Math.max(due[messages.to[message]], messages.times[message]);
        }
        for (int id = 0; id < ranks.length; id++) {
            VirtualRank rank = ranks[id];
            if (receives[id]) {
                double from = rank.now();
                rank.spendUntil(Phase.HALO, Math.max(due[id], from + receivingOverheads[id]));
                if (rank.polling) {
                    rank.polledSince(from);
                }
                rank.copy(UNPACKING_BYTES * unpacked[id]);
            }
        }
    }
}
