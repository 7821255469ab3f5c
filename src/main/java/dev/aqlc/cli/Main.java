package dev.aqlc.cli;

import static java.util.Objects.requireNonNull;

import dev.aqlc.driver.Gate;
import dev.aqlc.driver.Version;
import dev.aqlc.io.WorkingFiles;
import dev.aqlc.source.InputException;
import dev.aqlc.source.Texts;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.InvalidPathException;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Supplier;
import picocli.CommandLine;
import picocli.CommandLine.Command;

/** The entry point. It maps every way that a command can end to the documented exit codes. */
@Command(
    name = "aqlc",
    description = "A compiler and stability checker for AQL.",
    mixinStandardHelpOptions = true,
    synopsisSubcommandLabel = "COMMAND",
    footer = {
      "",
      "Exit codes: 0 all well; 1 a view is not stable, or an edit was refused;",
      "2 wrong usage, or input that cannot be used; 3 a bug in aqlc."
    })
public final class Main {
  private static final Map<String, Supplier<Action>> COMMANDS = new LinkedHashMap<>();

  static {
    COMMANDS.put("check", CheckCommand::new);
    COMMANDS.put("explain", ExplainCommand::new);
    COMMANDS.put("compile", CompileCommand::new);
    COMMANDS.put("extract", ExtractCommand::new);
    COMMANDS.put("apply", ApplyCommand::new);
    COMMANDS.put("clean", CleanCommand::new);
    COMMANDS.put("undo", UndoCommand::new);
    COMMANDS.put("lsp", LspCommand::new);
    COMMANDS.put("help", HelpCommand::new);
  }

  private Main() {}

  public static void main(String[] args) {
    // What a user's function prints must not get into a document or a table.
    System.setOut(System.err);
    Runtime.getRuntime().addShutdownHook(new Thread(WorkingFiles::removeAll));
    System.exit(
        run(
            args,
            new Terminal(
                new java.io.FileOutputStream(java.io.FileDescriptor.out),
                System.err,
                Terminal.isAttached("stdout"),
                Terminal.isAttached("stderr"),
                System.getenv())));
  }

  static int run(String[] args, Terminal terminal) {
    try {
      int code = dispatch(args, terminal);
      terminal.out().flush();
      return code;
    } catch (Failure e) {
      return e.exitCode;
    } catch (InputException e) {
      terminal.error(e.reason());
    } catch (InvalidPathException e) {
      terminal.error("cannot use the path " + Texts.quote(e.getInput()) + ": " + e.getReason());
    } catch (IOException | UncheckedIOException e) {
      String reason =
          String.valueOf(
              (e instanceof UncheckedIOException unchecked
                      ? requireNonNull(unchecked.getCause())
                      : e)
                  .getMessage());
      if (!reason.contains("Broken pipe")) {
        terminal.error("cannot write the output: " + reason);
      }
    } catch (OutOfMemoryError e) {
      terminal.error(
          "out of memory; give Java more, as in AQLC_JAVA_OPTS=-Xmx8g, or use fewer `--threads`");
    } catch (RuntimeException | StackOverflowError | LinkageError e) {
      terminal.error(Gate.describeBug(e) + "; please report it");
      return 3;
    }
    return 2;
  }

  /** The parser for all commands or, since each takes time to set up, for the one that is named. */
  static CommandLine parser(String name) {
    CommandLine parser = new CommandLine(new Main());
    COMMANDS.forEach(
        (key, command) -> {
          if (key.equals(name) || !COMMANDS.containsKey(name)) {
            parser.addSubcommand(key, command.get());
          }
        });
    return parser
        .setCaseInsensitiveEnumValuesAllowed(true)
        .setExpandAtFiles(false)
        .setUsageHelpWidth(100);
  }

  private static int dispatch(String[] args, Terminal terminal) throws IOException {
    CommandLine parser = parser(args.length == 0 ? "" : args[0]);
    CommandLine.ParseResult parsed;
    try {
      parsed = parser.parseArgs(args);
    } catch (CommandLine.ParameterException e) {
      terminal.error(String.valueOf(e.getMessage()).replaceFirst("^Error: ", ""));
      if (e instanceof CommandLine.UnmatchedArgumentException unmatched) {
        unmatched.getSuggestions().stream()
            .limit(1)
            .forEach(meant -> terminal.note("did you mean `" + meant + "`?"));
      }
      terminal.note("see `" + e.getCommandLine().getCommandSpec().qualifiedName() + " --help`");
      return 2;
    }
    CommandLine.ParseResult chosen = parsed.hasSubcommand() ? parsed.subcommand() : parsed;
    if (parsed.isVersionHelpRequested()) {
      terminal.out().append("aqlc ").append(Version.number()).append('\n');
    } else if (chosen.isUsageHelpRequested() || parsed.isUsageHelpRequested()) {
      terminal.out().append(usage(chosen.commandSpec().commandLine()));
    } else if (chosen.commandSpec().userObject() instanceof Action action) {
      return action.run(terminal);
    } else {
      terminal.printError(usage(parser));
      return 2;
    }
    return 0;
  }

  static String usage(CommandLine command) {
    return command.getUsageMessage(CommandLine.Help.Ansi.OFF);
  }
}
