package org.qssc.internal.cli;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.qssc.SettingException;
import org.qssc.internal.code.Frame;
import org.qssc.internal.meta.Role;
import org.qssc.internal.meta.Space;
import org.qssc.internal.meta.ValueType;
import org.qssc.internal.meta.VariableInfo;
import org.qssc.internal.run.PathRunner;
import org.qssc.internal.run.SetFile;
import org.qssc.internal.run.Setup;
import org.qssc.internal.run.Watch;
import org.qssc.internal.solve.Plan;
import org.qssc.internal.util.Decimal;
import org.qssc.internal.util.TextFile;

/**
 * The MODEL_init.xml from which OpenModelica's callers learn a model's variables and settings, and
 * in which some change them.
 */
public final class InitXml {
  /** A larger array is described by its first elements. */
  private static final int MOST_ELEMENTS = 1000;

  private static final int HEAD = 4096;

  private InitXml() {}

  public static byte[] of(Setup setup) {
    PathRunner runner = new PathRunner(setup, setup.requested(), new Watch(setup));
    runner.prepare(1);
    Plan plan = setup.requested();
    Frame frame = runner.instance().frame();
    StringBuilder xml =
        new StringBuilder(
            "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<fmiModelDescription"
                + attribute("fmiVersion", "1.0")
                + attribute("modelName", setup.program().info().name())
                + attribute("generationTool", "qssc")
                + ">\n");
    xml.append(
        "  <DefaultExperiment"
            + attribute("startTime", Decimal.toString(plan.start()))
            + attribute("stopTime", Decimal.toString(plan.stop()))
            + attribute("stepSize", Decimal.toString(plan.interval()))
            + attribute("tolerance", Decimal.toString(plan.relative()[0]))
            + attribute("solver", plan.method().toString())
            + attribute("outputFormat", "mat")
            + attribute("variableFilter", ".*")
            + "/>\n  <ModelVariables>\n");
    int reference = 0;
    for (VariableInfo variable : setup.program().info().variables()) {
      boolean listed =
          !variable.has(VariableInfo.HIDDEN | VariableInfo.PROTECTED)
              && variable.type() != ValueType.STRING;
      for (int k = 0; listed && k < Math.min(MOST_ELEMENTS, frame.layout.size(variable)); k++) {
        int address = frame.layout.base(variable) + k;
        if (variable.twin() < 0
            || (variable.role() == Role.ALGEBRAIC
                ? frame.algebraics.defined(address)
                : runner.instance().structure().members().of(Space.STATE)[address] >= 0)) {
          xml.append(element(variable, address, frame, plan.start(), reference++));
        }
      }
    }
    return (xml + "  </ModelVariables>\n</fmiModelDescription>\n").getBytes(StandardCharsets.UTF_8);
  }

  private static String element(
      VariableInfo variable, int address, Frame frame, double time, int reference) {
    Role role = variable.role();
    boolean settled = role == Role.PARAMETER || role == Role.CONSTANT;
    double value =
        role == Role.STATE
            ? frame.stateValues.value(address, time)
            : role == Role.ALGEBRAIC ? Double.NaN : frame.discretes[address];
    return "    <ScalarVariable"
        + attribute("name", frame.layout.name(variable, address))
        + attribute("valueReference", Integer.toString(reference))
        + attribute("description", variable.description())
        + attribute(
            "variability",
            settled
                ? "parameter"
                : variable.has(VariableInfo.STEPWISE) && !variable.has(VariableInfo.INPUT)
                    ? "discrete"
                    : "continuous")
        + attribute(
            "causality",
            settled
                ? "parameter"
                : variable.has(VariableInfo.INPUT)
                    ? "input"
                    : variable.has(VariableInfo.OUTPUT) ? "output" : "local")
        + attribute(
            "isValueChangeable",
            Boolean.toString(
                role != Role.ALGEBRAIC
                    && role != Role.CONSTANT
                    && !(settled && variable.has(VariableInfo.FINAL))))
        + attribute("alias", "noAlias")
        + "><"
        + (variable.type() == ValueType.REAL
            ? "Real"
            : variable.type() == ValueType.INTEGER ? "Integer" : "Boolean")
        + attribute(
            "start",
            Double.isNaN(value)
                ? ""
                : variable.type() == ValueType.BOOLEAN
                    ? Boolean.toString(value != 0)
                    : Decimal.toString(value))
        + attribute("unit", variable.unit())
        + "/></ScalarVariable>\n";
  }

  private static String attribute(String name, String value) {
    return value.isEmpty()
        ? ""
        : " "
            + name
            + "=\""
            + value
                .replaceAll("[\\p{Cc}\\p{Cs}\\p{Cn}]", " ")
                .replace("&", "&amp;")
                .replace("<", "&lt;")
                .replace("\"", "&quot;")
            + "\"";
  }

  /** The settings and start values in which a file differs from the model's own. */
  static List<SetFile.Line> changes(Path file, Setup plain) {
    try {
      Map<String, String> own = values(of(plain));
      return values(Files.readAllBytes(file)).entrySet().stream()
          .filter(
              entry ->
                  !entry.getValue().equals(own.get(entry.getKey()))
                      && Decimal.parse(entry.getValue())
                          != Decimal.parse(own.getOrDefault(entry.getKey(), "")))
          .map(entry -> new SetFile.Line(entry.getKey(), entry.getValue(), file.toString()))
          .toList();
    } catch (IOException e) {
      throw new SettingException("cannot read " + file + ": " + TextFile.reason(e));
    } catch (XMLStreamException e) {
      throw new SettingException(
          "cannot read " + file + ": " + String.valueOf(e.getMessage()).replace('\n', ' '));
    }
  }

  private static Map<String, String> values(byte[] xml) throws XMLStreamException {
    XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
    factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    XMLStreamReader reader = factory.createXMLStreamReader(new ByteArrayInputStream(xml));
    Map<String, String> values = new LinkedHashMap<>();
    String variable = "";
    while (reader.hasNext()) {
      String tag = reader.next() == XMLStreamConstants.START_ELEMENT ? reader.getLocalName() : "";
      for (int k = 0; !tag.isEmpty() && k < reader.getAttributeCount(); k++) {
        String name = reader.getAttributeLocalName(k);
        variable =
            tag.equals("ScalarVariable") && name.equals("name")
                ? reader.getAttributeValue(k)
                : variable;
        if (tag.equals("DefaultExperiment") || name.equals("start")) {
          values.put(name.equals("start") ? variable : name, reader.getAttributeValue(k));
        }
      }
    }
    return values;
  }

  /** OpenModelica writes a file of the same name. */
  public static boolean isOwn(Path file) {
    try (InputStream in = Files.newInputStream(file)) {
      return new String(in.readNBytes(HEAD), StandardCharsets.UTF_8)
          .contains(attribute("generationTool", "qssc"));
    } catch (IOException unreadable) {
      return false;
    }
  }
}
