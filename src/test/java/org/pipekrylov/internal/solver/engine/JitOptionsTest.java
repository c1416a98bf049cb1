package org.pipekrylov.internal.solver.engine;

import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.pipekrylov.Solver;
import org.pipekrylov.Systems;
import org.pipekrylov.matrix.Fixtures;
import org.pipekrylov.matrix.Generators;
import org.pipekrylov.matrix.SparseMatrix;
import org.pipekrylov.value.Method;
import org.pipekrylov.value.Preconditioner;

/** Holds the lists of methods in {@code bin/jvm.options} to what the code does. */
class JitOptionsTest {
    private static final String PREFIX = "org/pipekrylov/internal/";

    private static final List<String> SET_UP_KERNELS = patterns("Exceptions:");
    private static final List<String> SET_UP_AGAIN = patterns("For a program that sets up again");
    private static final List<String> SET_UP = patterns("Set-up.");
    private static final List<String> CHECKS = patterns("Checks:");
    private static final List<String> WAITS = patterns("Waits,");
    private static final List<String> KERNELS = patterns("Kernels:");

    /** Factorisations with fill take many operations for each entry, so that C2 pays. */
    private static final String LEFT_TO_C2 = ".*/(FrontalMatrix|Ilut|Ilutp|MinHeap)\\..*";

    private static final Map<String, Long> IN_SET_UP = new TreeMap<>();
    private static final Map<String, Long> IN_SOLVES = new TreeMap<>();

    /** Runs every method and preconditioner on several kinds of matrix, and keeps each loop's most trips. */
    public static final class Solves implements BiConsumer<Map<String, Long>, Map<String, Long>> {
        private Map<String, Long> inSetUp;
        private Map<String, Long> inSolves;

        @Override
        public void accept(Map<String, Long> setUp, Map<String, Long> solves) {
            inSetUp = setUp;
            inSolves = solves;
            SparseMatrix grid = Generators.poisson2d(64);
            // The choices of auto would set up in mid-solve.
            for (Method method : EnumSet.complementOf(EnumSet.of(Method.AUTO))) {
                run(grid, method, method == Method.IBICGSTAB ? Preconditioner.AMG : Preconditioner.JACOBI);
            }
            for (Preconditioner preconditioner : EnumSet.complementOf(EnumSet.of(Preconditioner.AUTO))) {
                run(grid, Method.CG, preconditioner == Preconditioner.ILUT ? Preconditioner.NONE : preconditioner);
                run(Generators.vortex2d(64), Method.BICGSTAB, preconditioner);
            }
            run(Generators.elasticity3d(16, 8, 8), Method.CG, Preconditioner.AMG);
            run(Generators.poisson3d(32), Method.CG, Preconditioner.AUTO);
        }

        /** Kernels stay scalar, or the counts would depend on when the JIT has the others ready. */
        private void run(SparseMatrix matrix, Method method, Preconditioner preconditioner) {
            try (Solver solver = Solver.builder(matrix)
                    .method(method)
                    .preconditioner(preconditioner)
                    .ranks(2)
                    .maxIterations(preconditioner == Preconditioner.AUTO ? 1000 : 8)
                    .scalarKernels()
                    .prepare()) {
                solver.update(matrix);
                LoopCounter.take().forEach((name, trips) -> inSetUp.merge(name, trips, Math::max));
                solver.solve(Systems.vector(1, matrix.rows()));
                LoopCounter.take().forEach((name, trips) -> inSolves.merge(name, trips, Math::max));
            }
        }
    }

    /** Keeps each loop's trips in a short solve, and in one with sixteen times the iterations. */
    public static final class TwoLengths implements BiConsumer<Map<String, Long>, Map<String, Long>> {
        @Override
        public void accept(Map<String, Long> shorter, Map<String, Long> longer) {
            shorter.putAll(trips(4));
            longer.putAll(trips(64));
        }

        private static Map<String, Long> trips(int iterations) {
            SparseMatrix grid = Generators.poisson2d(64);
            try (Solver solver = Solver.builder(grid)
                    .method(Method.AUTO)
                    .preconditioner(Preconditioner.NONE)
                    .maxIterations(iterations)
                    .ranks(2)
                    .scalarKernels()
                    .prepare()) {
                LoopCounter.take();
                solver.solve(Systems.vector(1, grid.rows()));
                return LoopCounter.take();
            }
        }
    }

    /** Sets up, for long enough that the JIT takes some of the loops. */
    public static void main(String[] arguments) {
        SparseMatrix grid = Generators.poisson2d(300);
        for (int turn = 0; turn < 3; turn++) {
            Solver.builder(grid)
                    .preconditioner(Preconditioner.AMG)
                    .ranks(1)
                    .prepare()
                    .close();
        }
    }

    /** Returns those of the paragraph below a comment, with slashes in their classes' names. */
    private static List<String> patterns(String comment) {
        try {
            String text = Files.readString(Path.of("bin/jvm.options")) + "\n";
            int start = text.indexOf("\n# " + comment);
            return Pattern.compile(",(org\\.[^,\\s]*)")
                    .matcher(text.substring(start, text.indexOf("\n\n", start)))
                    .results()
                    .map(found -> found.group(1).replace('.', '/').replace("::", "."))
                    .toList();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @BeforeAll
    static void countTrips() throws Exception {
        count(Solves.class, IN_SET_UP, IN_SOLVES);
    }

    @SuppressWarnings("unchecked")
    private static void count(Class<?> runs, Map<String, Long> first, Map<String, Long> second) throws Exception {
        ((BiConsumer<Map<String, Long>, Map<String, Long>>) new LoopCounter()
                        .loadClass(runs.getName())
                        .getConstructor()
                        .newInstance())
                .accept(first, second);
    }

    @Test
    void theChecksAreLoopsOfASolveThatNoIterationRuns() throws Exception {
        Map<String, Long> shorter = new TreeMap<>();
        Map<String, Long> longer = new TreeMap<>();
        count(TwoLengths.class, shorter, longer);
        Predicate<String> grows = method -> longer.get(method) > 4 * shorter.getOrDefault(method, longer.get(method));
        assertThat(grows).accepts(PREFIX + "solver/spmv/DiagonalSlices.scalar");
        assertThat(CHECKS).allSatisfy(pattern -> assertThat(longer.keySet())
                .filteredOn(method -> matches(List.of(pattern), method))
                .isNotEmpty()
                .noneMatch(grows));
    }

    /** C2 inlines a method without a loop into its caller, whatever the options say of it. */
    @Test
    void noLoopOfASolveCountsAsSetUp() {
        assertThat(IN_SOLVES.keySet())
                .contains(PREFIX + "solver/preconditioner/ilu/TriangularSolve.apply")
                .noneMatch(method -> matches(SET_UP, method));
    }

    @Test
    void everyLongLoopOfSetUpAloneIsListed() {
        assertThat(IN_SET_UP.entrySet().stream()
                        .filter(each -> each.getValue() > 3000 && !IN_SOLVES.containsKey(each.getKey()))
                        .map(Map.Entry::getKey)
                        .filter(method -> !method.matches(LEFT_TO_C2)))
                .hasSizeGreaterThan(40)
                .filteredOn(method -> !matches(SET_UP, method))
                .isEmpty();
    }

    @Test
    void everyPatternMatchesAMethodAndNoneASimdKernel() {
        List<String> methods = new ClassFileImporter()
                .importPackages("org.pipekrylov.internal").stream()
                        .flatMap(type -> type.getCodeUnits().stream()
                                .map(unit -> type.getName().replace('.', '/') + "." + unit.getName()))
                        .toList();
        assertThat(Stream.of(SET_UP, SET_UP_KERNELS, SET_UP_AGAIN, WAITS).flatMap(List::stream))
                .allMatch(pattern -> methods.stream().anyMatch(method -> matches(List.of(pattern), method)));
        assertThat(methods)
                .filteredOn(method -> method.matches(".*/Simd\\w+\\.apply"))
                .isNotEmpty()
                .allMatch(method -> matches(KERNELS, method));
        assertThat(methods)
                .filteredOn(method -> method.contains("/Simd"))
                .isNotEmpty()
                .noneMatch(method -> matches(SET_UP, method));
    }

    @Test
    void theKernelsAreLoopsThatSolvesRun() {
        assertThat(KERNELS)
                .filteredOn(pattern -> !pattern.matches(".*/(Simd|ScalarLoop).*"))
                .isNotEmpty()
                .allMatch(pattern -> IN_SOLVES.keySet().stream().anyMatch(method -> matches(List.of(pattern), method)));
    }

    @Test
    void everyClassOrPackageWithItsOwnThresholdsExists() throws IOException {
        assertThat(Pattern.compile("Scaling,(org\\.pipekrylov[\\w.$]*?)(\\.\\*)?::")
                        .matcher(Files.readString(Path.of("bin/jvm.options")))
                        .results())
                .isNotEmpty()
                .allSatisfy(named -> assertThat(Path.of(
                                "target/classes",
                                named.group(1).replace('.', '/') + (named.group(2) == null ? ".class" : "")))
                        .exists());
    }

    /** In batch mode a thread waits for each compilation, so what is printed does not depend on time. */
    @Test
    void theJvmLeavesSetUpToC1WithoutCountersAndTheExceptionsToC2() throws Exception {
        String printed = Fixtures.output(
                Fixtures.java(
                                "@bin/jvm.options",
                                "-Xmx512m",
                                "-Xbatch",
                                "-XX:+PrintCompilation",
                                getClass().getName())
                        .redirectErrorStream(true)
                        .start(),
                0);
        List<String> ofSetUp = printed.lines()
                .filter(line -> line.contains("GreedyAggregation::hasFreeNeighbourhood"))
                .toList();
        assertThat(ofSetUp)
                .anyMatch(line -> line.contains("COMPILE SKIPPED"))
                .anyMatch(line -> line.matches(".* 1 +org\\..*"));
        assertThat(printed.lines().filter(line -> line.contains("SparseAccumulator::addRows")))
                .anyMatch(line -> line.matches(".* 4 +org\\..*"))
                .noneMatch(line -> line.contains("COMPILE SKIPPED"));
    }

    static boolean matches(List<String> patterns, String method) {
        return patterns.stream()
                .anyMatch(pattern -> method.matches(Pattern.quote(pattern).replace("*", "\\E.*\\Q")));
    }
}
