package org.pipekrylov.internal.fabric.model;

import java.util.List;
import java.util.function.ToDoubleFunction;

/**
 * A link whose costs were measured for messages of several lengths. Between those they are interpolated, and beyond the
 * longest they grow in proportion.
 *
 * @param messages by ascending length
 */
public record MeasuredLink(List<Sample> messages) implements LinkCost {
    /** Two ranks exchanging so many bytes each way, of which each spends some time in sending and some in receiving. */
    public record Sample(double bytes, double exchangeNanos, double sendNanos, double receiveNanos) {}

    /** {@return this link with another time for its shortest message} The longer ones change by as much. */
    public MeasuredLink withOneWay(double nanos) {
        double change = nanos - messages.get(0).exchangeNanos;
        return new MeasuredLink(messages.stream()
                .map(each -> new Sample(
                        each.bytes, Math.max(0, each.exchangeNanos + change), each.sendNanos, each.receiveNanos))
                .toList());
    }

    @Override
    public double transitNanos(int doubles) {
        return at(doubles, Sample::exchangeNanos);
    }

    @Override
    public double sendNanos(int doubles) {
        return at(doubles, Sample::sendNanos);
    }

    @Override
    public double receiveNanos(int doubles) {
        return at(doubles, Sample::receiveNanos);
    }

    /** Only the longest message shows the wire's own speed. */
    @Override
    public double occupancyNanos(int doubles) {
        Sample longest = messages.get(messages.size() - 1);
        return Math.max(0, longest.exchangeNanos - messages.get(0).exchangeNanos)
                * Double.BYTES
                * doubles
                / longest.bytes;
    }

    @Override
    public boolean packs() {
        return true;
    }

    private double at(int doubles, ToDoubleFunction<Sample> cost) {
        double bytes = (double) Double.BYTES * doubles;
        Sample below = messages.get(0);
        for (int next = 1; next < messages.size() && bytes > below.bytes; next++) {
            Sample above = messages.get(next);
            if (bytes <= above.bytes) {
                return cost.applyAsDouble(below)
                        + (cost.applyAsDouble(above) - cost.applyAsDouble(below))
                                * (bytes - below.bytes)
                                / (above.bytes - below.bytes);
            }
            below = above;
        }
        return cost.applyAsDouble(below) * Math.max(1, bytes / below.bytes);
    }
}
