package org.qssc.tests;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import org.junit.jupiter.api.Test;
import org.qssc.Estimate;
import org.qssc.Result;
import org.qssc.Run;
import org.qssc.Simulation;
import org.qssc.Statistics;
import org.qssc.compiler.Qssc;

class ArchitectureTest {
  private static final JavaClasses PRODUCT =
      new ClassFileImporter()
          .withImportOption(
              place -> !place.contains("org/qssc/tests") && !place.contains("test-classes"))
          .importPackages("org.qssc");

  @Test
  void theRuntimeNeedsNothingOfTheCompiler() {
    noClasses()
        .that()
        .resideInAnyPackage("org.qssc", "org.qssc.internal..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(
            "org.qssc.compiler..",
            "org.qssc.grammar..",
            "org.antlr..",
            "org.objectweb..",
            "org.knowm..",
            "org.apache.spark..")
        .check(PRODUCT);
  }

  @Test
  void noTwoPackagesImportEachOther() {
    slices().matching("org.qssc.compiler.internal.(**)").should().beFreeOfCycles().check(PRODUCT);
    slices().matching("org.qssc.internal.(**)").should().beFreeOfCycles().check(PRODUCT);
  }

  // The public names are kept for good, so their package is two layers: words below all, and the
  // way in above all.
  @Test
  void theInternalsUseOnlyThePublicVocabulary() {
    noClasses()
        .that()
        .resideInAPackage("..internal..")
        .should()
        .dependOnClassesThat()
        .belongToAnyOf(
            Simulation.class, Run.class, Result.class, Statistics.class, Estimate.class, Qssc.class)
        .check(PRODUCT);
  }

  @Test
  void onlyTheSyntaxStageSeesTheParser() {
    noClasses()
        .that()
        .resideOutsideOfPackages("..syntax", "org.qssc.grammar")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("org.qssc.grammar", "org.antlr..")
        .check(PRODUCT);
  }

  // A direct reference would reach the first model's copy of the engine.
  @Test
  void theEngineIsReachedOnlyThroughItsCopies() {
    classes()
        .that()
        .resideInAPackage("..engine..")
        .should()
        .onlyHaveDependentClassesThat()
        .resideInAPackage("..engine..")
        .check(PRODUCT);
  }

  @Test
  void thePublicClassesAreThoseThatAreKeptForGood() {
    assertThat(
            PRODUCT.stream()
                .filter(type -> type.getPackageName().matches("org\\.qssc(\\.compiler)?"))
                .map(JavaClass::getSimpleName))
        .containsExactlyInAnyOrder(
            "Qssc",
            "Model",
            "Simulation",
            "Run",
            "Result",
            "RowObserver",
            "Statistics",
            "Estimate",
            "Fit",
            "Method",
            "QsscException",
            "ModelException",
            "SettingException",
            "SimulationException",
            "CancelledException");
  }
}
