using Compiled.Basics.Numbers;
using Compiled.Generator.Descriptions;
using Compiled.Generator.Diagnostics;
using Compiled.Modelling.Encoding;
using Microsoft.CodeAnalysis;

namespace Compiled.Generator.Reading;

/// <summary>Works out how one property's type is made of variables: its arrays, lists and optional models.</summary>
/// <param name="property">The property.</param>
/// <param name="attributes">Its attributes.</param>
/// <param name="domains">The model's domains.</param>
/// <param name="scalars">Reads a single variable.</param>
/// <param name="readModel">Reads an inner model, given whether it may be missing.</param>
internal sealed class HolderReader(
    IPropertySymbol property,
    List<AttributeData> attributes,
    Domains domains,
    ScalarReader scalars,
    Func<INamedTypeSymbol, bool, ModelShape> readModel
)
{
    private const int MostElements = 1024;

    /// <summary>Null for a type that cannot be a list of variables.</summary>
    public static ListKind? KindOf(ITypeSymbol type) =>
        type.LibraryName()?.Split('.', '`') switch
        {
            null => type is IArrayTypeSymbol { Rank: 1 } ? ListKind.Array : null,
            [
                _,
                _,
                "Generic",
                "List"
                or "IList"
                or "IReadOnlyList"
                or "ICollection"
                or "IReadOnlyCollection"
                or "IEnumerable",
                "1",
            ] => ListKind.List,
            [_, _, "ObjectModel", "Collection" or "ObservableCollection" or "ReadOnlyCollection", "1"] =>
                ListKind.Wrapper,
            [_, _, "Immutable", "ImmutableArray", "1"] => ListKind.ImmutableArray,
            [_, _, "Immutable", "ImmutableList" or "IImmutableList", "1"] => ListKind.ImmutableList,
            _ => null,
        };

    /// <summary>The element type of an array or a list; otherwise null.</summary>
    public static ITypeSymbol? ElementOf(ITypeSymbol type) =>
        (type as IArrayTypeSymbol)?.ElementType
        ?? (KindOf(type) is null ? null : ((INamedTypeSymbol)type).TypeArguments[0]);

    /// <summary>Null if the property is not made of variables.</summary>
    public Shape? Read(bool mayBeMissing)
    {
        AttributeData? size = attributes.FindOurs("Size");
        if (property.Type is IArrayTypeSymbol array && size is not null)
        {
            return size is { ConstructorArguments: [{ Kind: TypedConstantKind.Array, IsNull: false } lengths] }
                ? ReadArray(array, [.. lengths.Values.Select(length => length.Value as int? ?? 0)], mayBeMissing)
                : null;
        }

        if (KindOf(property.Type) is { } kind && (size ?? attributes.FindOurs("InModel")) is not null)
        {
            return ReadList(kind, mayBeMissing);
        }

        return size is null
            ? ReadElement(property.Type, mayBeMissing)
            : throw Fault("has [Size] but is not an array or a list. Make it one, or remove the attribute");
    }

    private ProblemException Fault(string cause) => new(Problems.BadVariable, property, $"'{property.Name}' {cause}.");

    private Shape? ReadElement(ITypeSymbol type, bool mayBeMissing)
    {
        if (type.Unwrap() is not INamedTypeSymbol inner || !inner.IsModel())
        {
            return scalars.Read(type, attributes, property) is { } scalar ? domains.Lift(scalar, mayBeMissing) : null;
        }

        bool isWhole = type.Is(property.Type);
        bool mayBeNull =
            type.NullableAnnotation == NullableAnnotation.Annotated
            || (isWhole && attributes.Find("System.Diagnostics.CodeAnalysis.MaybeNullAttribute") is not null);
        bool isRequired = isWhole && Annotations.Has(attributes, "Required");
        if (!type.IsNullable() && (!type.IsReferenceType || !mayBeNull || isRequired))
        {
            return readModel(inner, mayBeMissing);
        }

        ModelShape model = readModel(inner, true);
        Scalar hasValue = isRequired ? domains.Intern(new BooleanScalar(true)) : Scalar.Boolean;
        return model.Members.Exists(member => member.Name == OptionalShape.CountName)
            ? throw Fault(
                $"is optional, which adds a variable {OptionalShape.CountName}, but {inner.Name} has one. Rename that"
            )
            : new OptionalShape(type.Qualified(), CountOf(OptionalShape.CountName, hasValue, mayBeMissing), model)
            {
                IsStruct = type.IsNullable(),
            };
    }

    private Member CountOf(string name, Scalar scalar, bool mayBeMissing) =>
        new(name, name, domains.Lift(scalar, mayBeMissing), 0);

    private ArrayShape? ReadArray(IArrayTypeSymbol array, int[] lengths, bool mayBeMissing)
    {
        if (array.ElementType is IArrayTypeSymbol)
        {
            throw Fault("is an array of arrays. Give it several dimensions instead, as in [Size(9, 9)] int[,]");
        }

        Shape? element = ReadElement(array.ElementType, mayBeMissing);
        if (lengths.Length != array.Rank || lengths.Any(length => length < 0))
        {
            throw Fault($"has {array.Rank} dimensions, so its [Size] needs as many lengths, none negative");
        }

        CheckSize(element, lengths);
        return element is null ? null : new ArrayShape(array.Qualified(), lengths, element);
    }

    private ListShape? ReadList(ListKind kind, bool mayBeMissing)
    {
        (int least, int most) = Annotations.LengthsOf(attributes)
            ?? throw Fault("needs a greatest length. Add one, as in [Length(1, 3)] or [MaxLength(3)]");
        if (least > most || most > MostElements)
        {
            throw Fault(
                least > most
                    ? "has attributes that accept no length. Mend one of them"
                    : $"can have more than {MostElements} elements. Make it shorter, or an array with a [Size]"
            );
        }

        ITypeSymbol type = ElementOf(property.Type)!;
        if (ElementOf(type) is not null)
        {
            throw Fault("is a list of lists. Make its element a model that has the inner list");
        }

        Shape? element = ReadElement(type, mayBeMissing || least < most);
        CheckSize(element, [most]);
        Scalar count = domains.Intern(new NumberScalar("int", NumberSet.Of(least, most)) { IsCount = true });
        string name = kind is ListKind.Array or ListKind.ImmutableArray ? "Length" : "Count";
        return element is null
            ? null
            : new ListShape(property.Type.Qualified(), CountOf(name, count, mayBeMissing), most, element)
            {
                Kind = kind,
            };
    }

    private void CheckSize(Shape? element, int[] lengths)
    {
        if (
            lengths.Aggregate(Math.Max(1.0, element?.Size ?? 1), (size, length) => size * Math.Max(1, length))
            > ModelBuilder.MostVariables
        )
        {
            throw Fault($"has more than {ModelBuilder.MostVariables} variables. Make it smaller");
        }
    }
}
