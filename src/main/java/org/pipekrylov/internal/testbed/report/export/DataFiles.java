package org.pipekrylov.internal.testbed.report.export;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.jr.ob.JSON;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.PrintStream;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.HdrHistogram.Histogram;
import org.HdrHistogram.HistogramLogWriter;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVPrinter;
import org.jspecify.annotations.Nullable;
import org.pipekrylov.internal.solver.engine.ResidualHistory;
import org.pipekrylov.internal.testbed.measurement.Convergence;
import org.pipekrylov.internal.testbed.measurement.Measurement;
import org.pipekrylov.internal.testbed.report.Report;
import org.pipekrylov.internal.testbed.report.text.Fields;
import org.pipekrylov.internal.testbed.report.text.Provenance;

/** JSON, CSV and histogram logs. Doubles are written so that they read back exactly. */
public final class DataFiles {
    private DataFiles() {}

    /** {@return a report's JSON object, with the command and the machine} */
    public static String json(Report report, String command) throws IOException {
        Fields whole =
                new Fields().putAll(report.json()).put("command", command).put("machine", Provenance.fields());
        return JSON.std
                .with(JSON.Feature.WRITE_NULL_PROPERTIES, JSON.Feature.PRETTY_PRINT_OUTPUT)
                .asString(whole.asMap());
    }

    /** Writes rows that all have the same fields, under a line of their names. Lists are left out. */
    public static void writeCsv(List<Fields> rows, OutputStream out) throws IOException {
        try (CSVPrinter csv = csv(out)) {
            for (Fields row : rows) {
                Map<String, @Nullable Object> values = new LinkedHashMap<>(row.asMap());
                values.values().removeIf(value -> value instanceof List);
                if (csv.getRecordCount() == 0) {
                    csv.printRecord(values.keySet());
                }
                csv.printRecord(values.values().stream().map(DataFiles::inert));
            }
        }
    }

    /** Writes residual norms, relative to that of b, as CSV. */
    public static void writeHistory(Convergence history, OutputStream out) throws IOException {
        try (CSVPrinter csv = csv(out)) {
            csv.printRecord("iteration", "recurred_residual", "true_residual", "replaced", "restarted");
            for (ResidualHistory.Point point : history.points()) {
                csv.printRecord(
                        point.iteration(), point.recurred(), point.actual(), point.replaced(), point.restarted());
            }
        }
    }

    /** Writes each run's times of reductions and of iterations, in nanoseconds, as tagged intervals. */
    public static void writeHistograms(List<Measurement> runs, OutputStream out) throws IOException {
        // A PrintStream would swallow a full disk, so the log is made in memory.
        ByteArrayOutputStream text = new ByteArrayOutputStream();
        HistogramLogWriter log = new HistogramLogWriter(new PrintStream(text, true, UTF_8));
        log.outputLogFormatVersion();
        log.outputComment("pipekrylov; values in nanoseconds; interval N is run N");
        log.outputLegend();
        List<String> names = TraceFile.runNames(runs);
        for (int index = 0; index < runs.size(); index++) {
            Measurement run = runs.get(index);
            String tag = names.get(index).replace(",", "").replaceAll("\\s", "_");
            write(log, index, "reduction:" + tag, run.profile().reductionTimes());
            write(log, index, "iteration:" + tag, run.profile().iterationTimes());
        }
        text.writeTo(out);
    }

    private static CSVPrinter csv(OutputStream out) throws IOException {
        CSVFormat format = CSVFormat.DEFAULT.builder().setRecordSeparator('\n').get();
        return new CSVPrinter(new OutputStreamWriter(out, UTF_8), format);
    }

    private static void write(HistogramLogWriter log, int index, String tag, Histogram times) {
        Histogram tagged = times.copy();
        tagged.setTag(tag);
        log.outputIntervalHistogram(index, index + 1.0, tagged);
    }

    /** A spreadsheet would run text that starts like a formula; an apostrophe in front keeps it text. */
    private static @Nullable Object inert(@Nullable Object value) {
        return value instanceof String text && text.matches("(?s)\\s*[=+@-].*") ? "'" + text : value;
    }
}
