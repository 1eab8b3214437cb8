using System.Numerics;
using Compiled.Basics.Numbers;
using Compiled.Modelling.Terms;
using Compiled.Modelling.Theories;
using Compiled.Plans;

namespace Compiled.Modelling.Encoding;

/// <summary>Puts a model together from variables and formulas, for a class and for a file alike.</summary>
internal sealed class ModelBuilder
{
    /// <summary>The most values that a variable may have with a literal for each.</summary>
    public const int MostValues = Cases.MostValues;

    /// <summary>The most variables that a model may have.</summary>
    public const int MostVariables = 2_000_000;

    private readonly List<int[]> _formulas = [];
    private readonly ModelFormulas? _encoded;

    public ModelBuilder(CancellationToken cancellation = default)
    {
        Circuit = new Circuit(cancellation);
        Clausifier = new Clausifier(Circuit, Model.Theory);
    }

    /// <summary>Goes on with a model that has been encoded. Its formulas cannot read the variables that this adds.</summary>
    public ModelBuilder(ModelFormulas encoded) =>
        (_encoded, Model, Circuit, Clausifier) = (
            encoded,
            encoded.Model,
            encoded.Circuit,
            encoded.ClausifierFor(encoded.Model.Theory)
        );

    public ModelDefinition Model { get; } = new();

    public Circuit Circuit { get; }

    public Clausifier Clausifier { get; }

    /// <summary>
    /// Formulas that tie variables together whatever the rules say, as a list's count does its elements.
    /// </summary>
    public List<int> Givens { get; } = [];

    public void AddGiven(int formula)
    {
        Givens.Add(formula);
        Clausifier.Assert(formula, Theory.Background);
    }

    public int AddDomain(string[] valueNames)
    {
        Model.Domains.Add(valueNames);
        return Model.Domains.Count - 1;
    }

    /// <summary>The formula of each of a variable's values, or of each bit if it is wide.</summary>
    public int[] FormulasOf(int variable) => _encoded?.OfVariable(variable) ?? _formulas[variable];

    /// <summary>Adds a variable with a literal for each value, and returns its index in the model.</summary>
    public int AddVariable(
        string name,
        int domain = ModelDefinition.BooleanDomain,
        bool isHidden = false,
        double? assumption = null
    )
    {
        int variable = Circuit.AddVariable(Model.Domains[domain].Length, isHidden, Model.Variables.Count);
        _formulas.Add(Circuit.ValuesOf(variable));
        Model.Variables.Add(
            new ModelVariable(name, domain, Clausifier.LiteralsOf(variable))
            {
                IsHidden = isHidden,
                Assumption = assumption,
            }
        );
        return Model.Variables.Count - 1;
    }

    /// <summary>Adds a variable as the bits of one of some patterns, and returns its index in the model.</summary>
    public int AddWideVariable(string name, int domain, NumberSet patterns, bool isHidden = false)
    {
        BinaryNumber number = Circuit.AddNumber(
            Math.Max(1, Integers.BitLength(patterns.Last)),
            isHidden,
            Model.Variables.Count
        );
        Summand[] terms = [.. number.Bits.Select((bit, place) => new Summand([bit], [BigInteger.One << place]))];
        number.Definition = Circuit.Any(
            patterns.Intervals.Select(interval => Circuit.Sum(terms, interval.First, interval.Last))
        );
        _formulas.Add(number.Bits);
        Model.Variables.Add(
            new ModelVariable(name, domain, [])
            {
                IsHidden = isHidden,
                Wide = new WideCoding(Array.ConvertAll(number.Bits, Clausifier.LiteralOf), patterns),
            }
        );
        return Model.Variables.Count - 1;
    }

    public int AddRule(RuleDefinition rule, int formula)
    {
        int index = Model.Theory.AddRule(rule);
        Clausifier.Assert(formula, index);
        return index;
    }

    /// <summary>Multiplies the weight of the solutions in which a formula holds by a factor above zero.</summary>
    public void AddWeight(int formula, double factor) => AddWeights([(formula, factor)]);

    /// <summary>The same for each of some formulas, of which at most one holds.</summary>
    public void AddWeights(IEnumerable<(int Formula, double Factor)> cases)
    {
        (int Formula, double Factor)[] wanted =
        [
            .. cases.Where(item => item.Factor != 1 && item.Formula != Circuit.False),
        ];
        int[] literals = Clausifier.LiteralsOfCases(Array.ConvertAll(wanted, item => item.Formula));
        Model.Weights.AddRange(
            literals.Select((literal, at) => new LiteralWeight(literal, Scaled.From(wanted[at].Factor)))
        );
    }

    public void AddObjective(string name, Amounts amounts)
    {
        (int Literal, BigInteger Amount)[] parts =
        [
            .. amounts.Parts.SelectMany(
                part => Clausifier.Split(part.Formula),
                (part, literal) => (literal, part.Amount)
            ),
        ];
        Model.Objectives.Add(
            new ModelObjective(
                name,
                Array.ConvertAll(parts, part => part.Literal),
                Array.ConvertAll(parts, part => part.Amount)
            )
            {
                Divisor = amounts.Divisor,
                IsRounded = amounts.IsRounded,
            }
        );
    }
}
