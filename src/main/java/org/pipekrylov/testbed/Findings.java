package org.pipekrylov.testbed;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.pipekrylov.internal.common.Audience;
import org.pipekrylov.internal.fabric.Processes;
import org.pipekrylov.internal.files.atomic.AtomicFile;
import org.pipekrylov.internal.testbed.report.Report;
import org.pipekrylov.internal.testbed.report.export.HtmlPage;
import org.pipekrylov.internal.testbed.report.text.Fields;
import org.pipekrylov.internal.testbed.report.text.RunNotes;

/** What a {@link Testbed} has measured. Immutable. */
public final class Findings {
    private final Report report;
    private final double[] solution;
    private final Processes processes;

    /** Tells these from the other findings of an MPI job. */
    private final int number;

    Findings(Report report, double[] solution, Processes processes, int number) {
        this.number = number;
        this.processes = processes;
        this.report = report;
        this.solution = solution;
    }

    /** {@return the one of a solve, or each solver's at each point, by rank count and then by latency} */
    public List<Timing> timings() {
        return report.runs().stream().map(Timing::new).toList();
    }

    /** {@return a copy of the solution of a single solve} A sweep keeps none, and gives an empty array. */
    public double[] solution() {
        return solution.clone();
    }

    /** {@return the reasons to doubt the times or a solution, if there are any} Their wording may change. */
    public List<String> warnings() {
        return RunNotes.warnings(report.runs()).stream()
                .map(Audience.JAVA::read)
                .toList();
    }

    /**
     * Writes the charts, as one HTML page that works offline. Each solver solves once more, for its true residuals.
     * Over MPI all processes must call it, and the first writes.
     *
     * @param file which is replaced once the page is whole
     * @throws IOException if it cannot be written
     */
    public void writeReport(Path file) throws IOException {
        processes.call(processes.solverLock(), "writeReport", () -> " of findings " + number, () -> {
            if (processes.leads()) {
                AtomicFile.checkWritable(file);
            }
            List<Fields> charts = report.charts().get();
            if (processes.leads()) {
                AtomicFile.write(file, out -> HtmlPage.write(report, charts, Testbed.class.getName(), out));
            }
            return file;
        });
    }

    /** {@return the verdict and tables that the commands print, and the warnings} Their form may change. */
    @Override
    public String toString() {
        return Stream.concat(Stream.of(report.text()), warnings().stream()).collect(Collectors.joining("\n"));
    }
}
