package org.pipekrylov.internal.solver.kernel;

import static org.objectweb.asm.Opcodes.AALOAD;
import static org.objectweb.asm.Opcodes.ACC_FINAL;
import static org.objectweb.asm.Opcodes.ACC_PUBLIC;
import static org.objectweb.asm.Opcodes.ALOAD;
import static org.objectweb.asm.Opcodes.ASTORE;
import static org.objectweb.asm.Opcodes.CHECKCAST;
import static org.objectweb.asm.Opcodes.DADD;
import static org.objectweb.asm.Opcodes.DALOAD;
import static org.objectweb.asm.Opcodes.DASTORE;
import static org.objectweb.asm.Opcodes.DCONST_0;
import static org.objectweb.asm.Opcodes.DDIV;
import static org.objectweb.asm.Opcodes.DLOAD;
import static org.objectweb.asm.Opcodes.DMUL;
import static org.objectweb.asm.Opcodes.DSTORE;
import static org.objectweb.asm.Opcodes.DSUB;
import static org.objectweb.asm.Opcodes.GETSTATIC;
import static org.objectweb.asm.Opcodes.GOTO;
import static org.objectweb.asm.Opcodes.IADD;
import static org.objectweb.asm.Opcodes.IALOAD;
import static org.objectweb.asm.Opcodes.IAND;
import static org.objectweb.asm.Opcodes.IF_ICMPGE;
import static org.objectweb.asm.Opcodes.ILOAD;
import static org.objectweb.asm.Opcodes.INVOKESPECIAL;
import static org.objectweb.asm.Opcodes.INVOKESTATIC;
import static org.objectweb.asm.Opcodes.INVOKEVIRTUAL;
import static org.objectweb.asm.Opcodes.ISTORE;
import static org.objectweb.asm.Opcodes.ISUB;
import static org.objectweb.asm.Opcodes.RETURN;
import static org.objectweb.asm.Opcodes.V17;

import java.lang.invoke.MethodHandles;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Type;

/**
 * Writes a {@link Loop} as a class of its own, in doubles or in the Vector API's vectors. It loads all before it stores
 * anything, so one array may stand for several vectors. The SIMD form obeys the rules that {@link Simd} gives.
 */
final class LoopWriter {
    private static final String PACKAGE = "org/pipekrylov/internal/solver/kernel/";
    private static final String VECTOR = "jdk/incubator/vector/DoubleVector";
    private static final String SPECIES = "Ljdk/incubator/vector/VectorSpecies;";

    /** The locals that hold the arguments of {@link Loop.Body#run}, and then the row and its place among eight. */
    private static final int ARRAYS = 1;

    private static final int SLOTS = 2;
    private static final int SCALARS = 3;
    private static final int PARTIAL_SUMS = 4;
    private static final int FROM = 5;
    private static final int TO = 6;
    private static final int ROW = 7;
    private static final int PART = 8;
    private static final int FIRST_ARRAY = 9;

    /** Of the sixteen registers that go with narrow vectors, sums may have so many. More stay in memory. */
    private static final int SUM_REGISTERS = 10;

    private final Loop loop;
    private final MethodVisitor code;
    private final boolean simd;
    private final int lanes;

    /** The local that holds each term. */
    private final Map<Term, Integer> locals = new HashMap<>();

    private int nextLocal;

    /** From the loop's row to that of the copy of its body that is being written. */
    private int offset;

    private LoopWriter(Loop loop, MethodVisitor code, boolean simd) {
        this.loop = loop;
        this.code = code;
        this.simd = simd;
        this.lanes = simd ? Simd.LANES : 1;
        this.nextLocal = FIRST_ARRAY + loop.vectors().size();
    }

    static Loop.Body scalar(Loop loop) {
        return define(loop, "ScalarLoop", false);
    }

    /** {@return a loop for whole groups of eight rows} */
    static Loop.Body simd(Loop loop) {
        return define(loop, "SimdLoop", true);
    }

    private static Loop.Body define(Loop loop, String name, boolean simd) {
        ClassWriter type = new ClassWriter(ClassWriter.COMPUTE_FRAMES);
        type.visit(V17, ACC_FINAL, PACKAGE.concat(name), null, "java/lang/Object", new String[] {
            Type.getInternalName(Loop.Body.class)
        });
        MethodVisitor constructor = type.visitMethod(ACC_PUBLIC, "<init>", "()V", null, null);
        constructor.visitVarInsn(ALOAD, 0);
        constructor.visitMethodInsn(INVOKESPECIAL, "java/lang/Object", "<init>", "()V", false);
        constructor.visitInsn(RETURN);
        constructor.visitMaxs(0, 0);
        new LoopWriter(loop, type.visitMethod(ACC_PUBLIC, "run", "([[D[I[D[DII)V", null, null), simd).write();
        try {
            return (Loop.Body) MethodHandles.lookup()
                    .defineHiddenClass(type.toByteArray(), true)
                    .lookupClass()
                    .getConstructor()
                    .newInstance();
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException("cannot define a loop", e);
        }
    }

    private void write() {
        for (int place = 0; place < loop.vectors().size(); place++) {
            code.visitVarInsn(ALOAD, ARRAYS);
            code.visitVarInsn(ALOAD, SLOTS);
            code.visitLdcInsn(place);
            code.visitInsn(IALOAD);
            code.visitInsn(AALOAD);
            code.visitVarInsn(ASTORE, FIRST_ARRAY + place);
        }
        loop.terms.stream().filter(term -> !term.varies).forEach(this::compute);
        int all = loop.products.size();
        int fitting = !simd ? 0 : lanes == Loop.WIDTH ? all : SUM_REGISTERS * lanes / Loop.WIDTH;
        if (all > fitting && fitting > 0 && loop.stores.isEmpty() && loop.flops() == 2 * all) {
            // A loop that only sums can be repeated for a few sums at a time, over rows that are still in the cache.
            for (int first = 0; first < all; first += fitting) {
                writeLoop(first, Math.min(fitting, all - first), true);
            }
        } else {
            writeLoop(0, all, simd && all <= fitting);
        }
        code.visitInsn(RETURN);
        code.visitMaxs(0, 0);
    }

    private void writeLoop(int first, int sums, boolean inRegisters) {
        List<Term> products = loop.products.subList(first, first + sums);
        SortedMap<Integer, Term> needed = new TreeMap<>();
        Stream.concat(loop.stores.values().stream(), products.stream()).forEach(term -> term.collect(needed));
        // Narrow vectors need several registers for a sum's parts, and a copy of the loop's body for each.
        int copies = inRegisters && sums > 0 ? Loop.WIDTH / lanes : 1;
        int registers = inRegisters ? sums * copies : 0;
        int firstSum = nextLocal;
        for (int register = 0; register < registers; register++) {
            uniform(() -> code.visitInsn(DCONST_0));
            code.visitVarInsn(ASTORE, nextLocal++);
        }
        offset = 0;
        Label top = new Label();
        Label done = new Label();
        code.visitVarInsn(ILOAD, FROM);
        code.visitVarInsn(ISTORE, ROW);
        code.visitLabel(top);
        code.visitVarInsn(ILOAD, ROW);
        code.visitVarInsn(ILOAD, TO);
        code.visitJumpInsn(IF_ICMPGE, done);
        for (int copy = 0; copy < copies; copy++) {
            offset = copy * lanes;
            needed.values().stream().filter(term -> term.varies).forEach(this::compute);
            loop.stores.forEach((name, value) -> store(arrayOf(name), this::row, () -> push(value)));
            if (inRegisters) {
                addInRegisters(products, firstSum + copy * sums);
            } else {
                addInMemory();
            }
        }
        code.visitIincInsn(ROW, copies * lanes);
        code.visitJumpInsn(GOTO, top);
        code.visitLabel(done);
        for (int register = 0; register < registers; register++) {
            int local = firstSum + register;
            int place = Loop.WIDTH * (first + register % sums) + lanes * (register / sums);
            store(PARTIAL_SUMS, () -> code.visitLdcInsn(place), () -> code.visitVarInsn(ALOAD, local));
        }
    }

    private void addInRegisters(List<Term> products, int firstSum) {
        for (int sum = 0; sum < products.size(); sum++) {
            push(products.get(sum));
            code.visitVarInsn(ALOAD, firstSum + sum);
            operate(Term.Kind.ADD);
            code.visitVarInsn(ASTORE, firstSum + sum);
        }
    }

    private void addInMemory() {
        row();
        code.visitVarInsn(ILOAD, FROM);
        code.visitInsn(ISUB);
        code.visitLdcInsn(Loop.WIDTH - 1);
        code.visitInsn(IAND);
        code.visitVarInsn(ISTORE, PART);
        for (int sum = 0; sum < loop.products.size(); sum++) {
            int first = Loop.WIDTH * sum;
            Term product = loop.products.get(sum);
            Runnable index = () -> {
                code.visitVarInsn(ILOAD, PART);
                code.visitLdcInsn(first);
                code.visitInsn(IADD);
            };
            store(PARTIAL_SUMS, index, () -> {
                push(product);
                load(PARTIAL_SUMS, index);
                operate(Term.Kind.ADD);
            });
        }
    }

    private void compute(Term term) {
        switch (term.kind) {
            case LOAD -> load(arrayOf(term.name), this::row);
            case CONSTANT -> uniform(() -> code.visitLdcInsn(Double.valueOf(term.name)));
            case SCALAR ->
                uniform(() -> {
                    code.visitVarInsn(ALOAD, SCALARS);
                    code.visitLdcInsn(loop.scalars.indexOf(term.name));
                    code.visitInsn(DALOAD);
                });
            default -> {
                term.operands.forEach(this::push);
                operate(term.kind);
            }
        }
        locals.put(term, nextLocal);
        code.visitVarInsn(simd ? ASTORE : DSTORE, nextLocal);
        nextLocal += simd ? 1 : 2;
    }

    private void operate(Term.Kind kind) {
        int which = kind.ordinal() - Term.Kind.ADD.ordinal();
        if (simd) {
            code.visitMethodInsn(
                    INVOKEVIRTUAL,
                    VECTOR,
                    List.of("add", "sub", "mul", "div").get(which),
                    "(Ljdk/incubator/vector/Vector;)L" + VECTOR + ";",
                    false);
        } else {
            code.visitInsn(List.of(DADD, DSUB, DMUL, DDIV).get(which));
        }
    }

    /** Pushes a double, or a vector that has it in every lane. */
    private void uniform(Runnable value) {
        species();
        value.run();
        if (simd) {
            code.visitMethodInsn(INVOKESTATIC, VECTOR, "broadcast", "(" + SPECIES + "D)L" + VECTOR + ";", false);
        }
    }

    private void load(int array, Runnable index) {
        species();
        code.visitVarInsn(ALOAD, array);
        index.run();
        if (simd) {
            code.visitMethodInsn(INVOKESTATIC, VECTOR, "fromArray", "(" + SPECIES + "[DI)L" + VECTOR + ";", false);
        } else {
            code.visitInsn(DALOAD);
        }
    }

    private void store(int array, Runnable index, Runnable value) {
        if (simd) {
            code.visitFieldInsn(GETSTATIC, PACKAGE + "Simd", "EXACT", "Ljava/lang/Class;");
            value.run();
            code.visitMethodInsn(
                    INVOKEVIRTUAL, "java/lang/Class", "cast", "(Ljava/lang/Object;)Ljava/lang/Object;", false);
            code.visitTypeInsn(CHECKCAST, VECTOR);
            code.visitVarInsn(ALOAD, array);
            index.run();
            code.visitMethodInsn(INVOKEVIRTUAL, VECTOR, "intoArray", "([DI)V", false);
        } else {
            code.visitVarInsn(ALOAD, array);
            index.run();
            value.run();
            code.visitInsn(DASTORE);
        }
    }

    private void species() {
        if (simd) {
            code.visitFieldInsn(GETSTATIC, PACKAGE + "Simd", "SPECIES", SPECIES);
        }
    }

    private void push(Term term) {
        code.visitVarInsn(simd ? ALOAD : DLOAD, Objects.requireNonNull(locals.get(term)));
    }

    private void row() {
        code.visitVarInsn(ILOAD, ROW);
        if (offset > 0) {
            code.visitLdcInsn(offset);
            code.visitInsn(IADD);
        }
    }

    private int arrayOf(String vector) {
        return FIRST_ARRAY + loop.vectors().indexOf(vector);
    }
}
