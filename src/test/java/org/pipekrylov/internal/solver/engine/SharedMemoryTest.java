package org.pipekrylov.internal.solver.engine;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.pipekrylov.Meshes;
import org.pipekrylov.Systems;
import org.pipekrylov.extension.LocalOperator;
import org.pipekrylov.internal.fabric.Instrumentation;
import org.pipekrylov.internal.fabric.measure.Tracing;
import org.pipekrylov.internal.fabric.model.Machine;
import org.pipekrylov.internal.solver.checked.IterationObserver;
import org.pipekrylov.internal.solver.engine.MemoryWatcher.Accesses;
import org.pipekrylov.internal.solver.settings.MethodSettings;
import org.pipekrylov.internal.solver.settings.PreconditionerSettings;
import org.pipekrylov.internal.solver.settings.Settings;
import org.pipekrylov.internal.solver.settings.StoppingSettings;
import org.pipekrylov.matrix.Generators;
import org.pipekrylov.matrix.SparseMatrix;
import org.pipekrylov.value.Method;
import org.pipekrylov.value.Preconditioner;
import org.pipekrylov.value.Replacement;

/** In an iteration a rank stores no reference, and writes to no object that another rank uses. */
class SharedMemoryTest {
    private static final int RANKS = 3;
    private static final Instrumentation TIMED =
            Instrumentation.timing(Machine.UNDELAYED).withTracing(new Tracing(100, true));

    /** Ranks without a core each sum in one place and wake each other, which is their way to send. */
    private static final String WAKING = ".*fabric[./]ring[./](WaitStrategy|RunQueue|SharedSum).*";

    @Test
    void withAnyMethodOrPreconditioner() throws Exception {
        assertThat(findings(Solves.class)).isEmpty();
    }

    @Test
    void aUsersCodeThatBreaksTheRulesIsSeen() throws Exception {
        assertThat(findings(Careless.class))
                .anyMatch(finding -> finding.contains("stores in") && finding.contains("Careless.lambda"))
                .anyMatch(finding -> finding.contains("shares a long[]"));
    }

    @SuppressWarnings("unchecked")
    private static Set<String> findings(Class<?> solves) throws Exception {
        return ((Supplier<Set<String>>) new MemoryWatcher()
                        .loadClass(solves.getName())
                        .getConstructor()
                        .newInstance())
                .get();
    }

    public static class Solves implements Supplier<Set<String>> {
        final Set<String> findings = new TreeSet<>();

        @Override
        public Set<String> get() {
            SparseMatrix grid = Generators.poisson2d(12);
            for (Method method : Method.values()) {
                Settings settings = Systems.scalar(method, Preconditioner.JACOBI, RANKS);
                watch(grid, settings, settings.method().restarts() ? 34 : 16);
            }
            for (Preconditioner preconditioner :
                    EnumSet.complementOf(EnumSet.of(Preconditioner.AUTO, Preconditioner.LU))) {
                watch(Generators.poisson2d(32), Systems.scalar(Method.IBICGSTAB, preconditioner, RANKS), 3);
            }
            watch(Generators.vortex2d(40), Systems.scalar(Method.IBICGSTAB, Preconditioner.AMG, RANKS), 3);
            // A singular matrix keeps even its exact factors iterating.
            watch(Meshes.cells(12, (x, y) -> 1, 0.5, true), Systems.scalar(Method.GMRES, Preconditioner.LU, RANKS), 3);
            // Beyond its budget, a candidate is priced in each iteration.
            watch(Generators.poisson3d(14), Systems.scalar(Method.AUTO, Preconditioner.NONE, RANKS), 45);
            watch(Generators.poisson2d(40), Systems.scalar(Method.CG, Preconditioner.AMG, RANKS), 3);
            watch(Generators.elasticity3d(12, 4, 4), Systems.scalar(Method.CG, Preconditioner.AMG, RANKS), 3);
            try (Stream<Path> texts = Files.list(Path.of("examples/methods"))) {
                for (Path text : texts.toList()) {
                    MethodSettings method = MethodSettings.ofText("text", text.toString(), Files.readString(text));
                    watch(
                            grid,
                            Systems.scalar(Method.CG, Preconditioner.NONE, RANKS)
                                    .with(method),
                            10);
                }
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
            return findings;
        }

        /** A timed run takes the butterfly on any machine. Another may sum in arrays that all ranks share. */
        final void watch(SparseMatrix a, Settings settings, int iterations) {
            String solver = settings.method() + " with " + settings.preconditioner();
            try (Engine engine = new Engine(a, settings)) {
                for (Instrumentation instrumentation : List.of(Instrumentation.NONE, TIMED)) {
                    List<Watch> ranks = Stream.generate(Watch::new).limit(RANKS).toList();
                    StoppingSettings stopping = StoppingSettings.solve(0, iterations, Replacement.every(3));
                    engine.solve(Systems.vector(1, a.rows()), null, stopping, instrumentation, ranks::get);
                    for (Watch rank : ranks) {
                        assertThat(rank.all.written()).as(solver).isNotEmpty();
                        note(solver + " stores in ", rank.all.sharedStores().stream());
                        if (instrumentation.timed()) {
                            note(solver + " shares a ", rank.sharedWith(ranks));
                        }
                    }
                }
            }
        }

        private void note(String opening, Stream<String> names) {
            names.filter(name -> !name.matches(WAKING)).forEach(name -> findings.add(opening + name));
        }
    }

    /** Has a preconditioner that counts in one array, and stores a reference. */
    public static final class Careless extends Solves {
        double[] last;

        @Override
        public Set<String> get() {
            long[] calls = new long[RANKS];
            LocalOperator identity = (x, y) -> {
                System.arraycopy(x, 0, y, 0, y.length);
                calls[0]++;
                last = x;
            };
            Settings settings = Systems.scalar(Method.CG, Preconditioner.NONE, RANKS);
            watch(Generators.poisson2d(12), settings.with(PreconditionerSettings.of(block -> identity)), 4);
            return findings;
        }
    }

    /** Keeps what a rank does in all iterations but a cycle's first and last, which start and stop it. */
    private static final class Watch implements IterationObserver {
        final Accesses all = new Accesses();
        private Accesses latest;
        private int inCycle;

        @Override
        public void iterated(int iteration, double recurred, double localTrueResidual, boolean replaced) {
            if (++inCycle > 2) {
                all.addAll(latest);
            }
            latest = MemoryWatcher.lap();
        }

        @Override
        public void restarted() {
            inCycle = 0;
        }

        /** Returns the types of the objects that this rank writes and another uses. */
        Stream<String> sharedWith(List<Watch> ranks) {
            return all.written().stream()
                    .filter(object -> ranks.stream()
                            .anyMatch(other -> other != this
                                    && (other.all.read().contains(object)
                                            || other.all.written().contains(object))))
                    .map(object -> object.getClass().getTypeName());
        }
    }
}
