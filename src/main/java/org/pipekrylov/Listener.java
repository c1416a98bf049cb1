package org.pipekrylov;

/**
 * Hears of a solve's iterations, on the thread that called {@link Solver#solve}.
 *
 * <p>The ranks never wait for it. Iterations arrive in order, in batches some 50 ms late, and all before the solve
 * returns; a listener that falls 65,536 behind misses some. If it throws, the solve is cancelled and throws the same.
 */
@FunctionalInterface
public interface Listener {
    /**
     * Reports an iteration, or the last of an s-step method's block.
     *
     * @param iteration counted from 1
     * @param estimatedResidual the method's own relative residual, which can drift from the true one
     */
    void iterated(int iteration, double estimatedResidual);
}
