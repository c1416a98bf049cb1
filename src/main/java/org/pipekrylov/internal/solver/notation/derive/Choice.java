package org.pipekrylov.internal.solver.notation.derive;

import java.util.List;
import java.util.Set;

/**
 * One way to compute all that a method needs.
 *
 * @param vectors those that are computed, each by its twin unless it is a product
 * @param products those that are made from the next shorter word, shorter words first
 */
record Choice(Set<Ref> vectors, List<Ref> products) {}
