package org.pipekrylov.internal.solver.notation;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ProgramReaderTest {
    private static final String DESCENT = "s = A(r); a = dot(r, s) / dot(s, s)\nx += a * r; r -= a * s\n";

    private static List<String> loop(String text) {
        return ProgramReader.read("m", text).loop().stream()
                .map(Object::toString)
                .toList();
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '"',
            value = {
                "p = r + a * ss | unknown name 'ss', which no statement assigns; did you mean s?",
                "r = b - A(x) | write: start b = r",
                "p = Ar | did you mean A(r)?",
                "p = r + a s | a multiple needs a *",
                "c = (r, s) | a dot product is dot(a, b)",
                "c = norm(r)^2 | a squared norm dot(r, r)",
                "p = r  # the direction | a comment starts with //",
                "for k = 1:10 | no loop",
                "p = r + a | expected a vector, but a is a scalar",
                "p = r * s | two vectors cannot be multiplied",
                "p = a / r | nothing can be divided by a vector",
                "p = A * r | A is applied as a function",
                "p = B(r) | unknown function 'B'",
                "p = A(a) | expected a vector, but a is a scalar",
                "p = A(r, s) | A takes one argument",
                "p = (r + s | expected ')', but found the end",
                "p = r \u2212 s | the character U+2212; type a minus sign as -",
                "p = first ? r : s | only scalars can be compared or chosen",
                "c = a ? 1 : 2 | depends on first or on a comparison",
                "c = first | is a condition",
                "c = first(0) ? 1 : 2 | from 1 to 16",
                "c = 1e999 | too large",
                "c = c + 1 | c is read before it has a value",
                "c = dot(r) | dot takes two arguments",
                "start c = first ? 1 : 2 | the start is none of them",
                "A = r | has a meaning of its own",
                "version 2 | reads version 1 of the notation, not 2",
                "requires definite | expected 'symmetric'",
                "parameter k = a | default is a number",
                "parameter k = 1; k = 2 | is a parameter",
                "parameter k = 1, k = 2 | declared twice",
                "p = shadow(1) | only in the start",
                "p = residual(x) | only in a replacement",
                "replace a = 1 | only vectors can be replaced",
                "replace r = 2 * r | does not hold here",
                "begin | begin takes its dot products",
                "begin c = a | begin takes a scalar and its dot product",
                "begin c = dot(r, r) | this begin has no end",
                "end | this end has no begin",
                "begin c = dot(r, r); end c; end c | has another end already",
                "begin c = dot(r, r); d = c; end | c is used before its reduction has ended",
                "begin c = dot(r, r); d = dot(s, s); end | while the reduction of c is in flight",
                "begin c = dot(r, r); begin d = dot(s, s); end d; end c | in the order in which they began",
                "check a; check a | this is the second",
                "check r | expected a scalar",
                "System.exit(1) | expected '=', but found '.'"
            })
    void aMistakeIsNamedWithItsLine(String line, String cause) {
        assertThatThrownBy(() -> ProgramReader.read("m.krylov", DESCENT + line + "\n// The end.\n"))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageStartingWith("m.krylov, line 3: ")
                .hasMessageContaining(cause);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "'' | no statement of the iteration assigns x",
                "start a = 1; x += r | a start covers the rest of its line",
                "x += r; r -= A(r); begin c = dot(r, r); end after 1; d = 2 * c; check d | needs c here",
                "x += sqrt(4) * r; r -= 2 * A(r); replace r = residual(x) | by a property of sqrt",
                "x += A(r) | no statement of the iteration assigns r",
                "x += r; r -= M(r) | uses no product with A",
                "x += r; r -= r; unused = A(r0) | uses no product with A",
                "begin c = dot(r, r); x += r; r -= A(r); end after 1 | without a check",
                "begin c = dot(r, r); x += r; r -= A(r); end after 8; check c | at most 8 reductions",
                "x = 2 * x + r; r = -r - A(r) + 2 * b; replace b = residual(x) | this replacement changes the iterates"
            })
    void aTextThatIsNoMethodIsRefused(String text, String cause) {
        assertThatThrownBy(() -> ProgramReader.read("m", text)).hasMessageContainingAll("m, line 1", cause);
    }

    @Test
    void aReplacementIsCheckedWithNumbersAsTheyAreWritten() {
        assertThat(loop("x += 0.1 * r; r -= A(r) / 1e1; replace r = residual(x)"))
                .endsWith("replace r = residual(x)");
    }

    @Test
    void sizesAreBounded() {
        assertThatThrownBy(() -> loop(DESCENT + "c = " + "(".repeat(100_000))).hasMessageContaining("split this one");
        assertThatThrownBy(() -> loop(DESCENT + "c = " + "-".repeat(100_000))).hasMessageContaining("split this one");
        assertThatThrownBy(() -> loop(DESCENT + "c = 1" + "+1".repeat(100_000))).hasMessageContaining("split this one");
        assertThatThrownBy(() -> loop(DESCENT + "c = 1\n".repeat(5000))).hasMessageContaining("5000 statements");
        assertThatThrownBy(() -> loop(DESCENT + "s = A(A(s))\n".repeat(600))).hasMessageContaining("200 vectors");
        assertThatThrownBy(() -> loop(DESCENT + "c = dot(r, r)\n".repeat(1000)))
                .hasMessageContaining("1000 dot products");
        assertThatThrownBy(() -> loop(DESCENT + " ".repeat(256 << 10))).hasMessageContaining("262144 characters");
        assertThatThrownBy(() -> loop(IntStream.rangeClosed(0, 100)
                        .mapToObj("parameter k%s = 1\n"::formatted)
                        .collect(joining())))
                .hasMessageContaining("100 parameters");
    }

    @Test
    void dotProductsShareAReductionUntilAVectorChanges() {
        assertThat(loop("a = dot(r, r); b = a / dot(r0, r); a = dot(r, A(r)) / dot(r - x, r); x += r / a; r -= b * r"))
                .containsExactly(
                        "a = dot(r, r), r0r = dot(r0, r)",
                        "b = a / r0r",
                        "Ar = A(r)",
                        "v = r - x",
                        "rAr = dot(r, Ar), vr = dot(v, r)",
                        "a = rAr / vr",
                        "c = 1 / a",
                        "x = x + c * r",
                        "r = r - b * r");
    }

    @Test
    void aSumThatJoinsAnEarlierReductionLeavesItsOldValueUntilItsLine() {
        assertThat(loop("start b = 1\na = dot(r, r); old = b; b = dot(r0, r); x += old * r; r -= b * A(r)"))
                .startsWith("a = dot(r, r), r0r = dot(r0, r)", "old = b", "b = r0r");
    }

    @Test
    void wordsOfTheNotationAndGreekLettersCanBeNames() {
        assertThat(loop("start end = 1; begin = 2\n\u03b1 = end / begin;"
                        + " residual = A(r); x += \u03b1 * r,\nr -= residual"))
                .containsExactly("\u03b1 = end / begin", "residual = A(r)", "x = x + \u03b1 * r", "r = r - residual");
    }

    @Test
    void theNormTravelsWithTheFirstReductionAfterRIsFinal() {
        Program turned = StoppingNorm.added(Texts.program("cg"));
        assertThat(turned.start()).map(Object::toString).containsExactly("u = M(r)", "gamma = dot(r, u)");
        assertThat(turned.loop())
                .map(Object::toString)
                .endsWith("u = M(r)", "gamma = dot(r, u), rr = dot(r, r)", "check rr");
        assertThat(Costs.of(Texts.program("richardson")).reductions()).isOne();
        for (String name : Texts.all()) {
            assertThat(ExactRun.sameIterates(Texts.program(name), StoppingNorm.added(Texts.program(name))))
                    .as(name)
                    .isTrue();
        }
    }

    @Test
    void noSoundTextIsSaidToMistakeItsResidual() {
        assertThat(Texts.all()).noneMatch(name -> ExactRun.mistakesResidual(Texts.program(name)));
    }

    @Test
    void exactArithmeticTellsMethodsApartButNotWaysToWriteOne() {
        assertThat(ExactRun.sameIterates(Texts.program("cg"), Texts.program("cg-direction-last")))
                .isTrue();
        assertThat(ExactRun.sameIterates(Texts.program("cg"), Texts.program("cg-three-term")))
                .isTrue();
        assertThat(ExactRun.sameIterates(Texts.program("bicgstab"), Texts.program("bicgstab-direction-last")))
                .isTrue();
        assertThat(ExactRun.sameIterates(Texts.program("cg"), Texts.program("cr")))
                .isFalse();
        Program slip =
                ProgramReader.read("slip", Texts.text("bicgstab").replace("- omega * s", "- 1.0000001 * omega * s"));
        assertThat(ExactRun.sameIterates(Texts.program("bicgstab"), slip)).isFalse();
    }
}
