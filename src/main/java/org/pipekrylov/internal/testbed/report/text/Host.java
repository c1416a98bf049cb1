package org.pipekrylov.internal.testbed.report.text;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import java.util.stream.Stream;
import org.pipekrylov.internal.fabric.host.Cores;

/** The program and the machine that produced a report. */
public final class Host {
    private Host() {}

    public static String version() {
        return Objects.requireNonNullElse(Host.class.getPackage().getImplementationVersion(), "unpackaged");
    }

    public static Fields fields() {
        return new Fields()
                .put("pipekrylov", version())
                .put("jdk", System.getProperty("java.vm.name") + " " + Runtime.version())
                .put("cpu", cpu())
                .put("cores", Cores.available())
                .put("physical_cores", Cores.physical())
                .put("os", System.getProperty("os.name") + " " + System.getProperty("os.arch"));
    }

    static boolean mayHaveMovedArraysBetweenNodes() {
        return Cores.topology().domains().size() > 1
                && ManagementFactory.getGarbageCollectorMXBeans().stream()
                        .anyMatch(collector -> collector.getCollectionCount() > 0);
    }

    public static String cpu() {
        String unknown = System.getProperty("os.arch", "unknown");
        try (Stream<String> lines = Files.lines(Path.of("/proc/cpuinfo"))) {
            return lines.filter(line -> line.startsWith("model name"))
                    .map(line -> line.substring(line.indexOf(':') + 1).strip())
                    .findFirst()
                    .orElse(unknown);
        } catch (IOException | UncheckedIOException notLinux) {
            return unknown;
        }
    }
}
