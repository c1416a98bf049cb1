package org.pipekrylov.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.pipekrylov.ProcessesInOneJvm;
import org.pipekrylov.internal.cli.process.Console;
import org.pipekrylov.internal.fabric.Transport;

class MpiOptionsTest {
    @ParameterizedTest
    @ValueSource(
            strings = {
                "--fabric efa",
                "--latency 1us",
                "--reduction-latency=1us",
                "--ranks-per-node 2",
                "--rank-bandwidth 1GB/s",
                "--machine m.json",
                "--jitter 1us",
                "--interrupt-rate 1",
                "--interrupt-length 1us",
                "--seed 2",
                "--clock virtual",
                "--progress offload",
                "--pin off",
                "--ranks 3"
            })
    void whatCannotApplyOverMpiIsRefusedByName(String option) throws Exception {
        for (String command : List.of("solve", "sweep")) {
            StringWriter err = new StringWriter();
            List<String> words = List.of((command + " ptp1:4 --transport mpi " + option).split(" "));
            assertThat(ProcessesInOneJvm.run(
                            2,
                            processes -> Main.execute(
                                    new Console(words, new PrintWriter(new StringWriter()), new PrintWriter(err), false)
                                            .among(processes))))
                    .containsExactly(2, 2);
            assertThat(err.toString())
                    .hasLineCount(1)
                    .startsWith("pipekrylov: " + option.split("[ =]", -1)[0])
                    .contains("cannot apply over MPI");
        }
    }

    @ParameterizedTest
    @CsvSource({
        "solve a --transport=MPI, false, MPI",
        "solve --transport mpi --transport threads, true, THREADS",
        "calibrate, true, MPI",
        "calibrate, false,",
        "solve a, true,"
    })
    void theTransportIsFoundBeforeTheRestIsParsed(String words, boolean launched, Transport expected) {
        assertThat(TransportOption.named(List.of(words.split(" ")), launched)).isEqualTo(Optional.ofNullable(expected));
    }
}
