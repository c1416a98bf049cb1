package org.pipekrylov.internal.cli.process;

import java.lang.reflect.Method;

/**
 * Hands the launcher's file of directives to the JIT of a command's own JVM, as {@code jcmd} would. The JVM has an
 * option for that too, but then prints a line that the user would take for ours.
 */
public final class CompilerDirectives {
    private static final String PACKAGE = "com.sun.management.internal.";

    private CompilerDirectives() {}

    /** Does so on a thread of its own, if the launcher has named a file. */
    public static void add() {
        String file = System.getProperty("pipekrylov.directives", "");
        if (!file.isEmpty()) {
            Thread thread = new Thread(() -> add(file), "compiler directives");
            thread.setDaemon(true);
            thread.start();
        }
    }

    /** The public way is through the platform's MBean server, which takes half as long as a small solve to start. */
    private static void add(String file) {
        try {
            // This class loads the native library.
            Class.forName(PACKAGE + "PlatformMBeanProviderImpl");
            Class<?> commands = Class.forName(PACKAGE + "DiagnosticCommandImpl");
            Method instance = commands.getDeclaredMethod("getDiagnosticCommandMBean");
            Method execute = commands.getDeclaredMethod("executeDiagnosticCommand", String.class);
            instance.setAccessible(true);
            execute.setAccessible(true);
            execute.invoke(instance.invoke(null), "Compiler.directives_add \"" + file + "\"");
        } catch (ReflectiveOperationException | RuntimeException | LinkageError otherJvm) {
            // Only speed is lost.
        }
    }
}
