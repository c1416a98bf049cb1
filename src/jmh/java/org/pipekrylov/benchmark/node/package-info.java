/** The command {@code bin/benchmark node}, which runs the library's study of a node with JMH. */
@NullMarked
package org.pipekrylov.benchmark.node;

import org.jspecify.annotations.NullMarked;
