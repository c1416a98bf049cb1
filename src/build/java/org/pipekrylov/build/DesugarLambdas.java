package org.pipekrylov.build;

import static org.objectweb.asm.Opcodes.ACC_FINAL;
import static org.objectweb.asm.Opcodes.ACC_PRIVATE;
import static org.objectweb.asm.Opcodes.ACC_PUBLIC;
import static org.objectweb.asm.Opcodes.ACC_STATIC;
import static org.objectweb.asm.Opcodes.ACC_SUPER;
import static org.objectweb.asm.Opcodes.ACC_SYNTHETIC;
import static org.objectweb.asm.Opcodes.H_INVOKEINTERFACE;
import static org.objectweb.asm.Opcodes.H_INVOKESTATIC;
import static org.objectweb.asm.Opcodes.H_INVOKEVIRTUAL;
import static org.objectweb.asm.Opcodes.H_NEWINVOKESPECIAL;
import static org.objectweb.asm.Opcodes.INVOKESTATIC;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.NullMarked;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Handle;
import org.objectweb.asm.Label;
import org.objectweb.asm.Type;
import org.objectweb.asm.commons.GeneratorAdapter;
import org.objectweb.asm.commons.Method;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;

/**
 * A step of the build that writes a class for each lambda and method reference. A JVM otherwise generates that class
 * when it first meets the lambda, once for each rank that meets it at that moment, and a first solve meets over two
 * hundred. The classes behave as those of {@link java.lang.invoke.LambdaMetafactory} do, so only speed depends on this.
 */
@NullMarked
public final class DesugarLambdas {
    private static final String MARK = "$$Lambda";
    private static final String FACTORY = "of";
    private static final String INSTANCE = "instance";
    private static final Type OBJECT = Type.getType(Object.class);
    private static final Method PLAIN_CONSTRUCTOR = Method.getMethod("void <init>()");

    private DesugarLambdas() {}

    /** Takes a folder of classes to rewrite, and this file. Classes that it has rewritten before stay as they are. */
    public static void main(String[] arguments) throws IOException {
        Path folder = Path.of(arguments[0]);
        Map<String, ClassNode> classes = read(folder);
        String stamp =
                Integer.toHexString(Files.readString(Path.of(arguments[1])).hashCode());
        removeOutdated(classes, folder, stamp);
        Set<ClassNode> changed = new LinkedHashSet<>();
        for (ClassNode type : classes.values()) {
            ClassNode host = classes.get(Objects.requireNonNullElse(type.nestHostClass, type.name));
            if (host != null && desugar(type, host, folder, stamp)) {
                changed.addAll(List.of(host, type));
            }
        }
        for (ClassNode type : changed) {
            ClassWriter writer = new ClassWriter(0);
            type.accept(writer);
            write(folder, type.name, writer.toByteArray());
        }
    }

    private static Map<String, ClassNode> read(Path folder) throws IOException {
        Map<String, ClassNode> classes = new TreeMap<>();
        try (Stream<Path> files = Files.walk(folder)) {
            for (Path file :
                    files.filter(each -> each.toString().endsWith(".class")).toList()) {
                ClassNode type = new ClassNode();
                new ClassReader(Files.readAllBytes(file)).accept(type, 0);
                classes.put(type.name, type);
            }
        }
        return classes;
    }

    /** Removes the lambdas of classes that have since been compiled again, or are gone. */
    private static void removeOutdated(Map<String, ClassNode> classes, Path folder, String stamp) throws IOException {
        for (ClassNode type : classes.values()) {
            if (type.name.contains(MARK)) {
                ClassNode host = classes.get(type.nestHostClass);
                if (host == null || !members(host).contains(type.name)) {
                    Files.delete(fileOf(folder, type.name));
                } else if (!stamp.equals(type.sourceDebug)) {
                    throw new IllegalStateException("another version of this step wrote " + folder + "; run mvn clean");
                }
            }
        }
    }

    /** An interrupted build leaves no half of a class behind. */
    private static void write(Path folder, String name, byte[] bytes) throws IOException {
        Path part = Files.write(folder.resolveSibling(folder.getFileName() + ".part"), bytes);
        Files.move(part, fileOf(folder, name), StandardCopyOption.ATOMIC_MOVE);
    }

    private static Path fileOf(Path folder, String name) {
        return folder.resolve(name + ".class");
    }

    private static List<String> members(ClassNode host) {
        if (host.nestMembers == null) {
            host.nestMembers = new ArrayList<>();
        }
        return host.nestMembers;
    }

    /** Returns whether a class had lambdas. Each joins its nest, and so may call its private methods. */
    private static boolean desugar(ClassNode type, ClassNode host, Path folder, String stamp) throws IOException {
        int count = 0;
        for (MethodNode method : type.methods) {
            for (AbstractInsnNode instruction : method.instructions.toArray()) {
                if (instruction instanceof InvokeDynamicInsnNode site
                        && site.bsm.getOwner().equals("java/lang/invoke/LambdaMetafactory")
                        && site.bsm.getName().equals("metafactory")) {
                    String name = type.name + MARK + ++count;
                    write(folder, name, new LambdaWriter(name, site).write(host, stamp));
                    members(host).add(name);
                    method.instructions.set(site, new MethodInsnNode(INVOKESTATIC, name, FACTORY, site.desc));
                }
            }
        }
        return count > 0;
    }

    /** Writes the class of one lambda, whose static factory takes the values that it captures. */
    private static final class LambdaWriter {
        private final ClassWriter writer = new ClassWriter(ClassWriter.COMPUTE_FRAMES);
        private final InvokeDynamicInsnNode site;
        private final Type self;
        private final Type[] captured;
        private final Method constructor;

        LambdaWriter(String name, InvokeDynamicInsnNode site) {
            this.site = site;
            self = Type.getObjectType(name);
            captured = Type.getArgumentTypes(site.desc);
            constructor = new Method("<init>", Type.VOID_TYPE, captured);
        }

        byte[] write(ClassNode host, String stamp) {
            writer.visit(
                    host.version,
                    ACC_FINAL | ACC_SUPER | ACC_SYNTHETIC,
                    self.getInternalName(),
                    null,
                    OBJECT.getInternalName(),
                    new String[] {Type.getReturnType(site.desc).getInternalName()});
            writer.visitSource(null, stamp);
            writer.visitNestHost(host.name);
            writeConstructor();
            writeFactory();
            writeCall((Type) site.bsmArgs[0], (Handle) site.bsmArgs[1], (Type) site.bsmArgs[2]);
            return writer.toByteArray();
        }

        private void writeConstructor() {
            GeneratorAdapter code = begin(ACC_PRIVATE, constructor);
            code.loadThis();
            code.invokeConstructor(OBJECT, PLAIN_CONSTRUCTOR);
            for (int k = 0; k < captured.length; k++) {
                writer.visitField(ACC_PRIVATE | ACC_FINAL, field(k), captured[k].getDescriptor(), null, null);
                code.loadThis();
                code.loadArg(k);
                code.putField(self, field(k), captured[k]);
            }
            end(code);
        }

        /**
         * A lambda that captures nothing keeps its instance, so that an iteration may use it without allocating. A
         * static initialiser would come too late if the lambda is a constant of its own interface.
         */
        private void writeFactory() {
            GeneratorAdapter code = begin(ACC_STATIC, new Method(FACTORY, site.desc));
            if (captured.length > 0) {
                construct(code);
            } else {
                writer.visitField(ACC_PRIVATE | ACC_STATIC, INSTANCE, self.getDescriptor(), null, null);
                Label made = new Label();
                code.getStatic(self, INSTANCE, self);
                code.dup();
                code.ifNonNull(made);
                code.pop();
                construct(code);
                code.dup();
                code.putStatic(self, INSTANCE, self);
                code.mark(made);
            }
            end(code);
        }

        private void construct(GeneratorAdapter code) {
            code.newInstance(self);
            code.dup();
            code.loadArgs();
            code.invokeConstructor(self, constructor);
        }

        /**
         * Writes the interface's method, which calls the body.
         *
         * @param erased that method's type in the interface
         * @param instantiated its type with this lambda's type arguments
         */
        private void writeCall(Type erased, Handle body, Type instantiated) {
            GeneratorAdapter code = begin(ACC_PUBLIC, new Method(site.name, erased.getDescriptor()));
            Type owner = Type.getObjectType(body.getOwner());
            Method target = new Method(body.getName(), body.getDesc());
            boolean constructs = body.getTag() == H_NEWINVOKESPECIAL;
            List<Type> parameters = new ArrayList<>(List.of(target.getArgumentTypes()));
            if (constructs) {
                code.newInstance(owner);
                code.dup();
            } else if (body.getTag() != H_INVOKESTATIC) {
                parameters.add(0, owner);
            }
            for (int k = 0; k < captured.length; k++) {
                code.loadThis();
                code.getField(self, field(k), captured[k]);
            }
            for (int k = 0; k < erased.getArgumentCount(); k++) {
                code.loadArg(k);
                convert(code, erased.getArgumentTypes()[k], instantiated.getArgumentTypes()[k]);
                convert(code, instantiated.getArgumentTypes()[k], parameters.get(captured.length + k));
            }
            switch (body.getTag()) {
                case H_NEWINVOKESPECIAL -> code.invokeConstructor(owner, target);
                case H_INVOKEVIRTUAL -> code.invokeVirtual(owner, target);
                case H_INVOKEINTERFACE -> code.invokeInterface(owner, target);
                case H_INVOKESTATIC ->
                    code.visitMethodInsn(
                            INVOKESTATIC, body.getOwner(), body.getName(), body.getDesc(), body.isInterface());
                default -> throw new IllegalArgumentException(self.getClassName() + " cannot call " + body);
            }
            if (!erased.getReturnType().equals(Type.VOID_TYPE)) {
                convert(code, constructs ? owner : target.getReturnType(), erased.getReturnType());
            }
            end(code);
        }

        private static void convert(GeneratorAdapter code, Type from, Type to) {
            if (from.equals(to) || (!isPrimitive(from) && to.equals(OBJECT))) {
                return;
            }
            if (isPrimitive(from) && isPrimitive(to)) {
                code.cast(from, to);
            } else if (isPrimitive(from)) {
                code.valueOf(from);
            } else if (isPrimitive(to) && from.equals(Type.getType(Character.class))) {
                code.unbox(Type.CHAR_TYPE);
                code.cast(Type.CHAR_TYPE, to);
            } else if (isPrimitive(to)) {
                code.unbox(to);
            } else {
                code.checkCast(to);
            }
        }

        private GeneratorAdapter begin(int access, Method method) {
            return new GeneratorAdapter(access, method, null, null, writer);
        }

        private static void end(GeneratorAdapter code) {
            code.returnValue();
            code.endMethod();
        }

        private static String field(int number) {
            return "captured" + number;
        }

        private static boolean isPrimitive(Type type) {
            return type.getSort() < Type.ARRAY;
        }
    }
}
