package org.pipekrylov.internal.solver.notation;

import java.util.SplittableRandom;

/** Arithmetic modulo the prime 2^61 - 1, which has no rounding. Unequal formulas agree only by a rare accident. */
final class PrimeField {
    private static final int BITS = 61;
    private static final long PRIME = (1L << BITS) - 1;
    private static final int MANTISSA_BITS = 52;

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
        long quotient = a;
        long square = b;
        for (long exponent = PRIME - 2; exponent > 0; exponent >>= 1) {
            quotient = (exponent & 1) == 0 ? quotient : multiply(quotient, square);
            square = multiply(square, square);
        }
        return quotient;
    }

    /** {@return a finite double, which is a whole number times a power of two} Here 2^61 is 1. */
    static long of(double value) {
        int exponent = Math.getExponent(value) - MANTISSA_BITS;
        long whole = (long) Math.scalb(Math.abs(value), -exponent);
        long size = multiply(whole, 1L << Math.floorMod(exponent, BITS));
        return value < 0 ? subtract(0, size) : size;
    }

    /** {@return a number that depends on two others, and on nothing else in any simple way} */
    static long scrambled(long a, long b) {
        return new SplittableRandom(a * 0x9E3779B97F4A7C15L + b).nextLong(PRIME);
    }

    private static long reduced(long belowTwoPrimes) {
        return belowTwoPrimes >= PRIME ? belowTwoPrimes - PRIME : belowTwoPrimes;
    }
}
