package org.pipekrylov.benchmark;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;
import org.pipekrylov.internal.solver.kernel.Formula;
import org.pipekrylov.internal.solver.kernel.KernelWarmer;
import org.pipekrylov.internal.solver.kernel.Loop;
import org.pipekrylov.internal.solver.matrix.VectorLayout;
import org.pipekrylov.internal.solver.option.Kernels;
import org.pipekrylov.internal.solver.settings.MethodSettings;
import org.pipekrylov.value.Method;

/**
 * All the passes of a method, once each, on one rank. The vectors are zero, so that repeating a recurrence neither
 * overflows nor reaches denormals; ordinary numbers take the same time.
 */
public class PassBenchmark extends Defaults {
    @Param({
        "BICGSTAB",
        "CA_BICGSTAB",
        "P_BICGSTAB",
        "IBICGSTAB",
        "P_IBICGSTAB",
        "P_BICGSAFE",
        "MINRES",
        "CG",
        "CG_CG",
        "P_CG",
        "P_PR_CG",
        "PL_CG"
    })
    public Method method;

    @Param
    public Kernels kernels;

    @Param("false")
    public boolean preconditioned;

    @Param("40000")
    public int rows;

    private final double[] scalars = new double[16];
    private final List<Loop.Runner> runners = new ArrayList<>();
    private double[][] arrays;

    @Setup
    public void start() {
        Map<String, Integer> slots = new HashMap<>();
        for (Formula formula :
                MethodSettings.of(method).declarations(preconditioned).formulas()) {
            for (Loop loop : formula.loops()) {
                Loop.Runner runner = loop.runner(kernels);
                for (String name : loop.vectors()) {
                    runner.bind(loop.vectors().indexOf(name), slots.computeIfAbsent(name, each -> slots.size()));
                }
                runners.add(runner);
            }
        }
        arrays = new double[slots.size()][VectorLayout.FIRST + rows];
        run();
        KernelWarmer.await();
    }

    @Benchmark
    public void run() {
        for (Loop.Runner runner : runners) {
            runner.run(arrays, scalars, VectorLayout.FIRST, VectorLayout.FIRST + rows);
        }
    }
}
