using Compiled.Clauses;
using Compiled.Tables;

namespace Compiled.Compiler.Formulas;

/// <summary>
/// Formulas over many-valued variables, with equal parts shared. A formula is a number like a literal: twice its gate,
/// plus one if negated. A gate is a variable having a value, a conjunction of two formulas, or a bounded sum.
/// </summary>
internal sealed class Circuit(CancellationToken cancellation)
{
    public const int True = 0;
    public const int False = 1;

    /// <summary>A formula over more variables than this is never turned into a truth table.</summary>
    public const int MostTabled = 6;

    // About two gigabytes.
    private const int MostGates = 16_000_000;

    private readonly List<Gate> _gates = [new Gate(GateKind.Constant, 0, 0, [], false)];
    private readonly Dictionary<long, int> _conjunctions = [];
    private readonly List<BoundedSum> _sums = [];
    private readonly List<int[]> _values = [];

    /// <summary>Ends the work on this circuit early.</summary>
    public CancellationToken Cancellation { get; } = cancellation;

    public Gate this[int formula] => _gates[formula >> 1];

    public static int Not(int formula) => formula ^ 1;

    public static bool IsNegated(int formula) => (formula & 1) != 0;

    /// <summary>For each value of a variable, the formula that it has that value.</summary>
    public int[] ValuesOf(int variable) => _values[variable];

    public BoundedSum SumOf(Gate gate) => _sums[gate.Left];

    public int AddVariable(int size, bool isHidden)
    {
        int variable = _values.Count;
        int[] support = [variable];
        int[] values = new int[size];
        for (int code = size - 1; code >= 0; code--)
        {
            values[code] =
                size == 1 ? True
                : size == 2 && code == 0 ? Not(values[1])
                : Add(new Gate(GateKind.Value, variable, code, support, isHidden));
        }

        _values.Add(values);
        return variable;
    }

    public int And(int left, int right)
    {
        if (left > right)
        {
            (left, right) = (right, left);
        }

        if (left == True || left == right)
        {
            return right;
        }

        if (left == False || left == Not(right))
        {
            return False;
        }

        Gate first = this[left];
        Gate second = this[right];
        bool areValuesOfOneVariable =
            first.Kind == GateKind.Value && second.Kind == GateKind.Value && first.Left == second.Left;
        if (areValuesOfOneVariable && !(IsNegated(left) && IsNegated(right)))
        {
            return IsNegated(left) ? right
                : IsNegated(right) ? left
                : False;
        }

        long key = unchecked((((long)left << 32) | (uint)right) * (long)0x9E3779B97F4A7C15);
        if (!_conjunctions.TryGetValue(key, out int formula))
        {
            first.Users++;
            second.Users++;
            formula = Add(
                new Gate(
                    GateKind.And,
                    left,
                    right,
                    Join(first.Support, second.Support),
                    first.IsHidden || second.IsHidden
                )
            );
            _conjunctions.Add(key, formula);
        }

        return formula;
    }

    public int Or(int left, int right) => Not(And(Not(left), Not(right)));

    public int Implies(int premise, int conclusion) => Or(Not(premise), conclusion);

    public int Iff(int left, int right) => And(Implies(left, right), Implies(right, left));

    public int All(IEnumerable<int> formulas) => formulas.Aggregate(True, And);

    public int Any(IEnumerable<int> formulas) => formulas.Aggregate(False, Or);

    public int Choose(int condition, int then, int otherwise)
    {
        if (then == otherwise || condition <= False)
        {
            return condition == False ? otherwise : then;
        }

        return then == True ? Or(condition, otherwise)
            : then == False ? And(Not(condition), otherwise)
            : otherwise == False ? And(condition, then)
            : And(Implies(condition, then), Or(condition, otherwise));
    }

    /// <summary>Whether the number of formulas that hold is between two bounds.</summary>
    public int Count(IEnumerable<int> formulas, long lower, long upper) =>
        Sum(formulas.Select(formula => new Term([formula], [1])), lower, upper);

    /// <summary>Whether terms, whose literals are formulas here, add up to between two bounds.</summary>
    public int Sum(IEnumerable<Term> terms, long lower, long upper)
    {
        List<Term> open = [];
        foreach (Term term in terms)
        {
            int certain = Array.IndexOf(term.Literals, True);
            int[] live =
            [
                .. Enumerable
                    .Range(0, term.Literals.Length)
                    .Where(i => term.Literals[i] != False && term.Amounts[i] != 0),
            ];
            if (certain >= 0)
            {
                (lower, upper) = (lower - term.Amounts[certain], upper - term.Amounts[certain]);
            }
            else if (live.Length > 0)
            {
                open.Add(
                    new Term(
                        Array.ConvertAll(live, i => term.Literals[i]),
                        Array.ConvertAll(live, i => term.Amounts[i])
                    )
                );
            }
        }

        long least = open.Sum(term => Math.Min(0, term.Amounts.Min()));
        long most = open.Sum(term => Math.Max(0, term.Amounts.Max()));
        if (least > upper || most < lower || lower > upper)
        {
            return False;
        }

        return least >= lower && most <= upper ? True : AddSum(open, Math.Max(lower, least), Math.Min(upper, most));
    }

    private static int[]? Join(int[]? left, int[]? right) =>
        left is null || right is null || Scope.UnionSize(left, right) > MostTabled ? null : Scope.Union(left, right);

    private int AddSum(List<Term> terms, long lower, long upper)
    {
        int[]? support = [];
        bool isHidden = false;
        foreach (Gate gate in terms.SelectMany(term => term.Literals).Select(formula => this[formula]))
        {
            gate.Users++;
            support = Join(support, gate.Support);
            isHidden |= gate.IsHidden;
        }

        _sums.Add(new BoundedSum(0, [.. terms], lower, upper));
        return Add(new Gate(GateKind.Sum, _sums.Count - 1, 0, support, isHidden));
    }

    private int Add(Gate gate)
    {
        Cancellation.ThrowIfCancellationRequested();
        if (_gates.Count == MostGates)
        {
            throw new TooComplexException($"the model's formulas have more than {MostGates} parts");
        }

        _gates.Add(gate);
        return (_gates.Count - 1) << 1;
    }
}
