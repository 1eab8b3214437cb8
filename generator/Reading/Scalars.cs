using System.Globalization;
using System.Numerics;
using Compiled.Compiler.Formulas;
using Compiled.Generator.Diagnostics;
using Compiled.Generator.Translation;
using Microsoft.CodeAnalysis;

namespace Compiled.Generator.Reading;

/// <summary>Works out the values of a bool, an enum, a ranged integer or a nullable one of those, and how to number them.</summary>
internal sealed class Scalars
{
    private const int LargestSwitch = 64;

    private readonly Dictionary<string, Scalar> _known = [];

    /// <summary>The scalars other than bool, each after any that it uses. Each one's domain is its position plus one.</summary>
    public List<Scalar> All { get; } = [];

    /// <summary>The integers from one to another, both included.</summary>
    public Scalar Range(string type, BigInteger least, BigInteger most) => Intern($"{type} {least} {most}", () =>
    {
        BigInteger[] values = [.. Enumerable.Range(0, (int)(most - least) + 1).Select(code => least + code)];
        return new Scalar(type, Array.ConvertAll(values, Text), [.. values.Cast<object>()])
        {
            ValueOfCode = [$"return ({type})(code + ({Text(least)}L));"],
            CodeOfValue = [$"return value >= {Text(least)} && value <= {Text(most)} ? (int)((long)value - ({Text(least)}L)) : -1;"],
        };
    });

    /// <summary>Null if the type is not one that a variable can have.</summary>
    public Scalar? Read(ITypeSymbol type, AttributeData? range, ISymbol property)
    {
        ITypeSymbol plain = Constants.Unwrap(type)!;
        Scalar? scalar = plain.SpecialType == SpecialType.System_Boolean ? Scalar.Boolean
            : plain is INamedTypeSymbol { TypeKind: TypeKind.Enum } values ? Intern(values.Qualified(), () => ReadEnum(values, property))
            : range is not null && plain.SpecialType != SpecialType.System_Char && Constants.RangeOf(plain.SpecialType) is var (least, most) ? ReadRange(plain, range, least, most, property)
            : null;
        return scalar is null || !Constants.IsNullable(type) ? scalar : Optional(scalar);
    }

    private static string Text(BigInteger number) => number.ToString(CultureInfo.InvariantCulture);

    private static ProblemException TooMany(ISymbol property) =>
        new(Problems.BadVariable, property, $"'{property.Name}' has more than {ModelBuilder.MostValues} values. Narrow it, split it, or mark it [NotInModel].");

    private static Scalar ReadEnum(INamedTypeSymbol type, ISymbol property)
    {
        ILookup<BigInteger, IFieldSymbol> members = type.GetMembers().OfType<IFieldSymbol>().Where(member => member.HasConstantValue)
            .ToLookup(member => (BigInteger)Constants.From(member.ConstantValue)!);
        bool isFlags = type.GetAttributes().Find("System.FlagsAttribute") is not null;
        BigInteger[] declared = [.. members.Select(group => group.Key)];
        BigInteger[] values = isFlags ? Combine(declared, property) : declared;
        if (values.Length == 0)
        {
            throw new ProblemException(Problems.BadVariable, property, $"'{property.Name}' can have no value, since {type.Name} has no members. Add one, or mark it [NotInModel].");
        }

        string[] names = Array.ConvertAll(values, value => members[value].FirstOrDefault()?.Name ?? NameOfFlags(value, members));
        (string[] valueOfCode, string[] codeOfValue) = Number(type, values, names, isFlags ? declared.Aggregate(BigInteger.Zero, (all, next) => all | next) : 0);
        return new Scalar(type.Qualified(), names, [.. values.Cast<object>()])
        {
            IsFlags = isFlags,
            ValueOfCode = valueOfCode,
            CodeOfValue = codeOfValue,
            Weights = Array.ConvertAll(values, value => ReadWeight(members[value], isFlags)),
        };
    }

    // Every union of the declared flags, in ascending order.
    private static BigInteger[] Combine(BigInteger[] flags, ISymbol property)
    {
        SortedSet<BigInteger> unions = [BigInteger.Zero];
        foreach (BigInteger flag in flags)
        {
            unions.UnionWith([.. unions.Select(union => union | flag)]);
            if (unions.Count > ModelBuilder.MostValues)
            {
                throw TooMany(property);
            }
        }

        return [.. unions];
    }

    private static string NameOfFlags(BigInteger value, ILookup<BigInteger, IFieldSymbol> members) => value.IsZero
        ? "0"
        : string.Join(" | ", members.Where(group => !group.Key.IsZero && (group.Key & value) == group.Key).Select(group => group.First().Name));

    // Values are written as numbers, so that no alias, keyword or obsolete member can get in the way.
    private static (string[], string[]) Number(INamedTypeSymbol type, BigInteger[] values, string[] names, BigInteger flags)
    {
        string name = type.Qualified();
        int[] bits = [.. Enumerable.Range(0, 63).Where(bit => !(flags >> bit).IsEven)];
        if (values.Length > LargestSwitch && flags.Sign > 0 && flags <= long.MaxValue && BigInteger.One << bits.Length == values.Length)
        {
            string deposit = string.Join(" | ", bits.Select((bit, place) => $"((code >> {place} & 1L) << {bit})"));
            string extract = string.Join(" | ", bits.Select((bit, place) => $"((int)(bits >> {bit} & 1) << {place})"));
            return ([$"return ({name})({deposit});"], ["long bits = unchecked((long)value);", $"return (bits & ~{Text(flags)}L) != 0 ? -1 : {extract};"]);
        }

        return (
            ["switch (code)", "{", .. values.Select((value, code) => $"    {(code == values.Length - 1 ? "default" : $"case {code}")}: return ({name})({Text(value)}); // {names[code]}"), "}"],
            ["switch (value)", "{", .. values.Select((value, code) => $"    case ({name})({Text(value)}): return {code};"), "    default: return -1;", "}"]);
    }

    private static (double, Location?)? ReadWeight(IEnumerable<IFieldSymbol> aliases, bool isFlags)
    {
        AttributeData[] attributes = [.. aliases.Select(member => member.GetAttributes().FindOurs("Weight")).OfType<AttributeData>()];
        if (attributes is not [{ ConstructorArguments: [{ Value: double weight }] } attribute, ..])
        {
            return null;
        }

        string? fault = isFlags ? "A member of a [Flags] enum cannot have a weight. Use a [Factor] with HasFlag."
            : attributes.Length > 1 ? "Two names for one value both have a weight. Keep one."
            : weight is not (>= 0 and <= double.MaxValue) ? "A weight has to be a finite number, zero or more."
            : null;
        return fault is null ? (weight, attribute.Place()) : throw new ProblemException(Problems.BadWeight, attribute.Place(), fault);
    }

    private Scalar ReadRange(ITypeSymbol type, AttributeData range, BigInteger least, BigInteger most, ISymbol property)
    {
        if (range.ConstructorArguments is not [{ Value: (int or double) and var from }, { Value: (int or double) and var to }])
        {
            throw new ProblemException(Problems.BadVariable, property, $"The [Range] of '{property.Name}' has to be two numbers, as in [Range(1, 8)].");
        }

        const double Far = 1e18;
        double low = Math.Max(-Far, Convert.ToDouble(from, CultureInfo.InvariantCulture));
        double high = Math.Min(Far, Convert.ToDouble(to, CultureInfo.InvariantCulture));
        least = low <= high ? BigInteger.Max(least, new BigInteger(range.Named("MinimumIsExclusive") is true ? Math.Floor(low) + 1 : Math.Ceiling(low))) : most + 1;
        most = low <= high ? BigInteger.Min(most, new BigInteger(range.Named("MaximumIsExclusive") is true ? Math.Ceiling(high) - 1 : Math.Floor(high))) : most;
        return least > most ? throw new ProblemException(Problems.BadVariable, property, $"The [Range] of '{property.Name}' has no {type.Name} in it. Put the minimum first.")
            : most - least >= ModelBuilder.MostValues ? throw TooMany(property)
            : Range(type.Qualified(), least, most);
    }

    // Null is the first value.
    private Scalar Optional(Scalar scalar) => Intern($"{scalar.Domain}?", () => new Scalar(scalar.Type + "?", ["null", .. scalar.Names], [null, .. scalar.Constants])
    {
        Underlying = scalar,
        IsFlags = scalar.IsFlags,
        ValueOfCode = [$"return code == 0 ? default({scalar.Type}?) : Value{scalar.Domain}(code - 1);"],
        CodeOfValue = [$"return !value.HasValue ? 0 : Code{scalar.Domain}(value.Value) < 0 ? -1 : Code{scalar.Domain}(value.Value) + 1;"],
        Weights = [null, .. scalar.Weights],
    });

    private Scalar Intern(string key, Func<Scalar> create)
    {
        if (!_known.TryGetValue(key, out Scalar? scalar))
        {
            All.Add(_known[key] = scalar = create());
            scalar.Domain = All.Count;
        }

        return scalar;
    }
}
