using System.CommandLine;
using System.CommandLine.Help;
using Compiled.Tool.Commands;
using Compiled.Tool.Running;

namespace Compiled.Tool;

/// <summary>The <c>compiled</c> command and its subcommands.</summary>
internal static class CommandLine
{
    public static int Run(string[] args, Terminal terminal)
    {
        try
        {
            int exitCode = Dispatch(args, terminal);
            terminal.Output.Flush();
            return exitCode;
        }
        catch (IOException error) when (StandardOutput.IsClosed(error))
        {
            return ExitCode.ClosedPipe;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            try
            {
                terminal.Error.WriteLine("error: The output cannot be written. " + error.Message);
            }
            catch (IOException)
            {
                // Then only the exit code can say so.
            }

            return ExitCode.BadInput;
        }
    }

    private static int Dispatch(string[] args, Terminal terminal)
    {
        ToolCommand[] commands =
        [
            new SolveCommand(),
            new MarginalizeCommand(),
            new SampleCommand(),
            new CountCommand(),
            new SimplifyCommand(),
            new PropagateCommand(),
            new ExplainCommand(),
            new CoverCommand(),
            new InferCommand(),
            new PlanCommand(),
        ];
        var root = new Command(
            "compiled",
            "Exact reasoning on DIMACS (.cnf, .dimacs), UVL (.uvl), FeatureIDE (.xml), "
                + "PICT (.pict) and UAI (.uai) models."
        )
        {
            new HelpOption(),
            new VersionOption(),
        };
        foreach (ToolCommand command in commands)
        {
            root.Add(command.Build(terminal));
        }

        ParseResult parsed = root.Parse(args, new ParserConfiguration { ResponseFileTokenReplacer = null });
        if (
            parsed.CommandResult.Command != root
            && parsed.Action is not HelpAction
            && (MistypedOptions.Find(parsed, args) ?? (parsed.Errors is [var first, ..] ? first.Message : null))
                is { } mistake
        )
        {
            terminal.Error.WriteLine("error: " + mistake);
            return ExitCode.BadInput;
        }

        int exitCode = parsed.Invoke(
            new InvocationConfiguration
            {
                Output = terminal.Output,
                Error = terminal.Error,
                EnableDefaultExceptionHandler = false,
            }
        );
        if (parsed.Action is HelpAction)
        {
            ToolCommand? asked = Array.Find(commands, command => command.Name == parsed.CommandResult.Command.Name);
            terminal.Output.WriteLine("Examples:");
            foreach (string example in asked?.Examples ?? commands.Select(command => command.Examples[0]))
            {
                terminal.Output.WriteLine("  compiled " + example);
            }
        }

        return exitCode;
    }
}
