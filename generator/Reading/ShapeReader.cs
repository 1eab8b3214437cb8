using Compiled.Compiler.Formulas;
using Compiled.Generator.Diagnostics;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Compiled.Generator.Reading;

/// <summary>Finds a model's variables among its properties, and a way to construct it from them.</summary>
internal sealed class ShapeReader(Compilation compilation, INamedTypeSymbol root, List<ProblemException> problems)
{
    private const int MostNesting = 50;

    private static readonly string[] VariableAttributes = ["Hidden", "Weight", "Assumption", "Size"];

    private readonly List<INamedTypeSymbol> _enclosing = [];
    private readonly Dictionary<ISymbol, ModelShape> _models = new(SymbolEqualityComparer.Default);

    public Scalars Scalars { get; } = new();

    /// <summary>A property at fault is reported and left out, so that the rest of the model still has its members.</summary>
    public ModelShape Read(INamedTypeSymbol type)
    {
        if (_models.TryGetValue(type, out ModelShape? known))
        {
            return known;
        }

        _enclosing.Add(type);
        List<Member> members = [];
        int size = 0;
        foreach (IPropertySymbol property in PropertiesOf(type))
        {
            try
            {
                if (ReadMember(property, size) is { } member)
                {
                    members.Add(member);
                    size += member.Shape.Size;
                }
            }
            catch (ProblemException problem)
            {
                problems.Add(problem);
            }
        }

        _enclosing.RemoveAt(_enclosing.Count - 1);
        return _models[type] = new ModelShape(type.Qualified(), members) { Arguments = FindConstructor(type, members) };
    }

    // In the order of first declaration, each as the most derived type has it.
    private static IEnumerable<IPropertySymbol> PropertiesOf(INamedTypeSymbol type) => type.Lineage()
        .SelectMany(owner => owner.GetMembers().OfType<IPropertySymbol>())
        .Where(property => !property.IsStatic && !property.IsIndexer && property.ExplicitInterfaceImplementations.IsEmpty)
        .GroupBy(property => property.Name)
        .Select(sameName => sameName.Last());

    private static bool IsAutomatic(IPropertySymbol property) => property.DeclaringSyntaxReferences.All(reference =>
        reference.GetSyntax() is not PropertyDeclarationSyntax declaration
        || (declaration.AccessorList?.Accessors.All(accessor => accessor.Body is null && accessor.ExpressionBody is null) == true
            && !declaration.Modifiers.Any(modifier => modifier.ValueText == "partial")));

    private static bool IsPublic(ITypeSymbol? type) => type is IArrayTypeSymbol array
        ? IsPublic(array.ElementType)
        : Translation.Constants.Unwrap(type) is not { } plain || (plain.DeclaredAccessibility == Accessibility.Public && IsPublic(plain.ContainingType));

    private Member? ReadMember(IPropertySymbol property, int offset)
    {
        List<AttributeData> attributes = property.AllAttributes();
        if (attributes.FindOurs("NotInModel") is not null)
        {
            return null;
        }

        bool isSettable = property is { DeclaredAccessibility: Accessibility.Public, SetMethod.DeclaredAccessibility: Accessibility.Public, GetMethod.DeclaredAccessibility: Accessibility.Public };
        if ((isSettable ? ReadShape(property.Type, attributes, property) : null) is not { } shape)
        {
            return Array.Find(VariableAttributes, name => attributes.FindOurs(name) is not null) is { } mark
                ? throw new ProblemException(Problems.BadVariable, property, $"'{property.Name}' has [{mark}] but is not a variable. It needs a public get and set or init, and integers need a [Range].")
                : null;
        }

        string? fault = !IsAutomatic(property) ? "has accessors with code, so it may not keep the value that it is given. Make it an automatic property"
            : IsPublic(property.ContainingType) && !IsPublic(property.Type) ? "is public but its type is not. Make that public"
            : (long)offset + shape.Size > ModelBuilder.MostVariables ? $"takes the model past {ModelBuilder.MostVariables} variables. Make it smaller"
            : null;
        return fault is null
            ? new Member(Symbols.Escape(property.Name), property.Name, shape, offset, attributes.FindOurs("Hidden") is not null) { Symbol = property }
            : throw new ProblemException(Problems.BadVariable, property, $"'{property.Name}' {fault}, or mark it [NotInModel].");
    }

    private Shape? ReadShape(ITypeSymbol type, List<AttributeData> attributes, IPropertySymbol property)
    {
        if (type is IArrayTypeSymbol array)
        {
            return attributes.FindOurs("Size") is { ConstructorArguments: [{ Kind: TypedConstantKind.Array, IsNull: false } lengths] }
                ? ReadArray(array, [.. lengths.Values.Select(length => length.Value as int? ?? 0)], attributes, property)
                : null;
        }

        if (attributes.FindOurs("Size") is not null && property.Type is not IArrayTypeSymbol)
        {
            throw new ProblemException(Problems.BadVariable, property, $"'{property.Name}' has [Size] but is not an array. Make it one, or remove the attribute.");
        }

        return Translation.Constants.Unwrap(type) is INamedTypeSymbol inner && inner.GetAttributes().Find(Symbols.ModelAttribute) is { } model
            ? ReadInner(inner, model, isOptional: Translation.Constants.IsNullable(type), property)
            : Scalars.Read(type, attributes.Find("System.ComponentModel.DataAnnotations.RangeAttribute"), property);
    }

    private ArrayShape? ReadArray(IArrayTypeSymbol array, int[] lengths, List<AttributeData> attributes, IPropertySymbol property)
    {
        Shape? element = array.ElementType is IArrayTypeSymbol ? null : ReadShape(array.ElementType, attributes, property);
        string? fault = array.ElementType is IArrayTypeSymbol ? "is an array of arrays. Give it several dimensions instead, as in [Size(9, 9)] int[,]"
            : lengths.Length != array.Rank || lengths.Any(length => length < 0) ? $"has {array.Rank} dimensions, so its [Size] needs as many lengths, none negative"
            : lengths.Aggregate(Math.Max(1.0, element?.Size ?? 1), (size, length) => size * Math.Max(1, length)) > ModelBuilder.MostVariables ? $"has more than {ModelBuilder.MostVariables} variables. Make it smaller"
            : null;
        return fault is not null ? throw new ProblemException(Problems.BadVariable, property, $"'{property.Name}' {fault}.")
            : element is null ? null
            : new ArrayShape(array.Qualified(), lengths, element);
    }

    private ModelShape ReadInner(INamedTypeSymbol type, AttributeData attribute, bool isOptional, IPropertySymbol property)
    {
        if (_enclosing.Count > MostNesting || _enclosing.Contains(type, SymbolEqualityComparer.Default))
        {
            string chain = string.Join(" contains ", _enclosing.Append(type).Take(8).Select(model => model.Name));
            throw new ProblemException(Problems.Cycle, property, $"'{property.Name}' makes a model contain itself: {chain}. Mark it [NotInModel].");
        }

        string? fault = isOptional ? "is a nullable model. Make it not nullable, with a bool inside for whether it is there"
            : attribute.Named("File") is not null ? "is a model from a file, which cannot be part of another. Write it in C#"
            : !SymbolEqualityComparer.Default.Equals(type.ContainingAssembly, compilation.Assembly) ? "is a model from another project, whose rules cannot be read here. Move it into this one"
            : null;
        return fault is null ? Read(type) : throw new ProblemException(Problems.BadVariable, property, $"'{property.Name}' {fault}, or mark it [NotInModel].");
    }

    private List<(string, Member)> FindConstructor(INamedTypeSymbol type, List<Member> members)
    {
        foreach (IMethodSymbol constructor in type.InstanceConstructors
            .Where(constructor => compilation.IsSymbolAccessibleWithin(constructor, root))
            .OrderBy(constructor => constructor.IsImplicitlyDeclared)
            .ThenBy(constructor => constructor.Parameters.Length))
        {
            (IParameterSymbol Parameter, Member? Member)[] matches = [.. constructor.Parameters.Select(parameter => (parameter, Match(parameter)))];
            if (!Array.TrueForAll(matches, match => match.Member is not null || match.Parameter.IsOptional || match.Parameter.IsParams))
            {
                continue;
            }

            bool setsRequired = constructor.GetAttributes().Find("System.Diagnostics.CodeAnalysis.SetsRequiredMembersAttribute") is not null;
            problems.AddRange(type.RequiredMembers()
                .Where(member => !setsRequired && !members.Exists(variable => variable.Name == member.Name))
                .Select(member => new ProblemException(Problems.CannotConstruct, member, $"'{member.Name}' is required but is not a variable, so a solution has no value for it. Give it a default instead.")));
            return [.. matches.Where(match => match.Member is not null).Select(match => (Symbols.Escape(match.Parameter.Name), match.Member!))];
        }

        problems.Add(new ProblemException(
            Problems.CannotConstruct, type, $"{type.Name} has no constructor that a solution can call. Add one whose parameters each have a default, or the name and type of a variable."));
        return [];

        Member? Match(IParameterSymbol parameter) => members.Find(member => parameter.RefKind is RefKind.None or RefKind.In
            && string.Equals(member.Name, parameter.Name, StringComparison.OrdinalIgnoreCase) && SymbolEqualityComparer.Default.Equals(member.Symbol!.Type, parameter.Type));
    }
}
