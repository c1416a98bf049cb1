package org.pipekrylov.internal.files.text;

/** What a stored entry implies about its mirror image. */
public enum Symmetry {
    GENERAL,
    SYMMETRIC,
    SKEW
}
