package org.pipekrylov.internal.testbed.measurement;

import java.util.List;
import org.pipekrylov.internal.solver.engine.ResidualHistory;

/** The residuals of one solver, iteration by iteration. */
public record Convergence(String label, List<ResidualHistory.Point> points) {}
