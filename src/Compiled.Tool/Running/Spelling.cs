using Compiled.Modelling.Theories;

namespace Compiled.Tool.Running;

/// <summary>Turns solutions and literals into the words to print: numbers, or names if those are asked for.</summary>
internal sealed class Spelling(ModelInput input, bool printsNames, CancellationToken cancellation)
{
    private LiteralNames Names => input.Names;

    private OpenResults OpenResults => field ??= new OpenResults(input.File.Model, [], cancellation);

    /// <summary>A solution as it is to be printed, given the number of each variable's value.</summary>
    public IEnumerable<string> Words(int[] codes) =>
        printsNames ? Names.Spell(codes, OpenResults.In(codes)) : OutputFormats.Words(Names.Signed(codes));

    /// <summary>
    /// The same, given whether each variable of the theory is true. In a list of all solutions, each value of an open
    /// result has its turn, and so is printed.
    /// </summary>
    public IEnumerable<string> Words(bool[] values, bool isAmongAll = false) =>
        printsNames && Names.CodesOf(values) is var codes
            ? Names.Spell(codes, isAmongAll ? [] : OpenResults.In(codes))
            : OutputFormats.Words(Enumerable.Range(1, Names.Count).Select(number => values[number] ? number : -number));

    /// <summary>Literals as they are to be printed.</summary>
    public IEnumerable<string> Spell(IEnumerable<int> literals) =>
        printsNames ? literals.Select(Names.Spell) : OutputFormats.Words(literals.Select(Literal.ToDimacs));
}
