package org.pipekrylov.benchmark;

import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.pipekrylov.Launchers;
import org.pipekrylov.internal.fabric.Instrumentation;
import org.pipekrylov.internal.fabric.measure.Samples;
import org.pipekrylov.internal.fabric.model.Machine;
import org.pipekrylov.internal.fabric.ring.SingleProcess;
import org.pipekrylov.internal.testbed.measurement.SolverBench;
import org.pipekrylov.internal.testbed.report.text.Format;

/** Real MPI on this machine, in turns with the threads, and with what a calibrated virtual clock predicts of it. */
public final class OverMpi {
    private static final int RANKS = Ranks.checked(Integer.getInteger("ranks", 2));
    private static final int SPEED_TURNS = 41;
    private static final int TURNS = Integer.getInteger("turns", 5);
    private static final List<String> SIZES = List.of("poisson2d:24", "poisson2d:140", "poisson2d:1200");
    private static final List<String> METHODS = List.of("bicgstab", "p-bicgstab", "p-cg");

    private OverMpi() {}

    /**
     * Takes a pattern for the parts to run, such as {@code speed} or {@code model MPICH}, and then other cases to
     * model.
     */
    public static void main(String[] arguments) throws IOException {
        Pattern wanted = Pattern.compile(arguments.length > 0 ? arguments[0] : "");
        List<String> cases = arguments.length > 1
                ? List.of(arguments).subList(1, arguments.length)
                : SIZES.stream()
                        .flatMap(size -> METHODS.stream().map(method -> size + "/" + method + "/none"))
                        .toList();
        System.out.printf("%d ranks, JDK %s%n", RANKS, Runtime.version());
        for (Launchers launcher : Launchers.values()) {
            if (!launcher.installed()) {
                System.out.println(launcher + ": skipped, since it is not installed");
                continue;
            }
            if (!launcher.tcp() && wanted.matcher("speed " + launcher).find()) {
                speed(launcher);
            }
            if (wanted.matcher("model " + launcher).find()) {
                model(launcher, cases);
            }
        }
    }

    private static void speed(Launchers launcher) throws IOException {
        System.out.printf(
                "%n%s over threads, time per iteration: median and quartiles of %d turns%n", launcher, SPEED_TURNS);
        Instrumentation wall = Instrumentation.timing(Machine.UNDELAYED);
        try (MpiWorkers job = new MpiWorkers(launcher, RANKS)) {
            for (String name : List.of(
                    "ptp1:300/bicgstab/none",
                    "ptp1:300/p-bicgstab/none",
                    "ptp1:1000/bicgstab/none",
                    "ptp1:1000/p-bicgstab/none")) {
                try (SolverBench bench = MpiWorker.prepare(name, SingleProcess.INSTANCE, RANKS)) {
                    bench.warmUp(wall);
                    double[][] times = new double[2][SPEED_TURNS];
                    for (int repetition = 0; repetition < SPEED_TURNS; repetition++) {
                        times[1][repetition] = job.ask("iterate " + name)[0];
                        times[0][repetition] = MpiWorker.repetition(bench, wall);
                    }
                    print(name, times, 0.25);
                }
            }
        }
    }

    private static void model(Launchers launcher, List<String> cases) throws IOException {
        System.out.printf(
                "%n%s, predicted over real time per iteration: median and range of %d turns%n", launcher, TURNS);
        double[][][] times = new double[cases.size()][2][TURNS];
        try (MpiWorkers job = new MpiWorkers(launcher, RANKS)) {
            for (int repetition = 0; repetition < TURNS; repetition++) {
                double[] answer = job.ask("predict " + String.join(" ", cases));
                for (int index = 0; index < answer.length; index++) {
                    times[index / 2][index % 2][repetition] = answer[index];
                }
            }
        }
        IntStream.range(0, cases.size()).forEach(index -> print(cases.get(index), times[index], 0));
    }

    /** Prints two series of times, and the second over the first. */
    private static void print(String name, double[][] times, double tail) {
        double[] ratios = IntStream.range(0, times[0].length)
                .mapToDouble(repetition -> times[1][repetition] / times[0][repetition])
                .toArray();
        System.out.printf(
                Locale.ROOT,
                "%-34s %9s %9s  %.2f  %.2f-%.2f%n",
                name,
                Format.time(Samples.median(times[0])),
                Format.time(Samples.median(times[1])),
                Samples.median(ratios),
                Samples.quantile(ratios, tail),
                Samples.quantile(ratios, 1 - tail));
    }
}
