package org.pipekrylov.internal.solver.notation;

import java.math.BigDecimal;
import java.util.SplittableRandom;

/** Arithmetic modulo the prime 2^61 - 1, which has no rounding. Unequal formulas agree only by a rare accident. */
final class PrimeField {
    private static final int BITS = 61;
    private static final long PRIME = (1L << BITS) - 1;

    private PrimeField() {}

    static long add(long a, long b) {
        return reduced(a + b);
    }

    static long subtract(long a, long b) {
        return reduced(a + PRIME - b);
    }

    static long multiply(long a, long b) {
        long low = a * b;
        return reduced((low & PRIME) + (Math.multiplyHigh(a, b) << (Long.SIZE - BITS) | low >>> BITS));
    }

    /** {@return a over b, by Fermat's little theorem} That is 0 if b is, as in a method's text. */
    static long divide(long a, long b) {
        return multiply(a, power(b, PRIME - 2));
    }

    /** {@return the decimal fraction that a number was written as} So ten times 0.1 is 1. */
    static long of(double number) {
        BigDecimal decimal = BigDecimal.valueOf(number);
        long digits = decimal.unscaledValue().longValueExact();
        long tens = power(10, Math.abs(decimal.scale()));
        return decimal.scale() > 0 ? divide(digits, tens) : multiply(digits, tens);
    }

    /** {@return a number that depends on two others, and on nothing else in any simple way} */
    static long scrambled(long a, long b) {
        return new SplittableRandom(a * 0x9E3779B97F4A7C15L + b).nextLong(PRIME);
    }

    private static long power(long base, long exponent) {
        long power = 1;
        long square = base;
        for (long left = exponent; left > 0; left >>= 1) {
            power = (left & 1) == 0 ? power : multiply(power, square);
            square = multiply(square, square);
        }
        return power;
    }

    private static long reduced(long belowTwoPrimes) {
        return belowTwoPrimes >= PRIME ? belowTwoPrimes - PRIME : belowTwoPrimes;
    }
}
