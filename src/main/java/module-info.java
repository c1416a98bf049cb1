/** Communication-hiding Krylov solvers for sparse linear systems. Start at {@link org.pipekrylov.Solver}. */
module org.pipekrylov {
    exports org.pipekrylov;
    exports org.pipekrylov.extension;
    exports org.pipekrylov.matrix;
    exports org.pipekrylov.testbed;
    exports org.pipekrylov.value;

    requires ch.randelshofer.fastdoubleparser;
    requires com.fasterxml.jackson.core;
    requires com.fasterxml.jackson.jr.ob;
    requires com.sun.jna;
    requires java.management;
    requires jdk.management;
    requires org.agrona;
    requires org.apache.commons.compress;
    requires org.apache.commons.csv;
    requires org.apache.commons.io;
    requires org.jctools.core;
    requires org.objectweb.asm;

    // These jars declare no module name, so theirs come from their file names.
    requires HdrHistogram;
    requires ejml.core;
    requires ejml.ddense;

    // JNA needs this, and has no descriptor to say so.
    requires java.logging;

    // With these, a runtime that jlink makes from this list also runs the command line.
    requires java.compiler;
    requires jdk.unsupported;

    // Not jdk.incubator.vector, for which javac would warn every user. Kernels reads that module if it is there.
    requires static org.jspecify;

    // Only the command line uses this, and it runs on the class path.
    requires static info.picocli;
}
