using Compiled.Basics;
using Compiled.Generator.Descriptions;
using Compiled.Generator.Diagnostics;
using Compiled.Generator.Emission;
using Compiled.Generator.Reading;
using Compiled.Generator.Translation;
using Compiled.Plans;
using Microsoft.CodeAnalysis;

namespace Compiled.Generator.Pipeline;

/// <summary>
/// Reads a type that is marked as a model. This is the only stage that sees symbols, and it runs on every edit.
/// </summary>
internal sealed class TypeStage(
    INamedTypeSymbol type,
    Compilation compilation,
    ProjectFiles files,
    TranslationCache cache,
    CancellationToken cancellation
)
{
    public const int MostBudget = 1024;

    private readonly List<ProblemException> _problems = [];

    private bool HasErrors => _problems.Exists(problem => problem.IsError);

    public TypeReading Run(AttributeData attribute)
    {
        Location place = type.Locations.FirstOrDefault(location =>
            location.SourceTree == attribute.ApplicationSyntaxReference?.SyntaxTree
        ) ?? Location.None;
        var reading = new TypeReading(place)
        {
            Bases = type.Lineage().ConvertAll(ancestor => ancestor.NameInMetadata()),
        };
        try
        {
            var source = new ModelSource(DeclarationReader.Read(type, compilation), ReadBudget(attribute));
            reading = attribute.Named("File") is string file
                ? reading with
                {
                    Source = ReadFileModel(source, file),
                }
                : DeepStack.Run(() => ReadClass(source, reading));
        }
        catch (ProblemException problem)
        {
            _problems.Add(problem);
        }
        catch (Exception fault) when (fault is not OperationCanceledException)
        {
            _problems.Add(new ProblemException(Problems.Fault, place, Finding.Of(fault).Message));
        }

        // A member of an inner model or of an array is read once for each use, but is at fault only once.
        IEnumerable<Diagnostic> all = _problems
            .Where(problem => problem.IsError || Imports.Own(problem.Place) == problem.Place)
            .Select(problem => Diagnostic.Create(problem.Problem, InProject(problem.Place) ?? place, problem.Message));
        return reading with
        {
            Diagnostics = [.. all.GroupBy(found => (found.Id, found.Location)).Select(same => same.First())],
        };
    }

    private static IEnumerable<string> LeftAloneIn(ModelShape model) =>
        model.LeftAlone.Concat(
            from member in model.Members
            where member.Shape.Innermost is ModelShape
            from inner in LeftAloneIn((ModelShape)member.Shape.Innermost)
            select $"{member.Name}{(member.Shape is ArrayShape or ListShape ? "[]" : "")}.{inner}"
        );

    // In an editor, a referenced project's symbols have places too, where the compiler takes no diagnostic.
    private Location? InProject(Location? place) =>
        place?.SourceTree is { } tree && !compilation.ContainsSyntaxTree(tree) ? null : place;

    private int ReadBudget(AttributeData attribute)
    {
        int budget = attribute.Named("Budget") as int? ?? PlannerOptions.DefaultBudget;
        if (budget is >= 0 and <= MostBudget)
        {
            return budget;
        }

        _problems.Add(
            new ProblemException(
                Problems.BadBudget,
                attribute.Place(),
                $"The budget is in megabytes, from 1 to {MostBudget}, "
                    + "or 0 to leave all that is not cheap to the solver."
            )
        );
        return PlannerOptions.DefaultBudget;
    }

    private ModelSource ReadFileModel(ModelSource source, string file)
    {
        new DroppedRules(compilation, _problems).CheckAncestors(type);
        _problems.AddRange(
            MarkedMembers
                .Find(type)
                .Select(marked => new ProblemException(
                    Problems.BadSignature,
                    marked.Symbol,
                    $"{type.Name} takes its rules from '{file}', so it cannot have a [{marked.Mark}]. "
                        + "Put the constraint in the file, or choose with Given."
                ))
        );
        _problems.AddRange(
            type.Lineage()
                .SelectMany(ProjectFiles.TablesOn)
                .Select(table => new ProblemException(
                    Problems.BadSignature,
                    table.Attribute.Place(),
                    $"{type.Name} takes its rules from '{file}', so it cannot have a [RuleTable]. "
                        + "Put the constraint in the file."
                ))
        );
        List<ProblemException> onClass = Annotations.NoteOnClass(type);
        _problems.AddRange(onClass);
        return source with
        {
            File = file,
            HasClassValidators = onClass.Count > 0,
            TakenNames = DeclarationReader.ReadFileModel(type, compilation),
            HasOwnMembers = type.Lineage()
                .SelectMany(owner => owner.GetMembers())
                .Any(member => member is IFieldSymbol { IsStatic: false }),
        };
    }

    private TypeReading ReadClass(ModelSource source, TypeReading reading)
    {
        (INamedTypeSymbol root, Compilation whole) = Imports.Resolve(type, compilation, cancellation);
        ClassModel model = ShapeReader.Read(whole, root, _problems, cancellation);
        bool isWhole = !HasErrors;
        var sources = new Sources(whole, cancellation);
        foreach ((_, ModelSymbols symbols) in model.Models)
        {
            symbols.Marked.AddRange(MarkedMembers.Read(symbols.Type, sources, _problems));
            symbols.Tables.AddRange(files.ReadTables(symbols.Type, whole, _problems));
        }

        _problems.AddRange(source.Declaration.IsValidatable ? ValidatorPitfalls.Find(model) : []);
        TranslatedModel translated = isWhole
            ? cache.Translate(
                $"{compilation.AssemblyName}/{source.Declaration.HintName}",
                model,
                sources,
                source.Budget,
                cancellation
            )
            : new();
        _problems.AddRange(translated.Problems);
        IEnumerable<RuleEntry> declared = translated
            .Rules.OrderBy(rule => rule.Place?.SourceTree?.FilePath, StringComparer.Ordinal)
            .ThenBy(rule => rule.Place?.SourceSpan.Start);
        var surface = new Surface(source.Declaration, model.Shape, model.Domains.All)
        {
            Objectives =
            [
                .. model
                    .SymbolsOf(model.Shape)
                    .Marked.Where(marked => marked.Mark == Mark.Objective)
                    .Select(marked => marked.Name)
                    .Distinct(),
            ],
            Rules = [.. declared.Select(rule => rule.Check).OfType<RuleCheck>()],
            Reads = translated.Rules.Select(rule => rule.Reads).OfType<RuleMembers>(),
            Resources = model.ListResources(new Handles(whole, root)),
            Statics = translated.Statics,
            StaticTypes = translated.StaticTypes,
            Lent =
            [
                .. from marked in model.SymbolsOf(model.Shape).Marked
                where !type.IsSealed && marked is { Mark: not Mark.Objective, Through: null, Call: not null }
                where marked.Symbol.ContainingType.Is(root) && !marked.Method!.IsShown()
                select marked.Call!,
            ],
            CanConstruct = isWhole,
        };
        source = source with
        {
            Members = SurfaceWriter.Write(surface, cancellation),
            Model = HasErrors ? null : translated.Model,
            LeftAlone = new(LeftAloneIn(model.Shape).Take(1000)),
            MayBeMissing = new(
                Enumerable.Range(0, translated.Variables.Count).Where(index => translated.Variables[index].MayBeMissing)
            ),
            HiddenRules = type.IsReferenceType && !type.IsSealed ? DroppedRules.FindHidden(type) : null,
        };
        return reading with { Source = source, Rules = translated.Rules, Variables = translated.Variables };
    }
}
