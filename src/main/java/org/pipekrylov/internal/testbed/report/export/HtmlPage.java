package org.pipekrylov.internal.testbed.report.export;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.jr.ob.JSON;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.pipekrylov.internal.testbed.measurement.Measurement;
import org.pipekrylov.internal.testbed.report.Report;
import org.pipekrylov.internal.testbed.report.text.Fields;
import org.pipekrylov.internal.testbed.report.text.Provenance;
import org.pipekrylov.internal.testbed.report.text.ReportBlock;
import org.pipekrylov.internal.testbed.report.text.RunNotes;

/**
 * A report as one HTML file that needs no network. All that a user wrote travels as JSON and reaches the page as text
 * nodes, so no file name can become markup.
 */
public final class HtmlPage {
    private static final String ECHARTS = "/META-INF/resources/webjars/echarts/5.3.1/";

    /** What ECharts embeds. Each licence must travel with every copy, and the minified script has lost most. */
    private static final List<String> EMBEDDED = List.of("zrender", "d3", "tslib", "snabbdom", "zepto");

    private static final Pattern PLACEHOLDER = Pattern.compile("/\\*\\{(\\w+)}\\*/");

    private HtmlPage() {}

    public static void write(Report report, List<Fields> charts, String command, OutputStream out) throws IOException {
        boolean doubtful = report.runs().stream()
                .anyMatch(run -> !run.succeeded() || !RunNotes.warning(run).isEmpty());
        write(data(report, charts, command).put("doubtful", doubtful).put("machine", Provenance.fields()), out);
    }

    /** Writes a report on saved results, which names their machine itself, since this one may be another. */
    public static void writeSaved(Report report, String command, OutputStream out) throws IOException {
        write(
                data(report, report.charts().get(), command)
                        .put("doubtful", !report.warnings().isEmpty()),
                out);
    }

    private static Fields data(Report report, List<Fields> charts, String command) {
        return new Fields()
                .put("title", report.title())
                .put("command", command)
                .put("simulated", report.runs().stream().anyMatch(Measurement::simulated))
                .put("warnings", report.warnings())
                .put("verdict", report.verdict())
                .put("body", report.body().stream().map(ReportBlock::fields).toList())
                .put("charts", charts)
                .put("settings", report.json().asMap().get("settings"));
    }

    private static void write(Fields data, OutputStream out) throws IOException {
        String json = JSON.std.with(JSON.Feature.WRITE_NULL_PROPERTIES).asString(data.asMap());
        Map<String, String> parts = Map.of(
                "style",
                resource("page.css"),
                "echarts",
                resource(ECHARTS + "dist/echarts.min.js"),
                "licences",
                licences(),
                "scales",
                resource("scales.js"),
                "charts",
                resource("charts.js"),
                "page",
                resource("page.js"),
                "data",
                json.replace("<", "\\u003c"));
        String page = PLACEHOLDER
                .matcher(resource("page.html"))
                .replaceAll(place -> Matcher.quoteReplacement(Objects.requireNonNull(parts.get(place.group(1)))));
        out.write(page.getBytes(UTF_8));
    }

    private static String licences() throws IOException {
        StringBuilder text = new StringBuilder(resource(ECHARTS + "NOTICE")).append(resource(ECHARTS + "LICENSE"));
        for (String name : EMBEDDED) {
            text.append("\n\n==== ").append(name).append(", in Apache ECharts ====\n\n");
            text.append(resource("/META-INF/licenses/LICENSE-" + name));
        }
        return text.toString();
    }

    private static String resource(String name) throws IOException {
        // On the module path the charts are another module, which only the class loader can see into.
        try (InputStream in = name.startsWith(ECHARTS)
                ? HtmlPage.class.getClassLoader().getResourceAsStream(name.substring(1))
                : HtmlPage.class.getResourceAsStream(name)) {
            if (in == null) {
                throw new IOException("cannot write a report: " + name + " is not on the class path");
            }
            return new String(in.readAllBytes(), UTF_8);
        }
    }
}
