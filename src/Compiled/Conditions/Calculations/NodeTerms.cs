using System.Numerics;
using Compiled.Basics;
using Compiled.Basics.Numbers;
using Compiled.Modelling.Encoding;
using Compiled.Modelling.Terms;
using Compiled.Modelling.Theories;

namespace Compiled.Conditions.Calculations;

/// <summary>Makes terms of nodes, and works out when they would throw or overflow.</summary>
internal sealed class NodeTerms : ITermHost
{
    private const int MostInPlace = 48;

    // A look-up with more rows lists a wide variable's values.
    private const int MostRowsOnBits = 8;

    private readonly ModelFormulas _formulas;
    private readonly HashSet<int> _listed;
    private readonly Example? _example;
    private readonly Dictionary<Node, (Term Value, int Fails)> _known = [];
    private readonly Dictionary<int, Term> _variables = [];
    private Node _current = Node.True;

    // Within the current node: when the present operation is reached, and when some operation so far has failed.
    private int _reach = Circuit.True;
    private int _fails = Circuit.False;

    private NodeTerms(ModelFormulas formulas, HashSet<int> listed, Example? example)
    {
        (_formulas, _listed, _example) = (formulas, listed, example);
        Algebra = new Algebra(formulas.Circuit, formulas.Budget, this);
    }

    public Algebra Algebra { get; }

    private Circuit Circuit => _formulas.Circuit;

    /// <summary>What some use makes of a node's term, and the formula for when either of them fails.</summary>
    /// <param name="formulas">The model's formulas.</param>
    /// <param name="node">The node.</param>
    /// <param name="use">Takes the term. It may be called again, with more values listed.</param>
    /// <param name="listed">The wide variables that get a case for each value, which this adds to.</param>
    /// <param name="example">Values that take the place of the variables.</param>
    /// <exception cref="TooComplexException">It has no encoding within the limits.</exception>
    public static (T Result, int Fails) Run<T>(
        ModelFormulas formulas,
        Node node,
        Func<NodeTerms, Term, T> use,
        HashSet<int>? listed = null,
        Example? example = null
    )
    {
        listed ??= [];
        return node.Size <= MostInPlace ? Repeat() : DeepStack.Run(Repeat);

        (T, int) Repeat()
        {
            while (true)
            {
                try
                {
                    var terms = new NodeTerms(formulas, listed, example) { _current = node };
                    return (use(terms, terms.Of(node)), terms._fails);
                }
                catch (ListingException)
                {
                    // More values are listed from now on.
                }
            }
        }
    }

    /// <summary>When a bool is true.</summary>
    public static int FormulaOf(NodeTerms terms, Term value) =>
        value.IsNone ? Circuit.False : terms.Algebra.FormulaOf(value);

    public Term Under(int condition, Func<Term> build)
    {
        if (condition == Circuit.False)
        {
            return Cases.None;
        }

        (int before, _reach) = (_reach, Circuit.And(_reach, condition));
        Term value = build();
        _reach = before;
        return value;
    }

    public void Fail(int condition, string how)
    {
        if (Circuit.And(_reach, condition) is int reached and not Circuit.False)
        {
            _fails = Circuit.Or(_fails, reached);
            _example?.Fail(_current, how);
        }
    }

    public Exception Refuse(string advice) =>
        new TooComplexException($"'{_current}' has no encoding. {advice.TrimEnd('.')}");

    public bool TryNarrow(int variable) =>
        _formulas.Model.Variables[variable].Wide?.Patterns.Count <= Cases.MostValues && _listed.Add(variable);

    public void CountMore(bool isAllNeeded) => throw new InvalidOperationException("A node has no loops.");

    /// <summary>A value that fails where it is null.</summary>
    public Term Present(Term value)
    {
        Fail(Algebra.IsNull(value), "be null");
        return Algebra.WithoutNull(value);
    }

    // An input, which is reached where a guard holds.
    private Term Of(Node node, int guard = Circuit.True)
    {
        if (guard == Circuit.False)
        {
            return Cases.None;
        }

        if (!_known.TryGetValue(node, out (Term Value, int Fails) known))
        {
            StepBudget.CheckStack();
            _formulas.Budget.Scan(8);
            (Node, int, int) outer = (_current, _reach, _fails);
            (_current, _reach, _fails) = (node, Circuit.True, Circuit.False);
            _known[node] = known = (Make(node), _fails);
            (_current, _reach, _fails) = outer;
        }

        _fails = Circuit.Or(_fails, Circuit.And(guard, known.Fails));
        return known.Value;
    }

    private int Test(Node node, int guard = Circuit.True) => FormulaOf(this, Of(node, guard));

    private Term Make(Node node)
    {
        switch (node.Step)
        {
            case Step.Constant:
                return Algebra.Constant(node.Value);
            case Step.Variable:
                return Read(node.Variable!);
            case Step.Objective:
                return node.Value is ModelObjective { IsRounded: false } objective
                    ? VariableTerms.Of(_formulas, objective, Primitives.KindOf(node.Type))
                    : throw Refuse("A double objective can only be added, scaled and compared.");
            case Step.Is:
                return new Truth(IsOneOf(node.Variable!, node.Sets[0], isListed: false));
            case Step.ByValue:
                return Pick(
                    node,
                    node.Sets.Select(
                        (codes, at) =>
                            (IsOneOf(node.Variable!, codes, node.Sets.Length > MostRowsOnBits), node.Inputs[at])
                    )
                );
            case Step.ByKey:
                return Pick(node, RowsOf(node));
            case Step.Named:
                Term named = Of(node.Inputs[0]);
                _example?.Leave(node);
                return named;
            case Step.Failure:
                Fail(Circuit.True, node.Text!);
                return Cases.None;
            case Step.All or Step.Any:
                return new Truth(Join(node));
            case Step.Choose:
                int test = Test(node.Inputs[0]);
                return Algebra.Choose(test, Of(node.Inputs[1], test), Of(node.Inputs[2], Circuit.Not(test)));
            case Step.Otherwise:
                Term first = Of(node.Inputs[0]);
                int isNull = Algebra.IsNull(first);
                return Algebra.Choose(isNull, Of(node.Inputs[1], isNull), Algebra.WithoutNull(first));
            case Step.AllDifferent:
                return new Truth(Algebra.AllDifferent([.. ElementsOf(node).Where(element => !element.Value.IsNone)]));
            default:
                Term[] inputs = Array.ConvertAll(node.Inputs, input =>
                    node.Step is Step.Require or Step.Function ? Present(Of(input)) : Of(input)
                );
                return Array.Exists(inputs, input => input.IsNone) ? Cases.None : Apply(node, inputs);
        }
    }

    private Term Apply(Node node, Term[] inputs)
    {
        NumberKind kind = Primitives.KindOf(node.Type);
        return node.Step switch
        {
            Step.Not => Algebra.Not(inputs[0]),
            Step.Negate => Algebra.Negate(inputs[0], kind),
            Step.Invert => Algebra.Invert(inputs[0], kind),
            Step.Convert => Algebra.Convert(inputs[0], Primitives.KindOf(node.Inputs[0].Type), kind),
            Step.IsNull => new Truth(Algebra.IsNull(inputs[0])),
            Step.Function => Functions.Apply(Algebra, node, inputs),
            Step.Sum => inputs.Aggregate(Of(Node.Zero(node.Type)), (total, next) =>
                total.IsNone ? total : Algebra.Apply(Operator.Add, total, next, kind)
            ),
            Step.Binary when node.Operator >= Operator.Equal => new Truth(
                Algebra.Compare(node.Operator, inputs[0], inputs[1])
            ),
            Step.Binary when node.Type == TypeCode.Boolean => Algebra.Logical(node.Operator, inputs[0], inputs[1]),
            Step.Binary => Algebra.Apply(node.Operator, inputs[0], inputs[1], kind),
            _ => inputs[0],
        };
    }

    private Term Read(IVariable variable)
    {
        int index = variable.Image.Index;
        return _example is not null ? Term.Of(VariableTerms.ConstantOf(variable, _example.CodeOf(variable)))
            : _variables.TryGetValue(index, out Term? known) ? known
            : _variables[index] = Charge(VariableTerms.Of(_formulas, variable, _listed.Contains(index)));

        Term Charge(Term value)
        {
            _formulas.Budget.Spend((value as Cases)?.Items.Length ?? 1);
            return value;
        }
    }

    private int IsOneOf(IVariable variable, NumberSet codes, bool isListed)
    {
        if (_example is not null)
        {
            return codes.Contains(_example.CodeOf(variable)) ? Circuit.True : Circuit.False;
        }

        int index = variable.Image.Index;
        return isListed && TryNarrow(index)
            ? throw new ListingException()
            : _formulas.IsOneOf(index, codes, _listed.Contains(index));
    }

    private int Join(Node node)
    {
        int goesOn = Circuit.True;
        foreach (Node input in node.Inputs)
        {
            int holds = Test(input, goesOn);
            goesOn = Circuit.And(goesOn, node.Step == Step.All ? holds : Circuit.Not(holds));
        }

        return node.Step == Step.All ? goesOn : Circuit.Not(goesOn);
    }

    private IEnumerable<Element> ElementsOf(Node node) =>
        from at in Enumerable.Range(0, node.Inputs.Length / 2)
        let isThere = Test(node.Inputs[2 * at])
        select new Element(isThere, Of(node.Inputs[(2 * at) + 1], isThere));

    private IEnumerable<(int Guard, Node Row)> RowsOf(Node node)
    {
        Dictionary<ValueTuple<object?>, Node> rows = [];
        for (int at = 1; at < node.Inputs.Length; at += 2)
        {
            rows[Primitives.Identity(Constants.From(node.Inputs[at].Value))] = node.Inputs[at + 1];
        }

        Node missing = Node.Failure(node.Type, "have no entry");
        return Algebra
            .List(Of(node.Inputs[0]))
            .Items.GroupBy(item => rows.TryGetValue(Primitives.Identity(item.Constant), out Node? row) ? row : missing)
            .Select(same => (Circuit.Any(same.Select(item => item.Guard)), same.Key));
    }

    private Term Pick(Node node, IEnumerable<(int Guard, Node Row)> rows)
    {
        Term value = Algebra.Choose([.. rows.Select(row => new Element(row.Guard, Of(row.Row, row.Guard)))]);
        _example?.Leave(node);
        return value;
    }
}
