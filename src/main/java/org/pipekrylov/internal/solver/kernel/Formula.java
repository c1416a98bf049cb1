package org.pipekrylov.internal.solver.kernel;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import org.pipekrylov.internal.common.Memo;

/**
 * A pass, made from its formulas. Those that share no vector become loops of their own, since a loop over many vectors
 * at once is slower than two over half as many. Immutable, and made once for the JVM.
 *
 * @param scalars the names of the values that each run is given
 */
public record Formula(String text, List<String> scalars, List<Loop> loops) {
    private static final Memo<List<Object>, Formula> KNOWN = new Memo<>();

    /**
     * {@return the pass that a text describes} A mistake throws {@link IllegalArgumentException}, which names its line.
     *
     * @param storage for each vector's name, the name under which it is stored: its own, or that of its plain twin
     * @param sums the names that dot products may have
     */
    public static Formula of(String text, Map<String, String> storage, Collection<String> sums) {
        return KNOWN.get(
                List.of(text, Map.copyOf(storage), Set.copyOf(sums)),
                key -> split(text, new FormulaReader(text, storage, sums)));
    }

    /** {@return whether a vector or a sum may be called so} */
    public static boolean isName(String word) {
        return FormulaReader.isName(word);
    }

    /** {@return how many vectors it reads, plus how many it writes} */
    public int streams() {
        return loops.stream().mapToInt(Loop::streams).sum();
    }

    /** {@return its additions, multiplications and divisions for each row} */
    public int flops() {
        return loops.stream().mapToInt(Loop::flops).sum();
    }

    private static Formula split(String text, FormulaReader parsed) {
        List<Set<String>> groups = new ArrayList<>();
        parsed.stores.forEach((name, value) -> join(groups, touched(name, value)));
        parsed.products.forEach((name, product) -> join(groups, touched(name, product)));
        List<Loop> loops = new ArrayList<>();
        for (Set<String> group : groups) {
            Map<String, Term> stores = new LinkedHashMap<>(parsed.stores);
            Map<String, Term> products = new LinkedHashMap<>(parsed.products);
            stores.keySet().retainAll(group);
            products.keySet().retainAll(group);
            loops.add(new Loop(parsed.scalars, stores, products));
        }
        return new Formula(text, List.copyOf(parsed.scalars), List.copyOf(loops));
    }

    /** Returns the name of a result and those of the vectors that it is made from. */
    private static Set<String> touched(String result, Term value) {
        SortedMap<Integer, Term> terms = new TreeMap<>();
        value.collect(terms);
        Set<String> names = new HashSet<>(Set.of(result));
        terms.values().stream().filter(term -> term.kind == Term.Kind.LOAD).forEach(term -> names.add(term.name));
        return names;
    }

    private static void join(List<Set<String>> groups, Set<String> names) {
        for (Iterator<Set<String>> each = groups.iterator(); each.hasNext(); ) {
            Set<String> group = each.next();
            if (!Collections.disjoint(group, names)) {
                names.addAll(group);
                each.remove();
            }
        }
        groups.add(names);
    }
}
