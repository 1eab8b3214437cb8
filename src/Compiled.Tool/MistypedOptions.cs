using System.CommandLine;
using Compiled.Compiler.Formats;

namespace Compiled.Tool;

/// <summary>
/// Finds an option that a command lacks, which the parser would take for the file or report as something else.
/// </summary>
internal static class MistypedOptions
{
    /// <summary>What is wrong, or null.</summary>
    public static string? Find(ParseResult parsed, string[] args)
    {
        Command command = parsed.CommandResult.Command;
        string[] known = [.. command.Options.Select(option => option.Name), "--help"];
        IEnumerable<string> loose = parsed.UnmatchedTokens.Concat(
            command
                .Arguments.SelectMany(argument => parsed.GetResult(argument)?.Tokens ?? [])
                .Select(token => token.Value)
        );
        if (
            args.TakeWhile(arg => arg != "--")
                .Intersect(loose)
                .FirstOrDefault(arg => arg is ['-', not (>= '0' and <= '9'), ..] && !File.Exists(arg))
            is not { } typed
        )
        {
            return null;
        }

        typed = typed.Split('=')[0];
        string nearest = known.MinBy(name => EditDistance.Between(typed, name))!;
        return $"'{command.Name}' has no option '{typed}'. "
            + (
                EditDistance.Between(typed, nearest) <= 2 || nearest.StartsWith(typed, StringComparison.Ordinal)
                    ? $"Did you mean {nearest}?"
                    : $"It has {string.Join(", ", known)}."
            );
    }
}
