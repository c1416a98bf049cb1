package org.pipekrylov.internal.files.petsc;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

class ScalarEvidenceTest {
    /** Weighing a value takes hundreds of times as long as reading it. */
    @Test
    void manyVectorsCostNoMoreThanAFew() {
        Random random = new Random(1);
        AtomicInteger weighed = new AtomicInteger();
        ScalarEvidence evidence = new ScalarEvidence();
        for (int vector = 0; vector < 100; vector++) {
            evidence.weigh(
                    place -> {
                        weighed.incrementAndGet();
                        return Double.doubleToRawLongBits(random.nextGaussian());
                    },
                    300);
        }
        assertThat(weighed).hasValueLessThan(1000);
        assertThat(evidence.verdict()).isEqualTo(ScalarEvidence.Verdict.REAL);
    }
}
