package org.pipekrylov.internal.fabric.mpi;

import com.sun.jna.FunctionMapper;
import com.sun.jna.Library;
import com.sun.jna.Native;
import com.sun.jna.NativeLibrary;
import com.sun.jna.Platform;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Finds the MPI library that belongs to this job's launcher, and binds {@link MpiBindings} to it. */
record MpiLibrary(NativeLibrary library, MpiConstants constants) {
    private static final String VARIABLE = "PIPEKRYLOV_MPI_LIBRARY";
    private static final Pattern LAUNCHERS =
            Pattern.compile("orte(run|d)|prte(run|d)?|hydra_pmi_proxy|mpi(run|exec).*");

    /** Open MPI's plug-ins need its symbols. This is RTLD_LAZY and RTLD_GLOBAL. */
    private static final int GLOBALLY = Platform.isMac() ? 0x9 : 0x101;

    static MpiLibrary load(Optional<LauncherEnvironment> launch) {
        if (Platform.isWindows()
                || Native.POINTER_SIZE != Long.BYTES
                || ByteOrder.nativeOrder() != ByteOrder.LITTLE_ENDIAN) {
            throw new MpiUnavailableException("MPI can be used only on a little-endian 64-bit Unix");
        }
        keepOurSignals();
        String given = System.getenv().getOrDefault(VARIABLE, "");
        Optional<MpiAbi> needed = launch.map(LauncherEnvironment::abi);
        List<String> names = given.isEmpty() ? candidates(needed) : List.of(given);
        List<String> faults = new ArrayList<>();
        for (String name : names) {
            try {
                NativeLibrary library = NativeLibrary.getInstance(
                        name,
                        Map.of(Library.OPTION_OPEN_FLAGS, GLOBALLY, Library.OPTION_FUNCTION_MAPPER, (FunctionMapper)
                                (from, method) -> MpiBindings.nameInC(method.getName())));
                MpiConstants constants = MpiConstants.of(library)
                        .orElseThrow(() -> new MpiUnavailableException(name
                                + " is neither Open MPI nor a library with MPICH's or the standard binary interface"));
                if (needed.isPresent() && needed.get() != constants.abi() && constants.abi() != MpiAbi.STANDARD) {
                    throw new MpiUnavailableException(name + " is " + constants.abi()
                            + "'s library, but this job was started by " + needed.get() + "'s mpirun; " + remedy());
                }
                MpiBindings.bindTo(library);
                return new MpiLibrary(library, constants);
            } catch (UnsatisfiedLinkError unloadable) {
                faults.add(String.valueOf(unloadable.getMessage())
                        .lines()
                        .skip(1)
                        .findFirst()
                        .orElse(name));
            }
        }
        throw new MpiUnavailableException("cannot load "
                + needed.map(abi -> abi + "'s").orElse("an MPI") + " library (" + faults.get(0) + "); install "
                + needed.map(MpiAbi::toString).orElse("Open MPI or MPICH") + ", or " + remedy());
    }

    static String remedy() {
        return "set " + VARIABLE + " to the library that belongs to the mpirun in use";
    }

    /** Those installed beside the launcher come first, and then those that the system finds. */
    private static List<String> candidates(Optional<MpiAbi> needed) {
        List<String> files = needed.map(abi -> List.of(abi, MpiAbi.STANDARD)).orElse(List.of(MpiAbi.values())).stream()
                .flatMap(abi -> abi.files().stream())
                .toList();
        Stream<String> beside = Stream.iterate(
                        ProcessHandle.current().parent(),
                        Optional::isPresent,
                        process -> process.flatMap(ProcessHandle::parent))
                .flatMap(process -> process.flatMap(each -> each.info().command()).stream())
                .map(Path::of)
                .filter(program ->
                        LAUNCHERS.matcher(String.valueOf(program.getFileName())).matches())
                .flatMap(program -> Stream.of("../lib", "../lib64").map(program::resolveSibling))
                .flatMap(folder -> files.stream().map(folder::resolve))
                .filter(Files::isRegularFile)
                .map(file -> file.normalize().toString());
        return Stream.concat(beside, files.stream()).toList();
    }

    /** UCX and PSM would take over SIGSEGV as they are loaded, and the JVM needs that in its normal work. */
    private static void keepOurSignals() {
        com.sun.jna.Function setenv = NativeLibrary.getProcess().getFunction("setenv");
        Map.of("UCX_ERROR_SIGNALS", "", "UCX_DEBUG_SIGNO", "0", "IPATH_NO_BACKTRACE", "1", "HFI_NO_BACKTRACE", "1")
                .forEach((name, value) -> setenv.invokeInt(new Object[] {name, value, 1}));
    }
}
