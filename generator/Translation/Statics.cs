using Compiled.Compiler.Formulas;
using Compiled.Generator.Descriptions;
using Compiled.Generator.Reading;
using Compiled.Runtime;
using Microsoft.CodeAnalysis;

namespace Compiled.Generator.Translation;

/// <summary>
/// Read-only statics, which are worth what their initializers give, in C#'s order. Code that the build does not follow
/// can still change an array, so each value's fingerprint goes into the generated code, to be compared at run time.
/// </summary>
internal sealed class Statics(Evaluator evaluator)
{
    private readonly Dictionary<ISymbol, Value> _known = new(SymbolEqualityComparer.Default);
    private readonly List<(ISymbol Member, ulong Fingerprint)> _used = [];
    private readonly List<ISymbol> _underWay = [];

    public Value Read(ISymbol member)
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

        return _known.TryGetValue(member, out Value? known) ? known : Initialize(member, initializer);
    }

    /// <summary>The statics that were read, as a model's generated code can reach them.</summary>
    public List<StaticValue> Describe(INamedTypeSymbol model)
    {
        Compilation compilation = evaluator.Sources.Compilation;
        List<StaticValue> described = [];
        foreach ((ISymbol member, ulong fingerprint) in _used)
        {
            INamedTypeSymbol owner = member.ContainingType;
            bool canName =
                compilation.IsSymbolAccessibleWithin(owner, model)
                && !owner.IsForbiddenIn(model)
                && !IsFileLocal(owner);
            ISymbol reader = (member as IPropertySymbol)?.GetMethod ?? member;
            described.Add(
                new StaticValue($"{owner.Name}.{member.Name}", member.Name, fingerprint)
                {
                    Owner = canName ? owner.Qualified() : null,
                    OwnerInMetadata = NameForReflection(owner, compilation),
                    IsProperty = member is IPropertySymbol,
                    IsAccessible =
                        canName && compilation.IsSymbolAccessibleWithin(reader, model) && !reader.IsForbiddenIn(model),
                }
            );
        }

        return described;

        static bool IsFileLocal(INamedTypeSymbol? type) =>
            type is not null
            && (
                type.IsFileLocal
                || IsFileLocal(type.ContainingType)
                || type.TypeArguments.OfType<INamedTypeSymbol>().Any(IsFileLocal)
            );
    }

    private static string NameForReflection(ITypeSymbol type, Compilation compilation)
    {
        if (type is IArrayTypeSymbol array)
        {
            return $"{NameForReflection(array.ElementType, compilation)}[{new string(',', array.Rank - 1)}]";
        }

        List<ITypeSymbol> arguments = [];
        for (var next = type as INamedTypeSymbol; next is not null; next = next.ContainingType)
        {
            arguments.InsertRange(0, next.TypeArguments);
        }

        return type.NameInMetadata()
            + (arguments.Count == 0 ? "" : $"[{string.Join(",", arguments.Select(WithAssembly))}]");

        string WithAssembly(ITypeSymbol argument) =>
            argument.ContainingAssembly is { } assembly && !argument.IsIn(compilation)
                ? $"[{NameForReflection(argument, compilation)}, {assembly.Name}]"
                : NameForReflection(argument, compilation);
    }

    // A LINQ sequence is worked out from other statics, which have fingerprints of their own.
    private static bool IsLazy(Value value) =>
        value is Sequence || ((value as Items)?.Values ?? (value as Parts)?.Values ?? []).Any(IsLazy);

    private Value Initialize(ISymbol member, IOperation initializer)
    {
        if (evaluator.Sources.IsInStaticConstructor(member))
        {
            throw evaluator.Members.NotAVariable(member);
        }

        _underWay.Add(member);
        try
        {
            var frame = new Frame(Types.WithArgumentsOf(Types.NoArguments, member.ContainingType));
            Value value = _known[member] = evaluator.Apart(frame, () => evaluator.Evaluate(initializer));
            if (!value.IsNone && !IsLazy(value))
            {
                _used.Add((member, StaticData.FingerprintOf(ToObject(value))));
            }

            return value;
        }
        finally
        {
            _underWay.RemoveAt(_underWay.Count - 1);
        }
    }

    private object? ToObject(Value value)
    {
        evaluator.Scan(8);
        return value switch
        {
            Truth truth => truth.Formula == Circuit.True,
            Cases { Items: [var only] } => only.Constant,
            Items items => Array.ConvertAll(items.Values, ToObject),
            Parts tuple => Array.ConvertAll(tuple.Values, ToObject),
            _ => StaticData.AnyDelegate,
        };
    }
}
