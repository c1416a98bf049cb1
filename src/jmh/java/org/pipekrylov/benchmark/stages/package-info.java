/** What many cores could gain from file to file, counted on few: {@code bin/benchmark stages}. */
@NullMarked
package org.pipekrylov.benchmark.stages;

import org.jspecify.annotations.NullMarked;
