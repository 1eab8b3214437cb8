namespace Compiled.Modelling.Terms;

/// <summary>
/// What the classes behind an <see cref="Algebra"/> share. They call each other, since an operation on one kind of term
/// is made of operations on others. A translator sees none of them.
/// </summary>
internal sealed class TermContext
{
    public TermContext(Circuit circuit, StepBudget budget, ITermHost host)
    {
        (Circuit, Budget, Host) = (circuit, budget, host);
        Arithmetic = new Arithmetic(this);
        Sums = new Sums(this);
        Polynomials = new Polynomials(this);
        Reals = new Reals(this);
        Wide = new WideNumbers(this);
        Binary = new Binary(this);
        Division = new Division(this);
        Curves = new Curves(this);
        Branching = new Branching(this);
        Saturation = new Saturation(this);
        Tabulation = new Tabulation(this);
        Merging = new Merging(this);
        Comparisons = new Comparisons(this);
        Formulas = new Formulas(this);
    }

    public Circuit Circuit { get; }

    public StepBudget Budget { get; }

    public ITermHost Host { get; }

    public Arithmetic Arithmetic { get; }

    public Sums Sums { get; }

    public Polynomials Polynomials { get; }

    public Reals Reals { get; }

    public WideNumbers Wide { get; }

    public Binary Binary { get; }

    public Division Division { get; }

    public Curves Curves { get; }

    public Branching Branching { get; }

    public Saturation Saturation { get; }

    public Tabulation Tabulation { get; }

    public Merging Merging { get; }

    public Comparisons Comparisons { get; }

    public Formulas Formulas { get; }
}
