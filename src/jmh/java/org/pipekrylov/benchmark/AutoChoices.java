package org.pipekrylov.benchmark;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.pipekrylov.Solids;
import org.pipekrylov.internal.solver.kernel.KernelWarmer;
import org.pipekrylov.internal.testbed.report.text.Format;
import org.pipekrylov.value.Preconditioner;

/** Times whole solves with {@code auto} and with each fixed preconditioner in turns, and prints it over the best. */
public final class AutoChoices {
    private static final int RANKS = Ranks.checked(Integer.getInteger("ranks", 2));
    private static final int TURNS = Integer.getInteger("turns", 7);
    private static final double WARM_UP_SECONDS = 4;
    /** A fixed choice is dropped once it has taken so many times as long as auto. */
    private static final double HOPELESS = 4;
    /** Beyond so many entries, ilut and lu are hopeless. */
    private static final int MOST_TO_FACTOR = 500_000;

    private static final String ROW = "%-26s %7s  %-9s %5s %9s  %-10s %9s %6s%n";

    private AutoChoices() {}

    /** Takes optionally a folder of the paper's matrices, and a pattern for the rows to run. */
    public static void main(String[] arguments) throws IOException {
        Path folder = Path.of(arguments.length > 0 ? arguments[0] : "");
        Pattern wanted = Pattern.compile(arguments.length > 1 ? arguments[1] : "");
        System.out.printf(ROW, "problem", "rows", "auto", "its", "time", "best fixed", "time", "ratio");
        List<String> names = new ArrayList<>(WholeSolves.PROBLEMS);
        names.addAll(List.of(
                "bcsstk14",
                "bcsstk18",
                "bcsstk26",
                "bcsstm25",
                "nos3",
                "elasticity3d:24",
                "elasticity3d:200x5x5",
                "elasticity3d:60x60x2"));
        for (String name : names) {
            if (wanted.matcher(name).find()) {
                WholeSolves.load(name, folder)
                        .ifPresentOrElse(
                                system -> compare(name, system),
                                () -> System.out.println(name + ": skipped, since it is not there"));
            }
        }
        solids().forEach((name, maker) -> {
            if (wanted.matcher(name).find()) {
                Solids.Solid solid = maker.get();
                compare(name, TestSystem.of(solid.matrix(), solid.coordinates()));
                compare(name + " alone", TestSystem.of(solid.matrix()));
            }
        });
    }

    private static Map<String, Supplier<Solids.Solid>> solids() {
        Solids.Support clamped = Solids.Support.CLAMPED;
        return new TreeMap<>(Map.of(
                "tetrahedra", () -> Solids.box(clamped, x -> 1, 0.3, 60, 14, 14),
                "layers", () -> Solids.box(clamped, x -> (int) (5 * x) % 2 == 0 ? 1 : 1e3, 0.3, 40, 10, 10),
                "rubber", () -> Solids.box(clamped, x -> 1, 0.49, 30, 10, 10),
                "triangles", () -> Solids.box(clamped, x -> 1, 0.3, 300, 100)));
    }

    private static void compare(String name, TestSystem system) {
        TestSystem.Timed auto = system.solve(Preconditioner.AUTO, RANKS);
        for (double spent = 0; KernelWarmer.await() || spent < WARM_UP_SECONDS; spent += auto.seconds()) {
            auto = system.solve(Preconditioner.AUTO, RANKS);
        }
        Map<Preconditioner, Double> best = new EnumMap<>(Preconditioner.class);
        Stream.of(Preconditioner.values())
                .filter(each -> (each != Preconditioner.ILUT && each != Preconditioner.LU)
                        || system.matrix().entries() <= MOST_TO_FACTOR)
                .forEach(each -> best.put(each, Double.POSITIVE_INFINITY));
        double limit = HOPELESS * Math.max(0.05, auto.seconds());
        for (int turn = 0; turn < TURNS * (auto.seconds() < 0.05 ? 10 : 1); turn++) {
            best.replaceAll((each, least) -> Math.min(least, seconds(system, each, limit)));
            best.entrySet().removeIf(each -> each.getKey() != Preconditioner.AUTO && each.getValue() > limit);
        }
        double automatic = best.remove(Preconditioner.AUTO);
        Map.Entry<Preconditioner, Double> fixed = Collections.min(best.entrySet(), Map.Entry.comparingByValue());
        System.out.printf(
                ROW,
                name,
                system.matrix().rows(),
                auto.result().preconditioner(),
                auto.result().iterations(),
                Format.time(1e9 * automatic),
                fixed.getKey(),
                Format.time(1e9 * fixed.getValue()),
                Format.ratio(automatic / fixed.getValue()));
    }

    /** Returns infinity for one that is refused, fails, or is cut off at a limit. */
    private static double seconds(TestSystem system, Preconditioner preconditioner, double limit) {
        try {
            TestSystem.Timed timed = system.solve(preconditioner, RANKS, limit);
            return timed.result().converged() ? timed.seconds() : Double.POSITIVE_INFINITY;
        } catch (IllegalArgumentException refused) {
            return Double.POSITIVE_INFINITY;
        }
    }
}
