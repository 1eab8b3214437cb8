using System.Collections.Immutable;
using Compiled.Compiler;
using Compiled.Compiler.Formats;
using Compiled.Generator.Descriptions;
using Compiled.Generator.Diagnostics;
using Compiled.Generator.Emission;
using Compiled.Generator.Reading;
using Compiled.Modelling.Theories;
using Microsoft.CodeAnalysis;

namespace Compiled.Generator.Pipeline;

/// <summary>Fills in a model that names a file from the project's additional files.</summary>
internal static class FileStage
{
    public static ModelSource Read(
        ModelSource source,
        ImmutableArray<AdditionalText> files,
        CancellationToken cancellation
    )
    {
        if (source.File is not { } wanted)
        {
            return source;
        }

        ModelFile? read = null;
        List<Finding> findings = [];
        try
        {
            ModelFile.FormatOf(wanted);
            var project = new ProjectFiles(files, cancellation);
            string path = project.Find(wanted, null);
            ModelFile file = ModelFile.Read(path, project.Open, cancellation);
            findings.AddRange(
                file.Warnings.Select(warning => new Finding(Problems.OddFile, warning.Cause)
                {
                    File = warning.File,
                    Line = warning.Line,
                })
            );
            (read, source) = (file, source with { File = path });
        }
        catch (ProblemException problem)
        {
            findings.Add(new Finding(problem.Problem, problem.Message));
        }
        catch (ModelFileException error)
        {
            findings.Add(
                error.Line == 0
                    ? new Finding(Problems.BadFile, $"{Path.GetFileName(error.File)}: {error.Cause}")
                    : new Finding(Problems.BadFile, error.Cause) { File = error.File, Line = error.Line }
            );
        }
        catch (Exception fault) when (fault is not OperationCanceledException)
        {
            findings.Add(Finding.Of(fault));
        }

        Surface surface = SurfaceOf(source, read?.Model ?? new ModelDefinition(), read?.Domains ?? []);
        return source with
        {
            Members = SurfaceWriter.Write(surface, cancellation),
            Bases = FileModelWriter.WriteBases(surface, cancellation),
            Model = read is null ? null : new WrittenModel(ModelFormat.Write(read.Model, cancellation)),
            Findings = findings,
        };
    }

    private static Scalar ScalarOf(FileDomain domain, Domains scalars)
    {
        Scalar plain = scalars.Intern(
            domain.Texts is { } texts
                ? new ListedScalar("string", [.. texts])
                : new NumberScalar("int", domain.Numbers!)
        );
        return domain.HasNull ? scalars.Intern(new NullableScalar(plain, hasNull: true)) : plain;
    }

    private static Surface SurfaceOf(ModelSource source, ModelDefinition model, List<FileDomain> values)
    {
        var scalars = new Domains();
        Scalar[] domains = [Scalar.Boolean, .. values.Select(domain => ScalarOf(domain, scalars))];
        string[] identifiers = Identifiers.For(
            [.. model.Variables.Select(variable => variable.Name)],
            [source.Declaration.Name, .. source.TakenNames]
        );
        List<Member> members =
        [
            .. model.Variables.Select(
                (variable, index) =>
                    new Member(identifiers[index], variable.Name, domains[variable.Domain], index)
                    {
                        IsHidden = variable.IsHidden,
                    }
            ),
        ];
        var shape = new ModelShape(source.Declaration.Type, members) { HasClassValidators = source.HasClassValidators };
        return new Surface(source.Declaration, shape, scalars.All)
        {
            IsFromFile = true,
            HasOwnMembers = source.HasOwnMembers,
        };
    }
}
