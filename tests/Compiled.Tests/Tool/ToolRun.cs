using Compiled.Tool;
using Compiled.Tool.Running;

namespace Compiled.Tests.Tool;

/// <summary>One run of the tool, in this process.</summary>
internal sealed record ToolRun(int ExitCode, string Output, string Error)
{
    public string[] Lines => Output.Split('\n', StringSplitOptions.RemoveEmptyEntries);

    /// <summary>The last word of the output, which for a count is the count.</summary>
    public string LastWord => Lines.Length == 0 ? Error : Lines[^1].Split(' ')[^1];

    public static ToolRun Of(params string[] args) => Of(args, CancellationToken.None);

    public static ToolRun Of(string[] args, CancellationToken interrupt)
    {
        (StringWriter output, StringWriter error) = (new() { NewLine = "\n" }, new() { NewLine = "\n" });
        return new ToolRun(
            CommandLine.Run(args, new Terminal(output, error, IsInteractive: false, interrupt)),
            output.ToString(),
            error.ToString()
        );
    }

    /// <summary>The literals on the lines that start with a letter.</summary>
    public int[] Literals(char letter) =>
        [
            .. Lines
                .Where(line => line[0] == letter)
                .SelectMany(line => Corpus.Numbers(line[1..]))
                .Where(number => number != 0),
        ];
}
