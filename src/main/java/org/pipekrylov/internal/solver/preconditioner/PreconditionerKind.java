package org.pipekrylov.internal.solver.preconditioner;

import java.util.List;
import java.util.Set;
import java.util.function.Function;
import org.pipekrylov.internal.solver.option.Option;
import org.pipekrylov.internal.solver.partition.Decomposition;

/**
 * All that the rest of the solver knows of one preconditioner. Its class states this, and {@code
 * PreconditionerSettings} lists it. An update builds it anew, unless it overrides {@link RankPreconditioner#updated}.
 */
public record PreconditionerKind(
        Factory factory, List<Option<?>> options, Memory memory, Work work, Set<Trait> traits) {
    public static final PreconditionerKind NONE = new PreconditionerKind(
            context -> RankPreconditioner.NONE, List.of(), new Memory(0, 0, 0), Work.VECTOR_PASSES, Trait.SYMMETRIC);

    /** The solver is prepared with none, and whoever chooses gives it one. */
    public static final PreconditionerKind AUTO = new PreconditionerKind(
            context -> RankPreconditioner.NONE,
            List.of(),
            new Memory(0, 0, 0),
            Work.TRIANGULAR_SOLVES,
            Trait.SYMMETRIC,
            Trait.AUTOMATIC);

    /** Says how the ranks build it. */
    public interface Factory {
        /** All processes call it together, each with its own rows of the matrix. */
        Function<SetupContext, RankPreconditioner> forMatrix(Decomposition matrix);
    }

    /**
     * The bytes that it keeps.
     *
     * @param leastPerRow on any matrix, by which a solver that cannot fit is refused
     * @param perRow as a rule, by which the virtual clock judges what a cache holds
     * @param perEntry likewise, for each entry of the matrix
     */
    public record Memory(int leastPerRow, int perRow, int perEntry) {
        public static final int ENTRY_BYTES = Integer.BYTES + Double.BYTES;

        /** Two triangles with about as many entries as the matrix. */
        public static final Memory FACTORS = new Memory(2 * ENTRY_BYTES, ENTRY_BYTES, ENTRY_BYTES);

        static Memory ofVectors(int count) {
            return new Memory(count * Double.BYTES, count * Double.BYTES, 0);
        }
    }

    /** Which of a calibration's rates it works at. */
    public enum Work {
        VECTOR_PASSES,
        TRIANGULAR_SOLVES,
        /** Most of its bytes are those of vector passes, and most of its time that of products. */
        PRODUCTS_AND_PASSES
    }

    /** What sets a preconditioner apart. */
    public enum Trait {
        /** It is symmetric where {@link SetupContext#symmetric} asks for that, so the CG family can use it. */
        SYMMETRIC,
        /** Its solves are too short to repay hurrying the JIT. */
        FEW_ITERATIONS,
        /** It works on whole nodes, and its set-up grows with the halo. */
        NODES,
        /** It takes its pivots from the diagonal as they come, so the order decides whether a zero there fills in. */
        DIAGONAL_PIVOTS,
        /** It stands for a choice among the others. */
        AUTOMATIC
    }

    /** Describes one that each rank builds from its {@link SetupContext} alone. */
    public PreconditionerKind(
            Function<SetupContext, RankPreconditioner> build,
            List<Option<?>> options,
            Memory memory,
            Work work,
            Trait... traits) {
        this(matrix -> build, options, memory, work, Set.of(traits));
    }

    public boolean has(Trait trait) {
        return traits.contains(trait);
    }
}
