package org.pipekrylov.internal.common.stencil;

/**
 * The coefficients of {@link Stencil#convdiff3d}. Diffusivity is a product of one wave along each axis, and each
 * velocity component follows the waves of the other two axes, so the flow has no divergence.
 */
final class ConvectionDiffusion {
    private final double spacing;
    private final double[] waveX;
    private final double[] waveY;
    private final double[] waveZ;

    ConvectionDiffusion(int n) {
        spacing = 1.0 / (n + 1);
        // Each phase stays below pi / 2: a crest inside the cube would be a mirror plane, with equal values about it.
        waveX = wave(n, 1.3, 0.1);
        waveY = wave(n, 1.7, -0.4);
        waveZ = wave(n, 2.3, -0.9);
    }

    /** Samples at half the spacing: point i is at 2i + 1, between its two faces. StrictMath fixes the bits. */
    private static double[] wave(int n, double frequency, double phase) {
        double[] samples = new double[2 * n + 1];
        for (int i = 0; i < samples.length; i++) {
            samples[i] = 1 + 0.5 * StrictMath.sin(frequency * (i + 1) / (2.0 * (n + 1)) + phase);
        }
        return samples;
    }

    /** Fills in a point's seven coefficients, in column order. */
    void stencil(int x, int y, int z, double[] stencil) {
        double a = waveX[2 * x + 1];
        double b = waveY[2 * y + 1];
        double c = waveZ[2 * z + 1];
        // The flow runs up x and z and down y, and adds to the neighbour that it comes from.
        stencil[0] = -a * b * waveZ[2 * z] - 6 * spacing * (a + b);
        stencil[1] = -a * c * waveY[2 * y];
        stencil[2] = -b * c * waveX[2 * x] - 10 * spacing * (b + c);
        stencil[4] = -b * c * waveX[2 * x + 2];
        stencil[5] = -a * c * waveY[2 * y + 2] - 8 * spacing * (a + c);
        stencil[6] = -a * b * waveZ[2 * z + 2];
        stencil[3] = -(stencil[0] + stencil[1] + stencil[2] + stencil[4] + stencil[5] + stencil[6]);
    }
}
