using Compiled.Modelling.Terms;

namespace Compiled.Tests.Engine;

/// <summary>The least that a translator gives an algebra: it gathers where operations fail.</summary>
internal sealed class RecordingHost(Circuit circuit) : ITermHost
{
    private int _reached = Circuit.True;

    /// <summary>The formula that some operation fails.</summary>
    public int Fails { get; private set; } = Circuit.False;

    public Term Under(int condition, Func<Term> build)
    {
        int outer = _reached;
        _reached = circuit.And(outer, condition);
        Term term = condition == Circuit.False ? Cases.None : build();
        _reached = outer;
        return term;
    }

    public void Fail(int condition, string how) => Fails = circuit.Or(Fails, circuit.And(_reached, condition));

    public Exception Refuse(string advice) => new NotSupportedException(advice);

    public bool TryNarrow(int variable) => false;

    public void CountMore(bool isAllNeeded) => throw new InvalidOperationException();
}
