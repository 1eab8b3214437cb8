using Compiled.Modelling.Theories;

namespace Compiled;

/// <summary>How a plan's variables and rules appear in the type <typeparamref name="T"/>.</summary>
/// <param name="Create">Makes a solution from all its codes.</param>
/// <param name="Read">Gives one variable's code in a solution.</param>
internal sealed record Mapping<T>(Func<int[], T> Create, Func<T, int, int> Read)
{
    /// <summary>Reads the codes in place of the other function, if some do not fit in an <c>int</c>.</summary>
    public Func<T, int, decimal>? ReadLong { get; init; }

    /// <summary>Gives the text of a message that is in resources, and null for any other.</summary>
    public Func<RuleDefinition, string?>? Translate { get; init; }

    /// <summary>
    /// For a model from a file: the index and the property of each variable whose name is no identifier, with spaces
    /// between.
    /// </summary>
    public string Renamed { get; init; } = "";

    public readonly List<Domain<T>> Domains = [new Domain<T, bool>(code => code != 0, value => value ? 1 : 0)];
}
