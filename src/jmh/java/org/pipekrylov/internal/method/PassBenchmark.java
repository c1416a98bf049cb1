package org.pipekrylov.internal.method;

import java.lang.reflect.Field;
import java.util.List;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;
import org.pipekrylov.benchmark.Defaults;
import org.pipekrylov.internal.operator.Kernels;
import org.pipekrylov.matrix.Generators;

/**
 * Each fused pass beside its scalar twin, on one rank. The vectors are zero, so that repeating a recurrence neither
 * overflows nor reaches denormals; ordinary numbers take the same time.
 */
public class PassBenchmark extends Defaults {
    private static final int BASIS = 16;

    @Param({
        "bicgstab.updateDirection",
        "bicgstab.dotShadow",
        "bicgstab.halfStep",
        "bicgstab.dotHalfStep",
        "bicgstab.fullStep",
        "ca.updateDirections",
        "ca.dotHalfStep",
        "ca.fullStep",
        "ca.dotProduct",
        "pipelined.directions",
        "pipelined.residuals",
        "pipelined.hattedDirections",
        "pipelined.hattedSolution",
        "improved.updateS",
        "improved.dotAll",
        "improved.step",
        "pipelinedImproved.step",
        "pipelinedImproved.dotAll",
        "cg.updateDirection",
        "cg.dotDirection",
        "cg.step",
        "cg.dotResidual",
        "cg.directionsAndStep",
        "cg.dotBoth",
        "pipelinedCg.update",
        "pipelinedCg.dotPreconditioned",
        "basis.dots",
        "basis.combine"
    })
    public String pass;

    @Param
    public Kernels kernels;

    /** Points a side, so 40,000 rows. */
    @Param("200")
    public int side;

    private Pass chosen;

    @Setup
    public void start() throws ReflectiveOperationException {
        List<String> name = List.of(pass.split("\\."));
        Workspace space =
                OneRank.workspace(Generators.ptp1(side), kernels, name.get(1).startsWith("hatted"));
        Object owner = owner(name.get(0), space, new Coefficients());
        Class<?> scalar = owner.getClass().getSuperclass() == Object.class
                ? owner.getClass()
                : owner.getClass().getSuperclass();
        Field field = scalar.getDeclaredField(name.get(1));
        field.setAccessible(true);
        chosen = (Pass) field.get(owner);
    }

    @Benchmark
    public void run() {
        chosen.run();
    }

    private static Object owner(String name, Workspace space, Coefficients c) {
        boolean simd = space.simd;
        return switch (name) {
            case "bicgstab" -> simd ? SimdBiCgStabPasses.of(space, c) : new BiCgStabPasses(space, c);
            case "ca" -> simd ? SimdCaBiCgStabPasses.of(space, c) : new CaBiCgStabPasses(space, c);
            case "pipelined" -> simd ? SimdPipelinedBiCgStabPasses.of(space, c) : new PipelinedBiCgStabPasses(space, c);
            case "improved" -> simd ? SimdImprovedBiCgStabPasses.of(space, c) : new ImprovedBiCgStabPasses(space, c);
            case "pipelinedImproved" ->
                simd ? SimdPipelinedImprovedPasses.of(space, c) : new PipelinedImprovedPasses(space, c);
            case "cg" -> simd ? SimdCgPasses.of(space, c, true) : new CgPasses(space, c, true);
            case "pipelinedCg" -> simd ? SimdPipelinedCgPasses.of(space, c) : new PipelinedCgPasses(space, c);
            case "basis" -> new BasisPasses(space);
            default -> throw new IllegalArgumentException("there are no passes called " + name);
        };
    }

    /** The kernels of GMRES and s-step, on a basis of middling size. */
    private static final class BasisPasses {
        final Pass dots;
        final Pass combine;

        BasisPasses(Workspace space) {
            BasisKernels kernels = BasisKernels.of(space);
            double[][] basis = space.vectors(BASIS);
            double[] x = space.vector();
            double[] sums = new double[BASIS];
            dots = space.pass((from, to) -> kernels.dots(x, basis, 0, BASIS, sums, 0, from, to), sums);
            combine = space.pass((from, to) -> kernels.combine(x, 1, x, basis, 0, sums, BASIS, from, to), 0, 0);
        }
    }
}
