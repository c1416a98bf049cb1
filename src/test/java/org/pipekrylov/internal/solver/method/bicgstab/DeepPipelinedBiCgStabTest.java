package org.pipekrylov.internal.solver.method.bicgstab;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.pipekrylov.Solver;
import org.pipekrylov.internal.solver.method.MethodOptions;
import org.pipekrylov.internal.solver.notation.ProgramReader;
import org.pipekrylov.internal.solver.notation.derive.Derivation;
import org.pipekrylov.internal.solver.settings.MethodSettings;
import org.pipekrylov.matrix.Generators;
import org.pipekrylov.value.Method;

class DeepPipelinedBiCgStabTest {
    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3})
    void itsTextIsWhatDeriveGives(int depth) {
        String classical = DeepPipelinedBiCgStab.resource("bicgstab");
        assertThat(DeepPipelinedBiCgStab.resource("depth-" + depth))
                .isEqualToNormalizingNewlines(
                        Derivation.hide("bicgstab", ProgramReader.read("bicgstab", classical), depth)
                                .text());
        MethodSettings method = MethodSettings.of(Method.PL_BICGSTAB).with(MethodOptions.DEPTH, depth);
        assertThat(method.depth()).isEqualTo(depth);
        assertThat(method.declarations(true).vectorCount()).isEqualTo(4 * depth + 7);
    }

    @Test
    void aGreaterDepthIsRefused() {
        assertThatThrownBy(() -> Solver.builder(Generators.ptp1(4))
                        .method(Method.PL_BICGSTAB)
                        .depth(4)
                        .prepare())
                .hasMessage("the depth of pl-bicgstab must be from 1 to 3, not 4");
    }
}
