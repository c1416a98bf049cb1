package org.pipekrylov.benchmark;

import java.io.IOException;
import java.nio.file.Path;
import org.openjdk.jmh.annotations.Param;
import org.pipekrylov.Solver;
import org.pipekrylov.value.Method;

/** An iteration of methods that run from a text, each after its twin in Java. The pipelines have depth 1. */
public class TextBenchmark extends Iterations {
    /** A constant of {@link Method}, or a file. */
    @Param({"BICGSTAB", "examples/methods/bicgstab.krylov", "P_BICGSTAB", "PL_BICGSTAB"})
    public String method;

    @Override
    Solver.Builder withMethod(Solver.Builder builder) throws IOException {
        return method.endsWith(".krylov")
                ? builder.methodFile(Path.of(method))
                : builder.method(Method.valueOf(method)).depth(1);
    }
}
