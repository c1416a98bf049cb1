package org.pipekrylov.internal.common;

import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** What PETSc, SciPy and others call our options, methods and preconditioners. They are suggested, never taken. */
final class Synonyms {
    /** Each line has our word and then theirs, in small letters and without dashes or underscores. */
    private static final String TABLE =
            """
            --rtol tol tolerance reltol ksprtol eps
            --atol abstol kspatol
            --max-iterations maxiter maxiters maxit maxits kspmaxit
            --method solver ksp ksptype
            --pc preconditioner precond pctype
            --ranks np threads procs processes cores
            --restart kspgmresrestart
            --rhs b
            --x0 guess initialguess
            --out o output solution
            --report html plot
            bicgstab bcgs
            p-bicgstab pipebcgs
            ibicgstab ibcgs
            cg pcg
            p-cg pipecg pipecgrr
            p-pr-cg pipeprcg
            pl-cg pipelcg
            p-cr pipecr cr
            p1-gmres pgmres
            ilu0 bjacobi
            schwarz asm
            amg gamg hypre boomeramg multigrid mg
            """;

    private Synonyms() {}

    /** {@return the one of some words that another program's stands for} */
    static Optional<String> among(Collection<String> words, String typed) {
        String plain = typed.toLowerCase(Locale.ROOT).replaceAll("[-_]", "");
        return TABLE.lines()
                .map(line -> List.of(line.split(" ")))
                .filter(line -> words.contains(line.get(0)))
                .filter(line -> line.subList(1, line.size()).contains(plain))
                .map(line -> line.get(0))
                .findFirst();
    }
}
