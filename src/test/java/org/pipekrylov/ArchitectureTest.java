package org.pipekrylov;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
    private static final String ROOT = "org.pipekrylov";
    private static final JavaClasses MAIN = new ClassFileImporter()
            .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
            .importPackages(ROOT);

    /** Each package, and then those that it may use. */
    private static final List<String> RULES = List.of(
            "value",
            "io",
            "measure",
            "host",
            "matrix io",
            "catalogue matrix io",
            "model measure",
            "fabric model measure host",
            "graph matrix",
            "partition graph matrix value",
            "operator partition matrix fabric measure value",
            "preconditioner operator fabric measure",
            "method preconditioner partition operator fabric measure value",
            "engine preconditioner model partition host method operator fabric measure matrix value",
            "pipekrylov engine method operator fabric matrix value",
            "experiment model partition host engine method operator fabric measure matrix value catalogue",
            "report model host experiment engine method operator fabric measure matrix value catalogue",
            "paper report experiment model engine method fabric measure matrix value catalogue",
            "cli paper model host report experiment engine method operator fabric matrix value catalogue io");

    @Test
    void packagesUseOnlyThoseBelowThem() {
        Map<String, List<String>> allowed = RULES.stream()
                .map(rule -> List.of(rule.split(" ")))
                .collect(Collectors.toMap(rule -> rule.get(0), rule -> rule));
        for (JavaClass each : MAIN) {
            List<String> used = each.getDirectDependenciesFromSelf().stream()
                    .map(dependency -> dependency.getTargetClass().getBaseComponentType())
                    .filter(target -> target.getName().startsWith(ROOT))
                    .map(ArchitectureTest::layer)
                    .toList();
            assertThat(used).as(each.getName()).isSubsetOf(allowed.get(layer(each)));
        }
        slices().matching("org.(**)").should().beFreeOfCycles().check(MAIN);
    }

    @Test
    void anAlgorithmSeesNoThreadRingOrClock() {
        noClasses()
                .that()
                .implement(ROOT + ".internal.method.KrylovMethod")
                .or()
                .haveSimpleNameEndingWith("Passes")
                .should()
                .dependOnClassesThat()
                .haveNameMatching("java.lang.Thread|org.agrona.*|.*\\.measure\\..*|.*\\.fabric\\.(?!Reduction$).*")
                .check(MAIN);
    }

    @Test
    void onlySimdTwinsNeedTheVectorApi() {
        classes()
                .that()
                .haveSimpleNameNotStartingWith("Simd")
                .should()
                .onlyDependOnClassesThat()
                .resideOutsideOfPackage("jdk.incubator..")
                .check(MAIN);
    }

    /** All of this must keep working in every later release, so adding to it is a decision. */
    @Test
    void thePublicApiIsSmallAndMentionsNothingInternal() throws ClassNotFoundException {
        List<JavaClass> api = MAIN.stream()
                .filter(each -> !each.getPackageName().contains(".internal"))
                .filter(each -> each.getModifiers().contains(JavaModifier.PUBLIC))
                .toList();
        assertThat(api.stream().map(JavaClass::getSimpleName))
                .containsExactlyInAnyOrder(
                        ("Solver Builder Result Listener Method Preconditioner Replacement Status Partitioning"
                                        + " SparseMatrix MatrixFiles MatrixFormatException Generators")
                                .split(" "));
        for (JavaClass each : api) {
            Class<?> type = Class.forName(each.getName());
            assertThat(Stream.of(type.getMethods(), type.getConstructors(), type.getFields())
                            .flatMap(Arrays::stream)
                            .map(Object::toString))
                    .noneMatch(signature -> signature.contains(".internal."));
        }
    }

    private static String layer(JavaClass type) {
        return type.getPackageName().substring(type.getPackageName().lastIndexOf('.') + 1);
    }
}
