package org.pipekrylov.internal.solver.engine;

import static org.objectweb.asm.Opcodes.AASTORE;
import static org.objectweb.asm.Opcodes.ASM9;
import static org.objectweb.asm.Opcodes.DASTORE;
import static org.objectweb.asm.Opcodes.DUP;
import static org.objectweb.asm.Opcodes.DUP2;
import static org.objectweb.asm.Opcodes.DUP2_X1;
import static org.objectweb.asm.Opcodes.DUP2_X2;
import static org.objectweb.asm.Opcodes.DUP_X2;
import static org.objectweb.asm.Opcodes.GETFIELD;
import static org.objectweb.asm.Opcodes.IALOAD;
import static org.objectweb.asm.Opcodes.IASTORE;
import static org.objectweb.asm.Opcodes.INVOKESTATIC;
import static org.objectweb.asm.Opcodes.LASTORE;
import static org.objectweb.asm.Opcodes.MONITORENTER;
import static org.objectweb.asm.Opcodes.POP;
import static org.objectweb.asm.Opcodes.POP2;
import static org.objectweb.asm.Opcodes.PUTFIELD;
import static org.objectweb.asm.Opcodes.PUTSTATIC;
import static org.objectweb.asm.Opcodes.SALOAD;
import static org.objectweb.asm.Opcodes.SASTORE;

import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Type;

/** Loads the library afresh, so that a thread can see which objects it reads and writes, and how. */
public final class MemoryWatcher extends InstrumentingLoader {
    /** The JDK's own code is not instrumented. These of its methods store a reference, or update an atomic. */
    private static final Pattern STORING = Pattern.compile("java/util/(Arrays\\.(fill|setAll|sort)\\(\\[L"
            + "|\\w*(List|Map|Set|Deque|Queue|Collections)\\.(add|put|set|remove|offer|push|swap|rotate|compute)"
            + "|concurrent/atomic/\\w+\\.(?!get\\())");

    private static final ThreadLocal<Accesses> WATCHED = new ThreadLocal<>();

    /**
     * What a thread has done.
     *
     * @param sharedStores where it stored a reference or a static field, took a monitor, or updated an atomic
     */
    public record Accesses(Set<Object> read, Set<Object> written, Set<String> sharedStores) {
        public Accesses() {
            this(identitySet(), identitySet(), new TreeSet<>());
        }

        public void addAll(Accesses more) {
            read.addAll(more.read);
            written.addAll(more.written);
            sharedStores.addAll(more.sharedStores);
        }

        private static Set<Object> identitySet() {
            return Collections.newSetFromMap(new IdentityHashMap<>());
        }
    }

    /** Returns this thread's since the last call, or null at the first. */
    public static Accesses lap() {
        Accesses before = WATCHED.get();
        WATCHED.set(new Accesses());
        return before;
    }

    public static void read(Object object) {
        Accesses own = WATCHED.get();
        if (own != null) {
            own.read.add(object);
        }
    }

    public static void written(Object object) {
        Accesses own = WATCHED.get();
        if (own != null) {
            own.written.add(object);
        }
    }

    public static void stored(String method) {
        Accesses own = WATCHED.get();
        if (own != null) {
            own.sharedStores.add(method);
        }
    }

    public static void arraycopy(Object from, int start, Object to, int place, int length) {
        read(from);
        written(to);
        if (to instanceof Object[]) {
            stored("a copy into a " + to.getClass().getSimpleName());
        }
        System.arraycopy(from, start, to, place, length);
    }

    /** A constructor cannot show its object yet. That an iteration runs none is for another test. */
    @Override
    MethodVisitor instrumented(String method, MethodVisitor unchanged) {
        return method.endsWith("init>") || method.contains("$Watch.") ? unchanged : new Watching(unchanged, method);
    }

    private static final class Watching extends MethodVisitor {
        private static final String WATCHER = Type.getInternalName(MemoryWatcher.class);

        private final String method;

        Watching(MethodVisitor next, String method) {
            super(ASM9, next);
            this.method = method;
        }

        @Override
        public void visitFieldInsn(int opcode, String owner, String name, String descriptor) {
            Type type = Type.getType(descriptor);
            if (opcode == GETFIELD) {
                report("read", DUP);
            } else if (opcode == PUTFIELD && type.getSize() == 2) {
                report("written", DUP2_X1, POP2, DUP_X2);
            } else if (opcode == PUTFIELD) {
                report("written", DUP2, POP);
            }
            if (opcode == PUTSTATIC || (opcode == PUTFIELD && type.getSort() >= Type.ARRAY)) {
                reportStore();
            }
            super.visitFieldInsn(opcode, owner, name, descriptor);
        }

        @Override
        public void visitInsn(int opcode) {
            if (opcode >= IALOAD && opcode <= SALOAD) {
                report("read", DUP2, POP);
            } else if (opcode == DASTORE || opcode == LASTORE) {
                report("written", DUP2_X2, POP2, DUP2_X2, POP);
            } else if (opcode >= IASTORE && opcode <= SASTORE) {
                report("written", DUP_X2, POP, DUP2_X1, POP);
            }
            if (opcode == AASTORE || opcode == MONITORENTER) {
                reportStore();
            }
            super.visitInsn(opcode);
        }

        @Override
        public void visitMethodInsn(int opcode, String owner, String name, String descriptor, boolean isInterface) {
            if (STORING.matcher(owner + "." + name + descriptor).lookingAt()) {
                reportStore();
            }
            boolean copies = owner.equals("java/lang/System") && name.equals("arraycopy");
            super.visitMethodInsn(opcode, copies ? WATCHER : owner, name, descriptor, isInterface);
        }

        /** Takes the instructions that put a copy of the object on top of the stack. */
        private void report(String access, int... shuffle) {
            for (int opcode : shuffle) {
                super.visitInsn(opcode);
            }
            super.visitMethodInsn(INVOKESTATIC, WATCHER, access, "(Ljava/lang/Object;)V", false);
        }

        private void reportStore() {
            super.visitLdcInsn(method);
            super.visitMethodInsn(INVOKESTATIC, WATCHER, "stored", "(Ljava/lang/String;)V", false);
        }
    }
}
