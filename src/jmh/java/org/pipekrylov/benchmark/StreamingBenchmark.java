package org.pipekrylov.benchmark;

import java.util.List;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.TearDown;

/** The {@link Streaming} limit. An operation is a byte, so operations a nanosecond are GB/s. */
@BenchmarkMode(Mode.Throughput)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
public class StreamingBenchmark extends Defaults {
    @Param("2")
    public int ranks;

    private Streaming streaming;

    @Setup
    public void start() {
        streaming = new Streaming(Ranks.checked(ranks));
    }

    @TearDown
    public void stop() {
        streaming.close();
    }

    @Benchmark
    @OperationsPerInvocation((int) Streaming.BYTES)
    public List<Double> bytes() {
        return streaming.sweep();
    }
}
