namespace Compiled.Modelling.Terms;

/// <summary>What an <see cref="Algebra"/> needs from the translator that calls it.</summary>
internal interface ITermHost
{
    /// <summary>
    /// Builds a term that is reached only where a condition holds, so that its failures count only there. If the
    /// condition is false, it builds nothing and returns <see cref="Cases.None"/>.
    /// </summary>
    Term Under(int condition, Func<Term> build);

    /// <summary>Notes that the current operation fails if it is reached while a condition holds.</summary>
    /// <param name="condition">The formula, which is often false.</param>
    /// <param name="how">Completes "it can ...", as "divide by zero" does.</param>
    void Fail(int condition, string how);

    /// <summary>The error for an operation that has no encoding, with what to write instead.</summary>
    Exception Refuse(string advice);

    /// <summary>
    /// Gives a model's wide variable a literal for each value in the next translation, if it can. If so, a
    /// <see cref="ListingException"/> follows.
    /// </summary>
    bool TryNarrow(int variable);

    /// <summary>
    /// Tells more of a loop counter's values apart in the next translation, or all of them. A
    /// <see cref="ListingException"/> follows. Only terms from <see cref="Algebra.Cap"/> lead here.
    /// </summary>
    void CountMore(bool isAllNeeded);
}
