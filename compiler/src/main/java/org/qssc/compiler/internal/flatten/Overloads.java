package org.qssc.compiler.internal.flatten;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.qssc.compiler.internal.ir.Lists;
import org.qssc.compiler.internal.report.Refusal;

/** Calls the functions that an operator record gives for operators (Modelica 3.6, chapter 14). */
final class Overloads {
  private static final String CONSTRUCTOR = "constructor";

  private final Flattening flattening;
  private final int site;

  Overloads(Flattening flattening, int site) {
    this.flattening = flattening;
    this.site = site;
  }

  /** An operand that is no record is passed to a constructor, if no function takes it as it is. */
  Value apply(String operator, List<Value> operands) {
    operands.forEach(Value::raiseFault);
    for (Value operand : operands) {
      Type record = operand.isRecord() ? operand.type() : null;
      for (int attempt = 0; record != null && attempt < 2; attempt++) {
        List<Value> given =
            attempt == 0 ? operands : Lists.map(operands, other -> converted(other, record));
        Value result = call(record, operator.replace(".", ""), given);
        if (result != null) {
          return result;
        }
      }
    }
    throw new Refusal(
        site,
        "'"
            + operator
            + "' is not defined for "
            + String.join(" and ", Lists.map(operands, Value::describe))
            + "; name a field");
  }

  /** The same value, unless it is no record and a constructor makes one of it. */
  Value converted(Value value, Type record) {
    Value made = value.isRecord() ? null : construct(record, List.of(value));
    return made == null ? value : made;
  }

  @Nullable Value construct(Type record, List<Value> arguments) {
    return call(record, CONSTRUCTOR, arguments);
  }

  /** Null if none of the operator's functions takes these arguments. */
  private @Nullable Value call(Type record, String operator, List<Value> arguments) {
    for (Type function : functions(record, operator)) {
      List<Instance> inputs = CallTerms.having("input", function.members(flattening));
      if (takes(inputs, arguments)) {
        Map<Instance, Value> given = new LinkedHashMap<>();
        arguments.forEach(argument -> given.put(inputs.get(given.size()), argument));
        return CallTerms.result(
            function, CallTerms.byFields(function, given, flattening, site), flattening);
      }
    }
    return null;
  }

  private List<Type> functions(Type record, String operator) {
    if (!(record.members(flattening).element("'" + operator + "'") instanceof Type found)) {
      return List.of();
    }
    return found.definition.kind.equals("function")
        ? List.of(found)
        : Lists.only(
            Type.class,
            found.definition.classNames().stream()
                .map(found.members(flattening)::element)
                .toList());
  }

  /** A function of scalars serves arrays too, element by element. */
  private boolean takes(List<Instance> inputs, List<Value> arguments) {
    boolean takes = arguments.size() <= inputs.size();
    for (int k = 0; takes && k < inputs.size(); k++) {
      Instance input = inputs.get(k);
      takes =
          k >= arguments.size()
              ? input.declared.modification().binding() != null
              : input.dimensions.isEmpty()
                  && Reference.within(input, site)
                      .leaves()
                      .keySet()
                      .equals(arguments.get(k).leaves().keySet());
    }
    return takes;
  }
}
