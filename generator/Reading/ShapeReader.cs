using System.Text.RegularExpressions;
using Compiled.Generator.Descriptions;
using Compiled.Generator.Diagnostics;
using Compiled.Modelling.Encoding;
using Microsoft.CodeAnalysis;

namespace Compiled.Generator.Reading;

/// <summary>Finds a model's variables among its properties.</summary>
internal sealed class ShapeReader
{
    private const int MostNesting = 50;

    private static readonly string[] VariableAttributes = ["InModel", "Hidden", "Weight", "Assumption", "Size"];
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
        return new ClassModel(reader.ReadModel(type, mayBeMissing: false), reader._domains, reader._models);
    }

    private static Weight? WeightOf(AttributeData? attribute) =>
        attribute is { ConstructorArguments: [{ Value: double value }] } ? new Weight(value, attribute.Place()) : null;

    private static ProblemException Refuse(IPropertySymbol property, string fault) =>
        new(Problems.BadVariable, property, $"'{property.Name}' {fault}, or mark it [NotInModel].");

    private ModelShape ReadModel(INamedTypeSymbol type, bool mayBeMissing)
    {
        if (
            _models.Find(model => model.Symbols.Type.Is(type) && model.Shape.MayBeMissing == mayBeMissing).Shape is
            { } known
        )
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
                if (ReadMember(property, type, offset, mayBeMissing) is { } member)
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
        List<ProblemException> onClass = Annotations.NoteOnClass(type);
        _problems.AddRange(onClass);
        var shape = new ModelShape(type.Qualified(), variables.ConvertAll(variable => variable.Member))
        {
            Arguments = new ConstructorReader(_compilation, _root, _problems).Read(type, variables),
            MayBeMissing = mayBeMissing,
            HasClassValidators = onClass.Count > 0,
            LeftAlone = leftAlone.ConvertAll(member => member.Name),
        };
        List<IPropertySymbol> properties = variables.ConvertAll(variable => variable.Property);
        List<Loss> losses = shape.Members.Exists(member => member.MayLoseValue) ? Losses.Of(type, properties) : [];
        _models.Add((shape, new ModelSymbols(type, properties) { Losses = losses }));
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

    private Member? ReadMember(IPropertySymbol property, INamedTypeSymbol model, int offset, bool mayBeMissing)
    {
        List<AttributeData> attributes = Attributes.Of(property, model);
        if (attributes.FindOurs("NotInModel") is not null)
        {
            return attributes.FindOurs("InModel") is null || property.IsOverride
                ? null
                : throw new ProblemException(
                    Problems.BadVariable,
                    property,
                    $"'{property.Name}' has both [InModel] and [NotInModel]. Remove one."
                );
        }

        bool isSettable = Properties.IsSettable(property);
        var holders = new HolderReader(property, attributes, _domains, _scalars, (inner, isOptional) =>
            ReadInner(inner, isOptional, property)
        );
        if ((isSettable ? holders.Read(mayBeMissing) : null) is not { } shape)
        {
            ReportLeftAlone(property, attributes, isSettable);
            return null;
        }

        if (FindFault(property, model, attributes, (long)offset + shape.Size) is { } fault)
        {
            throw Refuse(property, fault);
        }

        return new Member(Identifier.Of(property.Name), property.Name, shape, offset)
        {
            IsHidden = attributes.FindOurs("Hidden") is not null,
            MayLoseValue = Properties.MayLoseValue(property, attributes),
            Place = property.IsIn(_compilation) ? property.Place() : null,
            Weight = WeightOf(attributes.FindOurs("Weight")),
            Assumption = WeightOf(attributes.FindOurs("Assumption")),
            SameAs = Annotations.SameAs(attributes, shape),
            Validators = Annotations
                .FindUnknown(attributes, shape, property)
                .ConvertAll(attribute => ReadValidator(attribute, property)),
        };
    }

    private void ReportLeftAlone(IPropertySymbol property, List<AttributeData> attributes, bool isSettable)
    {
        string advice = isSettable ? Properties.AdviceFor(property.Type) : "Give it a public get and set or init";
        if (Array.Find(VariableAttributes, name => attributes.FindOurs(name) is not null) is { } mark)
        {
            throw new ProblemException(
                Problems.BadVariable,
                property,
                $"'{property.Name}' has [{mark}] but is not a variable. {advice}."
            );
        }

        if (Properties.HoldsValue(property) && attributes.Find(Annotations.IsValidator) is { } annotation)
        {
            _problems.Add(
                new ProblemException(
                    Problems.LeftAlone,
                    property,
                    $"'{property.Name}' has [{annotation.ShortName()}] but is not a variable, "
                        + "so solutions leave it alone. "
                        + $"{advice}. [InModel] asks for a variable, and [NotInModel] says that none is meant."
                )
            );
        }
    }

    private string? FindFault(
        IPropertySymbol property,
        INamedTypeSymbol model,
        List<AttributeData> attributes,
        long variables
    )
    {
        // Another project's property may not be the user's to mark, so that one is tried instead.
        if (Properties.MayLoseValue(property, attributes) && property.IsIn(_compilation))
        {
            return "has accessors with code, so it may not keep the value that it is given. "
                + "Mark it [InModel] if it does";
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
            || !_compilation.CanReach(attribute.AttributeConstructor!, _root)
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

    private ModelShape ReadInner(INamedTypeSymbol type, bool mayBeMissing, IPropertySymbol property)
    {
        if (_enclosing.Contains(type, SymbolEqualityComparer.Default))
        {
            string chain = string.Join(" contains ", _enclosing.Append(type).Take(8).Select(model => model.Name));
            throw new ProblemException(
                Problems.Cycle,
                property,
                $"'{property.Name}' makes a model contain itself: {chain}. Mark it [NotInModel]."
            );
        }

        string? fault =
            _enclosing.Count > MostNesting ? $"is a model inside more than {MostNesting} others. Flatten some"
            : type.GetAttributes().Find(Symbols.ModelAttribute)!.Named("File") is not null
                ? "is a model from a file, which cannot be part of another. Write it in C#"
            : !type.IsIn(_compilation) ? $"is a {type.Name}, {Imports.WhyMissing(type, _compilation)}"
            : !HasGeneratedMembers(type) ? $"is a {type.Name}, which cannot be a model. Mend that first"
            : null;
        return fault is null ? ReadModel(type, mayBeMissing) : throw Refuse(property, fault);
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
