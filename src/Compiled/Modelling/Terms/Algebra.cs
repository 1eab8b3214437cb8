using System.Numerics;

namespace Compiled.Modelling.Terms;

/// <summary>
/// Builds terms with C#'s own meaning, for any translator. A formula is a number of the circuit, which also has the
/// connectives. Constants are as <see cref="Constants.From"/> gives them. Where an operation can overflow or throw, the
/// host is told. Call it on a deep stack.
/// </summary>
internal sealed class Algebra(Circuit circuit, StepBudget budget, ITermHost host)
{
    private readonly TermContext _context = new(circuit, budget, host);

    public Circuit Circuit => _context.Circuit;

    public StepBudget Budget => _context.Budget;

    /// <inheritdoc cref="Comparisons.OnVariables"/>
    public long ComparisonsOnVariables => _context.Comparisons.OnVariables;

    // Variables and constants.

    /// <summary>A constant of a primitive type, a string or null.</summary>
    public static Term Constant(object? value) => Term.Of(Constants.From(value));

    /// <summary>A variable with a formula for each value. A <c>bool</c> is the <see cref="Truth"/> of its last.</summary>
    public static Cases Variable(int[] formulas, IReadOnlyList<object?> constants) =>
        new([.. formulas.Select((formula, code) => new Case(formula, constants[code]))]);

    /// <summary>A wide variable, given the formulas of its bits.</summary>
    public static Term Variable(int[] bits, BitLayout layout) => layout.Read(bits);

    /// <summary>An unbounded integer: the total of the amounts whose formulas hold.</summary>
    public static Term Total(IEnumerable<(int Formula, BigInteger Amount)> amounts) =>
        Polynomials.Total([.. amounts.Select(part => Polynomials.Amount(part.Formula, part.Amount))]);

    // Logic and null.

    /// <inheritdoc cref="Formulas.FormulaOf"/>
    public int FormulaOf(Term value) => _context.Formulas.FormulaOf(value);

    /// <inheritdoc cref="Formulas.When"/>
    public int When(Term value, Func<object?, bool> test) => _context.Formulas.When(value, test);

    /// <summary>The operator <c>!</c> on a <c>bool</c> or <c>bool?</c>.</summary>
    public Term Not(Term value) => _context.Formulas.Not(value);

    /// <summary>And, or, or exclusive or, on <c>bool</c> or <c>bool?</c>.</summary>
    public Term Logical(Operator operation, Term left, Term right) => _context.Formulas.Logical(operation, left, right);

    public int IsNull(Term value) => _context.Formulas.IsNull(value);

    /// <summary>A value where it is known not to be null.</summary>
    public Term WithoutNull(Term value) => _context.Formulas.WithoutNull(value);

    // Arithmetic.

    /// <inheritdoc cref="Arithmetic.Apply"/>
    public Term Apply(Operator operation, Term left, Term right, NumberKind kind) =>
        _context.Arithmetic.Apply(operation, left, right, kind);

    public Term Negate(Term value, NumberKind kind) => _context.Arithmetic.Negate(value, kind);

    /// <summary>The operator <c>~</c>.</summary>
    public Term Invert(Term value, NumberKind kind) => _context.Arithmetic.Invert(value, kind);

    /// <summary>A cast, which fails where the value does not fit.</summary>
    public Term Convert(Term value, NumberKind from, NumberKind to) => _context.Arithmetic.Convert(value, from, to);

    /// <inheritdoc cref="Arithmetic.Wrap"/>
    public Term Wrap(Term value, NumberKind kind) => _context.Arithmetic.Wrap(value, kind);

    public Term Abs(Term value, NumberKind kind) => new Maths(_context).Abs(value, kind);

    /// <summary>The greater or the lesser of two numbers, as Math's Max and Min have it.</summary>
    public Term Extreme(Term left, Term right, bool isMax) => new Maths(_context).Extreme(left, right, isMax);

    /// <inheritdoc cref="Maths.Best"/>
    public Term Best(Term best, Term next, bool isMax) => new Maths(_context).Best(best, next, isMax);

    public Term Clamp(Term value, Term least, Term most) => new Maths(_context).Clamp(value, least, most);

    /// <summary>Applies a function that never turns back, such as a rounding. A wide number is not listed for it.</summary>
    public Term MapRising(Term value, Func<object?, object?> function) => new Maths(_context).Rise(value, function);

    /// <summary>Applies a function to each case. An <see cref="ArithmeticException"/> from it is a failure there.</summary>
    public Cases Map(Term value, Func<object?, object?> function) => _context.Arithmetic.Map(value, function);

    /// <summary>The same for each pair of cases.</summary>
    public Cases Map(Term left, Term right, Func<object?, object?, object?> function) =>
        _context.Arithmetic.Pair(left, right, function);

    // Comparisons.

    /// <summary>A comparison of two values of one type, lifted over null.</summary>
    public int Compare(Operator operation, Term left, Term right) =>
        _context.Comparisons.Compare(operation, left, right);

    /// <inheritdoc cref="Comparisons.AreEqual"/>
    public int AreEqual(Term left, Term right) => _context.Comparisons.AreEqual(left, right);

    /// <inheritdoc cref="Polynomials.IsWithin"/>
    public int IsWithin(Term value, BigInteger? least, BigInteger? most) =>
        _context.Polynomials.IsWithin(value, least, most);

    // Choices and look-ups.

    /// <inheritdoc cref="Merging.Merge"/>
    public Term Choose(int condition, Term then, Term otherwise) => _context.Merging.Merge(condition, then, otherwise);

    /// <inheritdoc cref="Merging.Join"/>
    public Term Choose(IEnumerable<Element> alternatives) => _context.Merging.Join(alternatives);

    /// <summary>The item at an index. An index outside the items is a failure.</summary>
    public Term At(IReadOnlyList<Term> items, Term index) => new LookUps(_context).At(items, index);

    /// <inheritdoc cref="Merging.Gather"/>
    public Cases Gather(IEnumerable<Case> cases) => _context.Merging.Gather(cases);

    // Whole constraints.

    /// <summary>That no two of the elements that are there are equal. A rule that asserts it keeps it whole, if it can.</summary>
    /// <param name="elements">The elements.</param>
    /// <param name="areEqual">For a translator with terms of its own. On scalars it has to be <see cref="AreEqual"/>.</param>
    public int AllDifferent(IReadOnlyList<Element> elements, Func<Term, Term, int>? areEqual = null) =>
        new Distinctness(_context).Of(elements, areEqual ?? AreEqual);

    // Taking terms apart, for objectives and weights.

    /// <summary>Whether a value is a sum, or has a finite number in each case.</summary>
    public static bool IsFinite(Term value) => Sums.IsAddable(value);

    /// <inheritdoc cref="Arithmetic.List"/>
    public Cases List(Term value) => _context.Arithmetic.List(value);

    /// <summary>A number that is never null as a sum or as cases. A double's additions do not round in it.</summary>
    public Term Regroup(Term value)
    {
        Term sum = Reals.Regroup(_context.Branching.Collapse(value));
        return sum is Rounded or Vague ? List(sum) : sum;
    }

    /// <inheritdoc cref="Sums.TermsOf"/>
    public IEnumerable<Cases> TermsOf(Term value) => _context.Sums.TermsOf(value);

    /// <inheritdoc cref="Factors.Split"/>
    public List<Cases> FactorsOf(Term value) => new Factors(_context).Split(value);

    /// <inheritdoc cref="Comparisons.ToWholeNumbers"/>
    public BigInteger[][] ToWholeNumbers(IReadOnlyList<Cases> terms) => _context.Comparisons.ToWholeNumbers(terms);

    // Keeping the state of a loop small.

    /// <inheritdoc cref="Saturation.Cap"/>
    public Term Cap(Term value, int mostCounted) => _context.Saturation.Cap(value, mostCounted);

    /// <summary>Whether a sum or some cases read a bit of a wide number.</summary>
    public bool ReadsBits(Term value) => _context.Wide.ReadsBits(value);

    /// <inheritdoc cref="Tabulation.SupportOf"/>
    public int[]? SupportOf(IEnumerable<Cases> values) => _context.Tabulation.SupportOf(values);

    /// <inheritdoc cref="Tabulation.CanHold"/>
    public bool? CanHold(int formula) => _context.Tabulation.CanHold(formula);
}
