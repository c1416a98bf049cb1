package org.pipekrylov.internal.fabric.model.work;

import org.pipekrylov.internal.fabric.measure.OperationLog;
import org.pipekrylov.internal.fabric.measure.Phase;
import org.pipekrylov.internal.fabric.measure.WorkKind;

/** What the virtual clock charges a rank for its work. */
public interface CoreSpeed {
    /**
     * {@return the time for each byte that some work touches}
     *
     * @param operands its {@linkplain OperationLog.Work operand bytes} for each of those
     */
    double nanosPerByte(Phase phase, WorkKind kind, double operands);

    /** {@return the same for one call of a kernel, with its share of what the call itself takes} */
    default double nanosPerByte(OperationLog.Work work) {
        return work.bytes() == 0
                ? 0
                : nanosPerByte(work.phase(), work.kind(), work.operandBytes() / work.bytes())
                        + callNanos(work.kind()) / work.bytes();
    }

    /** {@return what each call of a kernel takes beyond that} */
    default double callNanos(WorkKind kind) {
        return 0;
    }

    /** {@return this, where vector passes take so many times as long, and so does all else by another factor} */
    default CoreSpeed slowed(double passes, double others) {
        CoreSpeed usual = this;
        return new CoreSpeed() {
            @Override
            public double nanosPerByte(Phase phase, WorkKind kind, double operands) {
                return (kind == WorkKind.VECTOR_PASSES ? passes : others) * usual.nanosPerByte(phase, kind, operands);
            }

            @Override
            public double callNanos(WorkKind kind) {
                return others * usual.callNanos(kind);
            }
        };
    }
}
