package org.pipekrylov.internal.solver.notation.run;

import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.pipekrylov.extension.Monitor;
import org.pipekrylov.extension.Pass;
import org.pipekrylov.extension.Reduction;
import org.pipekrylov.extension.Vector;
import org.pipekrylov.extension.Workspace;

/** What a {@link Plan} declares on one rank, and what its steps work on. */
final class RankState {
    final Workspace space;
    final Vector[] vectors;
    final Reduction[] reductions;
    final double[] registers;

    /** Whether this iteration replaces. */
    boolean replacing;

    /** Whether {@link #reportReplacement} has told the monitor of that. */
    private boolean reported;

    private final Plan plan;
    private final Pass[] passes;
    private final double[][] arguments;
    private final double[] initialRegisters;

    /** The reductions in flight, from {@link #ended} up to {@link #begun}. */
    private final int[] flights;

    private long begun;
    private long ended;
    private @Nullable Monitor monitor;

    RankState(Workspace space, Plan plan) {
        this.space = space;
        this.plan = plan;
        vectors = plan.vectors.stream().map(space::vector).toArray(Vector[]::new);
        reductions = plan.reductions.stream().map(space::reduction).toArray(Reduction[]::new);
        passes = plan.passes.stream().map(space::pass).toArray(Pass[]::new);
        arguments = plan.arguments.stream().map(each -> new double[each.length]).toArray(double[][]::new);
        flights = new int[plan.depth];
        space.keepInFlight(plan.depth);
        initialRegisters = plan.scalars.initialRegisters();
        plan.program.parameters().forEach((name, byDefault) -> {
            initialRegisters[plan.scalars.register(name)] = space.parameter(name, byDefault.doubleValue());
        });
        registers = initialRegisters.clone();
    }

    void restart(Monitor next) {
        monitor = next;
        ended = begun;
        System.arraycopy(initialRegisters, 0, registers, 0, registers.length);
    }

    Monitor monitor() {
        return Objects.requireNonNull(monitor);
    }

    /** Asks whether to replace between now and the next check. */
    void askAboutReplacement() {
        replacing = monitor().replacementDue();
        reported = false;
    }

    /** Tells the monitor of a replacement that it has not heard of, since that left the residual alone. */
    void reportReplacement() {
        if (!reported) {
            monitor().replaced();
            reported = true;
        }
    }

    void runPass(int pass) {
        int[] from = plan.arguments.get(pass);
        for (int place = 0; place < from.length; place++) {
            arguments[pass][place] = registers[from[place]];
        }
        passes[pass].run(arguments[pass]);
    }

    void begin(int reduction) {
        flights[(int) (begun++ % flights.length)] = reduction;
        reductions[reduction].begin();
    }

    void endOldest() {
        reductions[flights[(int) (ended++ % flights.length)]].end();
    }

    void endAll() {
        while (ended < begun) {
            endOldest();
        }
    }
}
