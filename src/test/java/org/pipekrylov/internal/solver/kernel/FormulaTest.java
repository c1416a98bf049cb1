package org.pipekrylov.internal.solver.kernel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.pipekrylov.Systems;

class FormulaTest {
    private static final List<String> VECTORS = List.of("a", "b", "c", "d", "e");
    private static final Map<String, String> OWN =
            VECTORS.stream().collect(Collectors.toMap(name -> name, name -> name));
    private static final List<String> SUMS = List.of("s0", "s1", "s2", "s3", "s4", "s5", "s6", "s7", "s8", "s9", "s10");
    private static final double[] SCALARS = {0.7, -1.3};

    /** An expression as text, and as a function of one row's values. */
    private record Expression(String text, ToDoubleFunction<Map<String, Double>> value) {}

    private record Statement(String target, Expression expression) {}

    private static Expression expression(SplittableRandom random, List<String> names, int depth) {
        int choice = random.nextInt(depth == 0 ? 4 : 12);
        if (choice < 3) {
            String name = names.get(random.nextInt(names.size()));
            return new Expression(name, row -> row.get(name));
        } else if (choice == 3) {
            return new Expression("2.5e-1", row -> 0.25);
        }
        Expression left = expression(random, names, depth - 1);
        Expression right = expression(random, names, depth - 1);
        Expression third = expression(random, names, 0);
        ToDoubleFunction<Map<String, Double>> x = left.value;
        ToDoubleFunction<Map<String, Double>> y = right.value;
        ToDoubleFunction<Map<String, Double>> z = third.value;
        return switch (choice) {
            case 4, 5 ->
                new Expression(
                        "(" + left.text + " + " + right.text + ")", row -> x.applyAsDouble(row) + y.applyAsDouble(row));
            case 6, 7 ->
                new Expression(
                        "(" + left.text + "*" + right.text + ")", row -> x.applyAsDouble(row) * y.applyAsDouble(row));
            case 8 ->
                new Expression(
                        "(" + left.text + " - " + right.text + " - " + third.text + ")",
                        row -> x.applyAsDouble(row) - y.applyAsDouble(row) - z.applyAsDouble(row));
            case 9 ->
                new Expression(
                        "(" + left.text + " - " + right.text + " * " + third.text + ")",
                        row -> x.applyAsDouble(row) - y.applyAsDouble(row) * z.applyAsDouble(row));
            case 10 ->
                new Expression(
                        "(" + left.text + " / " + third.text + ")", row -> x.applyAsDouble(row) / z.applyAsDouble(row));
            default -> new Expression("(-" + left.text + ")", row -> -x.applyAsDouble(row));
        };
    }

    @Property(tries = 120, seed = "5")
    void generatedLoopsGiveTheBitsOfAPlainInterpreter(@ForAll long seed, @ForAll @IntRange(max = 70) int rows) {
        SplittableRandom random = new SplittableRandom(seed);
        List<String> names = new ArrayList<>(VECTORS);
        names.addAll(List.of("alpha", "beta"));
        List<Statement> statements = new ArrayList<>();
        // Some passes are mostly or only dot products, more than narrow vectors have registers for.
        int fewestKinds = random.nextInt(4);

        StringBuilder text = new StringBuilder("given alpha, beta // scalars\n");
        for (int index = 0, count = 1 + random.nextInt(SUMS.size()); index < count; index++) {
            Expression value = expression(random, names, random.nextInt(3));
            Expression other = expression(random, names, 1);
            String vector = VECTORS.get(random.nextInt(VECTORS.size()));
            switch (random.nextInt(fewestKinds, 4)) {
                case 0 -> {
                    names.add("t" + index);
                    text.append("let t" + index + " = " + value.text + "\n");
                    statements.add(new Statement("t" + index, value));
                }
                case 1 -> {
                    text.append(vector + " -= " + value.text + ";");
                    statements.add(new Statement(
                            vector, new Expression("", row -> row.get(vector) - value.value.applyAsDouble(row))));
                }
                case 2 -> {
                    text.append(vector + " = " + value.text + "\n");
                    statements.add(new Statement(vector, value));
                }
                default -> {
                    text.append("s" + index + " = dot(" + value.text + ", " + other.text + ")\n");
                    statements.add(new Statement(
                            "s" + index,
                            new Expression(
                                    "", row -> value.value.applyAsDouble(row) * other.value.applyAsDouble(row))));
                }
            }
        }
        int from = random.nextInt(9);
        Map<String, double[]> expected = interpreted(statements, seed, from, from + rows);
        for (Function<Loop, Loop.Body> form :
                List.<Function<Loop, Loop.Body>>of(LoopWriter::scalar, LoopWriter::simd)) {
            Map<String, double[]> found = vectors(seed, from + rows);
            for (Loop loop : Formula.of(text.toString(), OWN, SUMS).loops()) {
                Loop.Runner runner = new Loop.Runner(
                        new SwitchingKernel<>(LoopWriter.scalar(loop), form.apply(loop)),
                        true,
                        loop.vectors().size(),
                        loop.sums().size());
                List<String> keys = List.copyOf(found.keySet());
                loop.vectors().forEach(name -> runner.bind(loop.vectors().indexOf(name), keys.indexOf(name)));
                runner.run(keys.stream().map(found::get).toArray(double[][]::new), SCALARS, from, from + rows);
                loop.sums()
                        .forEach(name -> found.put(
                                name, new double[] {runner.sums()[loop.sums().indexOf(name)]}));
            }
            assertThat(found).as(text.toString()).containsOnlyKeys(expected.keySet());
            expected.forEach((name, values) -> assertThat(Arrays.toString(found.get(name)))
                    .as("%s of %s", name, text)
                    .isEqualTo(Arrays.toString(values)));
        }
    }

    private static Map<String, double[]> vectors(long seed, int end) {
        Map<String, double[]> vectors = new HashMap<>();
        VECTORS.forEach(name -> vectors.put(name, Systems.vector(seed + name.charAt(0), end + 3)));
        return vectors;
    }

    /** Sums in eight parts over the whole groups of eight rows, and then the rest. */
    private static Map<String, double[]> interpreted(List<Statement> statements, long seed, int from, int to) {
        Map<String, double[]> vectors = vectors(seed, to);
        Map<String, double[][]> parts = new HashMap<>();
        statements.stream()
                .filter(each -> SUMS.contains(each.target))
                .forEach(each -> parts.put(each.target, new double[2][8]));
        for (int row = from; row < to; row++) {
            int at = row;
            Map<String, Double> values = new HashMap<>(Map.of("alpha", SCALARS[0], "beta", SCALARS[1]));
            VECTORS.forEach(name -> values.put(name, vectors.get(name)[at]));
            statements.forEach(each -> values.put(each.target, each.expression.value.applyAsDouble(values)));
            VECTORS.forEach(name -> vectors.get(name)[at] = values.get(name));
            parts.forEach(
                    (name, sums) -> sums[at - from < (to - from) / 8 * 8 ? 0 : 1][(at - from) % 8] += values.get(name));
        }
        parts.forEach((name, sums) -> vectors.put(name, new double[] {
            Arrays.stream(sums[0]).reduce(0, Double::sum)
                    + Arrays.stream(sums[1]).reduce(0, Double::sum)
        }));
        return vectors;
    }

    @Test
    void aHattedVectorCostsNothingWithoutAPreconditionerAndALoopOfItsOwnWithOne() {
        String text = "given x; a = b + x * a; c = d + x * c; e += c";
        Formula hatted = Formula.of(text, OWN, SUMS);
        assertThat(List.of(hatted.loops().size(), hatted.streams(), hatted.flops()))
                .containsExactly(2, 8, 5);
        Formula plain = Formula.of(text, Map.of("a", "a", "b", "b", "c", "a", "d", "b", "e", "e"), SUMS);
        assertThat(List.of(plain.loops().size(), plain.streams(), plain.flops()))
                .containsExactly(1, 5, 3);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '"',
            value = {
                "a = b + gama * c | unknown name 'gama'",
                "f = a | unknown name 'f'",
                "ab = dot(a, b) | unknown sum 'ab'",
                "a = (b + c | expected ')', but found the end",
                "a = b c | but found 'c'",
                "a = b ^ 2 | but found '^'",
                "let a = b | 'a' is taken",
                "alpha = a | 'alpha' is no vector",
                "a = s0 * b | known only after its reduction",
                "s0 = dot(a, a); s0 = dot(b, b) | summed twice"
            })
    void aMistakeIsNamedWithItsLine(String line, String cause) {
        assertThatThrownBy(() -> Formula.of("given alpha\n\n" + line, OWN, SUMS))
                .hasMessageContainingAll("line 3", line, cause);
    }
}
