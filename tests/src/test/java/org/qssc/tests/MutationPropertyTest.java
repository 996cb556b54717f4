package org.qssc.tests;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.qssc.ModelException;
import org.qssc.Result;
import org.qssc.SettingException;
import org.qssc.Simulation;
import org.qssc.SimulationException;

class MutationPropertyTest {
  private static final Pattern TOKEN = Pattern.compile("\\w+|:=|\\S");
  private static final List<String> MODELS =
      Stream.concat(
              Stream.of("ball", "buck", "virus", "virus_sde", "epidemic", "inverters")
                  .map(name -> Checkout.read(Checkout.model(name))),
              Pattern.compile("(?s)\n== .*?\n(.*?)\n=> ")
                  .matcher(Checkout.read(Path.of("src/test/resources/accepted.txt")))
                  .results()
                  .map(match -> "model m\n" + match.group(1) + "\nend m;"))
          .toList();

  @Property(tries = 800, seed = "1")
  void aDamagedModelGivesAResultOrALocatedError(@ForAll long seed)
      throws InterruptedException, ExecutionException, java.util.concurrent.TimeoutException {
    String text = mutated(new SplittableRandom(seed));
    String outcome = CompletableFuture.supplyAsync(() -> outcome(text)).get(60, TimeUnit.SECONDS);
    assertThat(outcome).as(text).containsPattern("^(finite|m\\.mo:\\d+:\\d+: |setting)");
  }

  private static String outcome(String text) {
    try {
      Result result =
          Simulation.of(ModelText.compile(text)).seed(1).start(0).stop(1e-3).interval(5e-4).run();
      return result.columns().stream().allMatch(column -> Double.isFinite(result.last(column)))
          ? "finite"
          : "not finite";
    } catch (ModelException | SimulationException refused) {
      return refused.getMessage();
    } catch (SettingException refused) {
      return "setting";
    } catch (RuntimeException | LinkageError crash) {
      return crash + " " + Arrays.toString(crash.getStackTrace());
    }
  }

  /** Most replacements keep the kind of token, so that they get past the parser. */
  private static String mutated(SplittableRandom random) {
    String text = MODELS.get(random.nextInt(MODELS.size())).replaceAll("//.*", "");
    for (int changes = 1 + random.nextInt(2); changes > 0; changes--) {
      List<MatchResult> tokens = TOKEN.matcher(text).results().toList();
      MatchResult victim = tokens.get(random.nextInt(tokens.size()));
      String donor = random.nextBoolean() ? text : MODELS.get(random.nextInt(MODELS.size()));
      boolean anyKind = random.nextInt(8) == 0;
      List<String> others =
          TOKEN
              .matcher(donor)
              .results()
              .map(MatchResult::group)
              .filter(token -> anyKind || kind(token) == kind(victim.group()))
              .toList();
      text =
          text.substring(0, victim.start())
              + (others.isEmpty() || random.nextInt(10) == 0
                  ? ""
                  : others.get(random.nextInt(others.size())))
              + text.substring(victim.end());
    }
    return text;
  }

  private static int kind(String token) {
    return token.matches(
            "end|if|then|else|when|for|loop|in|equation|algorithm|model|Real|Integer|parameter|discrete")
        ? 0
        : token.matches("\\w+") ? 1 : token.matches("[-+*/^<>]") ? 2 : token.hashCode();
  }
}
