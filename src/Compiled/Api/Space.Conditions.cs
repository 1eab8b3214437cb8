using System.Linq.Expressions;
using Compiled.Basics;
using Compiled.Conditions;
using Compiled.Conditions.Expressions;
using Compiled.Conditions.Saving;
#if NET
using System.Diagnostics.CodeAnalysis;
#endif

namespace Compiled;

// Choices that come as an expression or as text.
public sealed partial class Space<T>
{
    /// <summary>
    /// The narrower space in which a predicate holds. Each side of an outermost <c>&amp;&amp;</c> becomes a choice of
    /// its own. Captured values are read now, and not again.
    /// </summary>
    /// <param name="predicate">Comparisons and sums of the model's variables and objectives.</param>
    /// <exception cref="NotSupportedException">It has something else. The message names that part.</exception>
#if NET
    // An expression tree finds a decimal's operators by reflection, which nothing else would keep in a trimmed program.
    [DynamicDependency(DynamicallyAccessedMemberTypes.PublicMethods, typeof(decimal))]
#endif
    public Space<T> Where(Expression<Func<T, bool>> predicate)
    {
        Condition condition = Predicate.Read(_model, Check.NotNull(predicate));
        return With((condition is Junction { IsAll: true } all ? all.Parts : [condition]).Select(_model.ChoiceOf));
    }

    /// <summary>The choices as JSON, by name, for <see cref="Restore"/> in this or any later version.</summary>
    /// <exception cref="InvalidOperationException">The text would be too long to restore.</exception>
    public string Save() => SavedChoices.Write(_model, Choices.Select(choice => choice.Condition));

    /// <summary>
    /// The narrower space with the choices that <see cref="Save"/> wrote. A choice on a value, a variable or an
    /// objective that the model no longer has cannot hold, so <see cref="Explain"/> reports it and every repair gives
    /// it up.
    /// </summary>
    /// <exception cref="FormatException">The text is malformed, too long, or of a later format.</exception>
    public Space<T> Restore(string json) =>
        With(SavedChoices.Read(_model, Check.NotNull(json)).Select(_model.ChoiceOf));

    /// <summary>The choices in words.</summary>
    public override string ToString() => Choice.Describe(Choices);
}
