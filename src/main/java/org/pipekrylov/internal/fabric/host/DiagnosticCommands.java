package org.pipekrylov.internal.fabric.host;

import java.lang.management.ManagementFactory;
import java.lang.reflect.Method;
import javax.management.JMException;
import javax.management.ObjectName;

/** The commands of {@code jcmd}, given to this JVM from within. */
public final class DiagnosticCommands {
    private static final String PACKAGE = "com.sun.management.internal";

    private DiagnosticCommands() {}

    /**
     * {@return whether a command takes milliseconds} It does where {@code bin/jvm.options} has opened the JDK's own
     * class. Otherwise the first one has to start the platform's MBean server, which takes about 0.15 s.
     */
    public static boolean quick() {
        return ModuleLayer.boot()
                .findModule("jdk.management")
                .map(module -> module.isOpen(PACKAGE, DiagnosticCommands.class.getModule()))
                .orElse(false);
    }

    /**
     * {@return what a command prints}
     *
     * @param command as {@code jcmd} calls it
     * @param operation as the MBean calls it
     * @throws UnsupportedOperationException if this JVM has no such command
     */
    public static String run(String command, String operation, String... arguments) {
        try {
            return quick() ? directly(command + " " + String.join(" ", arguments)) : byServer(operation, arguments);
        } catch (ReflectiveOperationException | JMException | RuntimeException | LinkageError absent) {
            throw new UnsupportedOperationException("this JVM cannot run " + command, absent);
        }
    }

    private static String directly(String line) throws ReflectiveOperationException {
        // This class loads the native library.
        Class.forName(PACKAGE + ".PlatformMBeanProviderImpl");
        Class<?> type = Class.forName(PACKAGE + ".DiagnosticCommandImpl");
        Method instance = type.getDeclaredMethod("getDiagnosticCommandMBean");
        Method execute = type.getDeclaredMethod("executeDiagnosticCommand", String.class);
        instance.setAccessible(true);
        execute.setAccessible(true);
        return (String) execute.invoke(instance.invoke(null), line);
    }

    private static String byServer(String operation, String[] arguments) throws JMException {
        return (String) ManagementFactory.getPlatformMBeanServer()
                .invoke(
                        new ObjectName("com.sun.management:type=DiagnosticCommand"),
                        operation,
                        new Object[] {arguments},
                        new String[] {String[].class.getName()});
    }
}
