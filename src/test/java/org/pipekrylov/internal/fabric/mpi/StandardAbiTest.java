package org.pipekrylov.internal.fabric.mpi;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.sun.jna.NativeLibrary;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Mock libraries that have Open MPI's symbols, and answer the question for their ABI in different ways. */
@EnabledOnOs(OS.LINUX)
@Tag("long")
class StandardAbiTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource({"1, STANDARD", "-1, OPEN_MPI"})
    void theLibrarysAnswerCountsBeforeItsSymbols(int version, MpiAbi abi) throws Exception {
        try (NativeLibrary library = mock(version)) {
            assertThat(MpiConstants.of(library).map(MpiConstants::abi)).contains(abi);
        }
    }

    @Test
    void anUnknownVersionIsRefusedByName() throws Exception {
        try (NativeLibrary library = mock(2)) {
            assertThatThrownBy(() -> MpiConstants.of(library)).hasMessageContaining("version 2 of MPI's standard ABI");
        }
    }

    private NativeLibrary mock(int version) throws Exception {
        assumeTrue(new ProcessBuilder("sh", "-c", "command -v gcc").start().waitFor() == 0, "gcc is not installed");
        Path source = Files.writeString(
                folder.resolve("mock.c"),
                "int ompi_mpi_comm_world; int MPI_Abi_get_version(int *major, int *minor) { *major = " + version
                        + "; return 0; }");
        String library = folder.resolve("libmock.so").toString();
        assertThat(new ProcessBuilder("gcc", "-shared", "-fPIC", "-o", library, source.toString())
                        .start()
                        .waitFor())
                .isZero();
        return NativeLibrary.getInstance(library);
    }
}
