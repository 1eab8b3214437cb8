namespace Compiled.Modelling.Terms;

/// <summary>A <c>bool</c>.</summary>
internal sealed class Truth(int formula) : Term
{
    public int Formula { get; } = formula;
}
