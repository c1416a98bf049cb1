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
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.pipekrylov.extension.KrylovMethod;

class ArchitectureTest {
    private static final String ROOT = "org.pipekrylov";
    private static final long MOST_FILES = 21;
    private static final JavaClasses MAIN = new ClassFileImporter()
            .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
            .importPackages(ROOT);

    /** Each package, and then those that it may use besides the common ones. */
    private static final List<String> RULES = List.of(
            "value",
            "extension matrix",
            "measure",
            "host",
            "common",
            "files matrix extension",
            "matrix files",
            "kernel host",
            "model measure value",
            "fabric model measure host value",
            "mpi fabric model measure host value",
            "ring fabric model measure host value",
            "graph matrix",
            "partition graph matrix value fabric files",
            "scatter partition fabric matrix files",
            "operator partition kernel matrix fabric measure value",
            "preconditioner operator kernel partition fabric measure value",
            "amg preconditioner operator kernel partition fabric measure",
            "auto amg preconditioner operator partition fabric matrix value",
            "own extension preconditioner operator partition kernel fabric measure matrix",
            "solve extension preconditioner operator kernel fabric measure value",
            "basis extension solve kernel operator",
            "bicgstab extension basis solve kernel operator",
            "cg extension basis solve",
            "gmres extension basis solve kernel operator",
            "method bicgstab cg gmres extension solve value",
            "engine own extension auto amg method solve preconditioner operator partition kernel ring mpi fabric"
                    + " model measure"
                    + " host matrix"
                    + " value",
            "pipekrylov auto preconditioner engine method solve extension partition kernel ring mpi fabric model"
                    + " matrix value",
            "experiment auto engine method solve operator partition kernel fabric model measure host matrix value"
                    + " files"
                    + " scatter",
            "calibration experiment engine solve partition kernel ring fabric model measure matrix value files",
            "report auto preconditioner experiment engine method solve kernel fabric model measure host matrix"
                    + " value files",
            "paper report experiment engine method solve partition fabric model measure matrix value files",
            "testbed pipekrylov report calibration experiment engine partition solve fabric model measure matrix"
                    + " value files",
            "cli testbed preconditioner paper report experiment engine method solve extension kernel ring fabric"
                    + " model host"
                    + " matrix value"
                    + " files calibration scatter partition mpi");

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
                    .filter(layer -> !layer.equals("common"))
                    .toList();
            assertThat(Set.copyOf(used)).as(each.getName()).isSubsetOf(allowed.get(layer(each)));
        }
        slices().matching("org.(**)").should().beFreeOfCycles().check(MAIN);
    }

    @Test
    void aShortRecurrenceUsesOnlyWhatAUsersMethodCould() {
        noClasses()
                .that()
                .areAssignableTo(KrylovMethod.class)
                .and()
                .haveNameNotMatching(".*(Gmres|SStepBiCgStab|\\.ImprovedBiCgStab|DeepPipelinedCg)")
                .should()
                .dependOnClassesThat()
                .haveNameMatching("java.lang.Thread|org.agrona.*|.*\\.internal\\.(?!method\\.).*")
                .check(MAIN);
    }

    @Test
    void aFolderOfTheSolversCanBeReadAtAGlance() {
        assertThat(MAIN.stream()
                        .filter(JavaClass::isTopLevelClass)
                        .filter(each -> !List.of("experiment", "report").contains(layer(each)))
                        .collect(Collectors.groupingBy(JavaClass::getPackageName, Collectors.counting())))
                .allSatisfy((name, files) -> assertThat(files).as(name).isLessThanOrEqualTo(MOST_FILES));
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
                        ("Solver Builder Mpi Result Listener Method Preconditioner Replacement Status Partitioning"
                                        + " Testbed Trial Findings Timing Progress Builder Block LocalOperator"
                                        + " KrylovMethod Workspace Vector Pass Reduction Monitor"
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
        String part = type.getPackageName().replaceFirst(".*\\.internal\\.(files|common).*", "$1");
        return part.substring(part.lastIndexOf('.') + 1);
    }
}
