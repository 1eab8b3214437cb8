using System.Numerics;
using Compiled.Basics.BitTables;
using Compiled.Modelling.Theories;

namespace Compiled.Modelling.Terms;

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

    // A truth table adds up in a long.
    private const long MostTabledAmount = 1L << 62;

    private readonly List<Gate> _gates = [new Gate(GateKind.Constant, 0, 0, [], false)];
    private readonly Dictionary<long, int> _conjunctions = [];
    private readonly List<BoundedSum> _sums = [];
    private readonly Dictionary<string, int> _sumsOfBits = [];
    private readonly List<CircuitVariable> _variables = [];
    private readonly Dictionary<int, WholeConstraint> _wholes = [];

    /// <summary>Ends the work on this circuit early.</summary>
    public CancellationToken Cancellation { get; } = cancellation;

    public Gate this[int formula] => _gates[formula >> 1];

    public static int Not(int formula) => formula ^ 1;

    public static bool IsNegated(int formula) => (formula & 1) != 0;

    /// <summary>For each value of a variable, the formula that it has that value.</summary>
    public int[] ValuesOf(int variable) => _variables[variable].Values;

    public CircuitVariable VariableAt(int variable) => _variables[variable];

    /// <summary>How many assignments some variables have.</summary>
    public double RowsOf(int[] variables) =>
        variables.Aggregate(1.0, (rows, variable) => rows * ValuesOf(variable).Length);

    public BoundedSum SumOf(Gate gate) => _sums[gate.Left];

    /// <summary>The constraint, over formulas, that a formula is known to say; or null.</summary>
    public WholeConstraint? WholeOf(int formula) =>
        _wholes.TryGetValue(formula, out WholeConstraint? constraint) ? constraint : null;

    /// <summary>
    /// Notes that a formula holds under just the same assignments as a constraint over formulas. A rule that asserts the
    /// formula then keeps the constraint whole; any other use takes the formula.
    /// </summary>
    public void NoteWhole(int formula, WholeConstraint constraint) => _wholes[formula] = constraint;

    /// <summary>Adds a variable of the model, with one formula for each value.</summary>
    public int AddVariable(int size, bool isHidden, int owner) =>
        AddVariable(new CircuitVariable(new int[size], isHidden) { Owner = owner });

    /// <summary>Adds the bits of a model's variable, or else of a helper.</summary>
    public BinaryNumber AddNumber(int length, bool isHidden, int owner = -1)
    {
        var number = new BinaryNumber(length);
        for (int bit = 0; bit < length; bit++)
        {
            number.Bits[bit] = ValuesOf(
                AddVariable(new CircuitVariable(new int[2], isHidden) { Owner = owner, Number = number })
            )[1];
        }

        return number;
    }

    /// <summary>
    /// Gives formulas of which at most one holds a variable, and returns its values. The last is taken where none
    /// holds. Formulas over that variable are small, whatever it stands for.
    /// </summary>
    public int[] Name(int[] cases)
    {
        int[] meanings = [.. cases];
        meanings[^1] = Not(Any(cases.Take(cases.Length - 1)));
        bool isHidden = Array.Exists(cases, formula => this[formula].IsHidden);
        return ValuesOf(AddVariable(new CircuitVariable(new int[cases.Length], isHidden) { Meanings = meanings }));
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
                {
                    ReadsBits = first.ReadsBits || second.ReadsBits,
                }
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
        Sum(formulas.Select(formula => new Summand([formula], [1])), lower, upper);

    /// <summary>Whether terms, whose literals are formulas here, add up to between two bounds.</summary>
    /// <remarks>A bound that is null is no bound.</remarks>
    public int Sum(IEnumerable<Summand> terms, BigInteger? lower, BigInteger? upper)
    {
        List<Summand> open = [];
        foreach (Summand term in terms)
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
                    new Summand(
                        Array.ConvertAll(live, i => term.Literals[i]),
                        Array.ConvertAll(live, i => term.Amounts[i])
                    )
                );
            }
        }

        (BigInteger least, BigInteger most) = (Summand.LeastOf(open), Summand.MostOf(open));
        if (least > upper || most < lower || lower > upper)
        {
            return False;
        }

        var sum = new BoundedSum(
            0,
            [.. open],
            BigInteger.Max(lower ?? least, least),
            BigInteger.Min(upper ?? most, most)
        );
        if (sum.Lower == least && sum.Upper == most)
        {
            return True;
        }

        if (open.Exists(term => this[term.Literals[0]].ReadsBits))
        {
            return AddSumOfBits(sum);
        }

        // A count that has to be the greatest is a conjunction.
        return sum.Lower == most && open.TrueForAll(term => term.Amounts is [{ Sign: > 0 }])
            ? All(open.Select(term => term.Literals[0]))
            : AddSum(sum);
    }

    /// <summary>The formulas that a formula's gate is made of.</summary>
    public int[] InputsOf(int formula) =>
        this[formula] switch
        {
            { Kind: GateKind.And } gate => [gate.Left, gate.Right],
            { Kind: GateKind.Sum } gate => [.. SumOf(gate).Terms.SelectMany(term => term.Literals)],
            _ => [],
        };

    /// <summary>
    /// The model's variables that some formulas read, also through helpers; but only by gates that pass a test.
    /// </summary>
    public SortedSet<int> FindOwners(IEnumerable<int> formulas, Func<Gate, bool> isFollowed)
    {
        SortedSet<int> owners = [];
        HashSet<int> seen = [];
        var pending = new Stack<int>(formulas);
        while (pending.Count > 0)
        {
            Cancellation.ThrowIfCancellationRequested();
            int next = pending.Pop() & ~1;
            if (!seen.Add(next) || !isFollowed(this[next]))
            {
                continue;
            }

            CircuitVariable? variable = this[next].Kind == GateKind.Value ? _variables[this[next].Left] : null;
            if (variable?.Owner >= 0)
            {
                owners.Add(variable.Owner);
                continue;
            }

            Array.ForEach(
                variable is null ? InputsOf(next) : variable.Meanings ?? [variable.Number!.Definition],
                pending.Push
            );
        }

        return owners;
    }

    /// <summary>The variables of two supports, or null if they are too many for a truth table.</summary>
    public static int[]? Join(int[]? left, int[]? right) =>
        left is null || right is null || Scope.UnionSize(left, right) > MostTabled ? null : Scope.Union(left, right);

    private int AddVariable(CircuitVariable added)
    {
        int variable = _variables.Count;
        int[] support = [variable];
        int[] values = added.Values;
        for (int code = values.Length - 1; code >= 0; code--)
        {
            values[code] =
                values.Length == 1 ? True
                : values.Length == 2 && code == 0 ? Not(values[1])
                : Add(
                    new Gate(GateKind.Value, variable, code, support, added.IsHidden)
                    {
                        ReadsBits = added.Number is not null,
                    }
                );
        }

        _variables.Add(added);
        return variable;
    }

    // With its terms in one order and of one sign, "x >= 5" is the same gate as "5 <= x", and shares a chain with "x <
    // 9".
    private int AddSumOfBits(BoundedSum sum)
    {
        Summand[] terms = [.. sum.Terms.OrderBy(term => term.Literals[0])];
        sum =
            terms[0].Amounts[0].Sign > 0
                ? sum with
                {
                    Terms = terms,
                }
                : new BoundedSum(
                    0,
                    Array.ConvertAll(terms, term =>
                        term with
                        {
                            Amounts = Array.ConvertAll(term.Amounts, BigInteger.Negate),
                        }
                    ),
                    -sum.Upper,
                    -sum.Lower
                );
        string key = $"{sum.Lower} {sum.Upper} {BandedSum.KeyOf(sum)}";
        return _sumsOfBits.TryGetValue(key, out int known) ? known : _sumsOfBits[key] = AddSum(sum);
    }

    private int AddSum(BoundedSum sum)
    {
        int[]? support = Summand.MostOf(sum.Terms) - Summand.LeastOf(sum.Terms) > MostTabledAmount ? null : [];
        bool isHidden = false;
        foreach (Gate gate in sum.Terms.SelectMany(term => term.Literals).Select(formula => this[formula]))
        {
            gate.Users++;
            support = Join(support, gate.Support);
            isHidden |= gate.IsHidden;
        }

        _sums.Add(sum);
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
