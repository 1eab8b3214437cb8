using System.Globalization;
using System.Numerics;
using Compiled.Basics;
using Compiled.Basics.Numbers;
using Compiled.Generator.Descriptions;
using Compiled.Generator.Diagnostics;
using Compiled.Generator.Reading;
using Compiled.Modelling.Encoding;
using Compiled.Modelling.Terms;
using Compiled.Modelling.Theories;
using Compiled.Plans;
using Microsoft.CodeAnalysis;

namespace Compiled.Generator.Translation;

/// <summary>A variable: the outermost property that it is in, and whether its values are sets of flags.</summary>
internal sealed record VariableEntry(Location? Place, bool IsFlags)
{
    public bool MayBeMissing { get; init; }
}

/// <summary>One use of a model: the whole one, or one inside it, with the path that reaches it.</summary>
internal sealed record ModelUse(string Path, Instance Instance, ModelShape Shape, ModelSymbols Symbols)
{
    /// <summary>The index of its first variable.</summary>
    public int FirstVariable { get; init; }

    /// <summary>When it is there, which one in an optional model or a list need not be.</summary>
    public int IsThere { get; init; }

    public string Prefix => Path.Length == 0 ? "" : Path + ".";

    /// <summary>
    /// What one of its rules reads, from some paths within it. An element stands for its array or list.
    /// </summary>
    public RuleMembers Describe(string rule, IEnumerable<string> paths)
    {
        HashSet<string> read = [.. paths.Select(path => path.Split('[')[0])];
        HashSet<string> passed = [.. read.Select(path => path.Substring(0, Math.Max(0, path.LastIndexOf('.'))))];
        return new(Instance.Prefix + rule, [.. read.Except(passed).Select(path => Instance.Prefix + path)]);
    }
}

/// <summary>Adds a class's variables to a model, with their weights, and lists the models inside it.</summary>
internal sealed class VariableTranslator(
    ClassModel model,
    Widths widths,
    ModelBuilder builder,
    RuleList rules,
    List<ProblemException> problems
)
{
    private readonly List<Action> _weights = [];
    private readonly List<Scalar> _scalars = [];
    private readonly Dictionary<Scalar, object?[]> _constants = [];

    public List<ModelUse> Uses { get; } = [];

    public List<VariableEntry> Entries { get; } = [];

    public void Run()
    {
        model.Domains.All.ForEach(scalar => builder.AddDomain(widths.IsWide(scalar) ? [] : [.. scalar.Names]));
        AddModel(model.Shape, new Site("", null, IsHidden: false, Depth: 0));

        // Weights come once all the variables have their numbers.
        _weights.ForEach(add => add());
    }

    /// <summary>Gives a wide variable a literal for each value in the next translation, if it can.</summary>
    public bool TryNarrow(int variable) => widths.TryNarrow(_scalars[variable]);

    public Scalar ScalarOf(int variable) => _scalars[variable];

    public string NameOf(int variable, BigInteger code)
    {
        Scalar scalar = _scalars[variable];
        if (builder.Model.Variables[variable].Wide is null)
        {
            return builder.Model.Domains[scalar.Domain][(int)code];
        }

        var numbers = (NumberScalar)scalar.Plain;
        code -= scalar.Count - numbers.Count;
        return code.Sign < 0 ? "null" : numbers.TextOf(numbers.UnitsAt(numbers.Indices[code]));
    }

    private static double? ProbabilityOf(Weight? weight, string attribute, Scalar scalar, Site site)
    {
        if (weight is null)
        {
            return null;
        }

        string? fault =
            (attribute == "Weight" ? scalar.Own : scalar) is not BooleanScalar
                ? $"[{attribute}] on a property needs a "
                    + $"bool{(scalar.Own is BooleanScalar ? " that is always there" : "")}. "
                    + "For other types, weigh the enum's members or write a [Factor]."
            : weight.Value is not (>= 0 and <= 1)
                ? $"[{attribute}] on a bool is the probability of true, so it has to be from 0 to 1."
            : site.IsHidden
                ? $"'{site.Path}' is hidden, so it cannot have [{attribute}]: it tells no two solutions apart."
            : attribute == "Assumption" && scalar != Scalar.Boolean
                ? $"The annotations of '{site.Path}' leave it one value, so it cannot be an assumption."
            : null;
        return fault is null ? weight.Value : throw new ProblemException(Problems.BadWeight, weight.Place, fault);
    }

    private static Weight?[] WeightsOf(Scalar scalar, Member member, Site site)
    {
        if (ProbabilityOf(member.Weight, "Weight", scalar, site) is { } probability)
        {
            return
            [
                .. scalar.Values.Select(value =>
                    value is null ? null : member.Weight! with { Value = value is true ? probability : 1 - probability }
                ),
            ];
        }

        return site.IsHidden && scalar.Weights.Length > 0
            ? throw new ProblemException(
                Problems.BadWeight,
                site.Place,
                $"'{site.Path}' is hidden, so its enum's members cannot have weights: it tells no two solutions apart."
            )
            : scalar.Weights;
    }

    private static IEnumerable<string> IndicesOf(ArrayShape array)
    {
        return array
            .Lengths.Skip(1)
            .Aggregate(Numbers(array.Lengths[0]), (outer, length) =>
                outer.SelectMany(first => Numbers(length).Select(next => $"{first}, {next}"))
            );

        static IEnumerable<string> Numbers(int length) =>
            Enumerable.Range(0, length).Select(index => index.ToString(CultureInfo.InvariantCulture));
    }

    private Instance AddModel(ModelShape shape, Site site)
    {
        ModelSymbols symbols = model.SymbolsOf(shape);
        var instance = new Instance(symbols.Type)
        {
            Prefix = site.Depth == 0 ? "" : Paths.WithoutIndices(site.Path) + ".",
        };
        var use = new ModelUse(site.Path, instance, shape, symbols)
        {
            FirstVariable = _scalars.Count,
            IsThere = site.IsThere,
        };
        Uses.Add(use);
        foreach (
            (Member member, IPropertySymbol property) in shape.Members.Zip(symbols.Properties, (member, property) =>
                (member, property)
            )
        )
        {
            var inner = new Site(
                use.Prefix + member.Name,
                site.Place ?? member.Place,
                site.IsHidden || member.IsHidden,
                site.Depth + 1
            )
            {
                IsThere = site.IsThere,
            };
            use.Instance.Slots[property.OriginalDefinition] = Add(member.Shape, member, inner, property.Type);
        }

        return use.Instance;
    }

    private Term Add(Shape shape, Member member, Site site, ITypeSymbol? type = null)
    {
        builder.Circuit.Cancellation.ThrowIfCancellationRequested();
        return shape switch
        {
            ModelShape inner => AddModel(inner, site),
            ArrayShape array => new Items(
                [
                    .. IndicesOf(array)
                        .Select(index => Add(array.Element, member, site with { Path = $"{site.Path}[{index}]" })),
                ],
                array.Lengths
            )
            {
                Type = type,
            },
            OptionalShape optional => AddOptional(optional, member, site),
            ListShape list => AddList(list, member, site, type!),
            _ => AddVariable((Scalar)shape, member, site),
        };
    }

    // The property's weight is that of having the model, which all the model's assignments share.
    private OneOf AddOptional(OptionalShape optional, Member member, Site site)
    {
        Term hasValue = AddVariable(
            (Scalar)optional.Count.Shape,
            member,
            site with
            {
                Path = $"{site.Path}.{optional.Count.Name}",
            }
        );
        int isThere = hasValue is Truth truth ? truth.Formula : site.IsThere;
        if (
            member.Weight is not null
            && !site.IsHidden
            && Masses.Of(optional.Element, member) is { IsZero: false } mass
        )
        {
            Scaled share = Scaled.One / mass;
            _weights.Add(() =>
                builder.Model.Weights.Add(new LiteralWeight(builder.Clausifier.LiteralOf(isThere), share))
            );
        }

        Term inner = Add(optional.Element, member, site with { IsThere = isThere });
        return new OneOf([new Element(Circuit.Not(isThere), Cases.Of(null)), new Element(isThere, inner)]);
    }

    private Store AddList(ListShape list, Member member, Site site, ITypeSymbol type)
    {
        var count = (Cases)AddVariable(
            (Scalar)list.Count.Shape,
            list.Count,
            site with
            {
                Path = $"{site.Path}.{list.Count.Name}",
            }
        );
        var store = new Store(StoreKind.List) { Type = type.IsSealed ? type : null, Size = count };
        for (int index = 0; index < list.Most; index++)
        {
            Case[] longer = Array.FindAll(count.Items, item => (BigInteger)item.Constant! > index);
            int isListed =
                longer.Length == count.Items.Length
                    ? Circuit.True
                    : builder.Circuit.Any(longer.Select(item => item.Guard));
            Site own = site with
            {
                Path = $"{site.Path}[{index}]",
                IsThere = isListed == Circuit.True ? site.IsThere : isListed,
            };
            store.Elements.Add(new Element(isListed, Add(list.Element, member, own)));
        }

        return store;
    }

    private Term AddVariable(Scalar scalar, Member member, Site site)
    {
        double? assumption = null;
        Weight?[] weights = [];
        try
        {
            assumption = ProbabilityOf(member.Assumption, "Assumption", scalar, site);
            weights = WeightsOf(scalar, member, site);
        }
        catch (ProblemException problem)
        {
            problems.Add(problem);
        }

        _scalars.Add(scalar);
        Entries.Add(
            new VariableEntry(site.Place, scalar.Plain is EnumScalar { IsFlags: true })
            {
                MayBeMissing = scalar.Own != scalar,
            }
        );
        if (widths.IsWide(scalar))
        {
            Term number = AddWide(scalar, site);
            return scalar.Own == scalar
                ? number
                : Lift(number, ((Branches)number).Items[0].Guard, ((Branches)number).Items[1].Value);
        }

        int variable = builder.AddVariable(site.Path, scalar.Domain, site.IsHidden, assumption);
        int[] formulas = builder.FormulasOf(variable);
        _weights.Add(() => AddWeights(variable, weights, site));
        if (!_constants.TryGetValue(scalar, out object?[]? constants))
        {
            _constants.Add(scalar, constants = [.. scalar.Values]);
        }

        Cases cases = Algebra.Variable(formulas, constants);
        Term present =
            scalar.Own == Scalar.Boolean ? new Truth(formulas[^1])
            : scalar.Own == scalar ? cases
            : formulas.Length == 2 ? Cases.Of(constants[1])
            : new Cases([.. cases.Items.Skip(1)]);
        return scalar.Own == scalar ? present : Lift(cases, formulas[0], present);

        // A rule reads it only where its owner is there, so null is left out unless the property can have that.
        Term Lift(Term whole, int isNull, Term withoutNull)
        {
            bool hasNull = scalar.Own is NullableScalar { HasNull: true };
            builder.AddGiven(
                hasNull
                    ? builder.Circuit.Or(site.IsThere, isNull)
                    : builder.Circuit.Iff(site.IsThere, Circuit.Not(isNull))
            );
            return hasNull ? whole : withoutNull;
        }
    }

    private Term AddWide(Scalar scalar, Site site)
    {
        var numbers = (NumberScalar)scalar.Plain;
        var layout = new BitLayout(numbers.Indices, hasNull: scalar.Count > numbers.Count)
        {
            Origin = numbers.Origin,
            Step = numbers.Step,
            Places = numbers.Places,
        };
        int variable = builder.AddWideVariable(site.Path, scalar.Domain, layout.Patterns, site.IsHidden);
        return Algebra.Variable(builder.FormulasOf(variable), layout);
    }

    private void AddWeights(int variable, Weight?[] weights, Site site)
    {
        int[] formulas = builder.FormulasOf(variable);
        for (int code = 0; code < weights.Length; code++)
        {
            if (weights[code] is { Value: 0 } zero)
            {
                string value = builder.Model.Domains[builder.Model.Variables[variable].Domain][code];
                var rule = new RuleDefinition(site.Path, $"{site.Path} is {value} with weight zero.");
                rules.Add(
                    rule,
                    Circuit.Not(formulas[code]),
                    site.Depth == 1 ? new ValueTest(variable, code) : null,
                    zero.Place
                );
            }
            else if (weights[code] is { } weight)
            {
                builder.AddWeight(formulas[code], weight.Value);
            }
        }
    }

    /// <summary>Where a value is: its name, and how many models enclose it.</summary>
    private sealed record Site(string Path, Location? Place, bool IsHidden, int Depth)
    {
        public int IsThere { get; init; } = Circuit.True;
    }
}
