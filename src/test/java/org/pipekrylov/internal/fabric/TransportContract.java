package org.pipekrylov.internal.fabric;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.pipekrylov.Meshes;
import org.pipekrylov.Systems;
import org.pipekrylov.internal.fabric.host.Cores;
import org.pipekrylov.internal.fabric.host.Placement;
import org.pipekrylov.internal.fabric.measure.Counter;
import org.pipekrylov.internal.fabric.measure.Phase;
import org.pipekrylov.internal.fabric.measure.Profile;
import org.pipekrylov.internal.fabric.measure.Trace;
import org.pipekrylov.internal.fabric.measure.Tracing;
import org.pipekrylov.internal.fabric.model.Machine;
import org.pipekrylov.internal.fabric.mpi.MpiWorld;
import org.pipekrylov.internal.files.atomic.AtomicFile;
import org.pipekrylov.internal.files.text.ReadOptions;
import org.pipekrylov.internal.solver.engine.Engine;
import org.pipekrylov.internal.solver.engine.Recording;
import org.pipekrylov.internal.solver.engine.SolveObserver;
import org.pipekrylov.internal.solver.matrix.InputMatrix;
import org.pipekrylov.internal.solver.matrix.Partition;
import org.pipekrylov.internal.solver.method.Algorithm;
import org.pipekrylov.internal.solver.settings.AutoSettings;
import org.pipekrylov.internal.solver.settings.Settings;
import org.pipekrylov.internal.solver.settings.StoppingSettings;
import org.pipekrylov.internal.testbed.measurement.AllocationCounter;
import org.pipekrylov.internal.testbed.problem.DiscretisationFiles;
import org.pipekrylov.internal.testbed.problem.DistributedWriter;
import org.pipekrylov.internal.testbed.problem.LinearSystems;
import org.pipekrylov.internal.testbed.problem.MatrixSource;
import org.pipekrylov.internal.testbed.problem.Problem;
import org.pipekrylov.matrix.Generators;
import org.pipekrylov.matrix.MatrixFiles;
import org.pipekrylov.matrix.SparseMatrix;
import org.pipekrylov.value.Method;
import org.pipekrylov.value.Partitioning;
import org.pipekrylov.value.Preconditioner;
import org.pipekrylov.value.Progress;
import org.pipekrylov.value.Replacement;
import org.pipekrylov.value.Status;

/**
 * What every transport must do. Each process runs all of it, and checks its own part. {@link TransportTest} runs it on
 * threads, and through {@link #main} under {@code mpirun}.
 */
final class TransportContract {
    static final String PASSED = "the contract holds";

    private static final StoppingSettings STOPPING = StoppingSettings.solve(1e-9, 1000, Replacement.AUTO);

    private final Processes processes;
    private final int ranks;
    private final Path folder;

    /** The folder has what {@link #writeFiles} leaves there. */
    TransportContract(Processes processes, int ranks, Path folder) {
        this.processes = processes;
        this.ranks = ranks;
        this.folder = folder;
    }

    public static void main(String[] arguments) throws Exception {
        try (MpiWorld world = MpiWorld.join()) {
            new TransportContract(world, world.size(), Path.of(arguments[0])).check();
            world.any(true);
            if (world.leads()) {
                System.out.println(
                        PASSED + " on " + world.size() + " with " + world.host().mpiLibrary());
            }
        }
    }

    static void writeFiles(Path folder) throws IOException {
        MatrixFiles.writeMatrix(folder.resolve("beam.mtx"), Generators.elasticity3d(13, 3, 4));
        MatrixFiles.writeVectors(folder.resolve("xyz.mtx"), Generators.elasticity3dCoordinates(13, 3, 4));
        MatrixFiles.writeMatrix(folder.resolve("a.mtx.gz"), Systems.random(5, 90, false));
        MatrixFiles.writeVectors(
                folder.resolve("b.mtx"), new double[][] {Systems.vector(1, 90), Systems.vector(2, 90)});
    }

    void check() throws IOException {
        messagesArrive();
        everyMethodSolves();
        preconditionersCommunicate();
        nodesStayWhole();
        everyPartitionIsThatOfOneProcess();
        ranksMayHaveNoRows();
        updatesAndOwnCode();
        filesAreWhole();
        oneRanksFailureIsEveryones();
        oneRankCanCancel();
        aMeasuredRunHasEveryRanksRecordsAndAllocatesNothing();
    }

    private void messagesArrive() {
        try (RankGroup group = processes.startRanks(ranks, 2, 3, Placement.of(Cores.topology(), ranks))) {
            int length = 20_000;
            Map<Integer, Halo> halos = new ConcurrentHashMap<>();
            group.prepare(rank -> {
                int id = rank.id();
                // Each writes to all before it, and to itself.
                SortedMap<Integer, Message> messages = rank.exchange(IntStream.rangeClosed(0, id)
                        .boxed()
                        .collect(Collectors.toMap(to -> to, to -> new Message(new int[to], new double[] {id + 0.5}))));
                assertThat(messages.keySet())
                        .containsExactlyElementsOf(
                                IntStream.range(id, ranks).boxed().toList());
                messages.forEach(
                        (from, message) -> assertThat(List.<Number>of(message.ints().length, message.doubles()[0]))
                                .containsExactly(id, from + 0.5));
                assertThat(rank.exchange(Map.of())).isEmpty();
                // These are more values than a reduction of the iterations carries.
                assertThat(rank.totals(1, id, -2)).containsExactly(ranks, ranks * (ranks - 1) / 2, -2 * ranks);
                assertThat(rank.maxima(id, -id, -3)).containsExactly(ranks - 1, 0, -3);
                assertThat(rank.max(id == ranks / 2 ? Double.NaN : 1)).isNaN();
                int last = rank.gather(
                        Message.ofInts(2 * id), all -> all.get(ranks - 1).ints()[0]);
                assertThat(last).isEqualTo(2 * (ranks - 1));
                // Data flow one way, so no rank hears from the one that it sends to.
                halos.put(
                        id,
                        rank.halo(
                                id + 1 < ranks
                                        ? List.of(new Halo.Send(
                                                id + 1,
                                                IntStream.range(0, length).toArray()))
                                        : List.of(),
                                id > 0 ? List.of(new Halo.Receive(id - 1, length, length)) : List.of()));
                return id;
            });
            for (Progress progress : List.of(Progress.NONE, Progress.POLL)) {
                group.run(Instrumentation.delaying(Machine.UNDELAYED.withProgress(progress)), rank -> {
                    double[] vector = new double[2 * length];
                    double[] sums = new double[2];
                    for (int flight = 1; flight <= 3; flight++) {
                        rank.begin(new double[] {flight, rank.id()}, 2);
                        Arrays.fill(vector, 10 * flight + rank.id());
                        halos.get(rank.id()).begin(vector);
                        rank.poll(Phase.SPMV);
                        halos.get(rank.id()).end(vector);
                        assertThat(vector[2 * length - 1]).isEqualTo(10 * flight + Math.max(0, rank.id() - 1));
                    }
                    for (int flight = 1; flight <= 3; flight++) {
                        rank.end(sums);
                        assertThat(sums).containsExactly(flight * ranks, ranks * (ranks - 1) / 2.0);
                    }
                    rank.sum(sums, sums, 1);
                    assertThat(sums[0]).isEqualTo(3 * ranks * ranks);
                    return rank.id();
                });
            }
        }
    }

    /** Two ranks try every pair of method and preconditioner. */
    private void everyMethodSolves() throws IOException {
        List<Algorithm> methods =
                new ArrayList<>(Stream.of(Method.values()).map(Algorithm::of).toList());
        methods.add(Algorithm.of("a user's", SteepestDescent::new, Algorithm.Trait.USER_DEFINED));
        SparseMatrix symmetric = Systems.random(3, 60, true);
        for (Algorithm method : methods) {
            for (Preconditioner pc : Preconditioner.values()) {
                if (ranks == 2 || pc.ordinal() == methods.indexOf(method) % Preconditioner.values().length) {
                    boolean general =
                            !method.has(Algorithm.Trait.SYMMETRIC) && !method.has(Algorithm.Trait.USER_DEFINED);
                    solvesAsThreadsDo(
                            general ? Systems.random(4, 60, false) : symmetric, Systems.settings(method, pc, ranks));
                }
            }
        }
    }

    /** These matrices are large enough for coarse levels, and for a factorisation on rank 0 after a stall. */
    private void preconditionersCommunicate() throws IOException {
        solvesAsThreadsDo(Generators.convdiff3d(13), Settings.of(Method.IBICGSTAB, Preconditioner.AMG, ranks));
        solvesAsThreadsDo(Meshes.triangles(25), Settings.of(Method.PL_CG, Preconditioner.AMG, ranks));
        solvesAsThreadsDo(Generators.vortex2d(40), Settings.of(Method.IBICGSTAB, Preconditioner.AMG, ranks));
        solvesAsThreadsDo(Generators.poisson2d(120), Settings.of(Method.CG, Preconditioner.AUTO, ranks));
        solvesAsThreadsDo(Generators.ptp2(40), Settings.of(Method.P_BICGSTAB, Preconditioner.AUTO, ranks));
    }

    /** From a generator, from files, and from rows that a user has cut within a node. */
    private void nodesStayWhole() throws IOException {
        SparseMatrix beam = Generators.elasticity3d(13, 3, 4);
        double[] b = Systems.vector(1, beam.rows());
        InputMatrix read = new DiscretisationFiles(null, folder.resolve("xyz.mtx"), null)
                .describe(
                        MatrixSource.loadSquare(folder.resolve("beam.mtx").toString(), processes), ReadOptions.DEFAULT);
        List<InputMatrix> placed = List.of(read, MatrixSource.loadSquare("elasticity3d:13x3x4", processes));
        for (Partitioning kind : List.of(Partitioning.ROWS, ranks % 2 == 0 ? Partitioning.GRID : Partitioning.GRAPH)) {
            for (InputMatrix input :
                    Stream.concat(placed.stream(), Stream.of(share(beam))).toList()) {
                try (Engine engine = new Engine(
                        input, Systems.partitioned(Systems.scalar(Method.CG, Preconditioner.AMG, ranks), kind))) {
                    Recording run =
                            engine.record(own(input, b), null, STOPPING, Instrumentation.NONE, SolveObserver.NOBODY);
                    assertThat(Systems.relativeResidual(beam, b, whole(run))).isLessThanOrEqualTo(1e-9);
                    assertThat(run.result().iterations()).isLessThan(placed.contains(input) ? 20 : 55);
                }
            }
        }
    }

    private void everyPartitionIsThatOfOneProcess() throws IOException {
        Settings settings = Settings.of(Method.IBICGSTAB, Preconditioner.ILU0, ranks);
        for (Partitioning kind : Partitioning.values()) {
            solvesAsThreadsDo(Generators.convdiff3d(7, 3, 4), Systems.partitioned(settings, kind));
        }
        solvesAsThreadsDo(Systems.random(8, 200, false), Systems.partitioned(settings, Partitioning.AUTO));
        SparseMatrix mesh = Meshes.triangles(34);
        Settings completed = settings.completedFor(share(mesh));
        assertThat(completed).isEqualTo(settings.completedFor(InputMatrix.whole(mesh)));
        solvesAsThreadsDo(mesh, completed);
        InputMatrix generated = MatrixSource.loadSquare("convdiff3d:7x3x4", processes);
        assertThat(entries(generated.stored()))
                .isEqualTo(entries(share(Generators.convdiff3d(7, 3, 4)).stored()));
    }

    private void ranksMayHaveNoRows() throws IOException {
        solvesAsThreadsDo(Systems.dense(2, 1, 0, 3), Settings.of(Method.IBICGSTAB, Preconditioner.JACOBI, ranks));
    }

    private void updatesAndOwnCode() {
        SparseMatrix a = Generators.poisson2d(24);
        SparseMatrix next = Meshes.changed(a, (row, column, value) -> row == column ? 5 : value);
        InputMatrix input = share(a);
        double[] b = Systems.vector(1, a.rows());
        Settings settings = Systems.scalar(Method.P_CG, Preconditioner.AMG, ranks);
        Function<Engine, double[]> solution = engine ->
                whole(engine.record(own(input, b), null, STOPPING, Instrumentation.NONE, SolveObserver.NOBODY));
        try (Engine engine = new Engine(input, Systems.partitioned(settings, Partitioning.GRID))) {
            engine.update(share(next).stored(), Engine.Update.REBUILD_PRECONDITIONER);
            SparseMatrix holed = share(Meshes.changed(a, (row, column, value) -> row + column == 0 ? 0 : value))
                    .stored();
            assertThatThrownBy(() -> engine.update(holed, Engine.Update.REBUILD_PRECONDITIONER))
                    .hasMessageContaining("nonzero diagonal");
            double[] spoilt = b.clone();
            spoilt[300] = Double.NaN;
            assertThatThrownBy(() -> engine.solve(
                            own(input, b), own(input, spoilt), STOPPING, Instrumentation.NONE, SolveObserver.NOBODY))
                    .hasMessage("the first guess holds NaN in row 300");
            assertThat(Systems.relativeResidual(next, b, solution.apply(engine)))
                    .isLessThanOrEqualTo(1e-9);
        }
        try (Engine engine = new Engine(share(next), settings.withOwnOperator(Meshes.laplacian(24)))) {
            assertThat(Systems.relativeResidual(a, b, solution.apply(engine))).isLessThanOrEqualTo(1.001e-9);
        }
    }

    private double[] whole(Recording run) {
        return processes.gather(Message.ofDoubles(run.result().solution())).stream()
                .flatMapToDouble(message -> Arrays.stream(message.doubles()))
                .toArray();
    }

    private void filesAreWhole() throws IOException {
        List<Problem> problems = LinearSystems.load(
                        folder.resolve("a.mtx.gz").toString(),
                        DiscretisationFiles.NONE,
                        folder.resolve("b.mtx"),
                        null,
                        ReadOptions.DEFAULT,
                        processes)
                .problems();
        InputMatrix read = problems.get(0).matrix();
        assertThat(entries(read.stored()))
                .isEqualTo(entries(share(Systems.random(5, 90, false)).stored()));
        double[][] vectors = problems.stream().map(Problem::b).toArray(double[][]::new);
        assertThat(vectors[1]).containsExactly(own(read, Systems.vector(2, 90)));
        DistributedWriter.writeVectors(read, folder.resolve("x.mtx"), vectors, AtomicFile::write);
        if (processes.leads()) {
            assertThat(folder.resolve("x.mtx")).hasSameBinaryContentAs(folder.resolve("b.mtx"));
        }
    }

    private void oneRanksFailureIsEveryones() {
        InputMatrix singular = share(Systems.dense(1, 0, 0, 0, 1, 0, 1, 1, 0));
        assertThatThrownBy(() -> processes.together(
                        () -> new Engine(singular, Settings.of(Method.BICGSTAB, Preconditioner.ILU0, ranks))))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContaining("zero pivot in row 2");
        InputMatrix unsymmetric = share(Systems.dense(1, 0, 0, 0, 1, 0, 7, 0, 1));
        assertThatThrownBy(() -> processes.together(
                        () -> new Engine(unsymmetric, Settings.of(Method.CG, Preconditioner.NONE, ranks))))
                .hasMessageContaining("entry (2, 0) is 7.0 and entry (0, 2) is 0.0");
    }

    private void oneRankCanCancel() {
        InputMatrix input = share(Generators.ptp1(9));
        try (Engine engine = new Engine(input, Systems.scalar(Method.P_BICGSTAB, Preconditioner.NONE, ranks))) {
            double[] b = own(input, Systems.vector(1, 81));
            if (processes.id() == processes.size() - 1) {
                engine.cancel();
            }
            assertThat(engine.record(b, null, STOPPING, Instrumentation.NONE, SolveObserver.NOBODY)
                            .result()
                            .status())
                    .isEqualTo(Status.CANCELLED);
            assertThat(engine.record(b, null, STOPPING, Instrumentation.NONE, SolveObserver.NOBODY)
                            .result()
                            .status())
                    .isEqualTo(Status.CONVERGED);
        }
    }

    private void aMeasuredRunHasEveryRanksRecordsAndAllocatesNothing() {
        InputMatrix input = share(Generators.ptp2(20));
        Instrumentation instrumentation = Instrumentation.timing(Machine.UNDELAYED.withProgress(Progress.POLL))
                .withTracing(new Tracing(4096, true));
        for (Method method : List.of(Method.BICGSTAB, Method.P_BICGSTAB)) {
            try (Engine engine = new Engine(input, Systems.scalar(method, Preconditioner.NONE, ranks))) {
                AllocationCounter counter = new AllocationCounter(ranks / processes.size());
                Profile profile = engine.record(
                                own(input, Systems.vector(1, 400)), null, STOPPING.timed(40), instrumentation, counter)
                        .profile();
                // Code that runs for the first time may allocate as it is linked.
                assertThat(counter.allocatingIterations()).isLessThan(10);
                assertThat(profile.iterations()).isEqualTo(40);
                assertThat(profile.perIteration(Counter.BLOCKING_REDUCTIONS))
                        .isEqualTo(method == Method.BICGSTAB ? 3 : 0);
                assertThat(profile.reductionTimes().getTotalCount()).isGreaterThanOrEqualTo(75L * ranks);
                assertThat(Phase.ALL).allMatch(phase -> profile.totalNanos(phase) >= 0);
                assertThat(profile.traces()).hasSize(ranks).allMatch(spans -> IntStream.range(0, spans.size())
                        .anyMatch(span -> spans.kind(span) == Trace.FLIGHT));
            }
        }
    }

    /** More than two numbers can be added in another order, so only up to two ranks must have the same bits. */
    private void solvesAsThreadsDo(SparseMatrix a, Settings chosen) throws IOException {
        Settings settings = Systems.scalar(chosen);
        double[] b = Systems.vector(1, a.rows());
        double[] guess = Systems.vector(2, a.rows());
        InputMatrix input = share(a);
        try (Engine engine = new Engine(input, settings)) {
            String first = engine.choice().preconditionerReason();
            Recording run = engine.record(
                    own(input, b), own(input, guess), STOPPING, Instrumentation.NONE, SolveObserver.NOBODY);
            double[] x = whole(run);
            assertThat(run.result().status()).as("%s", settings).isEqualTo(Status.CONVERGED);
            if (processes.leads()) {
                assertThat(Systems.relativeResidual(a, b, x))
                        .as("%s", settings)
                        .isCloseTo(run.result().relativeResidual(), within(1e-14));
                // Over MPI, auto takes reductions to be slow.
                Settings alike = settings.with(new AutoSettings(AutoSettings.Goal.RESIDUAL, 1, !input.isWhole()));
                try (Engine threads = new Engine(a, alike)) {
                    assertThat(threads.choice().preconditionerReason()).isEqualTo(first);
                    assertThat(engine.statistics().partition())
                            .isEqualTo(threads.statistics().partition());
                    assertThat(engine.statistics().haloEntries())
                            .isEqualTo(threads.statistics().haloEntries());
                    if (ranks <= 2) {
                        assertThat(x)
                                .as("%s", settings)
                                .isEqualTo(
                                        threads.record(b, guess, STOPPING, Instrumentation.NONE, SolveObserver.NOBODY)
                                                .result()
                                                .solution());
                    }
                }
            }
        }
    }

    /** Cuts out this process's rows. */
    private InputMatrix share(SparseMatrix a) {
        Partition blocks = Partition.balanced(a, processes.size());
        int first = blocks.first(processes.id());
        int from = a.rowStart(first);
        int to = a.rowStart(blocks.end(processes.id()));
        return InputMatrix.of(
                processes,
                SparseMatrix.fromCsr(
                        blocks.rows(processes.id()),
                        a.columns(),
                        IntStream.rangeClosed(first, blocks.end(processes.id()))
                                .map(row -> a.rowStart(row) - from)
                                .toArray(),
                        IntStream.range(from, to).map(a::column).toArray(),
                        IntStream.range(from, to).mapToDouble(a::value).toArray()));
    }

    private static double[] own(InputMatrix input, double[] whole) {
        return Arrays.copyOfRange(
                whole, input.first(), input.first() + input.stored().rows());
    }

    private static double[] entries(SparseMatrix a) {
        return DoubleStream.concat(
                        IntStream.rangeClosed(0, a.rows()).mapToDouble(a::rowStart),
                        IntStream.range(0, a.entries())
                                .boxed()
                                .flatMapToDouble(entry -> DoubleStream.of(a.column(entry), a.value(entry))))
                .toArray();
    }
}
