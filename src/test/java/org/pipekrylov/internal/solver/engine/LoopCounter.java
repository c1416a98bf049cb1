package org.pipekrylov.internal.solver.engine;

import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.LongAdder;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/** Loads the library afresh, with a count in each of the solver's methods of how often ranks went round its loops. */
public final class LoopCounter extends InstrumentingLoader {
    private static final Map<String, LongAdder> TRIPS = new ConcurrentHashMap<>();

    /** The instrumented code calls it with a method's name, after its class's with slashes. */
    public static void trip(String method) {
        if (Thread.currentThread().getName().startsWith("pipekrylov-rank")) {
            TRIPS.computeIfAbsent(method, absent -> new LongAdder()).increment();
        }
    }

    /** Returns the counts since the last call. */
    public static Map<String, Long> take() {
        Map<String, Long> taken = new TreeMap<>();
        TRIPS.forEach((method, trips) -> taken.put(method, trips.sum()));
        TRIPS.clear();
        return taken;
    }

    @Override
    MethodVisitor instrumented(String method, MethodVisitor unchanged) {
        return method.contains("/solver/") ? new Counting(unchanged, method) : unchanged;
    }

    private static final class Counting extends MethodVisitor {
        private final Set<Label> passed = new HashSet<>();
        private final String method;

        Counting(MethodVisitor next, String method) {
            super(Opcodes.ASM9, next);
            this.method = method;
        }

        @Override
        public void visitLabel(Label label) {
            passed.add(label);
            super.visitLabel(label);
        }

        @Override
        public void visitJumpInsn(int opcode, Label target) {
            if (passed.contains(target)) {
                super.visitLdcInsn(method);
                super.visitMethodInsn(
                        Opcodes.INVOKESTATIC,
                        Type.getInternalName(LoopCounter.class),
                        "trip",
                        "(Ljava/lang/String;)V",
                        false);
            }
            super.visitJumpInsn(opcode, target);
        }
    }
}
