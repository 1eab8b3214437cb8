using System.Globalization;
using System.Text;
using Compiled.Generator.Descriptions;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;

namespace Compiled.Generator.Reading;

/// <summary>
/// Writes down all that a model's translation can depend on: its shape, and the code that its rules can reach with
/// what each name there means. That takes time in proportion to the source, where translating unrolls it. While the
/// text stays the same, so does the translation.
/// </summary>
internal sealed class Dependencies
{
    private static readonly SymbolDisplayFormat Exact = SymbolDisplayFormat
        .FullyQualifiedFormat.WithMemberOptions(
            (SymbolDisplayMemberOptions)~0 & ~SymbolDisplayMemberOptions.IncludeConstantValue
        )
        .WithParameterOptions((SymbolDisplayParameterOptions)~0)
        .WithGenericsOptions((SymbolDisplayGenericsOptions)~0)
        .WithKindOptions(SymbolDisplayKindOptions.IncludeTypeKeyword);

    private readonly Sources _sources;
    private readonly INamedTypeSymbol _root;
    private readonly CancellationToken _cancellation;
    private readonly StringBuilder _text = new();
    private readonly Dictionary<ISymbol, int> _numbers = new(SymbolEqualityComparer.Default);
    private readonly Queue<ISymbol> _pending = new();
    private readonly List<INamedTypeSymbol> _ownTypes = [];
    private readonly List<IMethodSymbol> _virtuals = [];
    private readonly List<ISymbol> _statics = [];

    private Dependencies(Sources sources, INamedTypeSymbol root, CancellationToken cancellation) =>
        (_sources, _root, _cancellation) = (sources, root, cancellation);

    public Anchors Anchors { get; } = new();

    public string Text => _text.ToString();

    public static Dependencies Of(ClassModel model, Sources sources, CancellationToken cancellation)
    {
        var dependencies = new Dependencies(sources, model.SymbolsOf(model.Shape).Type, cancellation);
        dependencies.Note(
            sources.Compilation.Options.CheckOverflow,
            (sources.Compilation as CSharpCompilation)?.LanguageVersion
        );
        model.Domains.All.ForEach(dependencies.NoteScalar);
        model.Models.ForEach(inner => dependencies.NoteModel(inner.Shape, inner.Symbols));
        dependencies.DescribeAll();
        dependencies.NoteOrderOfStatics();
        return dependencies;
    }

    /// <summary>The types whose code some members can reach or name.</summary>
    public static IEnumerable<INamedTypeSymbol> TypesReachedFrom(
        IEnumerable<ISymbol> members,
        INamedTypeSymbol root,
        Sources sources,
        CancellationToken cancellation
    )
    {
        var dependencies = new Dependencies(sources, root, cancellation);
        dependencies.Note([.. members]);
        dependencies.DescribeAll();
        return dependencies._ownTypes.SelectMany(type => type.Ancestry().Prepend(type));
    }

    private static ISymbol?[] SymbolsOf(IOperation operation) =>
        operation switch
        {
            IInvocationOperation call => [call.TargetMethod, call.ConstrainedToType],
            IPropertyReferenceOperation
            {
                Parent: IAssignmentOperation or IIncrementOrDecrementOperation or ITupleOperation
            } target when (target.Parent as IAssignmentOperation)?.Value != target =>
            [
                target.Member,
                target.ConstrainedToType,
                target.Property.SetMethod,
            ],
            IMemberReferenceOperation reference => [reference.Member, reference.ConstrainedToType],
            IArgumentOperation argument => [argument.Parameter?.Type],
            IConversionOperation conversion => [conversion.OperatorMethod],
            IBinaryOperation binary => [binary.OperatorMethod],
            IUnaryOperation unary => [unary.OperatorMethod],
            ICompoundAssignmentOperation compound => [compound.OperatorMethod],
            IIncrementOrDecrementOperation step => [step.OperatorMethod],
            IObjectCreationOperation creation => [creation.Constructor],
            IVariableDeclaratorOperation declarator => [declarator.Symbol.Type],
            IIsTypeOperation test => [test.TypeOperand],
            IPatternOperation pattern => [pattern.InputType, pattern.NarrowedType],
            _ => [],
        };

    private static string Describe(Shape shape) =>
        shape switch
        {
            Scalar scalar => $"{scalar.Domain}",
            ArrayShape array => $"[{string.Join(",", array.Lengths)}]{Describe(array.Element)}",
            BoundedShape bounded => $"<{Describe(bounded.Count.Shape)}>{Describe(bounded.Element)}",
            _ => "",
        };

    private void Note(params object?[] facts)
    {
        foreach (object? fact in facts)
        {
            object? plain = fact switch
            {
                ISymbol symbol => NumberOf(symbol),
                double real => BitConverter.DoubleToInt64Bits(real),
                float single => BitConverter.DoubleToInt64Bits(single),
                string text => $"{text.Length}:{text}",
                _ => fact,
            };
            _text.Append(Convert.ToString(plain, CultureInfo.InvariantCulture)).Append(' ');
        }

        _text.Append('\n');
    }

    private int NumberOf(ISymbol symbol)
    {
        if (!_numbers.TryGetValue(symbol, out int number))
        {
            _numbers.Add(symbol, number = _numbers.Count);
            _pending.Enqueue(symbol);
        }

        return number;
    }

    private void DescribeAll()
    {
        while (_pending.Count > 0)
        {
            Describe(_pending.Dequeue());
        }
    }

    private void NotePlace(Location? place)
    {
        Anchors.Add(place);
        Note(place?.SourceSpan.Length);
    }

    private void NoteWeight(Weight? weight)
    {
        Note(weight?.Value);
        NotePlace(weight?.Place);
    }

    private void NoteScalar(Scalar scalar)
    {
        Note(scalar.Key);
        Array.ForEach(scalar.Weights, NoteWeight);
    }

    private void NoteModel(ModelShape shape, ModelSymbols symbols)
    {
        Note(symbols.Type, shape.Members.Count);
        foreach (
            (Member member, IPropertySymbol property) in shape.Members.Zip(symbols.Properties, (member, property) =>
                (member, property)
            )
        )
        {
            Note(property, member.IsHidden, member.SameAs, Describe(member.Shape));
            NotePlace(member.Place);
            NoteWeight(member.Weight);
            NoteWeight(member.Assumption);
        }

        if (symbols.Losses.Count > 0)
        {
            Note(Loss.Write(symbols.Losses));
            NotePlace(symbols.Type.Place());
        }

        foreach (TableFile table in symbols.Tables)
        {
            Note(table.Name, table.Path, table.Fingerprint);
            NotePlace(table.Place);
        }

        foreach (MarkedMember marked in symbols.Marked)
        {
            Note(marked.Mark, marked.Name, marked.Message, marked.Method, marked.Call);
            NotePlace(marked.Symbol.Place());
        }
    }

    private void Describe(ISymbol symbol)
    {
        _cancellation.ThrowIfCancellationRequested();
        Note(
            symbol.ToDisplayString(Exact),
            symbol.ContainingAssembly?.Name,
            symbol.DeclaredAccessibility,
            symbol.ContainingType,
            symbol.OriginalDefinition
        );
        switch (symbol)
        {
            case IArrayTypeSymbol array:
                Note(array.ElementType);
                break;
            case INamedTypeSymbol type:
                DescribeType(type);
                break;
            case IMethodSymbol method:
                DescribeMethod(method);
                break;
            case IPropertySymbol or IFieldSymbol:
                DescribeStorage(symbol);
                break;
            default:
                break;
        }
    }

    // A type's arguments and bases can grow without end, so those of a constructed type are only named.
    private void DescribeType(INamedTypeSymbol type)
    {
        Note([type.EnumUnderlyingType, .. type.TypeArguments]);
        foreach ((IFieldSymbol _, System.Numerics.BigInteger number) in type.EnumMembers())
        {
            Note(number);
        }

        if (type.LibraryName() is null)
        {
            Note([.. type.Ancestry().Select(ancestor => ancestor.Qualified())]);
            Note([
                .. type.GetMembers()
                    .OfType<IMethodSymbol>()
                    .Where(IsOperator)
                    .Select(method => method.ToDisplayString(Exact)),
            ]);
            NoteContent(type);
            _ownTypes.Add(type);
            _virtuals.ForEach(method => NoteDispatch(method, type));
        }

        static bool IsOperator(IMethodSymbol method) =>
            method.MethodKind is MethodKind.Conversion or MethodKind.UserDefinedOperator;
    }

    // What comparing an object and taking it apart depend on. No operation names those members.
    private void NoteContent(INamedTypeSymbol type)
    {
        foreach (INamedTypeSymbol owner in type.OriginalDefinition.Lineage())
        {
            Note(owner.IsRecord, owner.InstanceConstructors.Count(constructor => !constructor.IsImplicitlyDeclared));
            Note([
                .. owner
                    .GetMembers()
                    .Where(member => member is { IsImplicitlyDeclared: false, Name: "Equals" or "Deconstruct" }),
            ]);
            Note([
                .. Properties
                    .FieldsOf(owner)
                    .Where(_ => owner.IsRecord || owner.IsValueType)
                    .Select(field => field.Name),
            ]);
            Note([
                .. owner
                    .GetMembers("Deconstruct")
                    .OfType<IMethodSymbol>()
                    .SelectMany(method => method.Parameters)
                    .SelectMany(parameter => owner.GetMembers(parameter.Name)),
            ]);
        }
    }

    private void DescribeConstructor(IMethodSymbol constructor)
    {
        INamedTypeSymbol type = constructor.ContainingType;
        Note([.. type.BaseType?.InstanceConstructors.Where(other => other.Parameters.IsEmpty) ?? []]);
        foreach (IFieldSymbol field in Properties.FieldsOf(type))
        {
            ISymbol member = field.AssociatedSymbol ?? field;
            Note(member, member.IsImplicitlyDeclared, _sources.SyntaxOf(member) is ParameterSyntax);
            if (_sources.InitializerOf(member) is { } value)
            {
                NoteCode(value, _sources.SyntaxOf(member)!);
            }
        }

        if (_sources.PartsOf(constructor).Chain is { } chain)
        {
            NoteCode(chain, chain.Syntax);
        }
    }

    private void DescribeMethod(IMethodSymbol method)
    {
        Note([method.AssociatedSymbol, .. method.TypeArguments]);
        if (!method.IsDefinition)
        {
            return;
        }

        if (method.MethodKind == MethodKind.Constructor && method.IsIn(_sources.Compilation))
        {
            DescribeConstructor(method);
        }

        if (Overrides.IsOverridable(method))
        {
            _virtuals.Add(method);
            _ownTypes.ForEach(type => NoteDispatch(method, type));
        }

        // A local function's code is in the body around it.
        if (method.MethodKind != MethodKind.LocalFunction && _sources.BodyOf(method) is { } body)
        {
            NoteCode(body, _sources.SyntaxOf(Sources.DefinitionOf(method))!);
        }
    }

    // Any method of the same name might be the one that runs.
    private void NoteDispatch(IMethodSymbol method, INamedTypeSymbol type) =>
        Note([
            .. type.Ancestry()
                .SelectMany(owner => owner.GetMembers().OfType<IMethodSymbol>())
                .Where(candidate =>
                    candidate.Name == method.Name
                    || candidate.Name.EndsWith("." + method.Name, StringComparison.Ordinal)
                )
                .Select(candidate => candidate.OriginalDefinition),
        ]);

    private void DescribeStorage(ISymbol member)
    {
        Note(
            Overrides.GetterOf(member as IPropertySymbol),
            (member as IFieldSymbol)?.AssociatedSymbol,
            member is IFieldSymbol { IsReadOnly: true } or IPropertySymbol { SetMethod: null }
        );
        if (
            member is { IsStatic: true, IsDefinition: true } and not IFieldSymbol { IsConst: true }
            && _sources.InitializerOf(member) is { } value
        )
        {
            _statics.Add(member);
            Note(_sources.IsInStaticConstructor(member), member.IsForbiddenIn(_root));
            NoteCode(value, _sources.SyntaxOf(member)!);
        }
    }

    private void NoteOrderOfStatics()
    {
        foreach (
            IGrouping<ISymbol?, ISymbol> used in _statics.GroupBy(
                member => member.ContainingType,
                SymbolEqualityComparer.Default
            )
        )
        {
            HashSet<ISymbol> members = new(used, SymbolEqualityComparer.Default);
            Note([.. ((INamedTypeSymbol)used.Key!).GetMembers().Where(members.Contains)]);
        }
    }

    private void NoteCode(IOperation root, SyntaxNode declaration)
    {
        Anchors.Add(declaration.GetLocation());
        Note(declaration.ToString());
        var pending = new Stack<IOperation>([root]);
        while (pending.Count > 0)
        {
            _cancellation.ThrowIfCancellationRequested();
            IOperation operation = pending.Pop();
            Note([(int)operation.Kind, operation.Type, operation.ConstantValue.Value, .. SymbolsOf(operation)]);
            foreach (IOperation child in operation.ChildOperations)
            {
                pending.Push(child);
            }
        }
    }
}
