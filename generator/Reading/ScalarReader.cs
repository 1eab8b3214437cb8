using System.Numerics;
using Compiled.Basics.Numbers;
using Compiled.Generator.Descriptions;
using Compiled.Generator.Diagnostics;
using Compiled.Modelling.Encoding;
using Compiled.Modelling.Terms;
using Microsoft.CodeAnalysis;

namespace Compiled.Generator.Reading;

/// <summary>
/// Works out the values of a bool, an enum, a ranged number, a listed value or a nullable one of those.
/// </summary>
internal sealed class ScalarReader(Domains domains, CancellationToken cancellation)
{
    private readonly Dictionary<ISymbol, EnumValue[]> _enums = new(SymbolEqualityComparer.Default);

    /// <summary>Null if the type is not one that a variable can have.</summary>
    public Scalar? Read(ITypeSymbol type, List<AttributeData> attributes, IPropertySymbol property)
    {
        ITypeSymbol plain = type.Unwrap()!;
        var step = RangeStep.Find(plain, attributes, property);
        bool isInteger = plain.SpecialType.Kind().IsInteger() && plain.SpecialType != SpecialType.System_Char;
        bool isListed = attributes.FindOurs("InModel") is not null && Annotations.Has(attributes, "AllowedValues");
        bool isRanged = step is not null || (isInteger && (isListed || Annotations.Has(attributes, "Range")));
        isListed &=
            !isRanged && (plain.SpecialType.Kind().IsNumber() || plain.SpecialType == SpecialType.System_String);
        if (
            !isRanged
            && !isListed
            && plain.SpecialType != SpecialType.System_Boolean
            && plain.TypeKind != TypeKind.Enum
        )
        {
            return null;
        }

        var filter = new ValueFilter(
            plain,
            attributes.FindAll(attribute => !isListed || Annotations.NameOf(attribute) != "Range"),
            property,
            step?.Places
        );
        Scalar? scalar =
            isRanged ? ReadNumber(plain, filter, step)
            : isListed ? ReadListed(plain, filter.ListOthers(attributes))
            : plain.TypeKind == TypeKind.Enum ? ReadEnum(plain, filter, property)
            : ReadBoolean(filter);
        if (scalar is null)
        {
            throw new ProblemException(
                Problems.BadVariable,
                property,
                $"The annotations of '{property.Name}' accept no {plain.Name}. "
                    + (
                        plain.SpecialType == SpecialType.System_Decimal && Annotations.Has(attributes, "AllowedValues")
                            ? "An attribute cannot list decimals. Use a double, or [Range] with [RangeStep]."
                            : "Loosen them, and give any listed values the property's own type."
                    )
            );
        }

        if (isListed || (isInteger && !Annotations.Has(attributes, "Range")))
        {
            filter.CheckListed(attributes);
        }

        scalar = domains.Intern(scalar);
        return type.IsNullable() || (type.IsReferenceType && filter.AcceptsNull)
            ? domains.Intern(new NullableScalar(scalar, filter.AcceptsNull))
            : scalar;
    }

    private static ListedScalar? ReadListed(ITypeSymbol type, object[] values) =>
        values.Length == 0 ? null : new ListedScalar(type.Qualified(), values);

    private static ProblemException TooMany(ISymbol property) =>
        new(
            Problems.BadVariable,
            property,
            $"'{property.Name}' has more than {ModelBuilder.MostValues} values. "
                + "Narrow it, split it, or mark it [NotInModel]."
        );

    private static Scalar? ReadBoolean(ValueFilter filter) =>
        (filter.Accepts(0), filter.Accepts(1)) switch
        {
            (true, true) => Scalar.Boolean,
            (false, false) => null,
            (_, bool only) => new BooleanScalar(only),
        };

    private static NumberScalar? ReadNumber(ITypeSymbol type, ValueFilter filter, RangeStep? step)
    {
        (BigInteger origin, BigInteger units) = step is null || step.Units == 1 ? (0, 1) : (filter.Minimum, step.Units);
        NumberSet indices = units.IsOne
            ? filter.List()
            : NumberSet.Of(
                filter
                    .List()
                    .Intervals.Select(interval => new Interval(
                        Integers.Ceiling(interval.First - origin, units),
                        Integers.Floor(interval.Last - origin, units)
                    ))
            );
        return indices.IsEmpty
            ? null
            : new NumberScalar(type.Qualified(), indices)
            {
                Origin = origin,
                Step = units,
                Places = step?.Places,
            };
    }

    private static string NameOfFlags(BigInteger value, ILookup<BigInteger, IFieldSymbol> members) =>
        value.IsZero
            ? "0"
            : string.Join(
                " | ",
                members
                    .Where(group => !group.Key.IsZero && (group.Key & value) == group.Key)
                    .Select(group => group.First().Name)
            );

    private static Weight? ReadWeight(IEnumerable<IFieldSymbol> aliases, bool isFlags)
    {
        AttributeData[] attributes =
        [
            .. aliases.Select(member => member.GetAttributes().FindOurs("Weight")).OfType<AttributeData>(),
        ];
        if (attributes is not [{ ConstructorArguments: [{ Value: double weight }] } attribute, ..])
        {
            return null;
        }

        string? fault =
            isFlags ? "A member of a [Flags] enum cannot have a weight. Use a [Factor] with HasFlag."
            : attributes.Length > 1 ? "Two names for one value both have a weight. Keep one."
            : weight is not (>= 0 and <= double.MaxValue) ? "A weight has to be a finite number, zero or more."
            : null;
        return fault is null
            ? new Weight(weight, attribute.Place())
            : throw new ProblemException(Problems.BadWeight, attribute.Place(), fault);
    }

    private EnumScalar? ReadEnum(ITypeSymbol type, ValueFilter filter, ISymbol property)
    {
        if (!_enums.TryGetValue(type, out EnumValue[]? all))
        {
            _enums[type] = all = ListValues(type, property);
        }

        EnumValue[] accepted = Array.FindAll(all, value => filter.Accepts(value.Number));
        return accepted.Length == 0
            ? null
            : new EnumScalar(type.Qualified(), accepted)
            {
                IsFlags = type.IsFlags(),
                IsNarrowed = accepted.Length < all.Length,
            };
    }

    private EnumValue[] ListValues(ITypeSymbol type, ISymbol property)
    {
        ILookup<BigInteger, IFieldSymbol> members = type.EnumMembers()
            .ToLookup(member => member.Number, member => member.Field);
        bool isFlags = type.IsFlags();
        BigInteger[] declared = [.. members.Select(group => group.Key)];
        BigInteger[] values = isFlags ? Combine(declared, property) : declared;
        if (values.Length == 0)
        {
            throw new ProblemException(
                Problems.BadVariable,
                property,
                $"'{property.Name}' can have no value, since {type.Name} has no members. "
                    + "Add one, or mark it [NotInModel]."
            );
        }

        ILookup<BigInteger, string> nameable = type.EnumMembers()
            .Where(member =>
                member.Field.CanBeReferencedByName
                && member
                    .Field.GetAttributes()
                    .All(attribute => attribute.ShortName() is not ("Obsolete" or "Experimental"))
            )
            .ToLookup(member => member.Number, member => Identifier.Of(member.Field.Name));
        return Array.ConvertAll(values, value =>
        {
            cancellation.ThrowIfCancellationRequested();
            return new EnumValue(
                value,
                members[value].FirstOrDefault()?.Name ?? NameOfFlags(value, members),
                ReadWeight(members[value], isFlags)
            )
            {
                Identifiers = Spell(value, nameable),
                Aliases = [.. members[value].Select(member => member.Name)],
            };
        });
    }

    private static string[] Spell(BigInteger value, ILookup<BigInteger, string> members)
    {
        if (members.Contains(value))
        {
            return [members[value].First()];
        }

        IGrouping<BigInteger, string>[] flags =
        [
            .. members.Where(flag => flag.Key.IsPowerOfTwo && (flag.Key & value) != 0),
        ];
        return flags.Aggregate(BigInteger.Zero, (union, flag) => union | flag.Key) == value
            ? Array.ConvertAll(flags, flag => flag.First())
            : [];
    }

    // Every union of the declared flags, in ascending order.
    private BigInteger[] Combine(BigInteger[] flags, ISymbol property)
    {
        SortedSet<BigInteger> unions = [BigInteger.Zero];
        foreach (BigInteger flag in flags.Where(flag => !unions.Contains(flag)))
        {
            cancellation.ThrowIfCancellationRequested();
            unions.UnionWith([.. unions.Select(union => union | flag)]);
            if (unions.Count > ModelBuilder.MostValues)
            {
                throw TooMany(property);
            }
        }

        return [.. unions];
    }
}
