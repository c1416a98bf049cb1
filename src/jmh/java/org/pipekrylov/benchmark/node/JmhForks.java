package org.pipekrylov.benchmark.node;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.util.Collection;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.results.format.ResultFormatFactory;
import org.openjdk.jmh.results.format.ResultFormatType;
import org.openjdk.jmh.runner.BenchmarkException;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.format.OutputFormatFactory;
import org.openjdk.jmh.runner.options.ChainedOptionsBuilder;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;
import org.pipekrylov.benchmark.Probing;
import org.pipekrylov.internal.testbed.node.Effort;
import org.pipekrylov.internal.testbed.node.Point;
import org.pipekrylov.internal.testbed.node.StudyRun;
import org.pipekrylov.internal.testbed.node.StudyRun.ForkFailedException;

/** Runs JMH for one fork at a time, and ends that fork if this JVM is told to end. */
final class JmhForks implements StudyRun.Harness, AutoCloseable {
    /** Ctrl-C reaches the fork too, which may die before this JVM has heard of it. */
    private static final long SIGNAL_MILLIS = 300;

    private static final long POLL_MILLIS = 20;
    private static final int POLLS = 250;

    private final Effort effort;
    private final List<String> options;
    private final CountDownLatch stopping = new CountDownLatch(1);
    private final CountDownLatch closed = new CountDownLatch(1);

    /** Gives the forks some JVM options. */
    JmhForks(Effort effort, List<String> options) {
        this.effort = effort;
        this.options = options;
        Runtime.getRuntime().addShutdownHook(new Thread(this::stop));
    }

    @Override
    public String fork(Point point) throws IOException, ForkFailedException {
        TimeValue time = TimeValue.milliseconds(effort.millis());
        ChainedOptionsBuilder builder = new OptionsBuilder()
                .include(Pattern.quote(point.part().benchmark()) + "$")
                .mode(Mode.AverageTime)
                .timeUnit(TimeUnit.NANOSECONDS)
                .forks(1)
                .jvmArgs(options.toArray(String[]::new))
                .warmupIterations(1)
                .warmupTime(time)
                .measurementIterations(effort.repeats())
                .measurementTime(time)
                .addProfiler(Probing.Figures.class.getName())
                .shouldFailOnError(true);
        point.parameters().forEach(builder::param);
        ByteArrayOutputStream log = new ByteArrayOutputStream();
        try {
            Collection<RunResult> results = new Runner(
                            builder.build(),
                            OutputFormatFactory.createFormatInstance(
                                    new PrintStream(log, true, UTF_8), VerboseMode.NORMAL))
                    .run();
            ByteArrayOutputStream json = new ByteArrayOutputStream();
            ResultFormatFactory.getInstance(ResultFormatType.JSON, new PrintStream(json, true, UTF_8))
                    .writeOut(results);
            return json.toString(UTF_8);
        } catch (RunnerException failure) {
            if (reached(stopping, SIGNAL_MILLIS)) {
                throw new CancellationException();
            } else if (failure.getCause() instanceof BenchmarkException inFork) {
                System.err.print(log.toString(UTF_8).replaceAll("(?m)^(#.*)?\\R", ""));
                throw new ForkFailedException(String.valueOf(
                        inFork.getSuppressed().length > 0 ? inFork.getSuppressed()[0] : inFork.getCause()));
            }
            throw new IOException("JMH cannot run: " + failure.getMessage(), failure);
        }
    }

    /** {@return whether this JVM has been told to end} */
    boolean stopping() {
        return stopping.getCount() == 0;
    }

    /** Lets the JVM end. */
    @Override
    public void close() {
        closed.countDown();
    }

    /** The study's thread runs on meanwhile, and may be just starting a fork. */
    private void stop() {
        stopping.countDown();
        int polls = 0;
        do {
            ProcessHandle.current().children().forEach(ProcessHandle::destroyForcibly);
        } while (!reached(closed, POLL_MILLIS) && ++polls < POLLS);
    }

    private static boolean reached(CountDownLatch latch, long millis) {
        try {
            return latch.await(millis, TimeUnit.MILLISECONDS);
        } catch (InterruptedException interrupted) {
            Thread.currentThread().interrupt();
            return true;
        }
    }
}
