package org.qssc.tests;

import java.nio.file.Path;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** One model of a resource file: "== name", its body, and "=> " with what is expected of it. */
record ModelCase(String name, String body, String expected) {
  static Stream<ModelCase> of(String file) {
    return Pattern.compile("\n== ")
        .splitAsStream(Checkout.read(Path.of("src/test/resources", file)))
        .skip(1)
        .map(
            text ->
                new ModelCase(
                    text.substring(0, text.indexOf('\n')),
                    text.substring(text.indexOf('\n') + 1, text.indexOf("\n=> ")),
                    text.substring(text.indexOf("\n=> ") + 4).strip()));
  }

  /** Reads the expectation as "x = 1, y = 2". */
  Map<String, Double> values() {
    return Pattern.compile(", ")
        .splitAsStream(expected)
        .map(item -> item.split(" = ", 2))
        .collect(Collectors.toMap(pair -> pair[0], pair -> Double.parseDouble(pair[1])));
  }
}
