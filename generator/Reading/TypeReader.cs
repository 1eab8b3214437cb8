using Compiled.Compiler.Formulas;
using Compiled.Compiler.Planning;
using Compiled.Generator.Diagnostics;
using Compiled.Generator.Emission;
using Compiled.Generator.Pipeline;
using Compiled.Storage;
using Compiled.Support;
using Microsoft.CodeAnalysis;

namespace Compiled.Generator.Reading;

/// <summary>Reads a type that is marked as a model. This is the only stage that sees symbols, and it runs on every edit.</summary>
internal static class TypeReader
{
    public const int MostBudget = 1024;

    public static TypeReading Read(INamedTypeSymbol type, AttributeData attribute, Compilation compilation, CancellationToken cancellation)
    {
        Location place = type.Locations.FirstOrDefault(location => location.SourceTree == attribute.ApplicationSyntaxReference?.SyntaxTree) ?? Location.None;
        List<ProblemException> problems = [];
        var reading = new TypeReading(place);
        try
        {
            Declaration declaration = Declaration.Read(type, compilation);
            int budget = attribute.Named("Budget") as int? ?? PlannerOptions.DefaultBudget;
            if (budget is < 1 or > MostBudget)
            {
                problems.Add(new ProblemException(Problems.OverBudget, attribute.Place(), $"The budget is in megabytes, from 1 to {MostBudget}."));
                budget = PlannerOptions.DefaultBudget;
            }

            reading = attribute.Named("File") is string file
                ? reading with { Source = ReadFileModel(type, declaration, budget, file, problems) }
                : DeepStack.Run(() => ReadClass(type, compilation, new ModelSource(declaration, budget), reading, problems, cancellation));
        }
        catch (ProblemException problem)
        {
            problems.Add(problem);
        }
        catch (Exception fault) when (fault is not OperationCanceledException)
        {
            problems.Add(new ProblemException(Problems.Fault, place, Finding.Of(fault).Message));
        }

        // A member of an inner model or of an array is read once for each use, but is at fault only once.
        return reading with { Diagnostics = [.. problems.Select(problem => problem.ToDiagnostic(place)).GroupBy(found => (found.Id, found.Location)).Select(same => same.First())] };
    }

    private static ModelSource ReadFileModel(INamedTypeSymbol type, Declaration declaration, int budget, string file, List<ProblemException> problems)
    {
        problems.AddRange(MemberReader.FindMarked(type).Select(entry => new ProblemException(
            Problems.BadSignature, entry.Member, $"{type.Name} takes its rules from '{file}', so it cannot have a [{entry.Kind}]. Put the constraint in the file, or choose with Given.")));
        if (!type.InstanceConstructors.Any(constructor => constructor.Parameters.All(parameter => parameter.IsOptional))
            || type.RequiredMembers().Any())
        {
            throw new ProblemException(Problems.CannotConstruct, type, $"{type.Name} is a model from a file, so it needs a constructor with no parameters, and no required members.");
        }

        IEnumerable<string> taken = type.Lineage().SelectMany(owner => owner.GetMembers()).Concat(type.TypeParameters).Select(member => member.Name);
        return new ModelSource(declaration, budget) { File = file, TakenNames = string.Join(" ", taken.Distinct().OrderBy(name => name, StringComparer.Ordinal)) };
    }

    private static TypeReading ReadClass(
        INamedTypeSymbol type, Compilation compilation, ModelSource source, TypeReading reading, List<ProblemException> problems, CancellationToken cancellation)
    {
        var shapes = new ShapeReader(compilation, type, problems);
        ModelShape shape = shapes.Read(type);
        bool isWhole = problems.Count == 0;
        var builder = new ModelBuilder();
        shapes.Scalars.All.ForEach(scalar => builder.AddDomain(scalar.Names));
        var rules = new RuleList(builder);
        var variables = new VariableReader(builder, rules, problems);
        if (isWhole)
        {
            variables.Read(type, shape);
            new MemberReader(compilation, builder, rules, problems, cancellation).Read(variables.Uses);
        }

        var surface = new Surface(source.Declaration, shape, shapes.Scalars.All)
        {
            Objectives = [.. MemberReader.FindMarked(type).Where(entry => entry.Kind == "Objective").Select(entry => entry.Member.Name).Distinct()],
            Rules = [.. rules.Entries.Where(rule => rule.Check is not null).OrderBy(rule => rule.Place?.SourceTree?.FilePath, StringComparer.Ordinal).ThenBy(rule => rule.Place?.SourceSpan.Start)],
            InnerModels = variables.Uses.FindAll(use => use.IsDirect),
            CanConstruct = isWhole,
        };
        return reading with
        {
            Source = source with { Members = SurfaceWriter.Write(surface), Model = problems.Count == 0 ? new Bytes(ModelFormat.Write(builder.Model)) : null },
            Rules = rules.Entries,
            Variables = variables.Entries,
        };
    }
}
