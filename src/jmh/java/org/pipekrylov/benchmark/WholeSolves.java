package org.pipekrylov.benchmark;

import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.pipekrylov.Meshes;
import org.pipekrylov.internal.fabric.measure.Samples;
import org.pipekrylov.internal.fabric.ring.SingleProcess;
import org.pipekrylov.internal.solver.kernel.KernelWarmer;
import org.pipekrylov.internal.solver.matrix.InputMatrix;
import org.pipekrylov.internal.solver.partition.Decomposition;
import org.pipekrylov.internal.testbed.problem.MatrixSource;
import org.pipekrylov.internal.testbed.report.text.Format;
import org.pipekrylov.matrix.MatrixFiles;
import org.pipekrylov.matrix.SparseMatrix;
import org.pipekrylov.value.Partitioning;
import org.pipekrylov.value.Preconditioner;

/**
 * Set-up and solve together, to 1e-8 from a random right-hand side: our automatic preconditioner against the best of
 * PETSc's. Both sides use CG on a symmetric matrix, and otherwise BiCGStab.
 */
public final class WholeSolves {
    private static final List<String> SCALAR =
            List.of("ptp1:1000", "poisson3d:80", "convdiff3d:100", "epb3", "shuffled-mesh", "ordered-mesh");

    /** The beam is solved with its coordinates, and then from the matrix alone. PETSc has them both times. */
    private static final String BEAM = "elasticity3d:60x15x15";

    private static final String ALONE = "beam-alone";
    /** From 25,000 to 400,000 rows. */
    private static final List<String> MID_SIZED =
            List.of("small-mesh", "layers", "drift2d", "drift3d", "quadratic", "vortex2d:360", BEAM);

    static final List<String> PROBLEMS =
            Stream.of(SCALAR, MID_SIZED, List.of(ALONE)).flatMap(List::stream).toList();
    private static final List<String> THEIRS =
            List.of("bjacobi", "gamg", "gamg-aggressive", "boomeramg", "boomeramg-aggressive");
    private static final String ROW = "%-21s %-5s %4s  %-20s %8s %15s %15s %15s %10s %19s%n";
    /** The JIT takes this many solves, and so does touching all of the young heap once. */
    private static final int WARM_UPS = 16;

    private static final int MESH_SIDE = 498;

    private static final Map<String, Supplier<SparseMatrix>> MESHES = Map.of(
            "small-mesh",
            () -> Meshes.triangles(398),
            "layers",
            () -> Meshes.layers(64),
            "drift2d",
            () -> Meshes.drift(600, 2),
            "drift3d",
            () -> Meshes.drift(30, 3),
            "quadratic",
            () -> Meshes.quadratic(200));

    /** PETSc's time over ours. */
    private record Ratios(double third, double warm) {}

    /** One repetition's seconds. */
    private record Turn(double warm, double theirs, EarlySolves.Seconds early, EarlySolves.Seconds plain) {}

    private final Petsc petsc;
    private final Path folder;
    private final int ranks;
    private final int turns;

    WholeSolves(Petsc petsc, Path folder, int ranks, int turns) {
        this.petsc = petsc;
        this.folder = folder;
        this.ranks = ranks;
        this.turns = turns;
    }

    void run(List<String> problems) throws Exception {
        System.out.printf(
                """
                %nSet-up and solve together, and in brackets PETSc's time over ours.
                First and third are those of a new JVM. Warm means after at least %d solves in one JVM.
                The last column has none of bin/jvm.options that are for speed.
                """,
                WARM_UPS);
        System.out.printf(
                ROW,
                "whole solve",
                "auto",
                "its",
                "PETSc's best",
                "theirs",
                "first",
                "third",
                "warm",
                "its range",
                "plain first, third");
        Map<String, Ratios> found = new HashMap<>();
        for (String problem : problems) {
            Optional<TestSystem> system = load(problem, folder);
            if (system.isPresent()) {
                found.put(problem, compare(problem, system.get()));
            } else {
                System.out.println(problem + ": skipped, since it is not in " + folder.toAbsolutePath()
                        + ", or in 'more' beside that");
            }
        }
        printMeans("large", SCALAR, found);
        printMeans("mid-sized", MID_SIZED, found);
    }

    private static void printMeans(String kind, List<String> problems, Map<String, Ratios> found) {
        List<Ratios> ratios =
                problems.stream().filter(found::containsKey).map(found::get).toList();
        if (!ratios.isEmpty()) {
            System.out.printf(
                    Locale.ROOT,
                    "Geometric means of %d %s problems: third %.2f, against a target of 0.9; warm %.2f, against 2%n",
                    ratios.size(),
                    kind,
                    mean(ratios, Ratios::third),
                    mean(ratios, Ratios::warm));
        }
    }

    private static double mean(List<Ratios> all, ToDoubleFunction<Ratios> ratio) {
        return Math.exp(all.stream().mapToDouble(ratio).map(Math::log).average().orElseThrow());
    }

    private Ratios compare(String problem, TestSystem system) throws Exception {
        String method = system.symmetric() ? "cg" : "bcgs";
        petsc.use(system.matrix());
        petsc.use(system.b());
        if (problem.equals(BEAM) || problem.equals(ALONE)) {
            petsc.useCoordinates(load(BEAM, folder).orElseThrow().coordinates());
        }
        Map<String, Double> trials = new HashMap<>();
        for (String pc : THEIRS) {
            trials.put(pc, petsc.seconds("whole", method, pc, 0));
        }
        String best = Collections.min(THEIRS, Comparator.comparing(trials::get));
        TestSystem.Timed ours = system.solve(Preconditioner.AUTO, ranks);
        for (int repeat = 0; KernelWarmer.await() || repeat < WARM_UPS; repeat++) {
            ours = system.solve(Preconditioner.AUTO, ranks);
        }
        if (!ours.result().converged()) {
            throw new IllegalStateException("our solve failed: " + ours.result());
        }
        List<Turn> all = new ArrayList<>();
        try (EarlySolves early = new EarlySolves(system, ranks)) {
            while (all.size() < turns) {
                // Each side has the better of two solves.
                double warm = Math.min(
                        system.solve(Preconditioner.AUTO, ranks).seconds(),
                        system.solve(Preconditioner.AUTO, ranks).seconds());
                all.add(new Turn(
                        warm,
                        petsc.seconds("whole", method, best, 1),
                        early.time(ManagementFactory.getRuntimeMXBean().getInputArguments()),
                        early.time(EarlySolves.LEAST_OPTIONS)));
            }
        }
        double[] ratios =
                all.stream().mapToDouble(turn -> turn.theirs / turn.warm).toArray();
        System.out.printf(
                ROW,
                problem,
                ours.result().preconditioner(),
                ours.result().iterations(),
                best,
                time(all, Turn::theirs),
                timeAndRatio(all, turn -> turn.early.first()),
                timeAndRatio(all, turn -> turn.early.third()),
                timeAndRatio(all, Turn::warm),
                Format.ratio(Samples.quantile(ratios, 0)) + "-" + Format.ratio(Samples.quantile(ratios, 1)),
                time(all, turn -> turn.plain.first()) + ", " + time(all, turn -> turn.plain.third()));
        return new Ratios(
                Samples.median(all.stream()
                        .mapToDouble(turn -> turn.theirs / turn.early.third())
                        .toArray()),
                Samples.median(ratios));
    }

    private static String time(List<Turn> turns, ToDoubleFunction<Turn> seconds) {
        return Format.time(
                1e9 * Samples.median(turns.stream().mapToDouble(seconds).toArray()));
    }

    private static String timeAndRatio(List<Turn> turns, ToDoubleFunction<Turn> ours) {
        double[] ratios = turns.stream()
                .mapToDouble(turn -> turn.theirs / ours.applyAsDouble(turn))
                .toArray();
        return time(turns, ours) + " (" + Format.ratio(Samples.median(ratios)) + ")";
    }

    static Optional<TestSystem> load(String problem, Path folder) throws IOException {
        if (problem.equals(ALONE)) {
            return Optional.of(TestSystem.of(MatrixSource.load(BEAM)));
        } else if (MESHES.containsKey(problem)) {
            return Optional.of(TestSystem.of(MESHES.get(problem).get()));
        } else if (problem.endsWith("mesh")) {
            SparseMatrix mesh = Meshes.triangles(MESH_SIDE);
            return Optional.of(TestSystem.of(
                    problem.startsWith("shuffled")
                            ? mesh
                            : new Decomposition(InputMatrix.whole(mesh), 1, Partitioning.GRAPH)
                                    .rowsOf(0)
                                    .stored()));
        } else if (problem.contains(":")) {
            InputMatrix generated = MatrixSource.loadSquare(problem, SingleProcess.INSTANCE);
            return Optional.of(
                    TestSystem.of(generated.stored(), generated.discretisation().coordinates()));
        }
        Optional<Path> file = Stream.of(".mtx", ".mtx.gz", ".tar.gz")
                .flatMap(ending -> Stream.of("", "../more/").map(place -> folder.resolve(place + problem + ending)))
                .filter(Files::exists)
                .findFirst();
        return file.isEmpty() ? Optional.empty() : Optional.of(TestSystem.of(MatrixFiles.readMatrix(file.get())));
    }
}
