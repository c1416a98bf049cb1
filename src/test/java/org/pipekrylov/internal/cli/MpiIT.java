package org.pipekrylov.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.pipekrylov.Job;
import org.pipekrylov.Launchers;
import org.pipekrylov.Systems;
import org.pipekrylov.internal.fabric.host.Cores;
import org.pipekrylov.internal.testbed.machinefile.MachineFile;
import org.pipekrylov.matrix.Fixtures;
import org.pipekrylov.matrix.MatrixFiles;

/** Runs the release under {@code mpirun}, as a user would. */
@EnabledOnOs(OS.LINUX)
@Tag("long")
class MpiIT {
    @TempDir
    static Path home;

    @TempDir
    Path folder;

    @BeforeAll
    static void unpack() throws Exception {
        LauncherIT.unpack(home);
    }

    static List<Launchers> both() {
        return List.of(Launchers.OPEN_MPI_SHARED, Launchers.MPICH_SHARED);
    }

    private ProcessBuilder launcher(Launchers mpi, int processes, String words) {
        List<String> program =
                new ArrayList<>(List.of(home.resolve("bin/pipekrylov").toString()));
        program.addAll(List.of(words.split(" ")));
        ProcessBuilder builder = Job.builder(mpi, processes, folder, program);
        builder.environment().put("JAVA_HOME", System.getProperty("java.home"));
        builder.environment().put("PIPEKRYLOV_JAVA_OPTS", "-XX:TieredStopAtLevel=1");
        return builder;
    }

    private Job run(Launchers mpi, int processes, String words) throws Exception {
        return Job.await(launcher(mpi, processes, words).start());
    }

    @ParameterizedTest
    @MethodSource("both")
    void twoProcessesGiveTheBitsOfTwoThreadsAndOneReport(Launchers mpi) throws Exception {
        String solve = "solve convdiff3d:12 --pc ilu0 --partition grid --kernels scalar --json";
        ProcessBuilder builder = launcher(
                mpi,
                2,
                solve + " --transport mpi --progress poll --out x.mtx --history h.csv --report r.html --trace t.json");
        builder.environment().merge("PIPEKRYLOV_JAVA_OPTS", " -XX:+PrintFlagsFinal", String::concat);
        Job job = Job.await(builder.start());
        assertThat(job.exit()).as(job.output()).isZero();
        assertThat(job.output())
                .containsOnlyOnce("\"transport\" : \"mpi\"")
                .containsPattern("MaxRAMPercentage += 37.5");
        Command.run(solve + " --ranks 2 --out", folder.resolve("y.mtx"), "--history", folder.resolve("g.csv"))
                .succeeded();
        assertThat(folder.resolve("x.mtx")).hasSameBinaryContentAs(folder.resolve("y.mtx"));
        assertThat(folder.resolve("h.csv")).hasSameBinaryContentAs(folder.resolve("g.csv"));
        assertThat(folder.resolve("r.html")).content().contains("\"timeline\"");
        assertThat(Fixtures.filesIn(home.resolve("lib")))
                .filteredOn(file -> file.toString().contains(".jsa"))
                .hasSize(1);
    }

    @Test
    void aDerivedTextGivesTheBitsOfThreads() throws Exception {
        Path derived = folder.resolve("deep.krylov");
        Command.run("derive src/test/resources/methods/bicg.krylov --depth 2 --out", derived)
                .succeeded();
        String solve = "solve convdiff3d:12 --pc ilu0 --kernels scalar --method-file";
        Job job = run(Launchers.MPICH_SHARED, 2, solve + " deep.krylov --transport mpi --out x.mtx");
        assertThat(job.exit()).as(job.output()).isZero();
        Command.run(solve, derived, "--ranks", 2, "--out", folder.resolve("y.mtx"))
                .succeeded();
        assertThat(folder.resolve("x.mtx")).hasSameBinaryContentAs(folder.resolve("y.mtx"));
    }

    @ParameterizedTest
    @MethodSource("both")
    void aZeroPivotOnTheLastRankIsToldOnce(Launchers mpi) throws Exception {
        MatrixFiles.writeMatrix(folder.resolve("a.mtx"), Systems.dense(1, 0, 0, 0, 1, 0, 1, 1, 0));
        Job job = run(mpi, 2, "solve a.mtx --pc ilu0 --transport mpi --out x.mtx");
        assertThat(job.exit()).as(job.output()).isEqualTo(2);
        assertThat(job.complaints()).singleElement().asString().contains("zero pivot in row 3");
        assertThat(Fixtures.filesIn(folder)).hasSize(1);
    }

    @Test
    void aStructuralSingularityAcrossProcessesIsNamed() throws Exception {
        MatrixFiles.writeMatrix(folder.resolve("a.mtx"), Systems.dense(0, 2, 0, 0, 1, 3, 1, 1, 1, 0, 4, 2, 0, 5, 0, 0));
        Job job = run(Launchers.MPICH_SHARED, 2, "solve a.mtx --max-iterations 1 --transport mpi");
        assertThat(job.exit()).as(job.output()).isEqualTo(1);
        assertThat(job.output()).containsOnlyOnce("structurally singular: rows 1 and 4");
    }

    @ParameterizedTest
    @CsvSource({
        "OPEN_MPI_SHARED, libmpich.so.12, is MPICH's library",
        "MPICH_SHARED, libabsent.so.1, cannot load MPICH's library"
    })
    void anUnusableLibraryIsNamed(Launchers mpi, String library, String cause) throws Exception {
        assumeTrue(Launchers.MPICH_SHARED.installed(), "MPICH is not installed");
        ProcessBuilder builder = launcher(mpi, 2, "solve ptp1:8 --transport mpi");
        builder.environment().put("PIPEKRYLOV_MPI_LIBRARY", library);
        Job job = Job.await(builder.start());
        assertThat(job.exit()).as(job.output()).isEqualTo(2);
        assertThat(job.complaints()).singleElement().asString().contains(cause, library);
    }

    @ParameterizedTest
    @CsvSource({
        "cg, MPIR_CVAR_IALLREDUCE_INTRA_ALGORITHM, tsp_recexch_single_buffer, true",
        "pl-gmres, MPIR_CVAR_IALLREDUCE_INTRA_ALGORITHM, tsp_recexch_single_buffer, true",
        "p-bicgstab, PIPEKRYLOV_MPI_SUMS, gathered, true",
        "cg, MPIR_CVAR_IALLREDUCE_INTRA_ALGORITHM, auto, false"
    })
    void anAllreduceWhoseBitsDifferIsReplaced(String method, String variable, String value, boolean gathered)
            throws Exception {
        ProcessBuilder builder = launcher(
                Launchers.MPICH_SHARED,
                3,
                "solve poisson2d:30 --kernels scalar --transport mpi --json --method " + method);
        builder.environment().putAll(Map.of("MPIR_CVAR_IALLREDUCE_RECEXCH_KVAL", "3", variable, value));
        Job job = Job.await(builder.start());
        assertThat(job.exit()).as(job.output()).isZero();
        assertThat(job.output()).contains("\"converged\"", "\"mpi_sums_gathered\" : " + gathered);
        assertThat(job.output().contains("MPI_Iallgather")).isEqualTo(gathered);
    }

    @ParameterizedTest
    @CsvSource({"libmpi.so.40, 0", "libmpich.so.12, 2"})
    void aTaskOfSrunWithoutPmiIsRefused(String library, String task) throws Exception {
        assumeTrue(both().stream().allMatch(Launchers::installed), "an MPI is not installed");
        ProcessBuilder builder = launcher(Launchers.MPICH_SHARED, 1, "solve ptp1:8 --transport mpi --out x.mtx");
        builder.command().subList(0, Launchers.MPICH_SHARED.command(1).size()).clear();
        builder.environment()
                .putAll(Map.of(
                        "SLURM_PROCID", task,
                        "SLURM_STEP_NUM_TASKS", "4",
                        "PIPEKRYLOV_MPI_LIBRARY", library,
                        "OMPI_MCA_ess_singleton_isolated", "1",
                        "OMPI_MCA_pml", "ob1",
                        "OMPI_MCA_btl", "self",
                        "UCX_TLS", "self"));
        Job job = Job.await(builder.start());
        assertThat(job.exit()).as(job.output()).isEqualTo(2);
        assertThat(job.complaints()).singleElement().asString().contains("4 processes were started", "--mpi=");
        assertThat(Fixtures.filesIn(folder)).isEmpty();
    }

    /** MPICH's launcher answers by killing all the others, the writer among them. */
    @Test
    void aRankThatIsKilledDuringTheWritingLeavesNothing() throws Exception {
        Process mpirun = launcher(
                        Launchers.MPICH_SHARED,
                        2,
                        "solve convdiff3d:70 --max-iterations 1 --kernels scalar --transport mpi --out x.mtx.bz2")
                .start();
        while (Fixtures.filesIn(folder).stream().allMatch(file -> file.toFile().length() == 0)) {
            assertThat(mpirun.isAlive()).isTrue();
            Thread.sleep(5);
        }
        List<ProcessHandle> all = mpirun.descendants().toList();
        all.stream()
                .filter(process -> process.info().command().orElse("").endsWith("java"))
                .forEach(ProcessHandle::destroyForcibly);
        assertThat(Job.await(mpirun).exit()).isNotZero();
        while (all.stream().anyMatch(process -> process.info().command().isPresent())) {
            Thread.sleep(20);
        }
        assertThat(Fixtures.filesIn(folder)).isEmpty();
    }

    @Test
    void aSweepComparesMethodsOnTheRealNetwork() throws Exception {
        Job job = run(
                Launchers.OPEN_MPI_TCP,
                2,
                "sweep ptp1:30 --method bicgstab,p-bicgstab --kernels scalar --transport mpi --csv s.csv --report"
                        + " s.html");
        assertThat(job.exit()).as(job.output()).isZero();
        assertThat(job.output()).containsOnlyOnce("Real network: Open MPI");
        assertThat(CommandLineTest.csv(folder.resolve("s.csv"))).hasSize(2).allSatisfy(row -> {
            assertThat(row.get("solve_status")).isEqualTo("converged");
            assertThat(row.get("transport")).isEqualTo("mpi");
        });
        assertThat(folder.resolve("s.html")).content().contains("\"timeline\"");
    }

    @Test
    void aCalibrationAcrossNodesServesAPrediction() throws Exception {
        assumeTrue(Cores.physical() > 1, "a calibration needs two cores");
        ProcessBuilder builder = launcher(Launchers.MPICH_TCP, 2, "calibrate --out machine.json");
        // A small heap leaves out the large problems.
        builder.environment().merge("PIPEKRYLOV_JAVA_OPTS", " -Xmx70m", String::concat);
        Job job = Job.await(builder.start());
        assertThat(job.exit()).as(job.output()).isZero();
        assertThat(MachineFile.read(folder.resolve("machine.json"))
                        .hierarchy()
                        .network()
                        .link())
                .isNotNull();
        assertThat(MachineFile.read(folder.resolve("machine.json")).levels())
                .map(level -> level.memory() != null)
                .containsExactly(true, false);
        assertThat(Command.run("solve ptp1:30 --ranks 4 --machine", folder.resolve("machine.json"))
                        .succeeded()
                        .out())
                .contains("SIMULATED", "MPICH", "EXTRAPOLATED");
    }

    @Test
    void theExampleSolvesItsRod() throws Exception {
        Job job = Job.java(
                Launchers.MPICH_SHARED,
                2,
                folder,
                Path.of("examples/OwnRows.java").toAbsolutePath().toString());
        assertThat(job.exit()).as(job.output()).isZero();
        assertThat(job.output()).contains("process 0: converged, peak 0.999996", "process 1: converged, peak 1.0");
    }
}
