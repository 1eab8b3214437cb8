using Compiled.Modelling.Terms;
using Microsoft.CodeAnalysis;

namespace Compiled.Generator.Translation;

/// <summary>A call of a library's method, with the receiver as its first argument.</summary>
/// <param name="Method">The method.</param>
/// <param name="Arguments">The arguments that were given, less any comparer.</param>
/// <param name="Signature">
/// A letter for each, which tells the overloads apart: n for an int, v for a value of a type parameter, f and g for
/// functions of one and two parameters, o for an out parameter, and s for anything else, such as a sequence.
/// </param>
/// <param name="Result">The actual type of the result.</param>
internal sealed record Call(IMethodSymbol Method, Term[] Arguments, string Signature, ITypeSymbol Result)
{
    public string Name => Method.Name;

    /// <summary>The comparer of strings that was given, if any.</summary>
    public StringComparer? Comparer { get; init; }

    /// <summary>Whether a comparer was given, even if it is the default or null.</summary>
    public bool HasComparer { get; init; }

    public Term this[int index] => Arguments[index];

    public static char LetterOf(IParameterSymbol parameter) =>
        parameter.OriginalDefinition.Type switch
        {
            _ when parameter.RefKind == RefKind.Out => 'o',
            ITypeParameterSymbol => 'v',
            { SpecialType: SpecialType.System_Int32 } => 'n',
            INamedTypeSymbol { DelegateInvokeMethod.Parameters.Length: var count } => count == 1 ? 'f'
            : count == 2 ? 'g'
            : 'h',
            _ => 's',
        };
}
