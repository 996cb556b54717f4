package org.qssc.compiler.internal.cli;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import org.qssc.Method;
import org.qssc.compiler.internal.ir.Lists;
import org.qssc.internal.cli.Command;
import org.qssc.internal.cli.Option;

/** Writes the completion script from the tables of commands and options. */
final class Completion {
  private Completion() {}

  static String script() {
    StringBuilder values =
        new StringBuilder(
            "    --method) words='"
                + String.join(" ", Lists.map(List.of(Method.values()), Method::toString))
                + "' ;;\n");
    for (Option option :
        Arrays.stream(Option.values()).filter(one -> !one.choices().isEmpty()).toList()) {
      values
          .append("    ")
          .append(option.flag)
          .append(") words='")
          .append(String.join(" ", option.choices()))
          .append("' ;;\n");
    }
    StringBuilder options = new StringBuilder();
    for (Command command :
        Lists.append(Lists.from(List.of(Command.values()), 1), Command.COMPILE)) {
      String flags =
          Arrays.stream(Option.values())
              .filter(option -> option.belongsTo(command))
              .map(option -> option.flag + " ")
              .collect(Collectors.joining());
      options
          .append("      ")
          .append(command == Command.COMPILE ? "*" : command.word())
          .append(") words='")
          .append(flags)
          .append("--help' ;;\n");
    }
    return """
        # Completion for qssc: source <(qssc completion)
        if [ -n "${ZSH_VERSION:-}" ]; then autoload -U +X compinit bashcompinit && compinit && bashcompinit; fi
        _qssc() {
          local current=${COMP_WORDS[COMP_CWORD]} words=
          case ${COMP_WORDS[COMP_CWORD-1]} in
        %s  esac
          if [[ -z $words && $current == -* ]]; then
            case ${COMP_WORDS[1]} in
        %s    esac
          elif [[ $COMP_CWORD == 1 ]]; then
            words='%s'
          fi
          COMPREPLY=($(compgen -W "$words" -- "$current"))
        }
        complete -o default -F _qssc qssc
        """
        .formatted(
            values, options, String.join(" ", Lists.map(List.of(Command.values()), Command::word)));
  }
}
