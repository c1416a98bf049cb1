package org.pipekrylov.internal.solver.kernel;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;

/**
 * A value that a loop computes for each row. A {@link Terms} makes each only once, so equal ones are the same object.
 */
final class Term {
    /** What gives the value. */
    enum Kind {
        /** A vector's entry as the pass found it. */
        LOAD,
        SCALAR,
        CONSTANT,
        ADD,
        SUBTRACT,
        MULTIPLY,
        DIVIDE
    }

    final Kind kind;

    /** That of the vector or the scalar, or a constant's digits. */
    final String name;

    final List<Term> operands;

    /** Terms are numbered as they are made, so operands come first. */
    final int number;

    /** Whether it differs from row to row. */
    final boolean varies;

    private Term(Kind kind, String name, List<Term> operands, int number) {
        this.kind = kind;
        this.name = name;
        this.operands = operands;
        this.number = number;
        this.varies = kind == Kind.LOAD || (!operands.isEmpty() && (operands.get(0).varies || operands.get(1).varies));
    }

    /** Adds this term and all that it is made from. */
    void collect(SortedMap<Integer, Term> found) {
        if (found.put(number, this) == null) {
            for (Term operand : operands) {
                operand.collect(found);
            }
        }
    }

    /** The terms of one pass. */
    static final class Terms {
        private final Map<List<Object>, Term> known = new HashMap<>();

        Term leaf(Kind kind, String name) {
            return term(kind, name, List.of());
        }

        Term of(Kind kind, Term left, Term right) {
            return term(kind, "", List.of(left, right));
        }

        private Term term(Kind kind, String name, List<Term> operands) {
            Term fresh = new Term(kind, name, operands, known.size());
            return Objects.requireNonNullElse(known.putIfAbsent(List.of(kind, name, operands), fresh), fresh);
        }
    }
}
