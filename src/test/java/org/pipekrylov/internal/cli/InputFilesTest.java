package org.pipekrylov.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.pipekrylov.matrix.PetscBytes;

class InputFilesTest {
    private static final String SWEEP =
            "sweep --method bicgstab --ranks 2 --reduction-latency 0 --rank-bandwidth 1GB/s --kernels scalar";

    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(strings = {"solve", SWEEP})
    void everyOutputSaysThatARightHandSideIsMadeUp(String command) throws IOException {
        String words = command + " matrices/ptp1_10.mtx";
        assertThat(Command.run(words).succeeded().out()).contains("b is made up");
        assertThat(Command.run(words + " --json").json()).containsEntry("rhs_made_up", true);
        Command piped = Command.run(words + " --csv -");
        assertThat(piped.out()).contains(",rhs_made_up\n").endsWith(",true\n");
        assertThat(piped.err()).contains("b is made up");
    }

    @Test
    void aMadeUpRightHandSideThatIsOnlyRoundingIsCalledThat() throws IOException {
        String rest = "1 2 -0.1\n1 3 -0.2\n2 1 -0.1\n2 2 0.1\n3 1 -0.2\n3 3 0.2\n";
        Path file = Files.writeString(folder.resolve("a.txt"), "1 1 0.3\n" + rest);
        assertThat(Command.run("solve", file).err()).contains("rows sum to zero", "--rhs");
        Files.writeString(file, "1 1 0.4\n" + rest);
        assertThat(Command.run("solve", file).succeeded().err()).doesNotContain("rows sum to zero");
    }

    @Test
    void aPetscFileInDoubtIsSolvedOnTheUsersWord() throws IOException {
        Path file = Files.write(
                folder.resolve("a.dat"),
                new PetscBytes(4, 8)
                        .integers(PetscBytes.MATRIX, 2, 2, 2, 1, 1, 0, 1)
                        .values(512, 0.0078125)
                        .vector(512, 512)
                        .all());
        assertThat(Command.run("solve", file).err()).contains("--petsc-real");
        assertThat(Command.run("solve --petsc-real --json", file).succeeded().json())
                .containsEntry("rhs_made_up", false);
        assertThat(Command.run("matrices convert --petsc-real", file, "-").out())
                .contains("1 1 512.0");
    }

    /** No system has a path with a NUL in it, and Windows has none like ptp1:200. */
    @ParameterizedTest
    @ValueSource(strings = {"solve", "matrices info", SWEEP, "scale --rank-bandwidth 1GB/s"})
    void aProblemWhoseNameCannotBeAPathIsLookedForAmongTheGenerators(String command) {
        assertThat(Command.run(command, "ptp1\0:200").err()).contains("there is no file or generator");
    }
}
