using System.Collections.Immutable;
using Compiled.Generator.Reading;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace Compiled.Generator.Translation;

/// <summary>
/// Types as they are at run time: with the current call's type arguments put in for its type parameters.
/// </summary>
internal sealed class Types(Evaluator evaluator)
{
    public static readonly ImmutableDictionary<ISymbol, ITypeSymbol> NoArguments = ImmutableDictionary.Create<
        ISymbol,
        ITypeSymbol
    >(SymbolEqualityComparer.Default);

    private readonly Dictionary<ISymbol, Dictionary<ISymbol, Conversion>> _conversions = new(
        SymbolEqualityComparer.Default
    );
    private readonly Dictionary<ISymbol, string?> _names = new(SymbolEqualityComparer.Default);

    private Compilation Compilation => evaluator.Sources.Compilation;

    /// <summary>Adds what the type parameters of a type, and of those around it, stand for.</summary>
    public static ImmutableDictionary<ISymbol, ITypeSymbol> WithArgumentsOf(
        ImmutableDictionary<ISymbol, ITypeSymbol> known,
        INamedTypeSymbol? type
    ) =>
        type is null
            ? known
            : With(
                WithArgumentsOf(known, type.ContainingType),
                type.OriginalDefinition.TypeParameters,
                type.TypeArguments
            );

    public static ImmutableDictionary<ISymbol, ITypeSymbol> With(
        ImmutableDictionary<ISymbol, ITypeSymbol> known,
        ImmutableArray<ITypeParameterSymbol> parameters,
        IReadOnlyList<ITypeSymbol> arguments
    )
    {
        for (int index = 0; index < parameters.Length; index++)
        {
            known = known.SetItem(parameters[index], arguments[index]);
        }

        return known;
    }

    /// <summary>Whether a type has a parameter of a generic model in it, which the build cannot know.</summary>
    public static bool IsOpen(ITypeSymbol? type) =>
        type switch
        {
            ITypeParameterSymbol => true,
            IArrayTypeSymbol array => IsOpen(array.ElementType),
            INamedTypeSymbol { IsAnonymousType: true } => false,
            INamedTypeSymbol named => named.TypeArguments.Any(IsOpen) || IsOpen(named.ContainingType),
            _ => false,
        };

    [return: System.Diagnostics.CodeAnalysis.NotNullIfNotNull(nameof(type))]
    public ITypeSymbol? Actual(ITypeSymbol? type) =>
        evaluator.Frame.TypeArguments.IsEmpty || !IsOpen(type)
            ? type
            : type switch
            {
                ITypeParameterSymbol => evaluator.Frame.TypeArguments.GetValueOrDefault(type) ?? type,
                IArrayTypeSymbol array => Compilation.CreateArrayTypeSymbol(Actual(array.ElementType), array.Rank),
                _ => Construct((INamedTypeSymbol)type!),
            };

    /// <summary>
    /// A member as its type's actual form has it. A method comes back without its own type arguments.
    /// </summary>
    public TMember InActualType<TMember>(TMember member)
        where TMember : class, ISymbol
    {
        var owner = (INamedTypeSymbol)Actual(member.ContainingType);
        return owner.Is(member.ContainingType)
            ? (member as IMethodSymbol)?.ConstructedFrom as TMember ?? member
            : (TMember)
                owner
                    .GetMembers(member.Name)
                    .First(candidate => candidate.OriginalDefinition.Is(member.OriginalDefinition));
    }

    /// <summary>The name in metadata of one of the framework's or this library's types; null for any other.</summary>
    public string? NameOf(ITypeSymbol? type)
    {
        if (type is not INamedTypeSymbol)
        {
            return null;
        }

        if (!_names.TryGetValue(type.OriginalDefinition, out string? name))
        {
            _names.Add(type.OriginalDefinition, name = type.LibraryName());
        }

        return name;
    }

    public bool IsSpan(ITypeSymbol? type) => NameOf(type) is "System.Span`1" or "System.ReadOnlySpan`1";

    public bool IsPair(ITypeSymbol? type) => NameOf(type) is "System.Collections.Generic.KeyValuePair`2";

    /// <summary>
    /// Whether a name in metadata is of a span, or of one of the framework's collections or their helpers.
    /// </summary>
    public static bool IsOfCollections(string name) =>
        name is "System.Span`1" or "System.ReadOnlySpan`1"
        || name.StartsWith("System.Collections.", StringComparison.Ordinal)
        || name
            is Linq.Owner
                or "System.Linq.ImmutableArrayExtensions"
                or "System.Linq.IGrouping`2"
                or "System.Linq.IOrderedEnumerable`1";

    /// <summary>
    /// The element type of an array, a span or one of the framework's collections; null for any other type.
    /// </summary>
    public ITypeSymbol? ElementOf(ITypeSymbol? type) =>
        type switch
        {
            IArrayTypeSymbol array => array.ElementType,
            INamedTypeSymbol span when IsSpan(span) => span.TypeArguments[0],
            INamedTypeSymbol named when IsOfCollections(NameOf(named) ?? "") => named
                .AllInterfaces.Prepend(named)
                .FirstOrDefault(own =>
                    own.OriginalDefinition.SpecialType == SpecialType.System_Collections_Generic_IEnumerable_T
                )
                ?.TypeArguments[0],
            _ => null,
        };

    /// <summary>The conversion that a cast from one actual type to another would be.</summary>
    public Conversion Classify(ITypeSymbol from, ITypeSymbol to)
    {
        if (!_conversions.TryGetValue(from, out Dictionary<ISymbol, Conversion>? known))
        {
            _conversions.Add(from, known = new(SymbolEqualityComparer.Default));
        }

        if (!known.TryGetValue(to, out Conversion conversion))
        {
            known.Add(to, conversion = Compilation.ClassifyConversion(from, to));
        }

        return conversion;
    }

    /// <summary>Whether every value of one actual type is a value of another.</summary>
    public bool IsAssignable(ITypeSymbol from, ITypeSymbol to) =>
        Classify(from, to) is { IsIdentity: true } or { IsImplicit: true, IsReference: true } or { IsBoxing: true };

    private INamedTypeSymbol Construct(INamedTypeSymbol type)
    {
        INamedTypeSymbol definition = Actual(type.ContainingType) is INamedTypeSymbol outer
            ? outer
                .GetTypeMembers(type.Name, type.Arity)
                .FirstOrDefault(nested => nested.OriginalDefinition.Is(type.OriginalDefinition))
                ?? type.OriginalDefinition
            : type.OriginalDefinition;
        return type.Arity == 0
            ? definition
            : definition.Construct([.. type.TypeArguments.Select(argument => Actual(argument))]);
    }
}
