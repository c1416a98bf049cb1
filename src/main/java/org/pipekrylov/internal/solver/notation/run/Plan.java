package org.pipekrylov.internal.solver.notation.run;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.pipekrylov.extension.Vector;
import org.pipekrylov.extension.Workspace;
import org.pipekrylov.internal.solver.notation.Liveness;
import org.pipekrylov.internal.solver.notation.Liveness.Live;
import org.pipekrylov.internal.solver.notation.Names;
import org.pipekrylov.internal.solver.notation.Operator;
import org.pipekrylov.internal.solver.notation.Program;
import org.pipekrylov.internal.solver.notation.Statement;
import org.pipekrylov.internal.solver.notation.Statement.Dot;
import org.pipekrylov.internal.solver.notation.Statement.Reduce;

/** A text as what a rank must declare and the steps that it takes, with a preconditioner or without. Ranks share it. */
final class Plan {
    final Program program;
    final ScalarCode scalars = new ScalarCode();
    final List<String> vectors;
    final List<String> reductions = new ArrayList<>();
    final List<String> passes = new ArrayList<>();

    /** For each pass, the registers of the scalars that it is given. */
    final List<int[]> arguments = new ArrayList<>();

    /** The most reductions in flight. */
    final int depth;

    final Step[] start;
    final Step[] beforeCheck;
    final Step[] afterCheck;

    /** The array of x, and the register of the residual's squared norm. */
    final int solution;

    final int norm;

    private final Storage storage;
    private final Names names = new Names();
    private final List<String> declared = new ArrayList<>();
    private final Map<Integer, Sums> sumsAt = new HashMap<>();
    private final Map<List<String>, Sums> begun = new HashMap<>();
    private List<Step> steps = new ArrayList<>();

    Plan(Program written, boolean preconditioned) {
        Liveness text = Liveness.of(written, preconditioned);
        Fusion fusion = new Fusion(text.loop());
        program = text.program();
        storage = new Storage(text, fusion.stages);
        vectors = storage.firstNames().stream().map(names::fresh).toList();
        declared.addAll(vectors);
        solution = storage.arrayOf(Program.SOLUTION);
        program.parameters().keySet().forEach(scalars::register);
        depth = declareReductions(text.loop());

        addInputs(text);
        text.start().forEach(this::addPlain);
        if (fusion.carried >= 0) {
            addPlainDots(sumsAt(fusion.carried));
        }
        start = take();

        Step[] upToCheck = new Step[0];
        int checked = 0;
        for (Stage stage : fusion.stages) {
            if (stage instanceof Stage.Sweep sweep) {
                addPass(sweep);
            } else if (((Stage.Single) stage).live().statement() instanceof Statement.Check check) {
                checked = scalars.evaluate(check.residualSquared());
                upToCheck = take();
            } else {
                addSingle((Stage.Single) stage);
            }
        }
        norm = checked;
        beforeCheck = upToCheck;
        afterCheck = take();
    }

    /** Returns the most that are in flight. */
    private int declareReductions(List<Live> loop) {
        int inFlight = 0;
        int change = 0;
        int greatestChange = 0;
        for (int place = 0; place < loop.size(); place++) {
            if (loop.get(place).statement() instanceof Reduce reduce) {
                sumsAt.put(place, declare(reduce));
                if (!reduce.blocking()) {
                    begun.put(reduce.sums(), sumsAt(place));
                    greatestChange = Math.max(greatestChange, ++change);
                }
            } else if (loop.get(place).statement() instanceof Statement.End end) {
                inFlight += end.lag();
                change--;
            }
        }
        return Math.max(1, inFlight + greatestChange);
    }

    private Sums declare(Reduce reduce) {
        Sums sums = new Sums(reductions.size(), reduce, names, scalars);
        reductions.add(String.join(" ", sums.names()));
        declared.addAll(sums.names());
        return sums;
    }

    private Sums sumsAt(int place) {
        return Objects.requireNonNull(sumsAt.get(place));
    }

    private void addInputs(Liveness text) {
        if (text.inputs().contains(Program.RESIDUAL)) {
            int r = storage.arrayOf(Program.RESIDUAL);
            add(state -> state.space.copy(state.monitor().residual(), state.vectors[r]));
        }
        if (text.inputs().contains(Program.SHADOW)) {
            int r0 = storage.arrayOf(Program.SHADOW);
            add(state -> state.monitor().shadow(state.vectors[r0]));
        }
    }

    private void addPass(Stage.Sweep sweep) {
        PassText text = new PassText(
                sweep, program.vectors(), declared, vector -> vectors.get(storage.arrayOf(vector)), dot -> sumsAt(
                                sweep.reduction())
                        .nameOf(dot));
        if (!text.toString().isEmpty()) {
            int pass = passes.size();
            passes.add(text.toString());
            arguments.add(text.scalars().stream().mapToInt(scalars::register).toArray());
            add(state -> state.runPass(pass));
        }
    }

    private void addSingle(Stage.Single single) {
        Statement statement = single.live().statement();
        if (statement instanceof Reduce reduce) {
            Sums sums = sumsAt(single.place());
            add(reduce.blocking() ? blocking(sums) : state -> state.begin(sums.index));
        } else if (statement instanceof Statement.End end) {
            Sums sums = Objects.requireNonNull(begun.get(end.sums()));
            add(state -> {
                if (state.registers[ScalarCode.ITERATION] >= end.lag()) {
                    state.endOldest();
                    sums.fetch(state);
                }
            });
        } else if (statement instanceof Statement.Replace) {
            addReplacement(single.live().body());
        } else {
            addPlain(single.live());
        }
    }

    private void addReplacement(List<Live> body) {
        List<Step> outside = new ArrayList<>(List.of(take()));
        body.forEach(this::addPlain);
        Step[] inside = take();
        steps = outside;
        boolean replacesResidual = program.statements().stream().anyMatch(Statement.Residual.class::isInstance);
        add(state -> {
            if (state.replacing) {
                state.monitor().beginUpkeep();
                Step.runAll(inside, state);
                if (!replacesResidual) {
                    state.reportReplacement();
                }
                state.monitor().endUpkeep();
            }
        });
    }

    /** Adds a statement that needs no pass. */
    private void addPlain(Live live) {
        Statement statement = live.statement();
        if (statement instanceof Statement.Scalar scalar) {
            scalars.assign(scalar.name(), scalar.value());
        } else if (statement instanceof Statement.Update update) {
            add(new PlainUpdate(update, program.vectors(), storage, scalars));
        } else if (statement instanceof Statement.Product product) {
            int in = storage.arrayOf(product.operand());
            int out = storage.arrayOf(product.name());
            add(state -> apply(state.space, product.operator(), state.vectors[in], state.vectors[out]));
        } else if (statement instanceof Statement.Residual residual) {
            int out = storage.arrayOf(residual.name());
            add(state -> state.monitor().replaceResidual(state.vectors[solution], state.vectors[out]));
        } else if (statement instanceof Statement.Shadow shadow) {
            int out = storage.arrayOf(shadow.name());
            add(state -> state.monitor().shadow(shadow.index(), state.vectors[out]));
        } else {
            Sums sums = declare((Reduce) statement);
            addPlainDots(sums);
            add(blocking(sums));
        }
    }

    private void addPlainDots(Sums sums) {
        for (Dot dot : sums.distinct) {
            String name = sums.nameOf(dot);
            int left = storage.arrayOf(dot.left());
            int right = storage.arrayOf(dot.right());
            add(state -> state.reductions[sums.index].dot(name, state.vectors[left], state.vectors[right]));
        }
    }

    private static Step blocking(Sums sums) {
        return state -> {
            state.reductions[sums.index].sum();
            sums.fetch(state);
        };
    }

    private static void apply(Workspace space, Operator operator, Vector in, Vector out) {
        switch (operator) {
            case MATRIX -> space.multiply(in, out);
            case PRECONDITIONER -> space.precondition(in, out);
            case TRANSPOSED_MATRIX -> space.multiplyTransposed(in, out);
            case TRANSPOSED_PRECONDITIONER -> space.preconditionTransposed(in, out);
        }
    }

    private void add(Step step) {
        addScalars();
        steps.add(step);
    }

    private void addScalars() {
        ScalarCode.Instruction[] block = scalars.takeBlock();
        if (block.length > 0) {
            steps.add(state -> ScalarCode.run(block, state.registers));
        }
    }

    private Step[] take() {
        addScalars();
        Step[] taken = steps.toArray(new Step[0]);
        steps = new ArrayList<>();
        return taken;
    }
}
