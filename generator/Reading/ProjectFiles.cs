using System.Collections.Immutable;
using System.Runtime.CompilerServices;
using Compiled.Compiler;
using Compiled.Compiler.Formats;
using Compiled.Generator.Diagnostics;
using Compiled.Runtime;
using Microsoft.CodeAnalysis;

namespace Compiled.Generator.Reading;

/// <summary>A rule table's file.</summary>
/// <param name="Name">The file's own name, which is the rule's.</param>
/// <param name="Path">Where it is.</param>
/// <param name="Text">What it holds.</param>
/// <param name="Place">The attribute that names it.</param>
internal sealed record TableFile(string Name, string Path, string Text, Location? Place)
{
    private static readonly ConditionalWeakTable<string, object> Fingerprints = new();

    public object Fingerprint => Fingerprints.GetValue(Text, text => StaticData.FingerprintOf(text));
}

/// <summary>The project's additional files.</summary>
internal sealed class ProjectFiles(ImmutableArray<AdditionalText> files, CancellationToken cancellation)
{
    private static readonly ConditionalWeakTable<AdditionalText, string?> Texts = new();

    private ILookup<string, AdditionalText> ByName =>
        field ??= files.ToLookup(file => NameOf(file.Path), StringComparer.OrdinalIgnoreCase);

    /// <summary>The [RuleTable] attributes on a type itself.</summary>
    public static IEnumerable<(string File, AttributeData Attribute)> TablesOn(INamedTypeSymbol type) =>
        from attribute in type.GetAttributes()
        where attribute.Is("Compiled.RuleTableAttribute") && attribute.ConstructorArguments.Length == 1
        select (attribute.ConstructorArguments[0].Value as string ?? "", attribute);

    /// <summary>The path of the one file that a name stands for.</summary>
    /// <exception cref="ProblemException">There is none, or there are several.</exception>
    public string Find(string wanted, Location? place)
    {
        // A name may lead with ./ or ../ as in the project file; what follows is the end of the path.
        string ending = "/" + string.Join("/", Tidy(wanted).Split('/').SkipWhile(part => part is "" or "." or ".."));
        string[] paths = Matches(StringComparison.Ordinal) is { Length: > 0 } exact
            ? exact
            : Matches(StringComparison.OrdinalIgnoreCase);
        return paths.Length == 1
            ? paths[0]
            : throw new ProblemException(
                Problems.FileNotFound,
                place,
                paths.Length == 0
                    ? $"'{wanted}' is not among the project's additional files. "
                        + $"Add <AdditionalFiles Include=\"{wanted}\" /> to the project."
                    : $"'{wanted}' could be any of {string.Join(", ", paths)}. Give more of its path."
            );

        string[] Matches(StringComparison comparison) =>
            [
                .. ByName[NameOf(wanted)]
                    .Select(file => file.Path)
                    .Where(path => ("/" + Tidy(path)).EndsWith(ending, comparison))
                    .Distinct(),
            ];
    }

    /// <summary>Null if the project does not list the file.</summary>
    /// <exception cref="ModelFileException">It cannot be read.</exception>
    public string? Open(string path)
    {
        const string Unreadable = "The file is listed in the project, but it is missing or is not text.";
        AdditionalText? found = ByName[NameOf(path)].FirstOrDefault(file => Tidy(file.Path) == Tidy(path));
        return found is null
            ? null
            : Texts.GetValue(found, TextOf) ?? throw new ModelFileException(path, 0, Unreadable);
    }

    /// <summary>The tables of a model and of its base classes, by name. One that is at fault is reported.</summary>
    public List<TableFile> ReadTables(INamedTypeSymbol model, Compilation compilation, List<ProblemException> problems)
    {
        List<TableFile> tables = [];
        foreach (INamedTypeSymbol owner in model.Lineage())
        {
            foreach ((string file, AttributeData attribute) in TablesOn(owner))
            {
                try
                {
                    string path = Imports.LenderOf(owner) is null ? Find(file, attribute.Place()) : file;
                    string text = (
                        Imports.LenderOf(owner) is null ? Open(path) : Imports.TableOf(owner, file, compilation)
                    )
                        ?? throw new ModelFileException(
                            file,
                            0,
                            $"The project that has {owner.Name} was built without it."
                        );
                    tables.Add(new TableFile(NameOf(path), path, text, attribute.Place()));
                }
                catch (ModelFileException error)
                {
                    problems.Add(
                        new ProblemException(Problems.BadFile, attribute.Place(), $"{NameOf(file)}: {error.Cause}")
                    );
                }
                catch (ProblemException problem)
                {
                    problems.Add(problem);
                }
            }
        }

        return
        [
            .. tables
                .GroupBy(table => table.Path)
                .Select(same => same.First())
                .OrderBy(table => table.Name, StringComparer.Ordinal),
        ];
    }

    private static string Tidy(string path) => path.Replace('\\', '/');

    private static string NameOf(string path) => path.Substring(Tidy(path).LastIndexOf('/') + 1);

    // Outside Windows the compiler replaces the bytes that are not UTF-8, so only the file itself still has the names.
    private string? TextOf(AdditionalText file)
    {
        string? text = file.GetText(cancellation)?.ToString();
        return text?.Contains('\uFFFD') == true ? DiskFiles.Open(file.Path) ?? text : text;
    }
}
