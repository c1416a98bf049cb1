package org.pipekrylov.internal.solver.notation;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.pipekrylov.Systems;
import org.pipekrylov.internal.solver.checked.SolveResult;
import org.pipekrylov.internal.solver.notation.derive.Derivation;
import org.pipekrylov.internal.solver.settings.StoppingSettings;
import org.pipekrylov.matrix.Generators;
import org.pipekrylov.matrix.SparseMatrix;
import org.pipekrylov.value.Preconditioner;
import org.pipekrylov.value.Replacement;
import org.pipekrylov.value.Status;

/** A damaged text gives a message with a line, or a method that runs and derives or says why not. */
class FuzzTest {
    /** More with {@code -Dfuzz.texts}, and others with {@code -Dfuzz.seed}. */
    private static final int TEXTS = Integer.getInteger("fuzz.texts", 1500);

    private static final Pattern TOKEN = Pattern.compile("\\w+|\\s+|.", Pattern.DOTALL);
    private static final List<String> WORDS = List.of(String.join(
                    " ",
                    "start begin end after check replace residual(x) version requires symmetric parameter",
                    "first first(2) shadow(1) A M At Mt dot sqrt abs let given x r r0 0 1 1e308 .5 1e-400",
                    "( ) , ; ? : < > = += -= + - * / // \n \r \0 \u03b1 \ud835 \u2028 \ufeff")
            .split(" "));

    private static final SparseMatrix A = Generators.poisson2d(4);
    private static final double[] B = Systems.vector(1, A.rows());

    @Test
    void aDamagedTextGivesAMessageOrAMethod() {
        List<String> sound =
                new ArrayList<>(Texts.all().stream().map(Texts::text).toList());
        for (String name : List.of("cg", "bicgstab")) {
            sound.add(Derivation.avoid(name, Texts.program(name)).text());
            sound.add(Derivation.hide(name, Texts.program(name), 1).text());
            sound.add(Derivation.hide(name, Texts.program(name), 2).text());
        }
        SplittableRandom random = new SplittableRandom(Long.getLong("fuzz.seed", 1));
        int methods = 0;
        for (int each = 0; each < TEXTS; each++) {
            String text = damaged(sound.get(random.nextInt(sound.size())), random);
            try {
                methods += isMethod(text, random) ? 1 : 0;
            } catch (RuntimeException | AssertionError | StackOverflowError crash) {
                throw new AssertionError(text, crash);
            }
        }
        assertThat(methods).isBetween(TEXTS / 20, TEXTS - TEXTS / 20);
    }

    private static boolean isMethod(String text, SplittableRandom random) {
        Program program;
        try {
            program = ProgramReader.read("m", text);
        } catch (IllegalArgumentException mistake) {
            assertThat(mistake.getMessage()).matches("m, line \\d+: \\P{Cc}+");
            return false;
        }
        run(program, random);
        if (random.nextInt(8) == 0) {
            int depth = random.nextInt(3);
            Derivation derived;
            try {
                derived = depth == 0 ? Derivation.avoid("m", program) : Derivation.hide("m", program, depth);
            } catch (IllegalArgumentException none) {
                assertThat(none.getMessage()).matches("(m|the search for) .*");
                return true;
            }
            run(derived.program(), random);
        }
        return true;
    }

    private static void run(Program program, SplittableRandom random) {
        SolveResult result = Systems.run(
                        A,
                        B,
                        Texts.settings(program, random.nextBoolean() ? Preconditioner.NONE : Preconditioner.JACOBI, 1),
                        StoppingSettings.solve(1e-6, 12, Replacement.every(3)))
                .result();
        assertThat(result.status() == Status.CONVERGED)
                .isEqualTo(Systems.relativeResidual(A, B, result.solution()) <= 1e-6);
    }

    private static String damaged(String text, SplittableRandom random) {
        boolean byLine = random.nextInt(3) == 0;
        String code = text.replaceAll("//.*", "");
        List<String> pieces = new ArrayList<>(
                byLine
                        ? code.lines().map(line -> line + "\n").toList()
                        : TOKEN.matcher(code).results().map(MatchResult::group).toList());
        for (int left = random.nextInt(1, 4); left > 0 && !pieces.isEmpty(); left--) {
            int place = random.nextInt(pieces.size());
            String other = !byLine && random.nextBoolean()
                    ? WORDS.get(random.nextInt(WORDS.size()))
                    : pieces.get(random.nextInt(pieces.size()));
            switch (random.nextInt(4)) {
                case 0 -> pieces.remove(place);
                case 1 -> pieces.add(place, other + " ");
                case 2 -> pieces.add(random.nextInt(pieces.size()), pieces.remove(place));
                default -> pieces.set(place, other);
            }
        }
        return String.join("", pieces);
    }
}
