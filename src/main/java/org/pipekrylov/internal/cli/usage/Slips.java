package org.pipekrylov.internal.cli.usage;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BiPredicate;
import org.pipekrylov.internal.common.Spelling;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;
import picocli.CommandLine.UnmatchedArgumentException;

/** What to say to a command line that is not quite right. */
public final class Slips {
    private Slips() {}

    /** {@return why a command line was refused} The test says whether a value is a list where one value belongs. */
    public static String message(ParameterException problem, BiPredicate<OptionSpec, String> listForOne) {
        CommandSpec command = problem.getCommandLine().getCommandSpec();
        String message = String.valueOf(problem.getMessage());
        if (problem instanceof UnmatchedArgumentException unknown
                && !unknown.getUnmatched().isEmpty()) {
            String word = unknown.getUnmatched().get(0).split("=", -1)[0];
            message += Spelling.suggestion(
                    word,
                    word.startsWith("-")
                            ? command.optionsMap().keySet()
                            : command.subcommands().keySet());
        } else if (problem.getArgSpec() instanceof OptionSpec option
                && listForOne.test(option, String.valueOf(problem.getValue()))) {
            message = option.longestName() + " takes one value in " + command.name() + ", not the list '"
                    + problem.getValue() + "'";
        }
        return message + " (see '" + command.qualifiedName() + " --help')";
    }

    /**
     * {@return a notice for each option that takes one value and was given different ones, of which the last counts}
     */
    public static List<String> overridden(ParseResult parsed) {
        List<String> notices = new ArrayList<>();
        for (ParseResult each = parsed; each != null; each = each.subcommand()) {
            for (OptionSpec option : each.matchedOptionsSet()) {
                List<String> given = option.originalStringValues();
                if (!option.isMultiValue() && given.stream().distinct().count() > 1) {
                    notices.add(option.longestName() + " was given more than once; only the last, "
                            + given.get(given.size() - 1) + ", counts.");
                }
            }
        }
        return notices;
    }
}
