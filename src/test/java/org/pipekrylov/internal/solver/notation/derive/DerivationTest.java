package org.pipekrylov.internal.solver.notation.derive;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.pipekrylov.Systems;
import org.pipekrylov.internal.fabric.measure.Counter;
import org.pipekrylov.internal.fabric.measure.Profile;
import org.pipekrylov.internal.solver.engine.ResidualHistory.Point;
import org.pipekrylov.internal.solver.notation.Costs;
import org.pipekrylov.internal.solver.notation.ExactRun;
import org.pipekrylov.internal.solver.notation.Program;
import org.pipekrylov.internal.solver.notation.ProgramReader;
import org.pipekrylov.internal.solver.notation.RandomRecurrence;
import org.pipekrylov.internal.solver.notation.Texts;
import org.pipekrylov.internal.solver.settings.StoppingSettings;
import org.pipekrylov.matrix.Generators;
import org.pipekrylov.matrix.SparseMatrix;
import org.pipekrylov.value.Preconditioner;
import org.pipekrylov.value.Replacement;

class DerivationTest {
    /** More with {@code -Dderive.tries}. */
    private static final int TRIES = Integer.getInteger("derive.tries", 60);

    private static final SparseMatrix UNSYMMETRIC = Generators.convdiff3d(6);
    private static final SparseMatrix SYMMETRIC = Generators.poisson3d(6);

    static List<String> texts() {
        return Texts.all();
    }

    /** Depth 0 only avoids. */
    private static Derivation derive(Program classical, int depth) {
        return depth == 0 ? Derivation.avoid("m", classical) : Derivation.hide("m", classical, depth);
    }

    /** Runs both in doubles, through the passes that a solve has, which exact arithmetic never sees. */
    private static void assertSameResiduals(Program classical, Derivation derived, int iterations) {
        SparseMatrix a = classical.symmetric() ? SYMMETRIC : UNSYMMETRIC;
        for (Preconditioner preconditioner : List.of(Preconditioner.NONE, Preconditioner.ILU0)) {
            List<Point> expected =
                    Texts.history(classical, a, preconditioner, StoppingSettings.solve(0, iterations, Replacement.OFF));
            for (Replacement replacement : List.of(Replacement.OFF, Replacement.every(2))) {
                List<Point> found = Texts.history(
                        derived.program(), a, preconditioner, StoppingSettings.solve(0, iterations, replacement));
                assertThat(found).hasSameSizeAs(expected).hasSizeGreaterThanOrEqualTo(iterations);
                for (int each = 0; each < found.size(); each++) {
                    assertThat(found.get(each).actual())
                            .as(derived.text())
                            .isCloseTo(expected.get(each).actual(), withinPercentage(1e-2));
                    assertThat(found.get(each).recurred())
                            .as(derived.text())
                            .isCloseTo(expected.get(each).recurred(), withinPercentage(1e-2));
                }
            }
        }
    }

    @ParameterizedTest
    @CsvSource({
        "bicgstab, 0, 2, 2, 9, 6",
        "bicgstab, 1, 2, 2, 14, 6",
        "bicgstab, 2, 2, 2, 20, 14",
        "bicgstab, 3, 2, 2, 26, 35",
        "cg, 0, 1, 1, 6, 6",
        "cg, 1, 1, 1, 10, 6",
        "cg, 3, 1, 1, 18, 51",
        "cg-direction-last, 1, 1, 1, 10, 6",
        "cr, 1, 1, 1, 12, 6",
        "cgs, 0, 1, 2, 14, 5",
        "cgs, 1, 2, 2, 14, 3",
        "bicg, 1, 1, 2, 19, 6"
    })
    void theCountsAreTheseAndARunTakesThem(
            String name, int depth, int reductions, int products, int vectors, int dots) {
        Program derived = derive(Texts.program(name), depth).program();
        Costs costs = Costs.of(derived);
        assertThat(List.of(costs.reductions(), costs.hidden(), costs.products(), costs.vectors(), costs.dots()))
                .containsExactly(reductions, depth == 0 ? 0 : reductions, products, vectors, dots);
        Profile run = Systems.run(
                        SYMMETRIC,
                        Systems.vector(1, SYMMETRIC.rows()),
                        Texts.settings(derived, Preconditioner.JACOBI, 2),
                        StoppingSettings.solve(0, 6, Replacement.every(4)))
                .profile();
        assertThat(run.perIteration(Counter.REDUCTIONS)).isEqualTo(reductions);
        assertThat(run.perIteration(Counter.SPMVS)).isEqualTo(products);
        assertThat(run.perIteration(Counter.HIDING_SPMVS)).isEqualTo(depth == 0 ? 0 : products);
        assertThat(run.perIteration(Counter.HIDING_PRECONDITIONER_SOLVES)).isEqualTo(depth == 0 ? 0 : products);
    }

    @ParameterizedTest
    @MethodSource("texts")
    void everyTextHasFormsWithItsResiduals(String name) {
        Program classical = Texts.program(name);
        Costs before = Costs.of(classical);
        for (int depth = before.reductions() > 1 ? 0 : 1; depth <= 2; depth++) {
            Derivation derived = derive(classical, depth);
            Costs after = Costs.of(derived.program());
            assertThat(after.reductions()).isLessThanOrEqualTo(before.reductions() - (depth == 0 ? 1 : 0));
            assertThat(after.products()).isLessThanOrEqualTo(before.products());
            assertThat(after.preconditionerSolves()).isLessThanOrEqualTo(before.preconditionerSolves());
            assertThat(derived.replacesResidual())
                    .isEqualTo(!List.of("minres", "tfqmr", "cg-three-term").contains(name));
            assertSameResiduals(classical, derived, 4);
        }
    }

    @Test
    void randomShortRecurrencesKeepTheirIterates() {
        int derivedCount = 0;
        for (int seed = 0; seed < TRIES; seed++) {
            String text = RandomRecurrence.text(seed);
            Program classical = ProgramReader.read("seed " + seed, text);
            Derivation derived;
            try {
                derived = derive(classical, seed % 4);
            } catch (IllegalArgumentException none) {
                assertThat(none).as(text).hasMessageMatching(".*(has no form|none to merge|was given up).*");
                continue;
            }
            derivedCount++;
            assertSameResiduals(classical, derived, 6);
        }
        assertThat(derivedCount).isGreaterThan(TRIES / 2);
    }

    /** CGS hides with 14 vectors, but keeps here the dot products that merging has brought. */
    @ParameterizedTest
    @CsvSource({"cg, 10", "bicgstab, 14", "cgs, 22"})
    void hidingCanFollowAvoiding(String name, int vectors) {
        Program classical = Texts.program(name);
        Derivation both = derive(derive(classical, 0).program(), 1);
        assertThat(Costs.of(both.program()).vectors()).isEqualTo(vectors);
        assertThat(ExactRun.sameIterates(classical, both.program())).isTrue();
        assertThat(both.replacesResidual()).isTrue();
    }

    @Test
    void avoidingAgainLeavesBiCgStabOneReduction() {
        Program classical = Texts.program("bicgstab");
        Derivation twice = derive(derive(classical, 0).program(), 0);
        assertThat(Costs.of(twice.program()).reductions()).isOne();
        assertSameResiduals(classical, twice, 4);
    }

    @Test
    void aReplacementRestoresTheAccuracyThatHidingLost() {
        Program deep = derive(Texts.program("cg"), 2).program();
        SparseMatrix a = Generators.poisson2d(30);
        double[] best = new double[2];
        for (Replacement replacement : List.of(Replacement.OFF, Replacement.AUTO)) {
            // A restart would hide the loss, and none comes before the recurred residual is this small.
            best[replacement.equals(Replacement.OFF) ? 0 : 1] =
                    Texts.history(deep, a, Preconditioner.JACOBI, StoppingSettings.solve(0, 130, replacement)).stream()
                            .mapToDouble(Point::actual)
                            .min()
                            .orElseThrow();
        }
        assertThat(best[1]).isLessThan(1e-13).isLessThan(best[0] / 100);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "1 | p = r + s + M(p); s = A(p); a = dot(r, s); x += a * p; r -= a * s | has no form with every",
                "0 | s = A(r); a = dot(r, s) / dot(s, s); x += r; r -= a * s; check a | none to merge",
                "1 | x += r; r -= A(r); check 1 | has no dot product",
                "1 | begin a = dot(r, r); s = A(r); end; x += a * r; r -= a * s | already has begin and end",
                "5 | x += r; r -= A(r) | the depth must be from 1 to 4, not 5",
                "1 | x += r; r -= A(A(A(A(A(A(A(A(A(r))))))))) | methods with up to 8",
                "1 | x = A(r0); r -= A(r) | the same value in every iteration"
            })
    void whereThereIsNoFormItSaysWhy(int depth, String text, String reason) {
        assertThatThrownBy(() -> derive(ProgramReader.read("m", text), depth))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContaining(reason);
    }

    @Test
    void aVectorThatIsAlwaysZeroStaysAVector() {
        Program classical = ProgramReader.read("m", "x += r; r -= A(r + p); p = 0 * r; p = 0");
        assertSameResiduals(classical, derive(classical, 1), 3);
    }

    @Test
    void aReplacementRepeatsNoProductWhoseOperandItLeaves() {
        assertThat(derive(Texts.program("bicgstab"), 0).text()).contains("\nreplace r = residual(x)\n");
    }

    @Test
    void aLongChainOfLongFormulasIsDerivedAndALongerOneIsRefusedForItsLength() {
        String link = "a = a" + " / a".repeat(11) + " * 1".repeat(170) + "\n";
        String text = "a = dot(r, r)\n%sx += a * r; r -= a * A(r)";
        assertThat(derive(ProgramReader.read("m", text.formatted(link.repeat(40))), 1)
                        .replacesResidual())
                .isTrue();
        assertThatThrownBy(() -> derive(ProgramReader.read("m", text.formatted(link.repeat(300))), 1))
                .hasMessageContaining("up to 300 assignments");
    }

    @Test
    void aSearchThatIsTooLargeEnds() {
        Program fourTimes =
                ProgramReader.read("m", Texts.text("gpbicg").replaceAll("(?s)(start[^\n]*\n)(.*)", "$1$2$2$2$2"));
        assertThatThrownBy(() -> derive(fourTimes, 4)).hasMessageContaining("was given up");
    }
}
