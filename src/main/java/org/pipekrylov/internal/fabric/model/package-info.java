/** What messages and work cost on a modelled machine. */
@NullMarked
package org.pipekrylov.internal.fabric.model;

import org.jspecify.annotations.NullMarked;
