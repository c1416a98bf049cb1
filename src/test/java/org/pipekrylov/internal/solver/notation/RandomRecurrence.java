package org.pipekrylov.internal.solver.notation;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;

/**
 * The text of a short recurrence that nobody has thought of. Its coefficients are bounded, so that a few iterations in
 * doubles keep their digits. Its r is the residual of its x, though it need not fall.
 */
public final class RandomRecurrence {
    private final SplittableRandom random;
    private final List<String> lines = new ArrayList<>();
    private final List<String> vectors = new ArrayList<>(List.of("r", "r", "r0", "p", "q"));
    private final List<String> scalars = new ArrayList<>(List.of("a", "b", "0.5"));
    private final String operator;

    private RandomRecurrence(long seed) {
        random = new SplittableRandom(seed);
        operator = pick(List.of("M(%s)", "M(%s)", "%s"));
    }

    public static String text(long seed) {
        return new RandomRecurrence(seed).write();
    }

    private String write() {
        lines.add("start a = 0.3, b = -0.2" + pick(List.of("", ", p = r", ", q = A(r)", ", p = r0, s0 = r")));
        int products = random.nextInt(1, 3);
        for (int product = 0; product < products; product++) {
            vectors.add("s" + product);
        }
        for (int product = 0; product < products; product++) {
            statements();
            String direction = pick(List.of("p", "q"));
            lines.add(direction + " = r + " + pick(scalars) + " * " + pick(vectors));
            lines.add("h" + product + " = " + operator.formatted(direction));
            lines.add(pick(List.of("s%1$d = A(h%1$d)", "s%1$d = h%1$d; s%1$d = A(h%1$d)"))
                    .formatted(product));
            statements();
            lines.add("c" + product + " = " + coefficient());
            lines.add("x += c%1$d * h%1$d; r -= c%1$d * s%1$d".formatted(product));
            statements();
        }
        lines.add(random.nextBoolean() ? "p -= a * r; q -= b * r" : "q -= a * r; p -= b * r");
        return String.join("\n", lines);
    }

    private void statements() {
        for (int left = random.nextInt(3); left > 0; left--) {
            switch (random.nextInt(6)) {
                case 0 ->
                    lines.add(pick(List.of("p", "q")) + " = " + pick(vectors) + " - " + pick(scalars) + " * ("
                            + pick(vectors) + " + " + pick(scalars) + " * r)");
                case 1 -> lines.add("a = first" + pick(List.of("", "(2)")) + " ? 0.1 : " + pick(scalars) + " * b");
                case 2 -> lines.add(pick(List.of("p", "q")) + " = " + pick(vectors));
                case 3 -> lines.add(pick(List.of("p", "q")) + " = " + pick(List.of("M(p)", "M(q)", "0", "-p")));
                default -> lines.add(pick(List.of("a", "b")) + " = " + coefficient());
            }
        }
    }

    private String coefficient() {
        String left = pick(vectors);
        String right = pick(vectors);
        return "0.1 + 0.4 * dot(%1$s, %2$s) / (1 + dot(%1$s, %1$s) + dot(%2$s, %2$s))".formatted(left, right);
    }

    private String pick(List<String> among) {
        return among.get(random.nextInt(among.size()));
    }
}
