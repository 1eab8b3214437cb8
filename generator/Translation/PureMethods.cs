using System.Globalization;
using System.Numerics;
using System.Reflection;
using Compiled.Basics;
using Compiled.Generator.Reading;
using Compiled.Modelling.Terms;
using Microsoft.CodeAnalysis;

namespace Compiled.Generator.Translation;

/// <summary>
/// The framework's methods whose result depends on their arguments alone. Each is run on each case of those, so its
/// meaning is the framework's own.
/// </summary>
internal sealed class PureMethods(Evaluator evaluator)
{
    // Each never turns back as its first argument grows, so it can be applied to a wide number.
    private static readonly string[] Rising = ["Round", "Floor", "Ceiling", "Truncate", "Sqrt", "Sign"];

    private static readonly Dictionary<string, string[]> Known = new()
    {
        ["System.Math"] = [.. Rising, "Pow", "Exp", "Log", "Log10"],
        ["System.Char"] =
        [
            "IsDigit",
            "IsLetter",
            "IsLetterOrDigit",
            "IsUpper",
            "IsLower",
            "IsWhiteSpace",
            "ToUpperInvariant",
            "ToLowerInvariant",
        ],
        ["System.String"] =
        [
            "get_Length",
            "get_Chars",
            "IsNullOrEmpty",
            "IsNullOrWhiteSpace",
            "Substring",
            "Trim",
            "TrimStart",
            "TrimEnd",
            "ToUpperInvariant",
            "ToLowerInvariant",
            "Equals",
            "Contains",
            "Replace",
            "CompareOrdinal",
            "Compare",
            "StartsWith",
            "EndsWith",
            "IndexOf",
            "LastIndexOf",
        ],
    };

    /// <summary>The type whose method a call is. The number types repeat those of Math.</summary>
    public static string? OwnerOf(IMethodSymbol method) =>
        method.IsStatic
        && method.ContainingType.SpecialType is not (SpecialType.System_Char or SpecialType.System_Single) and var kind
        && kind.Kind().IsNumber()
            ? "System.Math"
            : method.ContainingType.LibraryName();

    /// <summary>Null if the method is none of them. The receiver comes first among the arguments.</summary>
    public Term? TryCall(IMethodSymbol method, Term[] arguments)
    {
        string owner = OwnerOf(method) ?? "";
        if (
            method.Name == "PopCount"
            && owner is "System.Math" or "System.Numerics.BitOperations"
            && method.Parameters[0].Type.SpecialType.Kind().Range() is var (least, most)
        )
        {
            // The host may be a framework that has no such method.
            return Apply(arguments, constants =>
                (BigInteger)((BigInteger)constants[0]! & (most - least)).ToByteArray().Sum(part => Bits.Count(part))
            );
        }

        bool isOrder =
            method is { Name: "CompareTo", Parameters: [var other] }
            && other.Type.Is(method.ContainingType)
            && (other.Type.SpecialType.Kind().IsNumber() || other.Type.SpecialType == SpecialType.System_Boolean);
        if (
            owner is "System.String" or "System.Char"
            && method.Name is "ToLower" or "ToUpper" or "CompareTo"
            && !isOrder
        )
        {
            throw evaluator.Unsupported(
                "Its result depends on the culture. "
                    + $"Use {(method.Name == "CompareTo" ? "string.CompareOrdinal" : method.Name + "Invariant")}."
            );
        }

        if (!isOrder && !(Known.TryGetValue(owner, out string[]? names) && names.Contains(method.Name)))
        {
            return null;
        }

        Type?[] found =
        [
            .. method
                .Parameters.Select(parameter => parameter.Type)
                .Prepend(method.IsStatic ? null : method.ContainingType)
                .OfType<ITypeSymbol>()
                .Select(HostTypeOf),
        ];
        if (
            found.Contains(null)
            || found.Length != arguments.Length
            || Find(method, Type.GetType(owner)!, found!) is not { } run
        )
        {
            return null;
        }

        if (Rising.Contains(method.Name) && arguments.Skip(1).All(argument => argument.IsConstant))
        {
            object?[] rest =
            [
                .. arguments.Skip(1).Select(argument => evaluator.Algebra.List(argument).Items[0].Constant),
            ];
            return evaluator.Algebra.MapRising(arguments[0], constant => Run([constant, .. rest]));
        }

        Cases result = Apply(arguments, Run);
        return method.ReturnType.SpecialType == SpecialType.System_Boolean
            ? new Truth(evaluator.Algebra.FormulaOf(result))
            : result;

        object? Run(object?[] constants) =>
            Constants.From(Attempt(() => run([.. constants.Select((constant, at) => ToHost(constant, found[at]!))])));
    }

    /// <summary>Applies a function to each combination of cases. Where it throws, the rule would.</summary>
    public Cases Apply(Term[] arguments, Func<object?[], object?> function)
    {
        Cases earlier = arguments
            .Take(arguments.Length - 1)
            .Aggregate(Cases.Of(Array.Empty<object?>()), (tuples, next) =>
                evaluator.Algebra.Map(tuples, next, (tuple, constant) => (object?[])[.. (object?[])tuple!, constant])
            );
        return evaluator.Algebra.Map(earlier, arguments[^1], (tuple, constant) =>
            Attempt(() => function([.. (object?[])tuple!, constant]))
        );
    }

    private static object? Attempt(Func<object?> run)
    {
        try
        {
            return run();
        }
        catch (Exception thrown)
            when ((thrown.InnerException ?? thrown)
                    is var cause
                        and (
                            ArgumentException
                            or ArithmeticException
                            or IndexOutOfRangeException
                            or NullReferenceException
                            or TargetException
                        )
                        and not ThrownException
            )
        {
            throw new ThrownException(
                cause is TargetException or NullReferenceException
                    ? "be called on null"
                    : $"throw {cause.GetType().Name}"
            );
        }
    }

    private static Type? HostTypeOf(ITypeSymbol type) =>
        type.Primitive() is >= SpecialType.System_Boolean and <= SpecialType.System_String
        && !type.IsNullable()
        && type.LibraryName() is { } name
            ? Type.GetType(name)
            : null;

    private static object? ToHost(object? constant, Type type) =>
        constant switch
        {
            BigInteger whole when type.IsEnum => Enum.ToObject(type, (long)whole),
            BigInteger whole => type == typeof(char)
                ? (char)(int)whole
                : Convert.ChangeType((decimal)whole, type, CultureInfo.InvariantCulture),
            double real when type == typeof(float) => (float)real,
            _ => constant,
        };

    private Func<object?[], object?>? Find(IMethodSymbol method, Type owner, Type[] types)
    {
        bool hasComparison = types[^1] == typeof(StringComparison);
        if (
            method.Name is "Compare" or "StartsWith" or "EndsWith" or "IndexOf" or "LastIndexOf"
            && !hasComparison
            && types.Skip(1).Contains(typeof(string))
        )
        {
            throw evaluator.Unsupported("Its result depends on the culture. Add StringComparison.Ordinal.");
        }

        // A compiler may run on .NET Framework, which has few of the overloads of these.
        if (
            method.Name is "Contains" or "StartsWith" or "EndsWith" or "IndexOf"
            && types.Length == (hasComparison ? 3 : 2)
        )
        {
            return values =>
            {
                (string text, string part, StringComparison how) = (
                    (string)values[0]!,
                    values[1]?.ToString()!,
                    hasComparison ? Ordinal(values[2]) : StringComparison.Ordinal
                );
                return method.Name switch
                {
                    "StartsWith" => text.StartsWith(part, how),
                    "EndsWith" => text.EndsWith(part, how),
                    _ => text.IndexOf(part, how) is var at && method.Name == "IndexOf" ? at : (object)(at >= 0),
                };
            };
        }

        int skipped = method.IsStatic ? 0 : 1;
        MethodInfo? own = owner.GetMethod(
            method.Name,
            BindingFlags.Public | BindingFlags.Static | BindingFlags.Instance | BindingFlags.ExactBinding,
            null,
            [.. types.Skip(skipped)],
            null
        );
        return own is null
            ? null
            : values =>
            {
                values[^1] = hasComparison ? Ordinal(values[^1]) : values[^1];
                return own.Invoke(method.IsStatic ? null : values[0], [.. values.Skip(skipped)]);
            };
    }

    private StringComparison Ordinal(object? comparison) =>
        comparison is (StringComparison.Ordinal or StringComparison.OrdinalIgnoreCase) and StringComparison ordinal
            ? ordinal
            : throw evaluator.Unsupported(
                "Its result depends on the culture. Use StringComparison.Ordinal or OrdinalIgnoreCase."
            );
}
