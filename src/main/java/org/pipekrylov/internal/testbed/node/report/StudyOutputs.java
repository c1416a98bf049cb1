package org.pipekrylov.internal.testbed.node.report;

import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import org.pipekrylov.internal.files.atomic.AtomicFile;
import org.pipekrylov.internal.files.text.FileErrors;
import org.pipekrylov.internal.testbed.report.Report;
import org.pipekrylov.internal.testbed.report.export.HtmlPage;

/** Where a study's file and its pages go. Their endings differ, so a page can never replace a run. */
public final class StudyOutputs {
    private static final String RUN = ".json";
    private static final String PAGE = ".html";

    private StudyOutputs() {}

    /** {@return the page beside a run's file} */
    public static Path pageOf(Path run) {
        return run.resolveSibling(stem(run) + PAGE);
    }

    /** {@return the page for a comparison, beside the second run} */
    public static Path pageOf(Path first, Path second) {
        return second.resolveSibling(stem(first) + "-to-" + stem(second) + PAGE);
    }

    /** Creates the file for a new run, or throws if that or its page would replace anything. */
    public static void claim(Path run) throws IOException {
        requireEnding(run, RUN, "a run");
        Path taken = pageOf(run);
        try {
            if (!Files.exists(taken, LinkOption.NOFOLLOW_LINKS)) {
                Files.createFile(run);
                return;
            }
        } catch (FileAlreadyExistsException exists) {
            taken = run;
        } catch (IOException e) {
            throw FileErrors.cannot("write", run, e);
        }
        throw new IOException(taken + " exists, and an earlier run is never replaced; give another name with --out");
    }

    public static void writePage(Path page, Report report, String command) throws IOException {
        requireEnding(page, PAGE, "a page");
        AtomicFile.write(page, out -> HtmlPage.writeSaved(report, command, out));
    }

    private static void requireEnding(Path file, String ending, String what) {
        if (!file.toString().endsWith(ending)) {
            throw new IllegalArgumentException("the name of " + what + " must end in " + ending + ", unlike " + file);
        }
    }

    private static String stem(Path run) {
        return String.valueOf(run.getFileName()).replaceFirst("\\.json$", "");
    }
}
