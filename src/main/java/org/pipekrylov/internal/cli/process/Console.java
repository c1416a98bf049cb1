package org.pipekrylov.internal.cli.process;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import org.apache.commons.io.output.CloseShieldOutputStream;
import org.apache.commons.io.output.CloseShieldWriter;
import org.apache.commons.io.output.WriterOutputStream;
import org.pipekrylov.internal.fabric.Processes;
import org.pipekrylov.internal.fabric.ring.SingleProcess;
import org.pipekrylov.internal.files.atomic.AtomicFile;

/** A command's arguments and streams. Results go to standard output; progress, notices and errors do not. */
public final class Console {
    private static final int NARROW_TERMINAL = 79;
    private static final String ERASE_LINE = "\r\u001b[K";

    /** Printing takes a core from a rank, so progress appears late and changes rarely. */
    private static final long PROGRESS_NANOS = 500_000_000;

    /** Into a file, a long experiment writes a line this often. */
    private static final long LOG_NANOS = 30_000_000_000L;

    private final List<String> arguments;
    private final PrintWriter out;
    private final PrintWriter err;
    private final boolean terminal;
    private final Processes processes;
    private boolean launcherKills;
    private final long start = System.nanoTime();
    private long lastProgress = start;
    private boolean logsProgress;
    private boolean lostOutput;
    private volatile boolean showingProgress;

    public Console(List<String> arguments, PrintWriter out, PrintWriter err, boolean terminal) {
        this(arguments, out, err, terminal, SingleProcess.INSTANCE);
    }

    private Console(List<String> arguments, PrintWriter out, PrintWriter err, boolean terminal, Processes processes) {
        this.processes = processes;
        this.arguments = arguments;
        this.out = out;
        this.err = err;
        this.terminal = terminal;
    }

    @SuppressWarnings("SystemConsoleNull") // Wrong on JDK 22 to 24 alone, and only without the launcher.
    public static Console ofProcess(List<String> arguments) {
        String told = System.getProperty("pipekrylov.terminal");
        boolean terminal = told != null ? Boolean.parseBoolean(told) : System.console() != null;
        Console console = new Console(
                arguments,
                new PrintWriter(new FileOutputStream(FileDescriptor.out), false, UTF_8),
                new PrintWriter(new FileOutputStream(FileDescriptor.err), true, UTF_8),
                terminal && !"dumb".equals(System.getenv("TERM")));
        if (console.terminal) {
            Runtime.getRuntime().addShutdownHook(new Thread(console::endProgress));
        }
        return console;
    }

    /** {@return the console of one of several processes, which is silent unless that one leads} */
    public Console among(Processes all) {
        PrintWriter silent = new PrintWriter(Writer.nullWriter());
        Console console = all.leads()
                ? new Console(arguments, out, err, terminal, all)
                : new Console(arguments, silent, silent, false, all);
        console.launcherKills = true;
        return console;
    }

    /** {@return whether a signal is followed by a kill, as under mpirun, so that nothing can be written after it} */
    public boolean launcherKills() {
        return launcherKills;
    }

    public Processes processes() {
        return processes;
    }

    /** {@return whether an option is among the arguments} */
    public boolean gives(String option) {
        return arguments.stream()
                .takeWhile(word -> !word.equals("--"))
                .anyMatch(word -> word.equals(option) || word.startsWith(option + "="));
    }

    public List<String> arguments() {
        return arguments;
    }

    /** {@return the command as a shell would take it} */
    public String command() {
        return arguments.stream()
                .map(word -> word.matches("[\\w./:,=+-]+") ? word : "'" + word.replace("'", "'\\''") + "'")
                .collect(Collectors.joining(" ", "pipekrylov ", ""));
    }

    public PrintWriter out() {
        return out;
    }

    public PrintWriter err() {
        return err;
    }

    public boolean showsProgress() {
        return terminal;
    }

    public boolean progressDue() {
        return (terminal || logsProgress)
                && System.nanoTime() - lastProgress >= (terminal ? PROGRESS_NANOS : LOG_NANOS);
    }

    /** Makes progress appear also where standard error is no terminal. */
    public void expectLongWait() {
        logsProgress = true;
    }

    public void progress(String text) {
        if (progressDue()) {
            lastProgress = System.nanoTime();
            String line = "[" + (lastProgress - start) / 1_000_000_000 + " s] " + text;
            showingProgress = terminal;
            // A line that wraps could not be erased.
            err.print(
                    terminal
                            ? ERASE_LINE + line.substring(0, Math.min(line.length(), NARROW_TERMINAL))
                            : line + System.lineSeparator());
            err.flush();
        }
    }

    public void print(String result) {
        endProgress();
        out.println(result);
        out.flush();
    }

    /** Writes one of the command's outputs. If that fails, it says so and returns false, and the command goes on. */
    public boolean save(Path file, AtomicFile.Content content) {
        try {
            write(file, content);
            return true;
        } catch (IOException failure) {
            lose(failure);
            return false;
        }
    }

    /** Writes to a file, or for a dash to standard output, which takes only text. */
    public void write(Path file, AtomicFile.Content content) throws IOException {
        if (!AtomicFile.isStandardOutput(file)) {
            AtomicFile.write(file, content);
            return;
        }
        endProgress();
        try (OutputStream text = WriterOutputStream.builder()
                .setWriter(CloseShieldWriter.wrap(out))
                .setCharset(UTF_8)
                .get()) {
            content.writeTo(CloseShieldOutputStream.wrap(text));
        }
    }

    /** Reports an output that could not be written. */
    public void lose(IOException failure) {
        lostOutput = true;
        fail(String.valueOf(failure.getMessage()));
    }

    public boolean lostOutput() {
        return lostOutput;
    }

    public void notice(String text) {
        endProgress();
        err.println(text);
    }

    /** Reports bad input on one line, and returns the exit code for it. */
    public int fail(String cause) {
        notice("pipekrylov: " + cause.replaceAll("\\p{Cntrl}+", " "));
        return ExitCode.BAD_INPUT;
    }

    private void endProgress() {
        if (showingProgress) {
            err.print(ERASE_LINE);
            err.flush();
            showingProgress = false;
        }
    }
}
