package org.pipekrylov.benchmark;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.regex.Pattern;
import org.pipekrylov.Launchers;
import org.pipekrylov.internal.fabric.Instrumentation;
import org.pipekrylov.internal.fabric.host.Arrangement;
import org.pipekrylov.internal.fabric.host.Cores;
import org.pipekrylov.internal.fabric.measure.Profile;
import org.pipekrylov.internal.fabric.measure.Samples;
import org.pipekrylov.internal.fabric.model.Machine;
import org.pipekrylov.internal.fabric.ring.RankThreads;
import org.pipekrylov.internal.files.download.Catalogue;
import org.pipekrylov.internal.files.download.MatrixCache;
import org.pipekrylov.internal.solver.engine.SolveObserver;
import org.pipekrylov.internal.solver.settings.Settings;
import org.pipekrylov.internal.solver.settings.StoppingSettings;
import org.pipekrylov.internal.testbed.calibration.AllreduceProbe;
import org.pipekrylov.internal.testbed.calibration.Probe;
import org.pipekrylov.internal.testbed.calibration.TriadProbe;
import org.pipekrylov.internal.testbed.measurement.SolverBench;
import org.pipekrylov.internal.testbed.problem.MatrixSource;
import org.pipekrylov.internal.testbed.problem.Problem;
import org.pipekrylov.internal.testbed.report.text.Format;
import org.pipekrylov.value.Method;
import org.pipekrylov.value.Preconditioner;

/** Times this project and a peer in turns, on the same matrices and cores, and prints the peer's time over ours. */
public final class Peers {
    private static final int RANKS = Ranks.checked(Integer.getInteger("ranks", 2));
    private static final int TURNS = Integer.getInteger("turns", 5);
    private static final double REPETITION_SECONDS = 0.4;
    private static final Instrumentation MEASURED = Instrumentation.timing(Machine.UNDELAYED);
    private static final String ROW = "%-40s %-15s %9s %9s %6s %12s %7s%n";

    /** An iteration of one of our methods against one of PETSc's. */
    private record Match(String problem, Preconditioner pc, Method method, String peer, double target) {}

    private final Petsc petsc;
    private final String launcher;
    private final Path folder;
    private final Pattern wanted;

    private Peers(Petsc petsc, String launcher, Path folder, Pattern wanted) {
        this.petsc = petsc;
        this.launcher = launcher;
        this.folder = folder;
        this.wanted = wanted;
    }

    /** Takes the peer program, our launcher, and optionally a folder of matrices and a pattern for the rows to run. */
    public static void main(String[] arguments) throws Exception {
        try (Petsc petsc = new Petsc(arguments[0], RANKS)) {
            Peers peers = new Peers(
                    petsc,
                    arguments[1],
                    Path.of(arguments.length > 2 ? arguments[2] : ""),
                    Pattern.compile(arguments.length > 3 ? arguments[3] : ""));
            System.out.printf("%d ranks, JDK %s, medians of %d turns%n", RANKS, Runtime.version(), TURNS);
            System.out.printf(ROW, "work", "peer", "ours", "theirs", "ratio", "its range", "target");
            for (Match match : matches()) {
                peers.iteration(match);
            }
            peers.overMpi();
            peers.mtj();
            peers.allreduce();
            peers.coldSolve();
            peers.bandwidth();
            peers.costOfMeasuring();
            List<String> whole = WholeSolves.PROBLEMS.stream()
                    .filter(problem ->
                            peers.wanted.matcher("whole solve " + problem).find())
                    .toList();
            if (!whole.isEmpty()) {
                new WholeSolves(petsc, peers.folder, RANKS, TURNS).run(whole);
            }
        }
    }

    private static List<Match> matches() {
        Preconditioner none = Preconditioner.NONE;
        List<Match> matches = new ArrayList<>();
        addBoth(matches, "ptp1:100", none, 4, 2);
        addBoth(matches, "ptp1:300", none, 4, 2);
        addBoth(matches, "ptp1:1000", none, 3, 2);
        addBoth(matches, "convdiff3d:60", none, 2, 2);
        for (String problem : List.of("utm5940", "bcsstk18")) {
            addBoth(matches, problem, none, 1.5, 1.5);
            addBoth(matches, problem, Preconditioner.ILU0, 1.2, 1.2);
        }
        addBoth(matches, "ptp1:300", Preconditioner.ILU0, Double.NaN, Double.NaN);
        for (String structure : List.of("bcsstk14", "bcsstk18", "bcsstk26", "elasticity3d:60x15x15")) {
            matches.add(new Match(structure, none, Method.CG, "cg", 2));
        }
        matches.add(new Match("elasticity3d:60x15x15", none, Method.P_CG, "pipecg", 2));
        matches.add(new Match("poisson2d:300", none, Method.CG, "cg", 2));
        matches.add(new Match("poisson2d:300", none, Method.P_CG, "pipecg", 2));
        matches.add(new Match("poisson2d:300", none, Method.P_PR_CG, "pipeprcg", 2));
        matches.add(new Match("poisson2d:300", none, Method.PL_CG, "pipelcg", 2));
        for (String problem : List.of("poisson2d:300", "ptp1:300")) {
            matches.add(new Match(problem, none, Method.IBICGSTAB, "ibcgs", 2));
            matches.add(new Match(problem, none, Method.GMRES, "gmres", 1.2));
            matches.add(new Match(problem, none, Method.P1_GMRES, "pgmres", 1.2));
        }
        return matches;
    }

    private static void addBoth(
            List<Match> matches, String problem, Preconditioner pc, double pipelined, double plain) {
        matches.add(new Match(problem, pc, Method.P_BICGSTAB, "pipebcgs", pipelined));
        matches.add(new Match(problem, pc, Method.BICGSTAB, "bcgs", plain));
    }

    private void iteration(Match match) throws Exception {
        String work = match.method + " " + match.problem + (match.pc == Preconditioner.NONE ? "" : " " + match.pc);
        if (!wanted.matcher(work).find()) {
            return;
        }
        Optional<Path> file = Catalogue.find(match.problem).flatMap(entry -> MatrixCache.findIn(folder, entry));
        SolverBench prepared;
        try {
            prepared = warm(file.map(Path::toString).orElse(match.problem), match.method, match.pc);
        } catch (IllegalArgumentException missing) {
            System.out.println(work + ": skipped, since " + missing.getMessage());
            return;
        }
        try (SolverBench bench = prepared) {
            petsc.use(bench.problem().matrix().stored());
            compare(
                    work,
                    "PETSc " + match.peer,
                    match.target,
                    () -> repetition(bench).iterationNanos(0.5) / 1e9,
                    () -> petsc.seconds("iterate", match.peer, match.pc.toString(), REPETITION_SECONDS));
        }
    }

    /** Both sides run over the same Open MPI. */
    private void overMpi() throws Exception {
        List<Match> matches = new ArrayList<>();
        List.of("ptp1:300", "ptp1:1000").forEach(problem -> addBoth(matches, problem, Preconditioner.NONE, 2, 2));
        for (Match match : matches) {
            String work = match.method + " " + match.problem + " over MPI";
            if (wanted.matcher(work).find()) {
                petsc.use(MatrixSource.load(match.problem));
                try (MpiWorkers job = new MpiWorkers(Launchers.OPEN_MPI_SHARED, RANKS)) {
                    String request = "iterate" + (" " + match.problem + "/" + match.method + "/none").repeat(9);
                    job.ask(request);
                    compare(
                            work,
                            "PETSc " + match.peer,
                            match.target,
                            () -> Samples.median(job.ask(request)) / 1e9,
                            () -> petsc.seconds("iterate", match.peer, "none", REPETITION_SECONDS));
                }
            }
        }
    }

    private void mtj() throws Exception {
        String work = "bicgstab ptp1:300, against MTJ";
        if (wanted.matcher(work).find()) {
            try (SolverBench bench = warm("ptp1:300", Method.BICGSTAB, Preconditioner.NONE)) {
                Mtj mtj = new Mtj(bench.problem());
                Callable<Double> theirs = () -> medianSeconds(5, mtj::iterate) / Mtj.ITERATIONS;
                theirs.call();
                compare(work, "MTJ BiCGstab", 6, () -> repetition(bench).iterationNanos(0.5) / 1e9, theirs);
            }
        }
    }

    private void allreduce() throws Exception {
        String work = "allreduce of 5 doubles";
        if (wanted.matcher(work).find()) {
            try (RankThreads threads = new RankThreads(RANKS, AllreduceProbe.WIDTH, 1)) {
                int batch = 1000;
                Callable<Double> ours = () -> threads.run(Instrumentation.NONE, rank -> {
                            return medianSeconds(201, () -> AllreduceProbe.reduce(rank, batch));
                        })
                        .get(0);
                ours.call();
                compare(work, "MPI_Iallreduce", 3, () -> ours.call() / batch, petsc::allreduceSeconds);
            }
        }
    }

    private void coldSolve() throws Exception {
        String work = "solve ptp1:1000, our whole cold process";
        if (wanted.matcher(work).find()) {
            petsc.use(MatrixSource.load("ptp1:1000"));
            ProcessBuilder solve = new ProcessBuilder(launcher, "solve", "ptp1:1000", "--ranks", "" + RANKS)
                    .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                    .redirectError(ProcessBuilder.Redirect.INHERIT);
            Callable<Double> ours = () -> {
                long start = System.nanoTime();
                if (solve.start().waitFor() != 0) {
                    throw new IOException("our solve failed");
                }
                return (System.nanoTime() - start) / 1e9;
            };
            compare(work, "bcgs KSPSolve", 1, ours, () -> petsc.seconds("solve", "bcgs", "none", 0));
        }
    }

    /** The peer is the time that the streaming loop would take for the bytes that an iteration touches. */
    private void bandwidth() throws Exception {
        for (Method method : List.of(Method.P_BICGSTAB, Method.BICGSTAB)) {
            // A row's vectors and entries take about 100 bytes, and all together four times the caches.
            String problem =
                    "ptp1:" + Math.max(2000, (int) Math.sqrt(Cores.topology().cacheBytes() / 25.0));
            String work = method + " " + problem + ", bandwidth";
            if (wanted.matcher(work).find()) {
                try (SolverBench bench = warm(problem, method, Preconditioner.NONE);
                        Probe triad = TriadBenchmark.beyondCaches(Arrangement.SPREAD, RANKS)) {
                    double bytes = repetition(bench).bytesPerIteration();
                    Callable<Double> theirs = () -> medianSeconds(15, triad::batch) * bytes / TriadProbe.BATCH_BYTES;
                    compare(work, "streaming", 0.8, () -> repetition(bench).iterationNanos(0.5) / 1e9, theirs);
                }
            }
        }
    }

    /** The peer is the same run with no clock read. Short runs alternate, since the difference is below the noise. */
    private void costOfMeasuring() throws Exception {
        String work = "p-bicgstab ptp1:300, measured";
        if (wanted.matcher(work).find()) {
            try (SolverBench bench = warm("ptp1:300", Method.P_BICGSTAB, Preconditioner.NONE)) {
                StoppingSettings stopping = bench.stopping().timed(100);
                bench.warmUp(Instrumentation.NONE);
                compare(
                        work,
                        "unmeasured",
                        0.97,
                        60 * TURNS,
                        () -> medianSeconds(1, () -> bench.run(stopping, MEASURED, SolveObserver.NOBODY))
                                / stopping.iterations(),
                        () -> medianSeconds(1, () -> bench.run(stopping, Instrumentation.NONE, SolveObserver.NOBODY))
                                / stopping.iterations());
            }
        }
    }

    private static SolverBench warm(String problem, Method method, Preconditioner pc) throws IOException {
        SolverBench bench = new SolverBench(
                Problem.withKnownSolution(problem, MatrixSource.load(problem)), Settings.of(method, pc, RANKS));
        bench.warmUp(MEASURED);
        return bench;
    }

    private static Profile repetition(SolverBench bench) {
        int pilot = Math.max(10, bench.settings().method().period());
        double nanos = bench.run(bench.stopping().timed(pilot), MEASURED, SolveObserver.NOBODY)
                .profile()
                .iterationNanos(0.5);
        StoppingSettings stopping =
                bench.stopping().timed(pilot * (int) Math.ceil(REPETITION_SECONDS * 1e9 / nanos / pilot));
        return bench.run(stopping, MEASURED, SolveObserver.NOBODY).profile();
    }

    private static double medianSeconds(int repeats, Runnable work) {
        double[] seconds = new double[repeats];
        for (int i = 0; i < repeats; i++) {
            long start = System.nanoTime();
            work.run();
            seconds[i] = (System.nanoTime() - start) / 1e9;
        }
        return Samples.median(seconds);
    }

    private static void compare(String work, String peer, double target, Callable<Double> ours, Callable<Double> theirs)
            throws Exception {
        compare(work, peer, target, TURNS, ours, theirs);
    }

    private static void compare(
            String work, String peer, double target, int turns, Callable<Double> ours, Callable<Double> theirs)
            throws Exception {
        double[] own = new double[turns];
        double[] other = new double[turns];
        double[] ratios = new double[turns];
        for (int repetition = 0; repetition < turns; repetition++) {
            own[repetition] = ours.call();
            other[repetition] = theirs.call();
            ratios[repetition] = other[repetition] / own[repetition];
        }
        double ratio = Samples.median(ratios);
        System.out.printf(
                ROW,
                work,
                peer,
                Format.time(1e9 * Samples.median(own)),
                Format.time(1e9 * Samples.median(other)),
                String.format(Locale.ROOT, "%.2f", ratio),
                String.format(Locale.ROOT, "%.2f-%.2f", Samples.quantile(ratios, 0), Samples.quantile(ratios, 1)),
                Double.isNaN(target) ? "-" : Format.digits(target) + (ratio < target ? " MISSED" : ""));
    }
}
