package org.pipekrylov.internal.fabric.measure;

import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.DoubleStream;
import org.HdrHistogram.Histogram;
import org.jspecify.annotations.Nullable;

/** Turns a rank's records into numbers that can be sent to other processes, and back. */
public final class RecorderCodec {
    private RecorderCodec() {}

    public static double[] pack(Recorder recorder) {
        DoubleStream.Builder out = DoubleStream.builder();
        Trace spans = recorder.trace();
        out.add(spans.size())
                .add((double) spans.dropped)
                .add((double) recorder.iterations)
                .add(recorder.iterationNanos);
        Arrays.stream(recorder.totalNanos).forEach(out);
        Arrays.stream(recorder.totalCounts).forEach(out);
        for (Samples samples : recorder.allSamples()) {
            double[] kept = samples.kept();
            out.add(kept.length);
            Arrays.stream(kept).forEach(out);
        }
        pack(recorder.reductionTimes, out);
        pack(recorder.iterationTimes, out);
        for (int span = 0; span < spans.size(); span++) {
            out.add(spans.kinds[span]).add(spans.start(span)).add(spans.end(span));
        }
        return out.build().toArray();
    }

    /** {@return the records of all ranks of a timed run} */
    public static List<Recorder> unpack(List<double[]> ranks) {
        Histogram shared = Recorder.reductionHistogram();
        List<Recorder> recorders = new ArrayList<>();
        for (double[] numbers : ranks) {
            DoubleBuffer in = DoubleBuffer.wrap(numbers);
            int spans = (int) in.get();
            Recorder recorder = Recorder.timing(recorders.size(), ranks.size(), spans, shared);
            recorder.trace().dropped = (long) in.get();
            recorder.iterations = (long) in.get();
            recorder.iterationNanos = in.get();
            in.get(recorder.totalNanos).get(recorder.totalCounts);
            for (Samples samples : recorder.allSamples()) {
                for (int left = (int) in.get(); left > 0; left--) {
                    samples.add(in.get());
                }
            }
            unpack(in, recorder.reductionTimes);
            unpack(in, recorder.iterationTimes);
            for (int span = 0; span < spans; span++) {
                recorder.trace().add((int) in.get(), in.get(), in.get());
            }
            recorders.add(recorder);
        }
        return recorders;
    }

    /** Pairs of a count and a value, and then a count of 0. */
    private static void pack(@Nullable Histogram times, DoubleStream.Builder out) {
        if (times != null) {
            times.recordedValues().forEach(each -> out.add((double) each.getCountAtValueIteratedTo())
                    .add((double) each.getValueIteratedTo()));
        }
        out.add(0);
    }

    private static void unpack(DoubleBuffer in, @Nullable Histogram times) {
        for (long count; (count = (long) in.get()) > 0; ) {
            Objects.requireNonNull(times).recordValueWithCount((long) in.get(), count);
        }
    }
}
