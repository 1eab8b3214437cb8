using Compiled.Clauses;
using Compiled.Models;
using Compiled.Numbers;

namespace Compiled.Compiler.Formulas;

/// <summary>Puts a model together from variables and formulas, for a class and for a file alike.</summary>
internal sealed class ModelBuilder
{
    /// <summary>The most values that one variable may have.</summary>
    public const int MostValues = 1 << 16;

    /// <summary>The most variables that a model may have.</summary>
    public const int MostVariables = 2_000_000;

    public ModelBuilder(CancellationToken cancellation = default)
    {
        Circuit = new Circuit(cancellation);
        Clausifier = new Clausifier(Circuit, Model.Theory);
    }

    public ModelDefinition Model { get; } = new();

    public Circuit Circuit { get; }

    public Clausifier Clausifier { get; }

    public int AddDomain(string[] valueNames)
    {
        Model.Domains.Add(valueNames);
        return Model.Domains.Count - 1;
    }

    /// <summary>Adds a variable, whose index is the same in the model and in the circuit.</summary>
    public int AddVariable(
        string name,
        int domain = ModelDefinition.BooleanDomain,
        bool isHidden = false,
        double? assumption = null
    )
    {
        int variable = Circuit.AddVariable(Model.Domains[domain].Length, isHidden);
        Model.Variables.Add(
            new ModelVariable(name, domain, Clausifier.AddVariable(isHidden))
            {
                IsHidden = isHidden,
                Assumption = assumption,
            }
        );
        return variable;
    }

    public int AddRule(RuleDefinition rule, int formula)
    {
        int index = Model.Theory.AddRule(rule);
        Clausifier.Assert(formula, index);
        return index;
    }

    /// <summary>Multiplies the weight of the solutions in which a formula holds by a factor above zero.</summary>
    public void AddWeight(int formula, double factor)
    {
        if (factor != 1 && formula != Circuit.False)
        {
            Model.Weights.Add(new LiteralWeight(Clausifier.LiteralOf(formula), Scaled.From(factor)));
        }
    }
}
