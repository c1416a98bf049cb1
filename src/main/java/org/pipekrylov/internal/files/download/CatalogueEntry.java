package org.pipekrylov.internal.files.download;

import java.util.OptionalInt;

/**
 * One matrix of Cools and Vanroose's Tables 2 and 3, with the figures as they print them.
 *
 * @param name the paper's name, which is the NIST Matrix Market's
 * @param suiteSparse its name in the SuiteSparse Matrix Collection
 * @param preconditioner {@code ilu0} or {@code none}
 * @param conditionNumber the condition number
 * @param rows the number of rows and of columns
 * @param nonzeros the number of nonzeros, which need not be a file's number of stored entries
 * @param initialResidual the norm of b
 * @param table2 the runs to a relative residual of 1e-6
 * @param table3 the runs to the best accuracy that each method attains
 */
public record CatalogueEntry(
        String name,
        CollectionName suiteSparse,
        String preconditioner,
        double conditionNumber,
        int rows,
        int nonzeros,
        double initialResidual,
        Table2 table2,
        Table3 table3) {
    /** A run's true residual norm, which is absolute. The iterations are empty where the paper prints a dash. */
    public record Outcome(OptionalInt iterations, double residual) {}

    /** BiCGStab and p-BiCGStab. */
    public record Table2(Outcome bicgstab, Outcome pipelined) {}

    /** BiCGStab, p-BiCGStab, and p-BiCGStab with residual replacement. */
    public record Table3(
            Outcome bicgstab, Outcome pipelined, Outcome replacing, int replacementPeriod, int replacements) {}
}
