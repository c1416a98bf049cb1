package org.pipekrylov.extension;

/** One rank's rows of a vector. Only a {@link Workspace} makes one, and works on it. */
public interface Vector {}
