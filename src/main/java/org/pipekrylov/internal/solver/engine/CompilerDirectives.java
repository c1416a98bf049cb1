package org.pipekrylov.internal.solver.engine;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import org.pipekrylov.internal.fabric.host.DiagnosticCommands;

/**
 * Tells HotSpot's JIT how to treat this library's classes, and no others.
 *
 * <p>Until C2 has compiled a method, it runs with counters that all threads share. Ranks that run it together then
 * fight over those, and each is several times slower than one alone. Set-up has dozens of loops, and C2 would take
 * longer over them than they run. So they are left to C1, whose code then has no counters. That keeps C2's queue for
 * what an iteration runs.
 */
public final class CompilerDirectives {
    /** The system property that, as {@code false}, leaves the JIT as it is. */
    static final String PROPERTY = "pipekrylov.compilerDirectives";

    /**
     * The methods for C1 alone, by their class under {@code internal}. {@code CompilerDirectivesTest} fails if a
     * solve runs a loop of theirs, if one is gone, or if set-up has a long loop that is not among them.
     */
    static final List<String> SET_UP = words(
            """
            files/market/MarketReader.readCoordinates
            solver/engine/SystemChecks.checkPattern
            solver/engine/SystemChecks.sameRow
            solver/matrix/*.*
            solver/preconditioner/Jacobi.re*
            solver/preconditioner/RitzEstimate.*
            solver/preconditioner/amg/AdaptiveModes.start
            solver/preconditioner/amg/Asymmetry.*
            solver/preconditioner/amg/KnownModes.*
            solver/preconditioner/amg/RigidBodyModes.*
            solver/preconditioner/amg/RowFingerprints.*
            solver/preconditioner/amg/coarsening/*.*
            solver/preconditioner/auto/GraphRadius.*
            solver/preconditioner/auto/MatrixFeatures.*
            solver/preconditioner/ilu/AdditiveSchwarz.append
            solver/preconditioner/ilu/AdditiveSchwarz.subdomainOf
            solver/preconditioner/ilu/Ilu0.*
            solver/preconditioner/ilu/SymmetricGaussSeidel.of
            solver/preconditioner/ilu/TriangularSolve.schedule*
            solver/preconditioner/ilu/Transversal.*
            solver/spmv/BlockRowsBuilder*.*
            solver/spmv/DiagonalSlices.<init>
            solver/spmv/DiagonalSlicesBuilder.*
            solver/spmv/FormatSelector*.*
            solver/spmv/LocalProduct$Source.*
            solver/spmv/SharedValues.*
            solver/spmv/SlicedEllpack$Builder.*
            solver/spmv/SlicedEllpack.*
            solver/spmv/SlicedEllpackProduct.sorted
            solver/spmv/TrueResidual$Comparison.*
            """);

    /** The exceptions among those: small methods that do so much of the work that C2 repays itself at once. */
    static final List<String> SET_UP_KERNELS = words(
            """
            solver/preconditioner/amg/coarsening/BlockMatrix.addRow
            solver/preconditioner/amg/coarsening/SparseAccumulator.addRows
            """);

    /**
     * A solve runs these a few times, for its true residuals. C2 can do little for them, and would compile
     * each twice while the iteration's kernels wait.
     */
    static final List<String> CHECKS = words(
            """
            solver/checked/Magnitudes.exponents
            solver/checked/SafeNorm.squares
            solver/spmv/*.readRows
            solver/spmv/TrueResidual.ofRow
            """);

    /** Waiting makes these hot, and C2 would compile them again and again. It still inlines them into their callers. */
    static final List<String> WAITS = words(
            """
            fabric/ring/ButterflyAllreduce.awaitRecord
            fabric/ring/RingHalo.awaitRecord
            """);

    /** Each of these is compiled once. C2 would compile it again inside each of the methods that lead to it. */
    static final List<String> KERNELS = words(
            """
            solver/kernel/PlainLoops.*
            solver/kernel/ScalarLoop*.run
            solver/kernel/SimdLoop*.run
            solver/preconditioner/amg/ChebyshevSmoother.further
            solver/preconditioner/ilu/TriangularSolve.apply
            solver/spmv/BlockRows.scalar
            solver/spmv/DiagonalSlices.scalar
            solver/spmv/LongRows$*.apply
            solver/spmv/Simd*.apply
            solver/spmv/SlicedEllpackProduct.apply
            """);

    /** With less work in an iteration, in entries, nothing in a set-up runs long enough to be compiled. */
    private static final long LEAST_WORK = 20_000;

    /** From this much they repay even the slow way of giving them. */
    private static final long LEAST_WORK_IF_SLOW = 2_000_000;

    private static boolean tried;

    private CompilerDirectives() {}

    /** Gives the JIT the directives, if a matrix with so much work gains by that. */
    static void addFor(long work) {
        if (work >= LEAST_WORK && (work >= LEAST_WORK_IF_SLOW || DiagnosticCommands.quick())) {
            add();
        }
    }

    /** Gives them once. Where that fails, as on another JVM or with nowhere to write, only speed is lost. */
    public static synchronized void add() {
        if (tried || "false".equals(System.getProperty(PROPERTY))) {
            return;
        }
        tried = true;
        try {
            // Another class loader may have done it, and the JVM has room for only a few.
            if (!DiagnosticCommands.run("Compiler.directives_print", "compilerDirectivesPrint")
                    .contains(prefix())) {
                addFromFile();
            }
        } catch (IOException | RuntimeException unavailable) {
            // The JIT then works as it does by default.
        }
    }

    /** The command takes nothing but a file. Its name need not be random, for which a JVM takes long to prepare. */
    private static void addFromFile() throws IOException {
        Path file = Path.of(System.getProperty("java.io.tmpdir"), "pipekrylov-" + System.nanoTime() + ".directives");
        try (OutputStream out = Files.newOutputStream(file, StandardOpenOption.CREATE_NEW)) {
            try {
                out.write(text().getBytes(UTF_8));
                DiagnosticCommands.run("Compiler.directives_add", "compilerDirectivesAdd", "\"" + file + "\"");
            } finally {
                Files.deleteIfExists(file);
            }
        }
    }

    /** The first directive that matches a method counts. */
    private static String text() {
        return "[" + directive(SET_UP_KERNELS, "Exclude: false") + "," + directive(SET_UP, "Exclude: true") + ","
                + directive(CHECKS, "Exclude: true") + "," + directive(WAITS, "Exclude: true") + ","
                + directive(List.of("solver/*.*"), "inline: " + quoted("-", KERNELS)) + "]";
    }

    private static String directive(List<String> patterns, String option) {
        return "{match: " + quoted("", patterns) + ", c2: {" + option + "}}";
    }

    private static String quoted(String sign, List<String> patterns) {
        String start = "\"" + sign + prefix();
        return "[" + start + String.join("\", " + start, patterns) + "\"]";
    }

    /** Follows the classes, should a build have moved them to another package. */
    static String prefix() {
        String own = CompilerDirectives.class.getPackageName();
        return own.substring(0, own.length() - "solver.engine".length()).replace('.', '/');
    }

    private static List<String> words(String lines) {
        return List.of(lines.split("\n"));
    }
}
