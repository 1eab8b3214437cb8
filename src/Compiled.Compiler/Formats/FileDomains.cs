using System.Globalization;
using Compiled.Basics.Numbers;
using Compiled.Modelling.Encoding;
using Compiled.Modelling.Theories;

namespace Compiled.Compiler.Formats;

/// <summary>The values of a file's variable that is no <c>bool</c>: <c>int</c>s, or else strings.</summary>
internal sealed record FileDomain(NumberSet? Numbers, string[]? Texts)
{
    /// <summary>Whether null comes before them.</summary>
    public bool HasNull { get; init; }

    /// <summary>Whether its variables are held as bits.</summary>
    public bool IsWide { get; init; }

    public IEnumerable<string> Names =>
        (HasNull ? ["null"] : Array.Empty<string>()).Concat(
            Texts ?? Numbers!.List().Select(number => number.ToString(CultureInfo.InvariantCulture))
        );

    /// <summary>The domains of a model whose values are their own codes.</summary>
    public static List<FileDomain> CodesOf(ModelDefinition model) =>
        [
            .. model
                .Domains.Skip(ModelDefinition.BooleanDomain + 1)
                .Select(names => new FileDomain(NumberSet.Of(0, names.Length - 1), null)),
        ];
}

/// <summary>
/// Numbers a file's domains as generated code does: each once, and one with null after the same without.
/// </summary>
internal sealed class FileDomains
{
    private readonly Dictionary<(NumberSet?, string, bool), int> _known = [];

    public List<FileDomain> All { get; } = [];

    public int Add(ModelBuilder builder, FileDomain domain)
    {
        if (domain.HasNull)
        {
            Add(builder, domain with { HasNull = false });
        }

        (NumberSet?, string, bool) key = (domain.Numbers, string.Join("\0", domain.Texts ?? []), domain.HasNull);
        if (!_known.TryGetValue(key, out int number))
        {
            _known.Add(key, number = builder.AddDomain(domain.IsWide ? [] : [.. domain.Names]));
            All.Add(domain);
        }

        return number;
    }
}
