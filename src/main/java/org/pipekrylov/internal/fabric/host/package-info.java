/** The machine that the JVM runs on: its CPUs and sockets, where ranks go, and its memory. */
@NullMarked
package org.pipekrylov.internal.fabric.host;

import org.jspecify.annotations.NullMarked;
