package org.pipekrylov.internal.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The launcher's options on a made-up machine, whose cgroups are nested as Slurm nests them. */
@EnabledOnOs(OS.LINUX)
class MemoryLimitTest {
    @TempDir
    Path root;

    @ParameterizedTest
    @CsvSource({
        "0::/job/step/task, max, 4000, 6000, max, '', 4000",
        "0::/job/step/task, max, 7000, 6000, max, '', 6000",
        "0::/job/step/task, max, max, max, max, '',",
        "0::/job/step/task, max, 9000000, max, max, '',",
        "0::/job/step/task, max, 4000, max, max, -XX:MaxRAM=5000, 5000",
        "0::/, 3000, 2000, max, max, '', 3000",
        "0::/outside/this/container, 3000, max, max, max, '', 3000",
        "'4:cpu,memory:/job/step/task', 9223372036854771712, 4000, 6000, 9223372036854771712, '', 4000",
        "3:cpuset:/job/step/task, max, 4000, max, max, '',"
    })
    void theLeastLimitOnTheWayToTheRootCounts(
            String own, String top, String job, String step, String task, String users, String expected)
            throws Exception {
        write("proc/self/cgroup", own);
        write("proc/meminfo", "MemTotal:  8000 kB");
        String file =
                own.startsWith("0::") ? "sys/fs/cgroup%s/memory.max" : "sys/fs/cgroup/memory%s/memory.limit_in_bytes";
        for (Map.Entry<String, String> group : Map.of("", top, "/job", job, "/job/step", step, "/job/step/task", task)
                .entrySet()) {
            write(file.formatted(group.getKey()), group.getValue());
        }
        List<String> options = options(Map.of("PIPEKRYLOV_JAVA_OPTS", users));
        assertThat(options).contains("-XX:MaxRAMPercentage=75.000");
        assertThat(options)
                .filteredOn(option -> option.startsWith("-XX:MaxRAM="))
                .isEqualTo(expected == null ? List.of() : List.of("-XX:MaxRAM=" + expected));
    }

    @ParameterizedTest
    @CsvSource({
        "1000, max, 1, '', -Xms55296m -XX:NewSize=51200m",
        "1000, 107374182400, 1, '', -Xms9216m -XX:NewSize=5120m",
        "1000, max, 10, '', -Xms9216m -XX:NewSize=5120m",
        "1000, max, 100, '', ''",
        "1000, 4294967296, 1, '', ''",
        "8, max, 1, '', ''",
        "1000, max, 1, -Xmx2g, ''",
        "1000, max, 1, -XX:MaxRAM=2g, ''",
        "1000, max, 1, -XX:+UseG1GC, ''"
    })
    void onlyMuchMemoryThatTheUserHasNotSizedStartsWithASmallerHeap(
            long gibibytes, String limit, String processes, String users, String expected) throws Exception {
        write("proc/self/cgroup", "0::/");
        write("proc/meminfo", "MemTotal:  " + (gibibytes << 20) + " kB");
        write("sys/fs/cgroup/memory.max", limit);
        assertThat(options(Map.of("PIPEKRYLOV_JAVA_OPTS", users, "MPI_LOCALNRANKS", processes)).stream()
                        .filter(option -> option.startsWith("-Xms") || option.startsWith("-XX:NewSize"))
                        .collect(Collectors.joining(" ")))
                .isEqualTo(expected);
    }

    @Test
    void underALimitOnAddressSpaceTheJvmSizesItsFirstHeap() throws Exception {
        write("proc/self/cgroup", "0::/");
        write("proc/meminfo", "MemTotal:  1000000000 kB");
        assertThat(options(Map.of())).anyMatch(option -> option.startsWith("-Xms"));
        assertThat(options(Map.of("ADDRESS_SPACE", "16000000")))
                .isNotEmpty()
                .noneMatch(option -> option.startsWith("-Xms"));
    }

    private List<String> options(Map<String, String> environment) throws Exception {
        ProcessBuilder builder = new ProcessBuilder(
                "bash",
                "-euc",
                "ulimit -v ${ADDRESS_SPACE:-unlimited}; home=.; pipekrylov_sysroot=$0;"
                        + " . bin/jvm.bash; printf '%s\\n' \"${options[@]}\"",
                root.toString());
        builder.environment().keySet().retainAll(List.of("PATH"));
        builder.environment().putAll(environment);
        return builder.start().inputReader(UTF_8).lines().toList();
    }

    private void write(String file, String line) throws Exception {
        Files.createDirectories(root.resolve(file).getParent());
        Files.writeString(root.resolve(file), line + "\n");
    }
}
