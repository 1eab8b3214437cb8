using System.CommandLine;
using System.CommandLine.Parsing;
using System.Globalization;
using Compiled.Compiler;
using Compiled.Compiler.Formats;
using Compiled.Tool.Running;

namespace Compiled.Tool.Commands;

/// <summary>
/// What all commands share: the file, the assumptions, the limits, and a clean end whatever stops the run.
/// </summary>
internal abstract class ToolCommand(string name, string description, params string[] examples)
{
    private readonly Argument<string> _file = new("file")
    {
        Description = "The model: .cnf, .dimacs, .uvl, .xml, .pict or .uai, perhaps with .gz; or - for standard input.",
    };
    private readonly Option<FileFormat?> _format = new("--format")
    {
        Description = "The model's format, if its extension does not tell it.",
        HelpName = "dimacs|uvl|featureide|pict|uai",
        CustomParser = result =>
            ModelFile.FormatNamed(result.Tokens[0].Value)
            ?? Reject<FileFormat?>(result, "--format takes dimacs, uvl, featureide, pict or uai"),
    };
    private readonly Option<string[]> _assume = new("--assume")
    {
        Description = "Literals or names that must hold, such as \"3 -7\" or \"Towbar, -Roof rack\".",
        HelpName = "literals",
    };
    private readonly Option<string> _evidence = new("--evidence")
    {
        Description = "A UAI evidence file.",
        HelpName = "file",
    };
    private readonly Option<double?> _timeout = new("--timeout")
    {
        Description = "Stop after this many seconds.",
        HelpName = "seconds",
        CustomParser = ParseSeconds,
    };
    private readonly Option<long?> _memory = new("--max-memory")
    {
        Description = "Stop rather than pass this much, such as 500M or 8G. [default: 4G]",
        HelpName = "size",
        CustomParser = ParseSize,
    };

    public string Name => name;

    public string[] Examples => examples;

    protected virtual Option[] Options => [];

    /// <summary>For the commands that print literals.</summary>
    protected Option<bool> NamesOption { get; } = new("--names") { Description = "Print names in place of numbers." };

    /// <summary>Whether the command goes by the weights, so that a solution which weighs nothing is left out.</summary>
    protected virtual bool UsesWeights => false;

    public Command Build(Terminal terminal)
    {
        var command = new Command(name, description) { _file };
        foreach (Option option in (Option[])[.. Options, _format, _assume, _evidence, _timeout, _memory])
        {
            command.Add(option);
        }

        command.SetAction(parsed => Run(parsed, terminal));
        return command;
    }

    /// <summary>An option that takes a whole number within bounds.</summary>
    protected static Option<int> NumberOption(
        string name,
        string description,
        int fallback,
        int least,
        int most = int.MaxValue
    ) =>
        new(name)
        {
            Description = description,
            HelpName = "n",
            DefaultValueFactory = _ => fallback,
            CustomParser = result =>
                int.TryParse(result.Tokens[0].Value, CultureInfo.InvariantCulture, out int value)
                && value >= least
                && value <= most
                    ? value
                    : Reject<int>(result, $"{name} takes a whole number from {least} to {most}"),
        };

    protected abstract int Execute(Job job, ParseResult parsed);

    /// <summary>Prints what the format has for "no answer", and gives the exit code.</summary>
    protected virtual int GiveUp(TextWriter output) => ExitCode.LimitReached;

    private static T? Reject<T>(ArgumentResult result, string expected)
    {
        result.AddError($"{expected}, not '{result.Tokens[0].Value}'.");
        return default;
    }

    private static double? ParseSeconds(ArgumentResult result) =>
        double.TryParse(result.Tokens[0].Value, NumberStyles.Float, CultureInfo.InvariantCulture, out double seconds)
        && seconds is > 0 and <= 4e6
            ? seconds
            : Reject<double?>(result, "--timeout takes a number of seconds above 0, such as 30 or 0.5");

    private static long? ParseSize(ArgumentResult result)
    {
        string text = result.Tokens[0].Value.ToUpperInvariant().TrimEnd('B');
        int shift =
            text.EndsWith('G') ? 30
            : text.EndsWith('K') ? 10
            : 20;
        return
            double.TryParse(
                text.TrimEnd('G', 'M', 'K'),
                NumberStyles.Float,
                CultureInfo.InvariantCulture,
                out double size
            ) && size is > 0 and < 1e9
            ? (long)(size * (1L << shift))
            : Reject<long?>(result, "--max-memory takes a size such as 500M or 8G (a plain number is megabytes)");
    }

    private int Run(ParseResult parsed, Terminal terminal)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(terminal.Interrupt);
        if (parsed.GetValue(_timeout) is { } seconds)
        {
            stop.CancelAfter(TimeSpan.FromSeconds(seconds));
        }

        try
        {
            long maxMemory = parsed.GetValue(_memory) ?? (4L << 30);
            terminal.LimitMemory?.Invoke(maxMemory);
            var input = new ModelInput(
                terminal,
                parsed.GetRequiredValue(_file),
                parsed.GetValue(_format),
                UsesWeights,
                stop.Token
            );
            input.Assume(parsed.GetValue(_evidence), parsed.GetValue(_assume) ?? []);
            bool printsNames = Options.Contains(NamesOption) && parsed.GetValue(NamesOption);
            var job = new Job(terminal, input, maxMemory, stop.Token)
            {
                Spelling = new Spelling(input, printsNames, stop.Token),
            };
            return Execute(job, parsed);
        }
        catch (Exception exception) when (exception is ModelFileException or UsageException or NoSolutionException)
        {
            terminal.Error.WriteLine("error: " + exception.Message);
            return ExitCode.BadInput;
        }
        catch (Exception exception)
            when (exception.GetBaseException()
                    is BudgetExceededException
                        or OperationCanceledException
                        or OutOfMemoryException
            )
        {
            bool isInterrupted = terminal.Interrupt.IsCancellationRequested;
            terminal.Error.WriteLine(
                "stopped: "
                    + exception.GetBaseException() switch
                    {
                        OperationCanceledException => isInterrupted
                            ? "Interrupted."
                            : "The time limit was reached. Raise --timeout.",
                        OutOfMemoryException =>
                            "The memory limit was reached. Raise --max-memory, if the machine has more.",
                        _ => exception.Message,
                    }
            );
            int exitCode = GiveUp(terminal.Output);
            return isInterrupted ? ExitCode.Interrupted : exitCode;
        }
    }
}
