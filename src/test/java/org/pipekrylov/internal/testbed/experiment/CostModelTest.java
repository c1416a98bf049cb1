package org.pipekrylov.internal.testbed.experiment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.pipekrylov.Systems;
import org.pipekrylov.internal.fabric.model.FabricPreset;
import org.pipekrylov.internal.fabric.model.Machine;
import org.pipekrylov.internal.fabric.model.work.CoreRates;
import org.pipekrylov.internal.files.source.MethodFile;
import org.pipekrylov.internal.solver.method.MethodOptions;
import org.pipekrylov.internal.solver.notation.Program;
import org.pipekrylov.internal.solver.notation.Texts;
import org.pipekrylov.internal.solver.notation.derive.Derivation;
import org.pipekrylov.internal.solver.settings.MethodSettings;
import org.pipekrylov.internal.testbed.measurement.Measurement;
import org.pipekrylov.internal.testbed.measurement.StatusListener;
import org.pipekrylov.internal.testbed.problem.Problem;
import org.pipekrylov.matrix.Generators;
import org.pipekrylov.value.Method;
import org.pipekrylov.value.Preconditioner;
import org.pipekrylov.value.Progress;

/** The model of one rank against the simulation of all, from no latency to far more than any pipeline hides. */
class CostModelTest {
    private static final Machine INFINIBAND = Machine.of(FabricPreset.IB_QDR);

    static List<String> examples() {
        return Texts.examples();
    }

    @ParameterizedTest
    @EnumSource(Method.class)
    void itFitsEveryBuiltInMethod(Method name) {
        MethodSettings method = MethodSettings.of(name);
        if (method.takes(MethodOptions.DEPTH)) {
            IntStream.rangeClosed(1, 3)
                    .forEach(depth -> assertFits(method.with(MethodOptions.DEPTH, depth), INFINIBAND));
        } else {
            Stream.of(Progress.values()).forEach(progress -> assertFits(method, INFINIBAND.withProgress(progress)));
        }
    }

    @ParameterizedTest
    @MethodSource("examples")
    void itFitsEveryDerivedMethod(String name) {
        Program classical = Texts.program(name);
        Stream.concat(
                        Stream.of(Derivation.avoid(name, classical)),
                        IntStream.rangeClosed(1, 4).mapToObj(depth -> Derivation.hide(name, classical, depth)))
                .forEach(derived -> assertFits(MethodSettings.ofText(name, name, derived.text()), INFINIBAND));
    }

    @Test
    void eachReductionIsSetAgainstItsOwnWork(@TempDir Path folder) throws IOException {
        String both = Files.readString(Path.of("examples/ReorderedBiCgStab.java"));
        String one = both.replaceFirst("(.*space\\.precondition.*\\n)(.*\\.end\\(.*\\n)", "$2$1");
        assertThat(one).isNotEqualTo(both);
        MethodFile file = MethodFile.load(Files.writeString(folder.resolve("ReorderedBiCgStab.java"), one));
        List<Measurement> runs = assertFits(MethodSettings.of(file.name(), file.factory()), Machine.UNDELAYED);
        // One reduction is hidden at first, and the other costs all its time.
        assertThat(runs.get(2).modelNanos().orElseThrow()
                        - runs.get(0).modelNanos().orElseThrow())
                .isCloseTo(runs.get(2).pureNanos(), withinPercentage(1));
    }

    private static List<Measurement> assertFits(MethodSettings method, Machine machine) {
        Workload workload = new Workload(
                Problem.withKnownSolution("poisson2d:64", Generators.poisson2d(64)),
                List.of(Systems.scalar(Method.CG, Preconditioner.ILU0, 4).with(method)));
        List<Measurement> runs = new Experiment(
                        Conditions.of(machine.simulatedAt(CoreRates.ofBandwidth(5e9))),
                        0,
                        false,
                        false,
                        StatusListener.SILENT)
                .sweep(workload, List.of(4), List.of())
                .all();
        assertThat(runs).hasSize(8).allSatisfy(run -> assertThat(
                        run.modelNanos().orElseThrow())
                .as("%s with progress %s, at %s ns", method, machine.progress(), run.pureNanos())
                .isCloseTo(run.iterationNanos(), withinPercentage(3)));
        return runs;
    }
}
