package org.pipekrylov.internal.cli;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Optional;
import org.pipekrylov.internal.cli.process.Console;
import org.pipekrylov.internal.cli.process.ExitCode;
import org.pipekrylov.internal.cli.process.Watchdog;
import org.pipekrylov.internal.cli.usage.HelpLayout;
import org.pipekrylov.internal.cli.usage.Slips;
import org.pipekrylov.internal.common.Audience;
import org.pipekrylov.internal.common.BadInputException;
import org.pipekrylov.internal.fabric.MissingJvmOptionException;
import org.pipekrylov.internal.fabric.MisuseException;
import org.pipekrylov.internal.files.source.MethodFile;
import org.pipekrylov.internal.solver.option.Kernels;
import org.pipekrylov.internal.testbed.report.text.Provenance;
import org.pipekrylov.internal.testbed.startup.Preloader;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ParameterException;

/** The command line. Whatever a user can mend ends as one line on standard error and exit code 2. */
@Command(
        name = "pipekrylov",
        description = {
            "Solves sparse systems with pipelined Krylov methods, and measures how much latency they hide.",
            "",
            "  pipekrylov sweep                        # compare three methods, and write sweep.html",
            "  pipekrylov solve a.mtx --pc auto        # solve a system of your own",
            "  pipekrylov solve --help                 # a command's examples and options"
        },
        mixinStandardHelpOptions = true,
        scope = CommandLine.ScopeType.INHERIT,
        versionProvider = Main.Version.class,
        sortOptions = false,
        usageHelpWidth = 100,
        abbreviateSynopsis = true,
        footer = "%nExit codes: 0 done, 1 solve did not converge, 2 bad input or usage.%nThe"
                + " manual is in docs/; start at docs/tutorial.md.")
public final class Main {
    /** A JVM that cannot start exits with 1 too, so the launcher is told in another way, and gives 1 for this. */
    private static final int NOT_CONVERGED_TO_LAUNCHER = 101;

    /** In the order of the help. */
    private static final List<String> SUBCOMMANDS =
            List.of("solve", "sweep", "scale", "derive", "calibrate", "reproduce", "methods", "matrices", "help");

    final Console console;

    private Main(Console console) {
        this.console = console;
    }

    public static void main(String[] arguments) {
        System.exit(launch(arguments));
    }

    /** Runs the command of this process, and returns the code to exit with. */
    public static int launch(String[] arguments) {
        System.setProperty(Kernels.LOAD_MODULE, "true");
        // No option has any of these types, nor a Groovy closure, and picocli would load their classes.
        System.setProperty("picocli.converters.excludes", "java\\.(sql|time)\\..*");
        System.setProperty("picocli.disable.closures", "true");
        Console console = Console.ofProcess(List.of(arguments));
        Long launcher = Long.getLong("pipekrylov.launcher");
        Watchdog.start(console, launcher);
        int code = runWithPreloader(console);
        return code == ExitCode.NOT_CONVERGED && launcher != null ? NOT_CONVERGED_TO_LAUNCHER : code;
    }

    /** Runs the console's command, and returns its exit code. */
    static int run(Console console) {
        return TransportOption.run(console);
    }

    /** MPI must start before anything looks at the cores. */
    @SuppressWarnings("try")
    private static int runWithPreloader(Console console) {
        if (console.arguments().indexOf("solve") != 0 || console.gives("--transport") || console.gives("--help")) {
            return run(console);
        }
        try (Preloader preloader = new Preloader(!console.gives("--pin") && !console.gives("--clock"))) {
            return run(console);
        }
    }

    /** Runs it on the console's processes. */
    static int execute(Console console) {
        CommandLine commands = commands(console)
                .setOut(console.out())
                .setErr(console.err())
                .setExpandAtFiles(false)
                .setOverwrittenOptionsAllowed(true)
                .setExecutionStrategy(parsed -> together(console, parsed))
                .setParameterExceptionHandler((problem, arguments) -> console.fail(usageMessage(problem)));
        OptionTypes.registerWith(commands);
        try {
            if (console.arguments().isEmpty()) {
                commands.usage(console.err());
                return ExitCode.BAD_INPUT;
            }
            console.processes().requireSame("command", console::command);
            int code = commands.execute(console.arguments().toArray(String[]::new));
            return console.out().checkError() ? console.fail("cannot write to standard output") : code;
        } catch (RuntimeException | Error thrown) {
            return failure(console, thrown);
        } finally {
            console.out().flush();
            console.err().flush();
        }
    }

    /** {@return the commands that the console's arguments can reach} Reading one's annotations takes tens of ms. */
    static CommandLine commands(Console console) {
        List<String> arguments = console.arguments();
        String first = arguments.isEmpty() ? "" : arguments.get(0);
        boolean one = arguments.equals(List.of("--version")) || (!first.equals("help") && SUBCOMMANDS.contains(first));
        CommandLine commands = new CommandLine(new Main(console));
        for (String name : SUBCOMMANDS) {
            if (!one || name.equals(first)) {
                commands.addSubcommand(subcommand(name));
            }
        }
        HelpLayout.applyTo(commands);
        return commands;
    }

    /** A table would load all of these classes. */
    private static Class<?> subcommand(String name) {
        return switch (name) {
            case "solve" -> SolveCommand.class;
            case "sweep" -> SweepCommand.class;
            case "scale" -> ScaleCommand.class;
            case "derive" -> DeriveCommand.class;
            case "calibrate" -> CalibrateCommand.class;
            case "reproduce" -> ReproduceCommand.class;
            case "methods" -> MethodsCommand.class;
            case "matrices" -> MatricesCommand.class;
            default -> CommandLine.HelpCommand.class;
        };
    }

    /** Whatever one process throws, all throw. */
    private static int together(Console console, CommandLine.ParseResult parsed) {
        Slips.overridden(parsed).forEach(console::notice);
        try {
            return console.processes().together(() -> {
                try {
                    int code = new CommandLine.RunLast().execute(parsed);
                    return console.processes().any(console.lostOutput()) ? ExitCode.BAD_INPUT : code;
                } catch (CommandLine.ExecutionException wrapped) {
                    if (wrapped.getCause() instanceof Error error) {
                        throw error;
                    }
                    throw wrapped.getCause() instanceof Exception cause ? cause : wrapped;
                }
            });
        } catch (ParameterException misused) {
            return console.fail(usageMessage(misused));
        } catch (Exception thrown) {
            return failure(console, thrown);
        }
    }

    private static String usageMessage(ParameterException problem) {
        return Slips.message(problem, OptionTypes::isListForOne);
    }

    /** Reports what was thrown, and returns the exit code for it. */
    static int failure(Console console, Throwable problem) {
        if (problem instanceof OutOfMemoryError) {
            return console.fail(Watchdog.outOfMemory());
        }
        Optional<String> place = MethodFile.placeOf(problem);
        if (place.isPresent()) {
            boolean ours = problem instanceof MisuseException || problem instanceof IllegalArgumentException;
            return console.fail(place.get() + ": " + (ours ? problem.getMessage() : problem));
        }
        boolean userCanMend = problem instanceof MisuseException
                || problem instanceof IOException
                || problem instanceof UncheckedIOException
                || problem instanceof IllegalArgumentException
                || problem instanceof MissingJvmOptionException;
        if (userCanMend) {
            return console.fail(Audience.COMMAND_LINE.read(BadInputException.marked(problem)));
        }
        problem.printStackTrace(console.err());
        return ExitCode.INTERNAL_ERROR;
    }

    static final class Version implements CommandLine.IVersionProvider {
        @Override
        public String[] getVersion() {
            return new String[] {"pipekrylov " + Provenance.version()};
        }
    }
}
