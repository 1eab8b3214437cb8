using System.Collections.Immutable;
using Compiled.Compiler;
using Compiled.Compiler.Formats;
using Compiled.Generator.Descriptions;
using Compiled.Generator.Diagnostics;
using Compiled.Generator.Emission;
using Compiled.Models;
using Compiled.Numbers;
using Compiled.Storage;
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

        ModelDefinition? model = null;
        List<Finding> findings = [];
        try
        {
            ModelFile.FormatOf(wanted);
            if (Find(wanted, files, findings) is { } path)
            {
                ModelFile file = ModelFile.Read(path, name => Open(name, files, cancellation), cancellation);
                findings.AddRange(
                    file.Warnings.Select(warning => new Finding(Problems.OddFile, warning.Cause)
                    {
                        File = warning.File,
                        Line = warning.Line,
                    })
                );
                (model, source) = (file.Model, source with { File = path });
            }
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

        return source with
        {
            Members = SurfaceWriter.Write(SurfaceOf(source, model ?? new ModelDefinition()), cancellation),
            Model = model is null ? null : new Bytes(ModelFormat.Write(model, cancellation)),
            Findings = findings,
        };
    }

    private static string Tidy(string path) => path.Replace('\\', '/');

    private static string? Find(string wanted, ImmutableArray<AdditionalText> files, List<Finding> findings)
    {
        // A name may lead with ./ or ../ as in the project file; what follows is the end of the path.
        string ending = "/" + string.Join("/", Tidy(wanted).Split('/').SkipWhile(part => part is "" or "." or ".."));
        string[] paths = Matches(StringComparison.Ordinal) is { Length: > 0 } exact
            ? exact
            : Matches(StringComparison.OrdinalIgnoreCase);
        if (paths.Length != 1)
        {
            findings.Add(
                new Finding(
                    Problems.FileNotFound,
                    paths.Length == 0
                        ? $"'{wanted}' is not among the project's additional files. "
                            + $"Add <AdditionalFiles Include=\"{wanted}\" /> to the project."
                        : $"'{wanted}' could be any of {string.Join(", ", paths)}. Give more of its path."
                )
            );
        }

        return paths.Length == 1 ? paths[0] : null;

        string[] Matches(StringComparison comparison) =>
            [
                .. files
                    .Select(file => file.Path)
                    .Where(path => ("/" + Tidy(path)).EndsWith(ending, comparison))
                    .Distinct(),
            ];
    }

    private static string? Open(string path, ImmutableArray<AdditionalText> files, CancellationToken cancellation)
    {
        const string Unreadable = "The file is listed in the project, but it is missing or is not text.";
        AdditionalText? found = files.FirstOrDefault(file => Tidy(file.Path) == Tidy(path));
        return found is null ? null : TextOf(found, cancellation) ?? throw new ModelFileException(path, 0, Unreadable);
    }

    // Outside Windows the compiler replaces the bytes that are not UTF-8, so only the file itself still has the names.
    private static string? TextOf(AdditionalText file, CancellationToken cancellation)
    {
        string? text = file.GetText(cancellation)?.ToString();
        return text?.Contains('\uFFFD') == true ? DiskFiles.Open(file.Path) ?? text : text;
    }

    private static Surface SurfaceOf(ModelSource source, ModelDefinition model)
    {
        var scalars = new Domains();
        Scalar[] domains =
        [
            Scalar.Boolean,
            .. model
                .Domains.Skip(1)
                .Select(values => scalars.Intern(new NumberScalar("int", NumberSet.Of(0, values.Length - 1)))),
        ];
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
        return new Surface(source.Declaration, new ModelShape(source.Declaration.Type, members), scalars.All)
        {
            IsFromFile = true,
            HasOwnMembers = source.HasOwnMembers,
        };
    }
}
