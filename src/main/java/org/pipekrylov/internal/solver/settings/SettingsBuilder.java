package org.pipekrylov.internal.solver.settings;

import org.pipekrylov.internal.fabric.Processes;
import org.pipekrylov.matrix.SparseMatrix;

/**
 * The state of the public builder. It stands here so that the testbed can read it, through {@link Builders}, with no
 * public method that would bind later releases.
 */
public abstract class SettingsBuilder {
    protected final Processes processes;

    /** This process's rows of the matrix. */
    protected final SparseMatrix rows;

    protected Settings settings = Settings.byDefault();

    protected SettingsBuilder(Processes processes, SparseMatrix rows) {
        this.processes = processes;
        this.rows = rows;
    }
}
