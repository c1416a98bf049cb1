package org.pipekrylov.internal.testbed.node;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.jr.ob.JSON;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import org.pipekrylov.internal.fabric.host.Arrangement;
import org.pipekrylov.internal.fabric.host.Level;
import org.pipekrylov.internal.fabric.host.Topology;
import org.pipekrylov.internal.fabric.host.Topology.Core;
import org.pipekrylov.internal.fabric.measure.Samples;
import org.pipekrylov.internal.files.atomic.AtomicFile;
import org.pipekrylov.internal.files.text.BadContentException;
import org.pipekrylov.internal.files.text.FileErrors;
import org.pipekrylov.internal.testbed.calibration.PingPongProbe.Carrier;
import org.pipekrylov.internal.testbed.calibration.Probe.Figure;
import org.pipekrylov.internal.testbed.machinefile.JsonField;
import org.pipekrylov.internal.testbed.node.Point.Part;
import org.pipekrylov.internal.testbed.report.text.Fields;
import org.pipekrylov.value.Method;

/** A study as JSON: its machine, its plan, and the results as JMH wrote them. docs/node.md has the format. */
public final class StudyFile {
    private static final String FORMAT = "pipekrylov node study";

    /** Files of every version up to this one must keep opening. */
    private static final int VERSION = 1;

    private static final String WRITER = "bin/benchmark node";
    private static final int MOST_BYTES = 1 << 28;
    private static final int MOST_CPUS = 1 << 16;

    /** Far beyond any time or size, but such that their products and logarithms are finite. */
    private static final double LEAST = 1e-9;

    private static final double MOST = 1e18;

    private StudyFile() {}

    /** Writes a study whole or not at all, with the entries of JMH's lists from which its forks came. */
    public static void write(Path file, Study study, List<JsonField> results) throws IOException {
        Topology topology = study.node().topology();
        Fields fields = new Fields()
                .put("format", FORMAT)
                .put("version", VERSION)
                .put("started", study.started())
                .put("command", study.command())
                .put("note", study.note())
                .put("machine", study.node().facts())
                .put("jvm_options", study.node().options())
                .put("cpu_quota", topology.quota())
                .put("cache_bytes", topology.cacheBytes())
                .put("cores", topology.cores().stream().map(StudyFile::fields).toList())
                .put("forks", study.rounds())
                .put("plan", study.plan().stream().map(StudyFile::fields).toList())
                .put("failures", study.failures())
                .put("jmh", results.stream().map(JsonField::value).toList());
        String text = JSON.std.with(JSON.Feature.PRETTY_PRINT_OUTPUT).asString(fields.asMap()) + "\n";
        AtomicFile.write(file, out -> out.write(text.getBytes(UTF_8)));
    }

    public static Study read(Path file) throws IOException {
        JsonField root = JsonField.read(file, MOST_BYTES, WRITER);
        if (!(root.value() instanceof Map<?, ?> members) || !FORMAT.equals(members.get("format"))) {
            throw new BadContentException(file.toString(), "this is not a run that " + WRITER + " saved");
        }
        JsonField version = root.get("version");
        if (version.whole(1, Integer.MAX_VALUE) > VERSION) {
            throw version.fault(
                    "is " + version.value() + ", but this pipekrylov reads up to " + VERSION + "; upgrade it");
        }
        NodeDescription node = node(root);
        Map<String, Point> plan = new LinkedHashMap<>();
        for (JsonField entry : root.get("plan").elements()) {
            Point point = point(entry);
            if (point.ranks() > node.topology().threads()) {
                throw entry.fault("has more ranks than the machine has CPUs");
            } else if (plan.put(point.label(), point) != null) {
                throw entry.fault("repeats an earlier point");
            }
        }
        List<Fork> forks = new ArrayList<>();
        for (JsonField result : root.get("jmh").anyElements()) {
            if (!plan.containsValue(point(result))) {
                throw result.fault("is the result of no point in the plan");
            }
            forks.addAll(forks(result));
        }
        return new Study(
                line(root.get("started")),
                line(root.get("command")),
                line(root.get("note")),
                node,
                root.get("forks").whole(1, Effort.MOST_FORKS),
                List.copyOf(plan.values()),
                forks,
                lines(root.get("failures")));
    }

    /** {@return the forks in one entry of JMH's list} */
    public static List<Fork> forks(JsonField result) throws BadContentException {
        Point point = point(result);
        List<Double> times = medians(result.get("primaryMetric"), "ns/op", LEAST);
        Map<Figure, List<Double>> figures = new EnumMap<>(Figure.class);
        for (Figure figure : figuresOf(point.part())) {
            JsonField metric = result.get("secondaryMetrics").get(figure.toString());
            List<Double> values = medians(metric, figure.unit(), figure.unit().equals("share") ? 0 : LEAST);
            if (values.size() != times.size()) {
                throw metric.fault("has another number of forks than the primary metric");
            }
            figures.put(figure, values);
        }
        List<Fork> forks = new ArrayList<>();
        for (double nanos : times) {
            Map<Figure, Double> own = new EnumMap<>(Figure.class);
            figures.forEach((figure, values) -> own.put(figure, values.get(forks.size())));
            forks.add(new Fork(point, nanos, own));
        }
        return forks;
    }

    private static List<Figure> figuresOf(Part part) {
        return switch (part) {
            case BANDWIDTH -> List.of(Figure.PINNED, Figure.CORE_SHARE, Figure.UNMOVED);
            case MESSAGES -> List.of(Figure.PINNED, Figure.CORE_SHARE);
            case BUTTERFLY ->
                List.of(Figure.PINNED, Figure.CORE_SHARE, Figure.P50, Figure.P90, Figure.P99, Figure.P99_9);
            case ITERATIONS ->
                List.of(
                        Figure.PINNED,
                        Figure.CORE_SHARE,
                        Figure.UNMOVED,
                        Figure.COMPILED,
                        Figure.ITERATION,
                        Figure.BYTES_MOVED,
                        Figure.BYTES_HELD);
        };
    }

    private static List<Double> medians(JsonField metric, String unit, double least) throws BadContentException {
        oneOf(metric.get("scoreUnit"), new String[] {unit}, Function.identity());
        List<Double> medians = new ArrayList<>();
        for (JsonField fork : metric.get("rawData").elements()) {
            List<JsonField> repeats = fork.elements();
            double[] values = new double[repeats.size()];
            for (int index = 0; index < values.length; index++) {
                values[index] = repeats.get(index).number(least, MOST);
            }
            medians.add(Samples.median(values));
        }
        return medians;
    }

    private static Fields fields(Core core) {
        return new Fields()
                .put("socket", core.socket())
                .put("numa_node", core.node())
                .put("cache", core.cache())
                .put("cpus", core.cpus());
    }

    private static Fields fields(Point point) {
        return new Fields().put("benchmark", point.part().benchmark()).put("params", new TreeMap<>(point.parameters()));
    }

    private static NodeDescription node(JsonField root) throws BadContentException {
        List<Core> cores = new ArrayList<>();
        for (JsonField core : root.get("cores").anyElements()) {
            List<Integer> cpus = new ArrayList<>();
            for (JsonField cpu : core.get("cpus").elements()) {
                cpus.add(cpu.whole(0, MOST_CPUS));
            }
            cores.add(new Core(
                    core.get("socket").whole(0, Integer.MAX_VALUE),
                    core.get("numa_node").whole(0, Integer.MAX_VALUE),
                    core.get("cache").whole(0, MOST_CPUS),
                    cpus));
        }
        List<String> options = new ArrayList<>();
        for (JsonField option : root.get("jvm_options").anyElements()) {
            options.add(line(option));
        }
        long cacheBytes = (long) root.get("cache_bytes").number(0, MOST);
        Topology topology = new Topology(cores, root.get("cpu_quota").whole(1, MOST_CPUS), cacheBytes);
        return new NodeDescription(topology, lines(root.get("machine")), options);
    }

    private static Point point(JsonField entry) throws BadContentException {
        JsonField given = entry.get("params");
        return switch (oneOf(entry.get("benchmark"), Part.values(), Part::benchmark)) {
            case BANDWIDTH ->
                new Point.Bandwidth(
                        constant(given.get("placement"), Arrangement.values()),
                        count(given.get("ranks")),
                        count(given.get("megabytes")));
            case MESSAGES ->
                new Point.Message(
                        constant(given.get("level"), Level.values()), constant(given.get("carrier"), Carrier.values()));
            case BUTTERFLY ->
                new Point.Reduction(constant(given.get("placement"), Arrangement.values()), count(given.get("ranks")));
            case ITERATIONS ->
                new Point.Iteration(
                        constant(given.get("scaling"), Scaling.values()),
                        constant(given.get("method"), Method.values()),
                        count(given.get("ranks")),
                        count(given.get("rows")),
                        count(given.get("iterations")));
        };
    }

    /** JMH's parameters are all text. */
    private static int count(JsonField field) throws BadContentException {
        if (!field.text().matches("[1-9][0-9]{0,8}")) {
            throw field.fault("is " + FileErrors.quote(field.text()) + ", but must be a positive whole number");
        }
        return Integer.parseInt(field.text());
    }

    private static <E extends Enum<E>> E constant(JsonField field, E[] choices) throws BadContentException {
        return oneOf(field, choices, Enum::name);
    }

    private static <T> T oneOf(JsonField field, T[] choices, Function<T, String> name) throws BadContentException {
        List<String> names = Arrays.stream(choices).map(name).toList();
        if (!names.contains(field.text())) {
            throw field.fault("is " + FileErrors.quote(field.text()) + ", but must be " + String.join(" or ", names));
        }
        return choices[names.indexOf(field.text())];
    }

    private static Map<String, String> lines(JsonField object) throws BadContentException {
        Map<String, String> lines = new LinkedHashMap<>();
        for (String name : object.names()) {
            lines.put(FileErrors.oneLine(name), line(object.get(name)));
        }
        return lines;
    }

    /** It may be printed on a terminal. */
    private static String line(JsonField field) throws BadContentException {
        return FileErrors.oneLine(field.text());
    }
}
