namespace Compiled.Compiler.Formats;

/// <summary>Levenshtein's distance, by which a misspelt name is known.</summary>
internal static class EditDistance
{
    /// <summary>How many letters have to be added, dropped or changed. Their case does not count.</summary>
    public static int Between(string from, string to)
    {
        to = to.ToUpperInvariant();
        int[] costs = [.. Enumerable.Range(0, to.Length + 1)];
        foreach (char letter in from.ToUpperInvariant())
        {
            int diagonal = costs[0]++;
            for (int at = 1; at <= to.Length; at++)
            {
                (diagonal, costs[at]) = (
                    costs[at],
                    Math.Min(diagonal + (letter == to[at - 1] ? 0 : 1), 1 + Math.Min(costs[at], costs[at - 1]))
                );
            }
        }

        return costs[^1];
    }
}
