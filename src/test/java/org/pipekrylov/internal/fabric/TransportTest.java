package org.pipekrylov.internal.fabric;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfEnvironmentVariable;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.pipekrylov.Job;
import org.pipekrylov.Launchers;
import org.pipekrylov.internal.fabric.ring.SingleProcess;

class TransportTest {
    @TempDir
    Path folder;

    static Stream<Arguments> otherJobs() {
        return Stream.of(Launchers.values()).flatMap(launcher -> Stream.of(1, 2, 3, 5)
                .filter(count -> count != 2 || launcher.tcp())
                .map(count -> Arguments.of(launcher, count)));
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 5})
    void ringsKeepTheContract(int ranks) throws IOException {
        TransportContract.writeFiles(folder);
        new TransportContract(SingleProcess.INSTANCE, ranks, folder).check();
    }

    @ParameterizedTest
    @EnumSource(names = {"OPEN_MPI_SHARED", "MPICH_SHARED"})
    void mpiKeepsTheContractOnTwoProcesses(Launchers launcher) throws Exception {
        check(launcher, 2);
    }

    @ParameterizedTest
    @MethodSource("otherJobs")
    @Tag("long")
    void mpiKeepsTheContractOnEveryOtherCountAndLink(Launchers launcher, int processes) throws Exception {
        check(launcher, processes);
    }

    @Test
    @Tag("long")
    @EnabledIfEnvironmentVariable(named = "PIPEKRYLOV_MPICH5", matches = ".+")
    void mpiKeepsTheContractThroughTheStandardAbi() throws Exception {
        Path home = Path.of(System.getenv("PIPEKRYLOV_MPICH5"));
        TransportContract.writeFiles(folder);
        ProcessBuilder builder = Job.builder(
                Launchers.MPICH_SHARED, 3, folder, Job.java(TransportContract.class.getName(), folder.toString()));
        builder.command().set(0, home.resolve("bin/mpirun").toString());
        builder.environment()
                .put("PIPEKRYLOV_MPI_LIBRARY", home.resolve("lib/libmpi_abi.so").toString());
        Job job = Job.await(builder.start());
        assertThat(job.exit()).as(job.output()).isZero();
        assertThat(job.output()).contains(TransportContract.PASSED + " on 3 with MPICH 5");
    }

    private void check(Launchers launcher, int processes) throws Exception {
        TransportContract.writeFiles(folder);
        Job job = Job.java(launcher, processes, folder, TransportContract.class.getName(), folder.toString());
        assertThat(job.exit()).as(job.output()).isZero();
        assertThat(job.output())
                .contains(TransportContract.PASSED + " on " + processes + " with "
                        + launcher.toString().split(",", -1)[0]);
    }
}
