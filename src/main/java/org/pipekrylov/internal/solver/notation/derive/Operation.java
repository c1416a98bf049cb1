package org.pipekrylov.internal.solver.notation.derive;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.pipekrylov.internal.solver.kernel.Expression;

/** Something that a {@link Form} computes once in each iteration, or once and for all. */
final class Operation {
    /** How it is computed. */
    enum Kind {
        CONSTANT,
        /** A dot product that is reduced. Its two uses are its vectors. */
        SUM,
        /** A dot product from others, by the recurrence of its first vector. */
        EXPANSION,
        /** A scalar of the classical method. */
        SCALAR,
        /** Its uses are the squared norm and x. */
        CHECK,
        UPDATE,
        PRODUCT
    }

    /** Another operation's result, of the iteration that lies so many after that of the one that uses it. */
    record Use(Operation operation, int at) {}

    final Kind kind;

    /** What it is in the classical method: a value, or the two vectors of a dot product. */
    final List<Ref> meaning;

    final List<Use> uses = new ArrayList<>();

    /** Its formula, in which the names 0, 1, ... stand for the uses. */
    Expression value = Expression.ZERO;

    /** The window before or in which it runs for iteration 0. For a sum, that before which it is known. */
    int time;

    /** The dot product of the classical method that it is, if any. */
    @Nullable
    Ref classical;

    Operation(Kind kind, int time, Ref... meaning) {
        this.kind = kind;
        this.time = time;
        this.meaning = List.of(meaning);
    }

    /** {@return the name by which its formula knows another use} */
    Expression use(Use use) {
        uses.add(use);
        return Expression.name(String.valueOf(uses.size() - 1));
    }

    Ref ref() {
        return meaning.get(0);
    }

    boolean isDot() {
        return kind == Kind.SUM || kind == Kind.EXPANSION;
    }

    boolean isRecomputedVector() {
        return kind == Kind.UPDATE || kind == Kind.PRODUCT;
    }
}
