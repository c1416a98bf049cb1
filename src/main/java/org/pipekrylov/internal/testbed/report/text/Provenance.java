package org.pipekrylov.internal.testbed.report.text;

import java.util.Objects;
import org.pipekrylov.internal.fabric.Host;
import org.pipekrylov.internal.fabric.host.Cores;

/** The program and the machine that produced a report. */
public final class Provenance {
    private Provenance() {}

    public static String version() {
        return Objects.requireNonNullElse(Provenance.class.getPackage().getImplementationVersion(), "unpackaged");
    }

    public static Fields fields() {
        return new Fields()
                .put("pipekrylov", version())
                .put("jdk", System.getProperty("java.vm.name") + " " + Runtime.version())
                .put("cpu", Host.cpu())
                .put("cores", Cores.available())
                .put("physical_cores", Cores.physical())
                .put("os", System.getProperty("os.name") + " " + System.getProperty("os.arch"));
    }
}
