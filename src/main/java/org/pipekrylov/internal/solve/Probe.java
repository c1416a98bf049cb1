package org.pipekrylov.internal.solve;

import java.util.Arrays;
import org.pipekrylov.internal.operator.Layout;

/** Finds out by a few products what a user's own code does not show. All ranks use it together. */
final class Probe {
    /** The mean of so many has a standard deviation of about a quarter of itself. */
    private static final int SAMPLES = 8;

    private final LocalSystem system;
    private final RankWorkspace space;
    private final RankVector x;
    private final RankVector image;

    /** It uses up the vectors. */
    Probe(LocalSystem system, RankWorkspace space, RankVector x, RankVector image) {
        this.system = system;
        this.space = space;
        this.x = x;
        this.image = image;
    }

    /**
     * Replaces the system's weights by those of its operator. A row of one entry takes numbers between -1 and 1 to half
     * its size on average, and a longer row to a little more. Mere signs could cancel exactly in a row such as (1, -1).
     */
    void weighRows() {
        double[] sizes = system.weights();
        Arrays.fill(sizes, 0);
        for (int sample = 1; sample <= SAMPLES; sample++) {
            space.random(x, -sample);
            space.multiply(x, image);
            for (int i = Layout.FIRST; i < sizes.length; i++) {
                sizes[i] += 2.0 / SAMPLES * Math.abs(image.values[i]);
            }
        }
        Arrays.setAll(sizes, i -> sizes[i] > Double.MIN_NORMAL && Double.isFinite(sizes[i]) ? 1 / sizes[i] : 1);
    }
}
