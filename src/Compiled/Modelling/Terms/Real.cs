namespace Compiled.Modelling.Terms;

/// <summary>
/// A <c>double</c> that has not been worked out. Every use gets C#'s own result, with each rounding in its place. Only
/// an objective takes the other view of it, as a sum that does not round.
/// </summary>
internal sealed class Real(Func<Cases> list, Func<Term?> regroup) : Term
{
    public Cases Exact => field ??= list();

    public Curve? Curve { get; set; }

    /// <summary>If it is a product: of what.</summary>
    public (Term Left, Term Right)? Product { get; init; }

    /// <summary>A sum, or else the exact cases.</summary>
    public Term Regrouped => field ??= regroup() ?? Exact;
}
