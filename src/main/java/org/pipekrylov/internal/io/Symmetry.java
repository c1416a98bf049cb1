package org.pipekrylov.internal.io;

/** What a stored entry implies about its mirror image. */
enum Symmetry {
    GENERAL,
    SYMMETRIC,
    SKEW
}
