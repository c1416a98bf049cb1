package org.pipekrylov.internal.files.source;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.lang.reflect.Constructor;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Modifier;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;
import javax.tools.Diagnostic;
import javax.tools.DiagnosticCollector;
import javax.tools.FileObject;
import javax.tools.ForwardingJavaFileManager;
import javax.tools.JavaCompiler;
import javax.tools.JavaFileManager;
import javax.tools.JavaFileObject;
import javax.tools.SimpleJavaFileObject;
import javax.tools.StandardJavaFileManager;
import javax.tools.ToolProvider;
import org.pipekrylov.extension.KrylovMethod;
import org.pipekrylov.extension.Workspace;
import org.pipekrylov.internal.files.text.Encodings;

/**
 * A user's method, compiled in memory from one source file.
 *
 * @param name that of its class
 */
public record MethodFile(String name, Function<Workspace, KrylovMethod> factory) {
    private static final String LOADER = "method-file";

    /** {@return the one method in a file} */
    public static MethodFile load(Path file) throws IOException {
        Map<String, ByteArrayOutputStream> compiled = compile(file);
        ClassLoader loader = new ClassLoader(LOADER, MethodFile.class.getClassLoader()) {
            @Override
            protected Class<?> findClass(String name) throws ClassNotFoundException {
                ByteArrayOutputStream bytes = compiled.get(name);
                return bytes == null ? super.findClass(name) : defineClass(name, bytes.toByteArray(), 0, bytes.size());
            }
        };
        try {
            List<Class<?>> methods = new ArrayList<>();
            for (String name : compiled.keySet()) {
                Class<?> type = loader.loadClass(name);
                if (KrylovMethod.class.isAssignableFrom(type) && !Modifier.isAbstract(type.getModifiers())) {
                    methods.add(type);
                }
            }
            if (methods.size() != 1) {
                throw new IllegalArgumentException(
                        file + " must have one class that extends KrylovMethod, not " + methods.size());
            }
            Constructor<?> constructor = methods.get(0).getDeclaredConstructor(Workspace.class);
            constructor.setAccessible(true);
            return new MethodFile(methods.get(0).getSimpleName(), space -> construct(constructor, space));
        } catch (ReflectiveOperationException e) {
            throw new IllegalArgumentException(
                    "the method in " + file + " needs a constructor that takes only a Workspace", e);
        }
    }

    /** {@return the file and line of a user's method through which something was thrown, if it was} */
    public static Optional<String> placeOf(Throwable thrown) {
        return Stream.iterate(thrown, Objects::nonNull, Throwable::getCause)
                .flatMap(each -> Arrays.stream(each.getStackTrace()))
                .filter(frame -> LOADER.equals(frame.getClassLoaderName()))
                .map(frame -> frame.getFileName() + ", line " + frame.getLineNumber())
                .findFirst();
    }

    private static KrylovMethod construct(Constructor<?> constructor, Workspace space) {
        try {
            return (KrylovMethod) constructor.newInstance(space);
        } catch (InvocationTargetException e) {
            throw e.getCause() instanceof RuntimeException thrown ? thrown : new IllegalStateException(e.getCause());
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException(e);
        }
    }

    private static Map<String, ByteArrayOutputStream> compile(Path file) throws IOException {
        JavaCompiler compiler = ToolProvider.getSystemJavaCompiler();
        if (compiler == null) {
            throw new IllegalArgumentException("--method-file needs a JDK, and this Java has no compiler");
        } else if (!Files.isRegularFile(file) || !Files.isReadable(file)) {
            throw new IOException("cannot read " + file + ": it is not a readable file");
        }
        String text = Encodings.decode(Files.readAllBytes(file));
        JavaFileObject source = new SimpleJavaFileObject(file.toUri(), JavaFileObject.Kind.SOURCE) {
            @Override
            public CharSequence getCharContent(boolean lenient) {
                return text;
            }

            @Override
            public boolean isNameCompatible(String className, Kind kind) {
                return !className.endsWith("-info");
            }
        };
        Map<String, ByteArrayOutputStream> classes = new TreeMap<>();
        DiagnosticCollector<JavaFileObject> messages = new DiagnosticCollector<>();
        try (JavaFileManager files = into(classes, compiler.getStandardFileManager(messages, Locale.ROOT, UTF_8))) {
            List<String> options =
                    List.of("-proc:none", "-sourcepath", "", "-cp", System.getProperty("java.class.path"));
            compiler.getTask(null, files, messages, options, null, List.of(source))
                    .call();
        }
        for (Diagnostic<?> message : messages.getDiagnostics()) {
            if (message.getKind() == Diagnostic.Kind.ERROR) {
                throw new IllegalArgumentException(file + ", line " + message.getLineNumber() + ": "
                        + message.getMessage(Locale.ROOT)
                                .replaceAll("\\s*\\R\\s*", "; ")
                                .replaceAll(" +", " ")
                        + (file.toString().endsWith(".java")
                                ? ""
                                : "; a file is compiled as Java unless its name ends in .krylov"));
            }
        }
        return classes;
    }

    private static JavaFileManager into(Map<String, ByteArrayOutputStream> classes, StandardJavaFileManager standard) {
        return new ForwardingJavaFileManager<>(standard) {
            @Override
            public JavaFileObject getJavaFileForOutput(
                    Location location, String name, JavaFileObject.Kind kind, FileObject sibling) {
                return new SimpleJavaFileObject(URI.create("memory:/class"), kind) {
                    @Override
                    public OutputStream openOutputStream() {
                        return classes.computeIfAbsent(name, each -> new ByteArrayOutputStream());
                    }
                };
            }
        };
    }
}
