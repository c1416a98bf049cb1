package org.pipekrylov;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.pipekrylov.internal.fabric.host.Cores;

/** Debian's two MPIs, over shared memory and over TCP, confined to this machine's loopback interface. */
public enum Launchers {
    OPEN_MPI_SHARED("Open MPI, shared memory", "--mca btl self,vader"),
    OPEN_MPI_TCP("Open MPI, TCP", "--mca btl self,tcp"),
    MPICH_SHARED("MPICH, shared memory", "-genv UCX_TLS self,sm"),
    /** MPICH leaves its own shared memory only if it takes every process for a node. */
    MPICH_TCP("MPICH, TCP", "-genv UCX_TLS self,tcp -genv MPIR_CVAR_NOLOCAL 1");

    private final String title;
    private final String options;

    Launchers(String title, String options) {
        this.title = title;
        this.options = options;
    }

    public boolean tcp() {
        return title.endsWith("TCP");
    }

    public String program() {
        return title.startsWith("MPICH") ? "mpirun.mpich" : "mpirun.openmpi";
    }

    public boolean installed() {
        return Stream.of(System.getenv().getOrDefault("PATH", "").split(File.pathSeparator))
                .anyMatch(folder -> Files.isExecutable(Path.of(folder, program())));
    }

    /** {@return the words before those of a program that is to run on so many processes} */
    public List<String> command(int processes) {
        String binding = processes <= Cores.physical() ? "core" : "none";
        String common = title.startsWith("MPICH")
                ? "-iface lo -hosts 127.0.0.1 -genv UCX_NET_DEVICES lo"
                : "--host localhost:" + processes
                        + " --oversubscribe --mca pml ob1 --mca btl_tcp_if_include lo --mca oob_tcp_if_include lo"
                        + (System.getProperty("user.name").equals("root") ? " --allow-run-as-root" : "");
        return List.of(
                String.join(" ", program(), common, options, "--bind-to", binding, "-np", Integer.toString(processes))
                        .split(" "));
    }

    @Override
    public String toString() {
        return title;
    }
}
