package org.pipekrylov.internal.testbed.report.export;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.pipekrylov.internal.fabric.measure.Phase;
import org.pipekrylov.internal.fabric.measure.Trace;
import org.pipekrylov.internal.testbed.measurement.Measurement;
import org.pipekrylov.internal.testbed.report.text.Format;

/** Traces in Chrome's JSON format, which Perfetto opens: a process for each run and a thread for each rank. */
public final class TraceFile {
    /** The most spans that one run records, over all its ranks: about 17 MB of memory and 80 MB of file. */
    public static final int MOST_SPANS = 1 << 20;

    private final JsonGenerator json;
    private long flights;

    private TraceFile(JsonGenerator json) {
        this.json = json;
    }

    /** {@return how many spans did not fit into the runs' traces} */
    public static long dropped(List<Measurement> runs) {
        return runs.stream()
                .flatMap(run -> run.profile().traces().stream())
                .mapToLong(Trace::dropped)
                .sum();
    }

    public static void write(List<Measurement> runs, String command, OutputStream out) throws IOException {
        try (JsonGenerator json = new JsonFactory().createGenerator(out)) {
            json.writeStartObject();
            json.writeStringField("displayTimeUnit", "ns");
            json.writeObjectFieldStart("otherData");
            json.writeStringField("command", command);
            json.writeNumberField("dropped_spans", dropped(runs));
            json.writeEndObject();
            json.writeArrayFieldStart("traceEvents");
            TraceFile file = new TraceFile(json);
            List<String> names = runNames(runs);
            for (int index = 0; index < runs.size(); index++) {
                file.name("process_name", index + 1, 0, names.get(index));
                file.writeRun(index + 1, runs.get(index));
            }
            json.writeEndArray();
            json.writeEndObject();
        }
    }

    /** {@return a name for each run, no two alike} */
    static List<String> runNames(List<Measurement> runs) {
        Map<String, Integer> seen = new HashMap<>();
        List<String> names = new ArrayList<>();
        for (Measurement run : runs) {
            String name = run.label() + ", " + Format.counted(run.ranks(), "rank") + ", "
                    + Format.time(run.machine().reductionNanos()) + " added"
                    + (run.simulated() ? ", simulated" : "") + ", "
                    + run.solver().problem();
            int count = seen.merge(name, 1, Integer::sum);
            names.add(count == 1 ? name : name + ", #" + count);
        }
        return names;
    }

    private void writeRun(int process, Measurement run) throws IOException {
        List<Trace> ranks = run.profile().traces();
        for (int rank = 0; rank < ranks.size(); rank++) {
            // Viewers take a thread's number to be unique across processes, and 0 to be the idle thread.
            int thread = process * 10_000 + rank;
            name("thread_name", process, thread, "rank " + rank);
            Trace spans = ranks.get(rank);
            // Of two slices that start together, a viewer takes the first in the file to be the outer one.
            for (boolean outer : List.of(true, false)) {
                for (int span = 0; span < spans.size(); span++) {
                    if (outer == (spans.kind(span) == Trace.ITERATION) && spans.kind(span) != Trace.POSTED) {
                        writeSpan(spans, span, rank, process, thread);
                    }
                }
            }
        }
    }

    private void writeSpan(Trace spans, int span, int rank, int process, int thread) throws IOException {
        int kind = spans.kind(span);
        if (kind == Trace.FLIGHT) {
            // Flights overlap phases and each other without nesting, which only asynchronous events may.
            flights++;
            flightEdge("b", rank, process, thread, spans.start(span));
            flightEdge("e", rank, process, thread, spans.end(span));
        } else {
            String iteration = spans.iterations(span) > 1 ? spans.iterations(span) + " iterations" : "iteration";
            open(kind == Trace.ITERATION ? iteration : Phase.ALL.get(kind).label(), "X", process, thread);
            json.writeNumberField("ts", micros(spans.start(span)));
            json.writeNumberField("dur", micros(Math.rint(spans.end(span)) - Math.rint(spans.start(span))));
            json.writeEndObject();
        }
    }

    private void flightEdge(String type, int rank, int process, int thread, double nanos) throws IOException {
        open("reduction of rank " + rank, type, process, thread);
        json.writeStringField("cat", "reduction");
        json.writeNumberField("id", flights);
        json.writeNumberField("ts", micros(nanos));
        json.writeEndObject();
    }

    private void name(String what, int process, int thread, String name) throws IOException {
        open(what, "M", process, thread);
        json.writeObjectFieldStart("args");
        json.writeStringField("name", name);
        json.writeEndObject();
        json.writeEndObject();
    }

    private void open(String name, String type, int process, int thread) throws IOException {
        json.writeStartObject();
        json.writeStringField("name", name);
        json.writeStringField("ph", type);
        json.writeNumberField("pid", process);
        json.writeNumberField("tid", thread);
    }

    /** Whole nanoseconds, so that neighbouring spans meet exactly and nest. */
    private static double micros(double nanos) {
        return Math.rint(nanos) / 1e3;
    }
}
