/** A command as a process of the system: its console, its signals, its watchdog and its exit code. */
@NullMarked
package org.pipekrylov.internal.cli.process;

import org.jspecify.annotations.NullMarked;
