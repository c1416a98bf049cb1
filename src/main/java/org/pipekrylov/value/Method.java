package org.pipekrylov.value;

import java.util.Locale;

/** A Krylov method. Later releases may add more. */
public enum Method {
    /** Pipelined BiCGStab: two reductions an iteration, each hidden behind a product. The default. */
    P_BICGSTAB,
    /** BiCGStab: three blocking reductions an iteration. */
    BICGSTAB,
    /** Communication-avoiding BiCGStab: two blocking reductions an iteration. */
    CA_BICGSTAB;

    /** {@return the name on the command line, such as {@code p-bicgstab}} */
    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
