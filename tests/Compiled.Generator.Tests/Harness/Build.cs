extern alias generator;

using System.Collections.Immutable;
using System.Globalization;
using System.Reflection;
using System.Runtime.Loader;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Emit;
using Microsoft.CodeAnalysis.Text;

namespace Compiled.Generator.Tests;

/// <summary>
/// A compilation with the generator in it, as strict as a project can be: nullable, documented, and checked arithmetic.
/// </summary>
internal sealed class Build
{
    /// <summary>The planner's steps with no kind of plan, which leaves all to the solver.</summary>
    public static readonly generator::Compiled.Plans.PlannerSteps SolverOnly = generator::Compiled
        .Planning
        .Planner
        .Steps with
    {
        Quick = [],
        Thorough = [],
    };

    public const string Usings =
        "using System; using System.Collections.Generic; using System.ComponentModel.DataAnnotations; "
        + "using System.Linq; using Compiled;\n";

    private static readonly MetadataReference[] References =
    [
        .. Directory
            .GetFiles(
                typeof(Build)
                    .Assembly.GetCustomAttributes<AssemblyMetadataAttribute>()
                    .Single(entry => entry.Key == "ReferenceAssemblies")
                    .Value!,
                "*.dll"
            )
            .Concat([typeof(Logic).Assembly.Location, typeof(Compiler.CompiledModel).Assembly.Location])
            .Select(path => MetadataReference.CreateFromFile(path)),
    ];

    private Assembly? _assembly;

    public Build(params string[] sources)
        : this(Compile(sources), []) { }

    public Build(
        CSharpCompilation input,
        AdditionalText[] files,
        generator::Compiled.Generator.Descriptions.Encodings? encodings = null
    )
    {
        Generator = new() { Encodings = encodings ?? new() };
        Input = input;
        GeneratorDriver driver = CSharpGeneratorDriver.Create(
            [Generator.AsSourceGenerator()],
            files,
            (CSharpParseOptions)input.SyntaxTrees[0].Options,
            driverOptions: new GeneratorDriverOptions(
                IncrementalGeneratorOutputKind.None,
                trackIncrementalGeneratorSteps: true
            )
        );
        Driver = driver.RunGeneratorsAndUpdateCompilation(
            input,
            out Compilation output,
            out ImmutableArray<Diagnostic> diagnostics
        );
        (Output, Diagnostics) = (output, diagnostics);
    }

    /// <summary>The newest version of C# that this Roslyn has, such as 14.</summary>
    public static int NewestCSharp => (int)LanguageVersion.Latest.MapSpecifiedToEffectiveVersion() / 100;

    public generator::Compiled.Generator.ModelGenerator Generator { get; }

    public CSharpCompilation Input { get; }

    public Compilation Output { get; }

    public GeneratorDriver Driver { get; }

    /// <summary>What the generator reported.</summary>
    public ImmutableArray<Diagnostic> Diagnostics { get; }

    public string Errors => string.Join("\n", Diagnostics.Where(found => found.Severity == DiagnosticSeverity.Error));

    public string Generated => string.Concat(Driver.GetRunResult().GeneratedTrees);

    /// <summary>What the compiler has against the generated code, which should always be nothing.</summary>
    public string FaultsInGeneratedCode =>
        string.Join(
            "\n",
            Output
                .GetDiagnostics()
                .Where(found =>
                    found.Severity >= DiagnosticSeverity.Warning
                    && found.Location.SourceTree is { } tree
                    && !Input.ContainsSyntaxTree(tree)
                )
        );

    public static CSharpCompilation Compile(
        string[] sources,
        LanguageVersion version = LanguageVersion.Latest,
        string name = "Models",
        bool isDebug = false,
        string usings = Usings
    ) =>
        CSharpCompilation.Create(
            name,
            sources.Select(
                (source, index) =>
                    CSharpSyntaxTree.ParseText(
                        usings + source,
                        new CSharpParseOptions(
                            version,
                            DocumentationMode.Diagnose,
                            preprocessorSymbols: isDebug ? ["DEBUG"] : []
                        ),
                        $"Source{index}.cs"
                    )
            ),
            References,
            new CSharpCompilationOptions(
                OutputKind.DynamicallyLinkedLibrary,
                checkOverflow: true,
                nullableContextOptions: version >= LanguageVersion.CSharp8
                    ? NullableContextOptions.Enable
                    : NullableContextOptions.Disable
            )
        );

    public static Build WithFiles(string source, params (string Path, string Text)[] files) =>
        new(Compile([source]), [.. files.Select(file => new TextFile(file.Path, file.Text))]);

    public static string MessageOf(Diagnostic diagnostic) => diagnostic.GetMessage(CultureInfo.InvariantCulture);

    public static string CodeAt(Location place) => place.SourceTree!.GetText().ToString(place.SourceSpan);

    /// <summary>The generated code of one model.</summary>
    public string SourceOf(string model) =>
        Driver
            .GetRunResult()
            .Results[0]
            .GeneratedSources.Single(source => source.HintName == model + ".g.cs")
            .SourceText.ToString();

    /// <summary>The assembly, or only what a project that references it is given.</summary>
    public byte[] Emit(bool isReferenceOnly = false)
    {
        var image = new MemoryStream();
        EmitResult result = Output.Emit(
            image,
            options: new EmitOptions(metadataOnly: isReferenceOnly, includePrivateMembers: !isReferenceOnly)
        );
        Assert.True(
            result.Success,
            string.Join("\n", result.Diagnostics.Where(found => found.Severity == DiagnosticSeverity.Error).Take(5))
        );
        return image.ToArray();
    }

    public Type TypeOf(string name, params byte[][] references) => Load(references).GetType(name, throwOnError: true)!;

    public Assembly Load(params byte[][] references)
    {
        if (_assembly is null)
        {
            var context = new AssemblyLoadContext(null);
            Array.ForEach(references, image => context.LoadFromStream(new MemoryStream(image)));
            _assembly = context.LoadFromStream(new MemoryStream(Emit()));
        }

        return _assembly;
    }

    /// <summary>The result, as text, of the source's <c>Program.Run()</c>.</summary>
    public string Run(params byte[][] references)
    {
        Assert.Empty(Errors);
        Assert.Empty(FaultsInGeneratedCode);
        return Convert.ToString(
            TypeOf("Program", references)
                .GetMethod("Run")!
                .Invoke(null, BindingFlags.DoNotWrapExceptions, null, null, null),
            CultureInfo.InvariantCulture
        )!;
    }
}

/// <summary>An additional file.</summary>
internal sealed class TextFile(string path, string? text) : AdditionalText
{
    public override string Path => path;

    public override SourceText? GetText(CancellationToken cancellationToken = default) =>
        text is null ? null : SourceText.From(text);
}
