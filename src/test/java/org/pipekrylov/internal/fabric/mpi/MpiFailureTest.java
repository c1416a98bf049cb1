package org.pipekrylov.internal.fabric.mpi;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.pipekrylov.Job;
import org.pipekrylov.Launchers;

/** Runs {@link MpiPrograms}. A job either finishes on every process, or fails with a message. */
@Tag("long")
class MpiFailureTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource({
        "OPEN_MPI_SHARED, 2, aMapThrowsOnOneProcess",
        "MPICH_SHARED, 3, aMapThrowsOnOneProcess",
        "OPEN_MPI_SHARED, 3, allThrow",
        "MPICH_SHARED, 2, allThrow",
        "OPEN_MPI_SHARED, 2, factoriesAndListenersThrowOnOneProcess",
        "OPEN_MPI_SHARED, 2, processesMakeDifferentCalls",
        "MPICH_SHARED, 3, processesMakeDifferentCalls",
        "MPICH_SHARED, 2, aMapClosesMpi"
    })
    void everyProcessGetsTheExceptionAndTheJobEndsCleanly(Launchers launcher, int processes, String program)
            throws Exception {
        assertFinishes(launcher, processes, program);
    }

    @ParameterizedTest
    @CsvSource({
        "OPEN_MPI_SHARED, aMethodThrowsOnOneProcessAndIsCaught",
        "MPICH_SHARED, aMethodThrowsOnOneProcessAndIsCaught",
        "OPEN_MPI_SHARED, aMapThrowsWhileTheOthersWaitForIt"
    })
    void aFailureThatTheOthersCannotHearOfAbortsTheJob(Launchers launcher, String program) throws Exception {
        assertFails(run(launcher, 2, program), "process 1 aborts the job", "IllegalStateException: mine");
    }

    @ParameterizedTest
    @CsvSource({"hostHasNoCommunicatorLeft, Too many communicators", "hostMeetsAnErrorLater, Invalid rank"})
    void anErrorThatMpiReturnsFailsTheJob(String program, String cause) throws Exception {
        assertFails(run(Launchers.MPICH_SHARED, 2, program), "MPI reports an error", cause);
    }

    @Test
    void aCancelIsKeptWhileASolveWaitsForTheOthers() throws Exception {
        assertFinishes(Launchers.OPEN_MPI_SHARED, 2, "aSolveIsCancelledWhileItWaitsForTheOthers");
    }

    @Test
    void aHostMayFinalizeBeforeWeClose() throws Exception {
        assertFinishes(Launchers.MPICH_SHARED, 2, "hostFinalizesFirst");
    }

    @Test
    void aTestbedMeasuresTheRealNetwork() throws Exception {
        assertFinishes(Launchers.OPEN_MPI_SHARED, 2, "aTestbedMeasuresTheRealNetwork");
    }

    private Job run(Launchers launcher, int processes, String program) throws Exception {
        return Job.java(launcher, processes, folder, MpiPrograms.class.getName(), program);
    }

    private void assertFinishes(Launchers launcher, int processes, String program) throws Exception {
        Job job = run(launcher, processes, program);
        assertThat(job.exit()).as(job.output()).isZero();
        for (int process = 0; process < processes; process++) {
            assertThat(job.output()).contains(MpiPrograms.FINISHED + process);
        }
    }

    private static void assertFails(Job job, String... words) {
        assertThat(job.exit()).as(job.output()).isNotZero();
        assertThat(job.output()).contains(words).doesNotContain(MpiPrograms.FINISHED);
    }
}
