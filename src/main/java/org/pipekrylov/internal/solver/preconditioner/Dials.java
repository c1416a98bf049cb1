package org.pipekrylov.internal.solver.preconditioner;

import java.util.List;
import org.pipekrylov.internal.common.InputException;
import org.pipekrylov.value.Preconditioner;

/**
 * What some preconditioners can be told.
 *
 * @param shift the diagonal shift of ILU(0)
 * @param dropTolerance below which ILUT drops an entry of the scaled matrix's factors
 * @param fill how many times the matrix's entries those factors may have
 * @param degree of the Chebyshev polynomial: the products that applying it takes
 */
public record Dials(double shift, double dropTolerance, double fill, int degree) {
    public static final Dials DEFAULT = new Dials(0, 1e-4, 10, 3);

    private static final int HIGHEST_DEGREE = 64;

    public Dials {
        if (!(shift >= 0 && Double.isFinite(shift))) {
            throw new IllegalArgumentException("the diagonal shift must be finite and at least 0, not " + shift);
        } else if (!(dropTolerance >= 0 && dropTolerance < 1)) {
            throw new IllegalArgumentException(
                    "the drop tolerance must be at least 0 and below 1, not " + dropTolerance);
        } else if (!(fill >= 1)) {
            throw new IllegalArgumentException("the fill limit must be at least 1, not " + fill);
        } else if (degree < 1 || degree > HIGHEST_DEGREE) {
            throw new IllegalArgumentException("the degree must be from 1 to " + HIGHEST_DEGREE + ", not " + degree);
        }
    }

    /** Refuses those that a preconditioner does not have, if they were set. */
    public void checkFor(Preconditioner preconditioner) {
        Dials own = of(preconditioner);
        String unused = shift != own.shift
                ? "{--shift} applies only to ilu0"
                : degree != own.degree
                        ? "{--degree} applies only to chebyshev"
                        : dropTolerance != own.dropTolerance || fill != own.fill
                                ? "{--drop-tolerance} or {--fill} applies only to ilut"
                                : null;
        if (unused != null) {
            throw new InputException(unused + ", not to " + preconditioner);
        }
    }

    /** {@return those of a preconditioner, with the others at their defaults} */
    public Dials of(Preconditioner preconditioner) {
        return among(List.of(preconditioner), this, DEFAULT);
    }

    /** {@return the same for one of several that are compared} What none of them has is kept, and so refused. */
    public Dials of(Preconditioner preconditioner, List<Preconditioner> compared) {
        return among(compared, of(preconditioner), this);
    }

    private static Dials among(List<Preconditioner> some, Dials theirs, Dials others) {
        Dials ilut = some.contains(Preconditioner.ILUT) ? theirs : others;
        return new Dials(
                (some.contains(Preconditioner.ILU0) ? theirs : others).shift,
                ilut.dropTolerance,
                ilut.fill,
                (some.contains(Preconditioner.CHEBYSHEV) ? theirs : others).degree);
    }
}
