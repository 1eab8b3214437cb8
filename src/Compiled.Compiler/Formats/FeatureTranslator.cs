using System.Globalization;
using System.Numerics;
using Compiled.Basics.Numbers;
using Compiled.Modelling.Encoding;
using Compiled.Modelling.Terms;
using Compiled.Modelling.Theories;
using Compiled.Plans;

namespace Compiled.Compiler.Formats;

/// <summary>
/// Makes a model of a feature tree: a variable for each feature, and a rule for each relation and constraint.
/// </summary>
internal sealed class FeatureTranslator(FeatureDocument main, CancellationToken cancellation)
{
    // Up to this size an alternative is a clause for each pair, which the planner makes one cell of.
    private const int LargestPairwise = 256;

    // An integer with more values is held as bits.
    private const int MostListed = 256;

    private readonly ModelBuilder _builder = new(cancellation);
    private readonly FeatureTree _tree = new(main, cancellation);
    private readonly FileDomains _domains = new();

    private Theory Theory => _builder.Model.Theory;

    private Algebra Algebra =>
        field ??= new Algebra(_builder.Circuit, StepBudget.Unlimited(cancellation), new FileTermHost());

    public ModelFile Translate(FileFormat format)
    {
        List<ConstraintNames> constraints =
        [
            .. _tree.Uses.SelectMany(use =>
                use.Document.Constraints.Select(constraint => new ConstraintNames(_tree, use, constraint))
            ),
        ];
        var ranges = new FeatureRanges(_tree, cancellation);
        ranges.Find(constraints);
        _tree.Features.ForEach(Declare);
        if (main.Features.Count > 0)
        {
            AddClause(_tree.Uses[0], main.Features[0].Line, [], [_tree.Features[0]]);
        }

        ILookup<FileUse, ConstraintNames> byUse = constraints.ToLookup(names => names.Use);
        foreach (FileUse use in _tree.Uses)
        {
            use.Document.Groups.ForEach(group => AddGroup(use, group));
            foreach (ConstraintNames names in byUse[use])
            {
                AddConstraint(names, part => ranges.Definitions.Contains((names, part)));
            }
        }

        return new ModelFile(format, _builder.Model)
        {
            Domains = _domains.All,
            Warnings = [.. _tree.Uses.SelectMany(use => use.Document.Warnings).Distinct()],
        };
    }

    // In an imported file, the line alone would not say where the rule is.
    private static RuleDefinition NewRule(FileUse use, int line, string? message) =>
        new(
            use.Prefix.Length == 0
                ? null
                : $"{Path.GetFileName(use.Document.File)} line {line.ToString(CultureInfo.InvariantCulture)}",
            message,
            line
        );

    private int LiteralOf(PlacedFeature feature) => _builder.Clausifier.LiteralOf(feature.IsSelected);

    // A typed feature is null where it is not selected.
    private void Declare(PlacedFeature feature)
    {
        (NumberSet range, bool hasNull) = (feature.Range, !feature.IsCore);
        if (feature.Type == FeatureType.Boolean)
        {
            feature.IsSelected = _builder.FormulasOf(_builder.AddVariable(feature.Name))[1];
        }
        else if (feature.Type == FeatureType.Integer && range.Count > MostListed)
        {
            DeclareWide(
                feature,
                _domains.Add(_builder, new FileDomain(range, null) { HasNull = hasNull, IsWide = true })
            );
        }
        else
        {
            FileDomain domain =
                feature.Type == FeatureType.Integer
                    ? new FileDomain(range, null)
                    : new FileDomain(null, [.. range.List().Select(number => _tree.Texts[(int)number])]);
            int[] formulas = _builder.FormulasOf(
                _builder.AddVariable(feature.Name, _domains.Add(_builder, domain with { HasNull = hasNull }))
            );
            feature.IsSelected = hasNull ? Circuit.Not(formulas[0]) : Circuit.True;
            IEnumerable<BigInteger> values = hasNull ? range.List().Prepend(0) : range.List();
            feature.Value = Algebra.Variable(formulas, [.. values]);
        }
    }

    // Null is the pattern with no bit, and the other values then have one more above their own.
    private void DeclareWide(PlacedFeature feature, int domain)
    {
        NumberSet patterns = feature.Range.Shift(-feature.Range.First);
        int length = Integers.BitLength(patterns.Last);
        patterns = feature.IsCore
            ? patterns
            : NumberSet.Of(patterns.Shift(BigInteger.One << length).Intervals.Append(new Interval(0, 0)));
        int[] bits = _builder.FormulasOf(_builder.AddWideVariable(feature.Name, domain, patterns));
        feature.IsSelected = feature.IsCore ? Circuit.True : bits[^1];
        feature.Value = Algebra.Total([
            .. bits.Take(length).Select((bit, place) => (bit, BigInteger.One << place)),
            (feature.IsSelected, feature.Range.First),
        ]);
    }

    // Where all features are Boolean, the clause itself can be put into words when that is needed.
    private void AddClause(FileUse use, int line, PlacedFeature[] premises, PlacedFeature[] conclusions)
    {
        string? message =
            _domains.All.Count == 0
                ? null
                : ModelDefinition.Spell(
                    Array.ConvertAll(premises, feature => feature.Name),
                    Array.ConvertAll(conclusions, feature => feature.Name)
                );
        Theory.AddRule(
            NewRule(use, line, message),
            [.. premises.Select(LiteralOf).Select(Literal.Not), .. conclusions.Select(LiteralOf)]
        );
    }

    private void AddGroup(FileUse use, FeatureGroup group)
    {
        PlacedFeature parent = use.Features[group.Parent];
        if (group.Children.Count == 0)
        {
            throw new ModelFileException(
                use.Document.File,
                group.Line,
                "The group has no features. The file may be cut short."
            );
        }

        foreach (int child in group.Children)
        {
            AddClause(use, use.Document.Features[child].Line, [use.Features[child]], [parent]);
            if (group.IsMandatory)
            {
                AddClause(use, use.Document.Features[child].Line, [parent], [use.Features[child]]);
            }
        }

        AddBounds(use, group, parent, [.. group.Children.Select(child => use.Features[child])]);
    }

    private void AddBounds(FileUse use, FeatureGroup group, PlacedFeature parent, PlacedFeature[] children)
    {
        Circuit circuit = _builder.Circuit;
        if (group.Least == 1)
        {
            AddClause(use, group.Line, [parent], children);
        }

        if (group is { Most: 1 } && children.Length <= LargestPairwise)
        {
            int rule = Theory.AddRule(NewRule(use, group.Line, $"{parent.Name} allows only one of this group"));
            Cnf.AddPairs(Array.ConvertAll(children, LiteralOf), clause => Theory.AddClause(clause, rule));
        }
        else if (group.Least > 1 || group.Most < children.Length)
        {
            int count = circuit.Count(
                children.Select(child => child.IsSelected),
                group.Least > 1 ? group.Least : 0,
                group.Most
            );
            string range =
                group.Most == int.MaxValue ? $"at least {group.Least}" : $"from {group.Least} to {group.Most}";
            _builder.AddRule(
                NewRule(use, group.Line, $"{parent.Name} has {range} of this group"),
                circuit.Implies(parent.IsSelected, count)
            );
        }
    }

    private void AddConstraint(ConstraintNames names, Func<int, bool> isGiven)
    {
        cancellation.ThrowIfCancellationRequested();
        Constraint constraint = names.Constraint;
        try
        {
            _builder.AddRule(
                NewRule(names.Use, constraint.Line, constraint.Text),
                new ConstraintTranslator(Algebra, _tree, names).Run(isGiven)
            );
        }
        catch (TooComplexException exception)
        {
            throw new ModelFileException(
                names.Use.Document.File,
                constraint.Line,
                $"The constraint is too complex: {exception.Message}."
            );
        }
    }
}
