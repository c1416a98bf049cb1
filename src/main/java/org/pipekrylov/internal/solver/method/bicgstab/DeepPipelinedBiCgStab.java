package org.pipekrylov.internal.solver.method.bicgstab;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Objects;
import java.util.function.Function;
import org.pipekrylov.extension.KrylovMethod;
import org.pipekrylov.extension.Workspace;
import org.pipekrylov.internal.common.Memo;
import org.pipekrylov.internal.solver.notation.ProgramReader;
import org.pipekrylov.internal.solver.notation.run.TextMethod;

/**
 * BiCGStab with a pipeline of depth l, which Cools and Vanroose leave as an open problem. Its texts are what {@code
 * derive} makes of BiCGStab's. They are kept as resources, since deriving one takes a new JVM a third of a second.
 *
 * <p>An iteration takes two reductions and two products, and each reduction travels while l preconditioner solves and
 * products run. It keeps 4l + 7 vectors with a preconditioner.
 */
public final class DeepPipelinedBiCgStab {
    private static final int GREATEST_DEPTH = 3;

    private static final Memo<Integer, Function<Workspace, KrylovMethod>> BY_DEPTH = new Memo<>();

    private DeepPipelinedBiCgStab() {}

    public static KrylovMethod create(Workspace space, int depth) {
        if (depth > GREATEST_DEPTH) {
            throw new IllegalArgumentException(
                    "the depth of pl-bicgstab must be from 1 to " + GREATEST_DEPTH + ", not " + depth);
        }
        return BY_DEPTH.get(depth, DeepPipelinedBiCgStab::load).apply(space);
    }

    static String resource(String name) {
        try (InputStream in = DeepPipelinedBiCgStab.class.getResourceAsStream(name + ".krylov")) {
            return new String(Objects.requireNonNull(in, name).readAllBytes(), UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static Function<Workspace, KrylovMethod> load(int depth) {
        return TextMethod.factory(ProgramReader.read("pl-bicgstab", resource("depth-" + depth)));
    }
}
