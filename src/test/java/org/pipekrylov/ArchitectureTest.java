package org.pipekrylov;

import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideOutsideOfPackages;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noMethods;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.pipekrylov.extension.KrylovMethod;

class ArchitectureTest {
    private static final String ROOT = "org.pipekrylov";
    private static final String INTERNAL = ROOT + ".internal.";
    private static final long MOST_FILES = 21;
    private static final JavaClasses MAIN = new ClassFileImporter()
            .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
            .importPackages(ROOT);

    @Test
    void eachPartUsesOnlyThoseBelowIt() {
        mayUse("cli", "testbed..", "solver.settings", "solver.option", "fabric..", "files..");
        mayUse("testbed", "solver..", "fabric..", "files..");
        mayUse("solver", "fabric..");
        mayUse("fabric");
        mayUse("files");
        mayUse("common");
        slices().matching("org.(**)").should().beFreeOfCycles().check(MAIN);
    }

    @Test
    void aShortRecurrenceUsesOnlyWhatAUsersMethodCould() {
        noClasses()
                .that()
                .areAssignableTo(KrylovMethod.class)
                .and()
                .haveNameNotMatching(".*(Gmres|SStepBiCgStab|DeepPipelinedCg)")
                .should()
                .dependOnClassesThat()
                .haveNameMatching("java.lang.Thread|org.agrona.*|.*\\.internal\\.(?!solver\\.(method|notation)\\.).*")
                .check(MAIN);
    }

    /** The exception is for the calling thread alone. */
    @Test
    void whatRanksRunTakesNoLock() {
        JavaClasses ofRanks = MAIN.that(DescribedPredicate.describe(
                "ranks run",
                type -> type.getName().matches(".*\\.(solver(?!\\.partition)|fabric\\.(ring|measure))\\..*")
                        && !type.getName().matches(".*\\.SolverDraft")));
        noMethods().should().haveModifier(JavaModifier.SYNCHRONIZED).check(ofRanks);
        noClasses()
                .should()
                .dependOnClassesThat()
                .haveNameMatching("java.util.concurrent.*(Lock|Blocking\\w+|HashMap|Semaphore|Latch|Barrier|Phaser)")
                .check(ofRanks);
    }

    @Test
    void aFolderCanBeReadAtAGlance() {
        assertThat(MAIN.stream()
                        .filter(JavaClass::isTopLevelClass)
                        .filter(each -> !each.getModifiers().contains(JavaModifier.SYNTHETIC))
                        .collect(Collectors.groupingBy(JavaClass::getPackageName, Collectors.counting())))
                .allSatisfy((name, files) -> assertThat(files).as(name).isLessThanOrEqualTo(MOST_FILES));
    }

    @Test
    void onlySimdKernelsNeedTheVectorApi() {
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
            assertThat(each.getAllMembers())
                    .filteredOn(member -> member.getModifiers().contains(JavaModifier.PROTECTED)
                            && !member.getName().equals("<init>"))
                    .noneMatch(member -> member.getOwner().getName().contains(".internal."));
        }
    }

    /** Holds a part to its own packages, the common ones, and some others. */
    private static void mayUse(String part, String... others) {
        String[] allowed = Stream.concat(Stream.of(part + "..", "common.."), Stream.of(others))
                .map(name -> INTERNAL + name)
                .toArray(String[]::new);
        noClasses()
                .that()
                .resideInAPackage(INTERNAL + part + "..")
                .should()
                .dependOnClassesThat(resideInAPackage(INTERNAL + ".").and(resideOutsideOfPackages(allowed)))
                .check(MAIN);
    }
}
