/** Reading and writing the JSON file that describes a machine. */
@NullMarked
package org.pipekrylov.internal.testbed.machinefile;

import org.jspecify.annotations.NullMarked;
