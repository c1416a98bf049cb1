package org.pipekrylov.internal.common;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.ref.WeakReference;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ArrayPoolTest {
    private static final int LENGTH = 2500;

    private final Object place = new Object();

    /** A collection may empty a pool at any time, but not in every one of many tries. */
    @Test
    void theNextPoolInAPlaceGetsTheArraysAsZeros() {
        int passedOn = 0;
        double[] last = {};
        for (int turn = 0; turn < 20; turn++) {
            try (ArrayPool pool = new ArrayPool(place)) {
                double[] array = take(pool);
                assertThat(array).hasSize(LENGTH).containsOnly(0);
                passedOn += Arrays.asList(new double[][] {last}).contains(array) ? 1 : 0;
                Arrays.fill(array, Double.NaN);
                last = array;
            }
        }
        assertThat(passedOn).isPositive();
    }

    @Test
    void anArrayHasOneUserAtATime() {
        ArrayPool first = new ArrayPool(place);
        take(first);
        first.close();
        try (ArrayPool one = new ArrayPool(place);
                ArrayPool other = new ArrayPool(place)) {
            double[] taken = take(one);
            first.close();
            assertThat(taken).isNotSameAs(take(one)).isNotSameAs(take(other)).isNotSameAs(take(new ArrayPool(place)));
        }
    }

    @Test
    void anArrayStaysInItsPlaceAndNoneIsTakenFromOutside() {
        double[] pooled;
        double[] outside;
        try (ArrayPool pool = new ArrayPool(place)) {
            pooled = take(pool);
            outside = ArrayPool.doubles(LENGTH);
        }
        assertThat(take(new ArrayPool(new Object()))).isNotSameAs(pooled);
        ArrayPool next = new ArrayPool(place);
        assertThat(outside).isNotSameAs(take(next)).isNotSameAs(take(next));
    }

    @Test
    void whatASolverHasNotUsedGoesNoFurther() {
        double[] unused;
        try (ArrayPool pool = new ArrayPool(place)) {
            take(pool);
            unused = take(pool);
        }
        try (ArrayPool pool = new ArrayPool(place)) {
            take(pool);
        }
        ArrayPool third = new ArrayPool(place);
        assertThat(unused).isNotSameAs(take(third)).isNotSameAs(take(third));
    }

    @Test
    void workApartIsNotServedByAnOuterPool() {
        double[] apart;
        try (ArrayPool pool = new ArrayPool(place)) {
            apart = pool.serve(() -> take(ArrayPool.NONE));
        }
        assertThat(take(new ArrayPool(place))).isNotSameAs(apart);
    }

    @Test
    void aFullCollectionEmptiesAPool() {
        try (ArrayPool pool = new ArrayPool(place)) {
            WeakReference<double[]> array = new WeakReference<>(take(pool));
            System.gc();
            assertThat(array.get()).isNull();
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 1023, 1024, 1025, 65_537, 2_000_000_000})
    void aCapacityIsAtMostASixteenthMore(int wanted) {
        assertThat((long) ArrayPool.capacity(wanted)).isBetween((long) wanted, wanted + wanted / 16L);
    }

    private static double[] take(ArrayPool pool) {
        return pool.serve(() -> ArrayPool.doubles(LENGTH));
    }
}
