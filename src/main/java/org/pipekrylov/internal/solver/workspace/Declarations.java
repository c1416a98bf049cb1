package org.pipekrylov.internal.solver.workspace;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.pipekrylov.internal.fabric.MisuseException;
import org.pipekrylov.internal.solver.kernel.Formula;
import org.pipekrylov.internal.solver.kernel.Loop;
import org.pipekrylov.internal.solver.kernel.Parser;
import org.pipekrylov.internal.solver.option.ParameterValues;

/** What a method has asked for as it was constructed. */
public final class Declarations {
    public static final int GREATEST_DEPTH = 8;

    final List<RankVector> vectors = new ArrayList<>();
    final List<NamedReduction> reductions = new ArrayList<>();
    ParameterValues givenParameters = ParameterValues.NONE;

    private final Map<String, String> storage = new LinkedHashMap<>();
    private final Map<String, RankVector> vectorsByName = new HashMap<>();
    private final Map<String, NamedReduction> reductionsByName = new LinkedHashMap<>();
    private final List<Formula> formulas = new ArrayList<>();
    private ParameterValues parameters = ParameterValues.NONE;
    private int width = 1;
    private int depth = 1;
    private boolean symmetric;
    private boolean transposes;
    private boolean closed;

    public int vectorCount() {
        return vectors.size();
    }

    /** {@return the most values in one of the method's reductions} */
    public int width() {
        return width;
    }

    /** {@return the most reductions in flight} */
    public int depth() {
        return depth;
    }

    /** {@return those that the method has, with the values that it got} */
    public ParameterValues parameters() {
        return parameters;
    }

    public boolean needsSymmetric() {
        return symmetric;
    }

    public boolean needsTranspose() {
        return transposes;
    }

    public List<Formula> formulas() {
        return formulas;
    }

    /** {@return the share of the passes' streams that are left if a vector that is read and written counts once} */
    public double distinctShare() {
        List<Loop> loops =
                formulas.stream().flatMap(formula -> formula.loops().stream()).toList();
        int streams = loops.stream().mapToInt(Loop::streams).sum();
        return streams == 0
                ? 1
                : loops.stream().mapToDouble(loop -> loop.vectors().size()).sum() / streams;
    }

    boolean closed() {
        return closed;
    }

    void close() {
        closed = true;
    }

    void add(RankVector vector) {
        checkOpen();
        vectors.add(vector);
    }

    /** Lets formulas use a vector under a name, which need not be its own. */
    void name(String name, RankVector vector) {
        checkNew(name);
        storage.put(name, vector.name);
        vectorsByName.put(name, vector);
    }

    void add(NamedReduction reduction, List<String> names) {
        for (String name : names) {
            checkNew(name);
            reductionsByName.put(name, reduction);
        }
        reductions.add(reduction);
        widen(names.size());
    }

    void widen(int values) {
        checkOpen();
        width = Math.max(width, values);
    }

    void deepen(int inFlight) {
        checkOpen();
        if (inFlight < 1 || inFlight > GREATEST_DEPTH) {
            throw new IllegalArgumentException(
                    "from 1 to " + GREATEST_DEPTH + " reductions can be in flight, not " + inFlight);
        }
        depth = inFlight;
    }

    double parameter(String name, double byDefault) {
        checkOpen();
        if (!Parser.isName(name)) {
            throw new IllegalArgumentException("'" + name + "' cannot be a parameter's name");
        }
        double value = givenParameters.byName().getOrDefault(name, byDefault);
        parameters = parameters.with(name, value);
        return value;
    }

    void requireSymmetric() {
        checkOpen();
        symmetric = true;
    }

    void requireTranspose() {
        checkOpen();
        transposes = true;
    }

    void checkTranspose() {
        if (!transposes) {
            throw new MisuseException(
                    "a method that applies a transpose must call requireTranspose as it is constructed");
        }
    }

    Formula formula(String text) {
        checkOpen();
        Formula formula = Formula.of(text, storage, reductionsByName.keySet());
        formulas.add(formula);
        return formula;
    }

    RankVector vector(String name) {
        return Objects.requireNonNull(vectorsByName.get(name));
    }

    NamedReduction reduction(String sum) {
        return Objects.requireNonNull(reductionsByName.get(sum));
    }

    private void checkNew(String name) {
        checkOpen();
        if (!Formula.isName(name)) {
            throw new IllegalArgumentException("'" + name + "' cannot be a name in a formula");
        } else if (storage.containsKey(name) || reductionsByName.containsKey(name)) {
            throw new IllegalArgumentException("the name '" + name + "' is declared twice");
        }
    }

    private void checkOpen() {
        if (closed) {
            throw new MisuseException(
                    "vectors, reductions, passes and the like must be declared while the method is constructed");
        }
    }
}
