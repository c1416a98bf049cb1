package org.pipekrylov.internal.cli.usage;

import static picocli.CommandLine.Model.UsageMessageSpec.SECTION_KEY_COMMAND_LIST;
import static picocli.CommandLine.Model.UsageMessageSpec.SECTION_KEY_COMMAND_LIST_HEADING;
import static picocli.CommandLine.Model.UsageMessageSpec.SECTION_KEY_DESCRIPTION;
import static picocli.CommandLine.Model.UsageMessageSpec.SECTION_KEY_FOOTER;
import static picocli.CommandLine.Model.UsageMessageSpec.SECTION_KEY_OPTION_LIST;
import static picocli.CommandLine.Model.UsageMessageSpec.SECTION_KEY_PARAMETER_LIST;
import static picocli.CommandLine.Model.UsageMessageSpec.SECTION_KEY_SYNOPSIS;
import static picocli.CommandLine.Model.UsageMessageSpec.SECTION_KEY_SYNOPSIS_HEADING;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.pipekrylov.internal.solver.option.Option;
import org.pipekrylov.internal.solver.settings.MethodSettings;
import org.pipekrylov.internal.solver.settings.PreconditionerSettings;
import picocli.CommandLine;
import picocli.CommandLine.Help;
import picocli.CommandLine.IHelpSectionRenderer;
import picocli.CommandLine.Model.OptionSpec;

/** Makes a command's help open with its description and examples, and puts its options under headings. */
public final class HelpLayout {
    /** So few options need no headings. */
    private static final int FEW = 8;

    /** Some flags, in the order in which they are shown. */
    private record Group(String heading, List<String> flags) {
        Group(String heading, String flags, List<Option<?>> declared) {
            this(
                    heading,
                    Stream.concat(Stream.of(flags.split(" ")), declared.stream().map(Option::flag))
                            .toList());
        }

        Group(String heading, String flags) {
            this(heading, flags, List.of());
        }
    }

    private HelpLayout() {}

    /** Applies to a command and to the subcommands that it has by now. */
    public static void applyTo(CommandLine commands) {
        Map<String, IHelpSectionRenderer> sections = new HashMap<>(commands.getHelpSectionMap());
        sections.put(SECTION_KEY_DESCRIPTION, help -> help.description() + System.lineSeparator());
        sections.put(
                SECTION_KEY_COMMAND_LIST_HEADING, help -> help.subcommands().isEmpty() ? "" : heading("Commands"));
        sections.put(SECTION_KEY_OPTION_LIST, HelpLayout::options);
        commands.setHelpSectionMap(sections)
                .setHelpSectionKeys(List.of(
                        SECTION_KEY_DESCRIPTION,
                        SECTION_KEY_SYNOPSIS_HEADING,
                        SECTION_KEY_SYNOPSIS,
                        SECTION_KEY_PARAMETER_LIST,
                        SECTION_KEY_COMMAND_LIST_HEADING,
                        SECTION_KEY_COMMAND_LIST,
                        SECTION_KEY_OPTION_LIST,
                        SECTION_KEY_FOOTER));
    }

    private static List<Group> groups() {
        return List.of(
                new Group(
                        "The system",
                        "--rhs --x0 --weak --size --constant-null-space --block-size --coordinates --near-null-space"
                                + " --petsc-real"),
                new Group(
                        "The method",
                        "--method --method-file --parameter --replacement --restarts",
                        MethodSettings.OPTIONS),
                new Group("The preconditioner", "--pc", PreconditionerSettings.allOptions()),
                new Group("When to stop", "--rtol --relative-to --atol --max-iterations"),
                new Group("The ranks", "--ranks --nodes --partition --transport --placement --pin --kernels"),
                new Group("The modelled network", "--reduction-latency --fabric --latency --ranks-per-node --progress"),
                new Group("Modelled noise", "--jitter --interrupt-rate --interrupt-length --seed --noise"),
                new Group(
                        "Timing",
                        "--clock --rank-bandwidth --node-bandwidth --machine --iterations --skip-solves --full"),
                new Group("Outputs", "--out --report --json --csv --rows --history --trace --histograms"));
    }

    private static String options(Help help) {
        List<OptionSpec> left = new ArrayList<>(help.commandSpec().options());
        StringBuilder text = new StringBuilder();
        for (Group group : left.size() <= FEW ? List.<Group>of() : groups()) {
            List<OptionSpec> own = group.flags.stream()
                    .flatMap(flag -> Stream.ofNullable(help.commandSpec().findOption(flag)))
                    .toList();
            left.removeAll(own);
            text.append(own.isEmpty() ? "" : heading(group.heading) + help.optionListExcludingGroups(own));
        }
        return text + heading(text.isEmpty() ? "Options" : "Help") + help.optionListExcludingGroups(left);
    }

    private static String heading(String text) {
        return System.lineSeparator() + text + ":" + System.lineSeparator();
    }
}
