package org.qssc.compiler.internal.lower;

import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.qssc.compiler.internal.flatten.FlatFunction;
import org.qssc.compiler.internal.ir.Assignments;
import org.qssc.compiler.internal.ir.Expr;
import org.qssc.compiler.internal.ir.JavaMethod;
import org.qssc.compiler.internal.ir.Lists;
import org.qssc.compiler.internal.ir.Op;
import org.qssc.compiler.internal.ir.Stmt;
import org.qssc.compiler.internal.ir.Tensor;
import org.qssc.compiler.internal.ir.UserFunction;
import org.qssc.compiler.internal.ir.Variable;
import org.qssc.compiler.internal.report.Refusal;
import org.qssc.compiler.internal.syntax.Definition;
import org.qssc.compiler.internal.syntax.Term;
import org.qssc.internal.meta.ValueType;

/** Lowers the bodies of external functions. */
final class Externals {
  private static final Map<Class<?>, String> DESCRIPTORS =
      Map.of(double.class, "D", int.class, "I", boolean.class, "Z");

  final CCalls c;
  private final Lowering lowering;
  private final ClassLoader classPath;

  Externals(Lowering lowering, ClassLoader classPath) {
    this.lowering = lowering;
    this.classPath = classPath;
    c = new CCalls(lowering);
  }

  List<Stmt> call(
      FlatFunction flat, Definition.External external, UserFunction function, Scope scope) {
    int site = external.site();
    List<Term> written = external.arguments();
    List<Tensor> given =
        written == null
            ? Lists.map(function.inputs, input -> input.whole(site))
            : Lists.map(written, term -> lowering.expressions.lower(term, scope));
    List<Stmt> supplied = new StandardExternals(function, given, site).body(external.function());
    if (supplied != null) {
      return supplied;
    }
    boolean java = external.language().equals("Java");
    boolean inC = external.language().matches("C(89|99|11)?|builtin");
    boolean ownCode =
        flat.linkage().includes().stream()
                .anyMatch(include -> !include.strip().matches("#include *<math.h>"))
            || !List.of("m").containsAll(flat.linkage().libraries());
    Library.Scalar known = inC && !ownCode ? Library.cFunction(external.function()) : null;
    if (!java && !inC) {
      throw new Refusal(
          site,
          "external "
              + external.language()
              + " functions are not supported; call "
              + external.function()
              + " from a C function");
    }
    if (inC && known == null) {
      return c.body(flat, external, function, scope);
    }
    if (function.outputs.size() != 1 || function.outputs.get(0).rank() != 0) {
      throw new Refusal(site, "this external function must have one scalar output");
    }
    Variable output = function.outputs.get(0);
    List<Expr> arguments = Lists.map(given, argument -> Types.scalar(argument, site));
    if (known != null && known.arity() != arguments.size()) {
      throw new Refusal(
          site,
          external.function() + " takes " + known.arity() + " arguments, not " + arguments.size());
    }
    Expr value =
        known != null
            ? known.apply().apply(arguments, site)
            : Expr.of(
                Op.EXTERNAL,
                output.type,
                method(external.function(), arguments, output.type, site),
                0,
                site,
                arguments);
    return Assignments.of(output.whole(site), Tensor.of(value), Stmt.Store.DIRECT, site);
  }

  private JavaMethod method(String path, List<Expr> arguments, ValueType result, int site) {
    int dot = path.lastIndexOf('.');
    if (dot < 0) {
      throw new Refusal(
          site,
          "name the method with its class, as in external \"Java\" y = 'com.acme.Curves.lift'(x)");
    }
    String className = path.substring(0, dot);
    String best = null;
    try {
      Class<?> owner = Class.forName(className, false, classPath);
      for (Method method : owner.getMethods()) {
        String descriptor = descriptor(method, arguments, result);
        boolean callable =
            Modifier.isStatic(method.getModifiers())
                && Modifier.isPublic(owner.getModifiers())
                && method.getName().equals(path.substring(dot + 1));
        // D sorts before I, so the choice among overloads is fixed and loses nothing.
        if (callable && descriptor != null && (best == null || descriptor.compareTo(best) < 0)) {
          best = descriptor;
        }
      }
    } catch (ClassNotFoundException | LinkageError e) {
      throw new Refusal(
          site,
          "cannot load the class " + className + "; give its jar or folder with --class-path");
    }
    if (best == null) {
      throw new Refusal(
          site,
          className
              + " has no public static method "
              + path.substring(dot + 1)
              + " for these arguments; Real is double, Integer is int and Boolean is boolean");
    }
    return new JavaMethod(className.replace('.', '/'), path.substring(dot + 1), best);
  }

  private static @Nullable String descriptor(
      Method method, List<Expr> arguments, ValueType result) {
    Class<?>[] parameters = method.getParameterTypes();
    if (parameters.length != arguments.size()
        || !(fits(result, method.getReturnType())
            || (result == ValueType.REAL && method.getReturnType() == int.class))) {
      return null;
    }
    StringBuilder descriptor = new StringBuilder("(");
    for (int k = 0; k < parameters.length; k++) {
      if (!fits(arguments.get(k).type, parameters[k])) {
        return null;
      }
      descriptor.append(DESCRIPTORS.get(parameters[k]));
    }
    return descriptor + ")" + DESCRIPTORS.get(method.getReturnType());
  }

  private static boolean fits(ValueType type, Class<?> javaType) {
    return javaType == double.class
        ? type.isNumber()
        : javaType == int.class
            ? type == ValueType.INTEGER
            : javaType == boolean.class && type == ValueType.BOOLEAN;
  }
}
