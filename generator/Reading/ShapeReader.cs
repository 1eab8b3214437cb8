using System.Text.RegularExpressions;
using Compiled.Compiler.Formulas;
using Compiled.Generator.Descriptions;
using Compiled.Generator.Diagnostics;
using Microsoft.CodeAnalysis;

namespace Compiled.Generator.Reading;

/// <summary>Finds a model's variables among its properties.</summary>
internal sealed class ShapeReader
{
    private const int MostNesting = 50;

    private static readonly string[] VariableAttributes = ["Hidden", "Weight", "Assumption", "Size"];
    private static readonly Regex HelperName = new(@"^__(sheet|at|Plan|(Vars|Choices)\d+)$");

    private readonly Compilation _compilation;
    private readonly INamedTypeSymbol _root;
    private readonly List<ProblemException> _problems;
    private readonly Domains _domains = new();
    private readonly ScalarReader _scalars;
    private readonly DroppedRules _dropped;
    private readonly List<INamedTypeSymbol> _enclosing = [];
    private readonly List<(ModelShape Shape, ModelSymbols Symbols)> _models = [];

    private ShapeReader(
        Compilation compilation,
        INamedTypeSymbol root,
        List<ProblemException> problems,
        CancellationToken cancellation
    )
    {
        (_compilation, _root, _problems) = (compilation, root, problems);
        _scalars = new ScalarReader(_domains, cancellation);
        _dropped = new DroppedRules(compilation, problems);
    }

    /// <summary>
    /// A property at fault is reported and left out, so that the rest of the model still has its members.
    /// </summary>
    public static ClassModel Read(
        Compilation compilation,
        INamedTypeSymbol type,
        List<ProblemException> problems,
        CancellationToken cancellation
    )
    {
        var reader = new ShapeReader(compilation, type, problems, cancellation);
        return new ClassModel(reader.ReadModel(type), reader._domains, reader._models);
    }

    private static Weight? WeightOf(AttributeData? attribute) =>
        attribute is { ConstructorArguments: [{ Value: double value }] } ? new Weight(value, attribute.Place()) : null;

    private static ProblemException Refuse(IPropertySymbol property, string fault) =>
        new(Problems.BadVariable, property, $"'{property.Name}' {fault}, or mark it [NotInModel].");

    private ModelShape ReadModel(INamedTypeSymbol type)
    {
        if (_models.Find(model => model.Symbols.Type.Is(type)).Shape is { } known)
        {
            return known;
        }

        _enclosing.Add(type);
        _dropped.CheckAncestors(type);
        List<(Member Member, IPropertySymbol Property)> variables = [];
        List<ISymbol> leftAlone = [];
        foreach (IPropertySymbol property in Properties.Of(type))
        {
            try
            {
                int offset = variables is [.., var (last, _)] ? last.Offset + last.Shape.Size : 0;
                if (ReadMember(property, type, offset) is { } member)
                {
                    variables.Add((member, property));
                }
                else if (Properties.HoldsValue(property))
                {
                    leftAlone.Add(property);
                }
            }
            catch (ProblemException problem)
            {
                _problems.Add(problem);
            }
        }

        _enclosing.RemoveAt(_enclosing.Count - 1);
        leftAlone.AddRange(Properties.PublicFieldsOf(type));
        leftAlone.ForEach(member => _dropped.CheckLeftAlone(member, type));
        CheckComparisons(variables);
        var shape = new ModelShape(type.Qualified(), variables.ConvertAll(variable => variable.Member))
        {
            Arguments = new ConstructorReader(_compilation, _root, _problems).Read(type, variables),
            LeftAlone = leftAlone.ConvertAll(member => member.Name),
        };
        _models.Add((shape, new ModelSymbols(type, variables.ConvertAll(variable => variable.Property))));
        return shape;
    }

    private void CheckComparisons(List<(Member Member, IPropertySymbol Property)> variables)
    {
        foreach (
            (Member member, IPropertySymbol property) in variables.Where(variable => variable.Member.SameAs is not null)
        )
        {
            if (
                !variables.Exists(other =>
                    other.Member.Name == member.SameAs && other.Property.Type.Unwrap().Is(property.Type.Unwrap())
                )
            )
            {
                _problems.Add(
                    Refuse(
                        property,
                        $"has to equal '{member.SameAs}', which is not a variable of the same type. Make that one"
                    )
                );
            }
        }
    }

    private Member? ReadMember(IPropertySymbol property, INamedTypeSymbol model, int offset)
    {
        List<AttributeData> attributes = Attributes.Of(property, model);
        if (attributes.FindOurs("NotInModel") is not null)
        {
            return null;
        }

        bool isSettable =
            property is
            {
                DeclaredAccessibility: Accessibility.Public,
                SetMethod.DeclaredAccessibility: Accessibility.Public,
                GetMethod.DeclaredAccessibility: Accessibility.Public
            };
        if ((isSettable ? ReadShape(property.Type, attributes, property) : null) is not { } shape)
        {
            return Array.Find(VariableAttributes, name => attributes.FindOurs(name) is not null) is { } mark
                ? throw new ProblemException(
                    Problems.BadVariable,
                    property,
                    $"'{property.Name}' has [{mark}] but is not a variable. "
                        + "It needs a public get and set or init, and integers need a [Range]."
                )
                : null;
        }

        if (FindFault(property, model, (long)offset + shape.Size) is { } fault)
        {
            throw Refuse(property, fault);
        }

        return new Member(Identifier.Of(property.Name), property.Name, shape, offset)
        {
            IsHidden = attributes.FindOurs("Hidden") is not null,
            Place = property.Place(),
            Weight = WeightOf(attributes.FindOurs("Weight")),
            Assumption = WeightOf(attributes.FindOurs("Assumption")),
            SameAs = Annotations.SameAs(attributes, shape),
            Validators = Annotations
                .FindUnknown(attributes, shape, property)
                .ConvertAll(attribute => ReadValidator(attribute, property)),
        };
    }

    private string? FindFault(IPropertySymbol property, INamedTypeSymbol model, long variables)
    {
        if (!Properties.IsAutomatic(property))
        {
            return "has accessors with code, so it may not keep the value that it is given. "
                + "Make it an automatic property";
        }

        if (Properties.IsPublic(property.ContainingType) && !Properties.IsPublic(property.Type))
        {
            return "is public but its type is not. Make that public";
        }

        if (
            property.GetMethod!.IsForbiddenIn(_root)
            || property.SetMethod!.IsForbiddenIn(_root)
            || !CanName(Properties.InnermostOf(property.Type))
        )
        {
            return "cannot be used in generated code, since it or its type is obsolete or has only an extern alias. "
                + "Mend that";
        }

        if (HelperName.IsMatch(property.Name) || MarkedMembers.IsHidden(property, model))
        {
            return "has the name of another member, which generated code would reach instead. Rename it";
        }

        return variables > ModelBuilder.MostVariables
            ? $"takes the model past {ModelBuilder.MostVariables} variables. Make it smaller"
            : null;
    }

    private bool CanName(ITypeSymbol type)
    {
        MetadataReference? reference = type.ContainingAssembly is { } assembly
            ? _compilation.GetMetadataReference(assembly)
            : null;
        bool isGlobal =
            reference is not { Properties.Aliases: [_, ..] aliases }
            || aliases.Contains(MetadataReferenceProperties.GlobalAlias);
        return isGlobal && !type.IsForbiddenIn(_root);
    }

    private AttributeCall ReadValidator(AttributeData attribute, IPropertySymbol property)
    {
        string name = attribute.ShortName();
        if (
            attribute.AttributeClass!.IsFileLocal
            || !CanName(attribute.AttributeClass)
            || !_compilation.IsSymbolAccessibleWithin(attribute.AttributeConstructor!, _root)
        )
        {
            throw Refuse(
                property,
                $"has [{name}], which the generated code of {_root.Name} cannot reach to check it. "
                    + "Make that class internal or public"
            );
        }

        _problems.Add(
            new ProblemException(
                Problems.LateValidator,
                attribute.Place(),
                $"The build cannot follow [{name}] on '{property.Name}', "
                    + "so a solution that fails it is an exception at run time. "
                    + "If it rejects any value, say the same in a [Rule]."
            )
        );
        return attribute.Describe();
    }

    private Shape? ReadShape(ITypeSymbol type, List<AttributeData> attributes, IPropertySymbol property)
    {
        if (type is IArrayTypeSymbol array)
        {
            return
                attributes.FindOurs("Size")
                    is { ConstructorArguments: [{ Kind: TypedConstantKind.Array, IsNull: false } lengths] }
                ? ReadArray(
                    array,
                    [.. lengths.Values.Select(length => length.Value as int? ?? 0)],
                    attributes,
                    property
                )
                : null;
        }

        if (attributes.FindOurs("Size") is not null && property.Type is not IArrayTypeSymbol)
        {
            throw new ProblemException(
                Problems.BadVariable,
                property,
                $"'{property.Name}' has [Size] but is not an array. Make it one, or remove the attribute."
            );
        }

        if (
            type.Unwrap() is not INamedTypeSymbol inner
            || inner.GetAttributes().Find(Symbols.ModelAttribute) is not { } model
        )
        {
            return _scalars.Read(type, attributes, property);
        }

        bool isRequired = property.Type is not IArrayTypeSymbol && Annotations.Has(attributes, "Required");
        bool mayBeNull =
            type.NullableAnnotation == NullableAnnotation.Annotated
            || (
                type.Is(property.Type)
                && attributes.Find("System.Diagnostics.CodeAnalysis.MaybeNullAttribute") is not null
            );
        bool isOptional = type.IsNullable() || (type.IsReferenceType && mayBeNull && !isRequired);
        return ReadInner(inner, model, isOptional, property);
    }

    private ArrayShape? ReadArray(
        IArrayTypeSymbol array,
        int[] lengths,
        List<AttributeData> attributes,
        IPropertySymbol property
    )
    {
        Shape? element =
            array.ElementType is IArrayTypeSymbol ? null : ReadShape(array.ElementType, attributes, property);
        double variables = lengths.Aggregate(Math.Max(1.0, element?.Size ?? 1), (size, length) =>
            size * Math.Max(1, length)
        );
        string? fault =
            array.ElementType is IArrayTypeSymbol
                ? "is an array of arrays. Give it several dimensions instead, as in [Size(9, 9)] int[,]"
            : lengths.Length != array.Rank || lengths.Any(length => length < 0)
                ? $"has {array.Rank} dimensions, so its [Size] needs as many lengths, none negative"
            : variables > ModelBuilder.MostVariables
                ? $"has more than {ModelBuilder.MostVariables} variables. Make it smaller"
            : null;
        if (fault is not null)
        {
            throw new ProblemException(Problems.BadVariable, property, $"'{property.Name}' {fault}.");
        }

        return element is null ? null : new ArrayShape(array.Qualified(), lengths, element);
    }

    private ModelShape ReadInner(
        INamedTypeSymbol type,
        AttributeData attribute,
        bool isOptional,
        IPropertySymbol property
    )
    {
        if (_enclosing.Count > MostNesting || _enclosing.Contains(type, SymbolEqualityComparer.Default))
        {
            string chain = string.Join(" contains ", _enclosing.Append(type).Take(8).Select(model => model.Name));
            throw new ProblemException(
                Problems.Cycle,
                property,
                $"'{property.Name}' makes a model contain itself: {chain}. Mark it [NotInModel]."
            );
        }

        string? fault =
            isOptional
                ? "is a nullable model, but every solution would have one. "
                    + "Make it not nullable, with a bool inside for whether it is there"
            : attribute.Named("File") is not null
                ? "is a model from a file, which cannot be part of another. Write it in C#"
            : !type.IsIn(_compilation)
                ? "is a model from another project, whose rules cannot be read here. Move it into this one"
            : !HasGeneratedMembers(type) ? $"is a {type.Name}, which cannot be a model. Mend that first"
            : null;
        return fault is null ? ReadModel(type) : throw Refuse(property, fault);
    }

    private bool HasGeneratedMembers(INamedTypeSymbol type)
    {
        try
        {
            DeclarationReader.Read(type.OriginalDefinition, _compilation);
            return true;
        }
        catch (ProblemException)
        {
            return false;
        }
    }
}
