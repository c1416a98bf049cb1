package org.pipekrylov.benchmark;

import org.openjdk.jmh.annotations.Param;
import org.pipekrylov.Solver;
import org.pipekrylov.value.Method;

/** An iteration of each built-in method. */
public class IterationBenchmark extends Iterations {
    @Param
    public Method method;

    @Override
    Solver.Builder withMethod(Solver.Builder builder) {
        return builder.method(method);
    }
}
