package org.pipekrylov.internal.testbed.node;

import java.util.List;
import org.pipekrylov.value.Method;

/**
 * How thorough a study is.
 *
 * @param forks how many JVMs measure each point
 * @param repeats how many of JMH's iterations each of them measures, after one to warm up
 * @param millis how long one of those lasts at least
 * @param stride by what factor the rank counts grow
 */
public record Effort(int forks, int repeats, int millis, int stride, List<Method> methods, List<Scaling> scalings) {
    /** With fewer than three forks, hardly any change can be told from noise. */
    public static final Effort QUICK = new Effort(
            3, 3, 150, 4, List.of(Method.BICGSTAB, Method.P_BICGSTAB), List.of(Scaling.STRONG_SMALL, Scaling.WEAK));

    public static final Effort FULL = new Effort(
            5,
            5,
            300,
            2,
            List.of(Method.BICGSTAB, Method.P_BICGSTAB, Method.CG, Method.P_CG),
            List.of(Scaling.values()));

    static final int MOST_FORKS = 100;

    private static final double JVM_SECONDS = 0.8;

    public Effort {
        if (forks < 1 || forks > MOST_FORKS) {
            throw new IllegalArgumentException("--forks must be from 1 to " + MOST_FORKS + ", not " + forks);
        }
    }

    public Effort withForks(int other) {
        return new Effort(other, repeats, millis, stride, methods, scalings);
    }

    /** {@return a guess at the time of one fork} Each repeat ends with a whole batch, and may time one more. */
    public double seconds(Point point) {
        return JVM_SECONDS + point.setUpSeconds() + (1 + repeats) * (millis / 1e3 + 1.5 * point.batchSeconds());
    }
}
