package org.pipekrylov.internal.solver.notation;

import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import org.pipekrylov.internal.solver.kernel.Formula;

/** Hands out names that are not yet taken, and that both a text and a pass may use. */
public final class Names {
    private final Set<String> taken = new HashSet<>();
    private final Map<String, Integer> lastNumber = new HashMap<>();

    /** {@return whether a word has a meaning of its own wherever it stands} */
    static boolean isKeyword(String word) {
        return word.equals(Program.FIRST) || word.equals("A") || word.equals("M");
    }

    public void reserve(String name) {
        taken.add(name);
    }

    public boolean isFree(String name) {
        return !taken.contains(name) && !isKeyword(name) && Formula.isName(name);
    }

    /** {@return the name that is wished for, with a number if it is taken} */
    public String fresh(String wish) {
        String name = wish;
        String stem = Character.isDigit(wish.charAt(wish.length() - 1)) ? wish + "_" : wish;
        while (!isFree(name)) {
            name = stem + lastNumber.merge(wish, 2, (last, second) -> last + 1);
        }
        reserve(name);
        return name;
    }
}
