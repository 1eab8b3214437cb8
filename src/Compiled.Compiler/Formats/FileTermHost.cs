using Compiled.Modelling.Terms;

namespace Compiled.Compiler.Formats;

/// <summary>
/// The host of a file's terms. A file is translated once, and its operations cannot fail: its integers are unbounded,
/// and its quotients are multiplied out.
/// </summary>
internal sealed class FileTermHost : ITermHost
{
    public Term Under(int condition, Func<Term> build) => condition == Circuit.False ? Cases.None : build();

    public void Fail(int condition, string how)
    {
        if (condition != Circuit.False)
        {
            throw new TooComplexException($"it can {how}");
        }
    }

    public Exception Refuse(string advice) => new TooComplexException("a number in it has too many values");

    public bool TryNarrow(int variable) => false;

    public void CountMore(bool isAllNeeded) => throw new InvalidOperationException("A file has no loops.");
}
