package org.pipekrylov.internal.files.petsc;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntToLongFunction;
import org.agrona.collections.IntHashSet;
import org.agrona.collections.LongHashSet;

/**
 * Tells real doubles from single-precision complex numbers, which both take eight bytes, by minimum description length:
 * the reading under which the values take fewer bits to describe is the likelier.
 *
 * <p>Numbers that people compute with lie near each other in size, and are round or else fill their mantissa. The wrong
 * reading spoils that. The double 1 becomes 1.875 + 0i, and 0.1 becomes 1.45 - 1.6e-23i. The other way, 4 + 0i and
 * -1 + 0i become 512 and -0.0078125, and 2 + i becomes 2.0000004731118679.
 */
final class ScalarEvidence {
    enum Verdict {
        REAL,
        OPEN,
        COMPLEX
    }

    /** Far more of a file's distinct values than it takes to be sure. */
    private static final int MOST_VALUES = 512;

    /** A PETSc for single-precision complex numbers is rare, so odds of 4 to 1 for it raise no doubt. */
    private static final double DOUBTFUL_BITS = 2;

    /** Odds of a million to one. */
    private static final double CERTAIN_BITS = 20;

    /** About what it takes to describe a diagonal entry, which the rest of its row then gives. */
    private static final double CANCELLING_BITS = 12;

    /** For an imaginary part that is out of all proportion to the real one: its own 32 bits, and odds of 256 to 1. */
    private static final double ABSURD_BITS = 40;

    /** Saved if a long mantissa ends like another, as in s and 1 + 2s: 32 bits, less odds of 64 to 1. */
    private static final double SHIFTED_BITS = 26;

    private static final int DOUBLE_MANTISSA = 52;
    private static final int FLOAT_MANTISSA = 23;

    private final LongHashSet seen = new LongHashSet();
    private final IntHashSet heads = new IntHashSet();
    private final IntHashSet tails = new IntHashSet();
    private final Description doubles = new Description(DOUBLE_MANTISSA);
    private final Description realParts = new Description(FLOAT_MANTISSA);
    private final Description imaginaryParts = new Description(FLOAT_MANTISSA);
    private double bitsForComplex;

    /** Takes in the values of one object, given the bits of each. What repeats is no further evidence. */
    void weigh(IntToLongFunction values, int count) {
        for (int place = 0; place < count && seen.size() < MOST_VALUES; place++) {
            long bits = values.applyAsLong(place) & Long.MAX_VALUE;
            // A long mantissa repeats also if it is doubled, or if rounding has changed its last digits.
            long pattern = (int) bits == 0 ? bits : (bits & (1L << DOUBLE_MANTISSA) - 1) >>> FLOAT_MANTISSA;
            if (bits != 0 && seen.add(pattern)) {
                weigh(bits);
            }
        }
    }

    private void weigh(long bits) {
        float real = realPart(bits);
        bitsForComplex += heads.add((int) (bits >>> Integer.SIZE))
                ? doubles.add(Double.longBitsToDouble(bits), 0) - realParts.add(real, 0)
                : Integer.SIZE;
        bitsForComplex -= (short) bits != 0 && !tails.add((int) bits) ? SHIFTED_BITS : 0;
        float imaginary = Float.intBitsToFloat((int) bits);
        int exponent = real == 0 ? 0 : Math.getExponent(real);
        bitsForComplex -= imaginary != 0 && Math.abs(Math.getExponent(imaginary) - exponent) > Long.SIZE
                ? ABSURD_BITS
                : imaginaryParts.add(imaginary, exponent);
    }

    /** Takes in the rows of a matrix. Those of a discretised operator often sum to zero, unless they are misread. */
    void weighRows(IntToLongFunction values, int[] lengths) {
        int stride = lengths.length / MOST_VALUES + 1;
        int balance = 0;
        for (int row = 0, start = 0; row < lengths.length; start += lengths[row++]) {
            if (row % stride == stride / 2) {
                balance += cancels(place -> realPart(values.applyAsLong(place)), start, lengths[row]) ? 1 : 0;
                balance -= cancels(place -> Double.longBitsToDouble(values.applyAsLong(place)), start, lengths[row])
                        ? 1
                        : 0;
            }
        }
        bitsForComplex += CANCELLING_BITS * balance * stride / lengths.length;
    }

    private static boolean cancels(IntToDoubleFunction values, int start, int length) {
        double sum = 0;
        double size = 0;
        for (int place = start; place < start + length; place++) {
            sum += values.applyAsDouble(place);
            size += Math.abs(values.applyAsDouble(place));
        }
        return Math.abs(sum) <= length * Math.ulp(1f) * size;
    }

    private static float realPart(long bits) {
        return Float.intBitsToFloat((int) (bits >>> Integer.SIZE));
    }

    Verdict verdict() {
        return bitsForComplex > CERTAIN_BITS
                ? Verdict.COMPLEX
                : bitsForComplex > DOUBTFUL_BITS ? Verdict.OPEN : Verdict.REAL;
    }

    /** A code for a row of numbers, which learns from those before what kind and size the next is likely to have. */
    private static final class Description {
        private final int mantissa;

        /** How often each kind has occurred, beginning with how common it is, in the order of their chances. */
        private final double[] kinds = {1, 1, 1, 1, 0.5, 0.25, 0.25, 1, 0.1};

        private final int[] exponents = new int[MOST_VALUES];
        private int nonzeros;
        private double previous = 1;

        /** The exponent of the finest binary digit so far. */
        private int unit;

        Description(int mantissa) {
            this.mantissa = mantissa;
        }

        /** {@return the bits that one more number takes, given an exponent that it is likely to be near} */
        double add(double number, int likelyExponent) {
            if (!Double.isFinite(number)) {
                return Long.SIZE;
            }
            double[] chances = number == 0 ? new double[] {1} : chancesOfNonzero(Math.abs(number), likelyExponent);
            double count = Arrays.stream(kinds).sum();
            Arrays.setAll(chances, kind -> chances[kind] * kinds[kind] / count);
            double chance = Arrays.stream(chances).sum();
            for (int kind = 0; kind < chances.length; kind++) {
                kinds[kind] += chances[kind] / chance;
            }
            int signBits = number == 0 ? 0 : 1;
            return signBits - Math.log(chance) / Math.log(2);
        }

        private double[] chancesOfNonzero(double size, int likelyExponent) {
            int exponent = Math.getExponent(size);
            double nearness = chanceOfStep(exponent - likelyExponent);
            for (int k = 0; k < nonzeros; k++) {
                nearness += chanceOfStep(exponent - exponents[k]);
            }
            exponents[nonzeros++] = exponent;
            nearness /= nonzeros;
            int digits = DOUBLE_MANTISSA
                    - Long.numberOfTrailingZeros(Double.doubleToRawLongBits(size) | 1L << DOUBLE_MANTISSA);
            double zero = 0;
            double fraction = chanceOfFraction(size);
            double multiple = chanceOfFraction(size / previous);
            // The difference gives only the leading digits of a much smaller number.
            double step = chanceOfFraction(Math.abs(size - previous)) / 2 * Math.min(1, size / previous);
            double full = Math.scalb(nearness, -mantissa);
            double onceAFloat = digits <= FLOAT_MANTISSA ? Math.scalb(nearness, -FLOAT_MANTISSA) : 0;
            double fewDigits = digits <= FLOAT_MANTISSA
                    ? Math.scalb(nearness, -Math.max(0, digits - 1)) / (FLOAT_MANTISSA + 1)
                    : 0;
            double fixedPoint =
                    exponent - digits >= unit ? Math.scalb(nearness, -Math.min(exponent - unit, mantissa)) : 0;
            double decimal = nearness * chanceOfDecimal(size);
            unit = Math.min(unit, exponent - digits);
            previous = size;
            return new double[] {zero, fraction, multiple, full, fixedPoint, onceAFloat, fewDigits, decimal, step};
        }

        /** That of its count of decimal digits, and of those digits once its binary exponent is known. */
        private double chanceOfDecimal(double size) {
            String shortest = mantissa == FLOAT_MANTISSA ? Float.toString((float) size) : Double.toString(size);
            int digits = new BigDecimal(shortest).stripTrailingZeros().precision();
            return Math.pow(10, -digits) / Math.log10(2) / (digits * (digits + 1));
        }

        /** That of a simple fraction, and of the rounding error that is left. The best is a convergent. */
        private double chanceOfFraction(double number) {
            double best = 0;
            double numerator = 1;
            double denominator = 0;
            double earlierNumerator = 0;
            double earlierDenominator = 1;
            for (double rest = number; numerator * denominator < 1L << mantissa; rest = 1 / (rest % 1)) {
                double nextNumerator = Math.floor(rest) * numerator + earlierNumerator;
                double nextDenominator = Math.floor(rest) * denominator + earlierDenominator;
                earlierNumerator = numerator;
                earlierDenominator = denominator;
                numerator = nextNumerator;
                denominator = nextDenominator;
                double ulps = Math.scalb(Math.abs(numerator / denominator / number - 1), mantissa);
                if (numerator > 0 && Double.isFinite(ulps)) {
                    best = Math.max(
                            best, chanceOfWhole(numerator) * chanceOfWhole(denominator) * 2 * chanceOfWhole(1 + ulps));
                }
            }
            return best;
        }

        /** As in Elias's codes: that of its length in binary, and of its digits. */
        private static double chanceOfWhole(double whole) {
            int length = Math.getExponent(whole);
            return Math.scalb(1.0, -length) / ((length + 1) * (length + 2));
        }

        /** These sum to 1, and fall off slowly, since some matrices span many powers of ten. */
        private static double chanceOfStep(int step) {
            return 2.0 / 3 / ((Math.abs(step) + 1) * (Math.abs(step) + 2));
        }
    }
}
