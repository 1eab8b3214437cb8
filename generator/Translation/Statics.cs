using Compiled.Generator.Reading;
using Compiled.Modelling.Terms;
using Microsoft.CodeAnalysis;

namespace Compiled.Generator.Translation;

/// <summary>
/// Read-only statics, which are worth what their initializers give, in C#'s order.
/// </summary>
internal sealed class Statics(Evaluator evaluator)
{
    private readonly Dictionary<ISymbol, Term> _known = new(SymbolEqualityComparer.Default);
    private readonly List<ISymbol> _underWay = [];

    /// <summary>The statics that have been read.</summary>
    public List<(ISymbol Member, Term Value)> Used { get; } = [];

    public bool IsInitializing => _underWay.Count > 0;

    public Term Read(ISymbol member)
    {
        member = evaluator.Types.InActualType(member);
        bool isFixed = member is IFieldSymbol { IsReadOnly: true } or IPropertySymbol { SetMethod: null };
        if (!isFixed || evaluator.Sources.InitializerOf(member) is not { } initializer)
        {
            throw evaluator.Members.NotAVariable(member);
        }

        // While a type's initializers run, the members from the current one on still have their defaults.
        if (
            _underWay.FindLast(other => other.ContainingType.Is(member.ContainingType)) is { } current
            && !Sources.IsInitializedBefore(member, current)
        )
        {
            return evaluator.Conversions.DefaultOf(initializer.Type);
        }

        return _known.TryGetValue(member, out Term? known) ? known : Initialize(member, initializer);
    }

    /// <summary>
    /// Evaluates a part of an object. In static data, a part that cannot be translated is put off until it is read.
    /// </summary>
    public Term Attempt(IOperation part) => IsInitializing ? evaluator.Attempt(part) : evaluator.Evaluate(part);

    private Term Initialize(ISymbol member, IOperation initializer)
    {
        if (evaluator.Sources.IsInStaticConstructor(member))
        {
            throw evaluator.Members.NotAVariable(member);
        }

        _underWay.Add(member);
        int mark = evaluator.Heap.Mark;
        try
        {
            var frame = new Frame(Types.WithArgumentsOf(Types.NoArguments, member.ContainingType));
            Term value = _known[member] = evaluator.Apart(frame, () => evaluator.Evaluate(initializer));
            Used.Add((member, value));
            return value;
        }
        finally
        {
            evaluator.Heap.Freeze(mark, isStatic: true);
            _underWay.RemoveAt(_underWay.Count - 1);
        }
    }
}
