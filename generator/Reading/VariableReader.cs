using System.Globalization;
using Compiled.Compiler.Formulas;
using Compiled.Generator.Diagnostics;
using Compiled.Generator.Translation;
using Microsoft.CodeAnalysis;

namespace Compiled.Generator.Reading;

/// <summary>A variable: the outermost property that it is in, and whether its values are sets of flags.</summary>
internal sealed record VariableEntry(Location? Place, bool IsFlags);

/// <summary>One use of a model: the whole one, or one inside it, with the path that reaches it.</summary>
internal sealed record ModelUse(string Path, string Access, Instance Instance, bool IsDirect)
{
    public string Prefix => Path.Length == 0 ? "" : Path + ".";
}

/// <summary>Adds a class's variables to a model, with their weights, and lists the models inside it.</summary>
internal sealed class VariableReader(ModelBuilder builder, RuleList rules, List<ProblemException> problems)
{
    private readonly List<Action> _weights = [];

    public List<ModelUse> Uses { get; } = [];

    public List<VariableEntry> Entries { get; } = [];

    public void Read(INamedTypeSymbol type, ModelShape shape)
    {
        ReadModel(type, shape, new Site("", "this", null, false, 0));

        // Weights come once all the variables have their numbers.
        _weights.ForEach(add => add());
    }

    private static double? ProbabilityOf(AttributeData? attribute, Scalar scalar, Site site)
    {
        if (attribute is not { ConstructorArguments: [{ Value: double probability }] })
        {
            return null;
        }

        string name = attribute.AttributeClass!.Name.Replace("Attribute", "");
        string? fault = scalar != Scalar.Boolean ? $"[{name}] on a property needs a bool. For other types, weigh the enum's members or write a [Factor]."
            : probability is not (>= 0 and <= 1) ? $"[{name}] on a bool is the probability of true, so it has to be from 0 to 1."
            : site.IsHidden ? $"'{site.Path}' is hidden, so it cannot have [{name}]: it tells no two solutions apart."
            : null;
        return fault is null ? probability : throw new ProblemException(Problems.BadWeight, attribute.Place(), fault);
    }

    private Instance ReadModel(INamedTypeSymbol type, ModelShape shape, Site site)
    {
        var instance = new Instance(type, []);
        Uses.Add(new ModelUse(site.Path, site.Access, instance, site.Depth == 1));
        foreach (Member member in shape.Members)
        {
            var inner = new Site(
                site.Path.Length == 0 ? member.Name : $"{site.Path}.{member.Name}",
                $"{site.Access}.{member.Identifier}",
                site.Place ?? member.Symbol!.Locations.FirstOrDefault(place => place.IsInSource),
                site.IsHidden || member.IsHidden,
                site.Depth + 1);
            instance.Variables[member.Name] = ReadValue(member.Symbol!.Type, member.Shape, member.Symbol.AllAttributes(), inner);
        }

        return instance;
    }

    private Value ReadValue(ITypeSymbol type, Shape shape, List<AttributeData> attributes, Site site)
    {
        if (shape is ArrayShape array)
        {
            IEnumerable<string> indices = array.Lengths.Skip(1).Aggregate(
                Numbers(array.Lengths[0]), (outer, length) => outer.SelectMany(first => Numbers(length).Select(next => $"{first}, {next}")));
            ITypeSymbol element = ((IArrayTypeSymbol)type).ElementType;
            return new Items([.. indices.Select(index => ReadValue(element, array.Element, attributes, site with { Path = $"{site.Path}[{index}]", Access = $"{site.Access}[{index}]" }))], array.Lengths);
        }

        return shape is ModelShape model ? ReadModel((INamedTypeSymbol)type, model, site) : ReadVariable((Scalar)shape, attributes, site);

        static IEnumerable<string> Numbers(int length) => Enumerable.Range(0, length).Select(index => index.ToString(CultureInfo.InvariantCulture));
    }

    private Value ReadVariable(Scalar scalar, List<AttributeData> attributes, Site site)
    {
        double? assumption = null;
        (double Weight, Location? Place)?[] weights = scalar.Weights;
        try
        {
            assumption = ProbabilityOf(attributes.FindOurs("Assumption"), scalar, site);
            AttributeData? weight = attributes.FindOurs("Weight");
            weights = ProbabilityOf(weight, scalar, site) is { } probability ? [(1 - probability, weight!.Place()), (probability, weight!.Place())] : weights;
            if (site.IsHidden && Array.Exists(weights, entry => entry is not null))
            {
                throw new ProblemException(Problems.BadWeight, site.Place, $"'{site.Path}' is hidden, so its enum's members cannot have weights: it tells no two solutions apart.");
            }
        }
        catch (ProblemException problem)
        {
            problems.Add(problem);
        }

        int[] formulas = builder.Circuit.ValuesOf(builder.AddVariable(site.Path, scalar.Domain, site.IsHidden, assumption));
        Entries.Add(new VariableEntry(site.Place, scalar.IsFlags));
        _weights.Add(() => AddWeights(scalar, formulas, weights, site));
        return scalar == Scalar.Boolean ? new Truth(formulas[1]) : new Cases([.. formulas.Select((formula, code) => new Case(formula, scalar.Constants[code]))]);
    }

    private void AddWeights(Scalar scalar, int[] formulas, (double Weight, Location? Place)?[] weights, Site site)
    {
        for (int code = 0; code < weights.Length; code++)
        {
            if (weights[code] is (0, var place))
            {
                string? check = site.Depth == 1 ? $"Choices.__Plan.Code{scalar.Domain}({site.Access}) != {code}" : null;
                rules.Add(new Rule(site.Path, $"{site.Path} is {scalar.Names[code]} with weight zero."), Circuit.Not(formulas[code]), check, place, isWritten: false);
            }
            else if (weights[code] is var (weight, _))
            {
                builder.AddWeight(formulas[code], weight);
            }
        }
    }

    /// <summary>Where a value is: its name, the C# that reads it, and how many models enclose it.</summary>
    private sealed record Site(string Path, string Access, Location? Place, bool IsHidden, int Depth);
}
