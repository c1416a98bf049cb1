package org.pipekrylov.internal.solver.option;

import java.util.Locale;
import java.util.Optional;

/** Which loops run. Both give the same bits, and SIMD ones start as scalar ones until they are compiled. */
public enum Kernels {
    SIMD,
    SCALAR;

    /** The JVM option without which there is no Vector API. */
    static final String MODULE_OPTION = "--add-modules jdk.incubator.vector";

    /** A system property by which the command line lets this class load that module itself. */
    public static final String LOAD_MODULE = "pipekrylov.loadVectorApi";

    private static final Optional<String> OBSTACLE = findObstacle();

    /** {@return the faster of those that this JVM can run} */
    public static Kernels best() {
        return OBSTACLE.isEmpty() ? SIMD : SCALAR;
    }

    /** {@return why SIMD kernels cannot run, or would be slower than scalar ones} */
    public static Optional<String> obstacle() {
        return OBSTACLE;
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }

    private static Optional<String> findObstacle() {
        if (Boolean.getBoolean(LOAD_MODULE)) {
            loadVectorApi();
        }
        if (!hasVectorApi()) {
            return Optional.of("the JVM was started without " + MODULE_OPTION);
        }
        // Only C2 turns the Vector API into vector instructions; elsewhere it allocates an object for each operation.
        String mode = System.getProperty("java.vm.info", "");
        if (mode.contains("interpreted") || mode.contains("emulated-client")) {
            return Optional.of("the JVM's optimising compiler is switched off");
        }
        return Optional.empty();
    }

    /**
     * Given as {@code --add-modules}, the Vector API makes the JVM print a warning that no option turns off. So it is
     * loaded as the JDK loads its own tools' modules, which the manifest of the command line's jar allows.
     */
    private static void loadVectorApi() {
        try {
            Class.forName("jdk.internal.module.Modules")
                    .getMethod("loadModule", String.class)
                    .invoke(null, "jdk.incubator.vector");
        } catch (ReflectiveOperationException unavailable) {
            // The scalar kernels then run, with a notice that names the option.
        }
    }

    /** Our module does not require it, or every program that requires ours would be warned of an incubating module. */
    private static boolean hasVectorApi() {
        try {
            Class<?> vector = Class.forName("jdk.incubator.vector.DoubleVector", false, Kernels.class.getClassLoader());
            Kernels.class.getModule().addReads(vector.getModule());
            return true;
        } catch (ClassNotFoundException absent) {
            return false;
        }
    }
}
