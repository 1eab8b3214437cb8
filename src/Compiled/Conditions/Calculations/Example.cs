using System.Numerics;
using Compiled.Basics;
using Compiled.Modelling.Encoding;
using Compiled.Modelling.Terms;
using Compiled.Modelling.Theories;
using Compiled.Models;
using Compiled.Solving;

namespace Compiled.Conditions.Calculations;

/// <summary>Values under which a node fails. Working it out on them shows which part is at fault.</summary>
/// <param name="codeOf">The code of a variable, by its index.</param>
internal sealed class Example(Func<int, BigInteger> codeOf)
{
    private const int MostNamed = 6;
    private const long MostConflicts = 100_000;

    private readonly List<IVariable> _read = [];
    private Node? _culprit;
    private string _how = "fail";

    /// <summary>What was thrown, if the program's own code was run.</summary>
    public Exception? Cause { get; private set; }

    /// <summary>Values within the variables' ranges under which a formula holds, whatever the rules say; or null.</summary>
    /// <exception cref="TooComplexException">The solver cannot tell.</exception>
    public static Example? Find(ModelFormulas formulas, int formula)
    {
        if (formula == Circuit.False)
        {
            return null;
        }

        var theory = new Theory();
        var clausifier = new Clausifier(formulas.Circuit, theory);
        Dictionary<int, int[]> literals = [];
        int fails = DeepStack.Run(() =>
        {
            foreach (int index in formulas.Read)
            {
                literals.Add(index, Array.ConvertAll(formulas.OfVariable(index), clausifier.LiteralOf));
                clausifier.Assert(formulas.IsInRange(index), Theory.Background);
            }

            return clausifier.LiteralOf(formula);
        });
        Solver solver = TheoryLoader.LoadBackground(theory, formulas.Circuit.Cancellation);
        return solver.Solve([fails], MostConflicts, formulas.Circuit.Cancellation) switch
        {
            Outcome.Unsatisfiable => null,
            Outcome.Satisfiable => new Example(index =>
                formulas.Model.Variables[index] is var variable && literals.TryGetValue(index, out int[]? own)
                    ? variable.CodeUnder(literal => solver.Holds(own[Array.IndexOf(variable.LiteralsOrBits, literal)]))
                    : 0
            ),
            _ => throw new TooComplexException("showing that it cannot overflow or throw takes too long"),
        };
    }

    public BigInteger CodeOf(IVariable variable)
    {
        if (_culprit is null)
        {
            _read.Remove(variable);
            _read.Add(variable);
        }

        return codeOf(variable.Image.Index);
    }

    public void Fail(Node node, string how)
    {
        if (_culprit is null)
        {
            (_culprit, _how, Cause) = (node, how, node.Value as Exception);
        }
    }

    /// <summary>A row that throws is known by the look-up around it.</summary>
    public void Leave(Node lookUp) =>
        _culprit = _culprit is { Step: Step.Failure } && lookUp.Text is not null ? lookUp : _culprit;

    /// <summary>A sentence that says which part of a node fails, how, and when.</summary>
    public string Describe<T>(ModelDefinition model, Node node, Func<NodeTerms, Term, T> use)
    {
        NodeTerms.Run(new ModelFormulas(model, default), node, use, example: this);
        IEnumerable<string> values = _read
            .Skip(_read.Count - MostNamed)
            .Select(variable => $"{variable.Name} is {variable.NameOf(codeOf(variable.Image.Index))}");
        return $"'{(_culprit is null or { Step: Step.Failure } ? node : _culprit)}' can {_how}"
            + (_read.Count == 0 ? "." : $", for example when {string.Join(" and ", values)}.")
            + (
                _how == "overflow"
                    ? " Work in long or decimal, or narrow the ranges."
                    : " Rule that out with a condition in the same expression."
            );
    }
}
