using Compiled.Compiler;
using Compiled.Compiler.Formats;
using Compiled.Modelling.Theories;

namespace Compiled.Tool.Running;

/// <summary>The model that a command is given, with its assumptions and its evidence as further rules.</summary>
internal sealed class ModelInput
{
    private const string InputName = "standard input";

    private readonly Terminal _terminal;

    /// <summary>Reads the model, and prints its warnings.</summary>
    public ModelInput(
        Terminal terminal,
        string path,
        FileFormat? format,
        bool usesWeights,
        CancellationToken cancellation
    )
    {
        _terminal = terminal;
        File = Progress.Run(terminal, "reading", _ => Read(path, format ?? FormatOf(path), cancellation), cancellation);
        File.Warnings.ForEach(warning => terminal.Warn(warning.ToString()));
        Names = new LiteralNames(File, terminal.Warn);
        if (usesWeights)
        {
            File.ForbidWeightless();
        }

        FirstAssumption = Model.Theory.Rules.Count;
    }

    public ModelFile File { get; }

    public LiteralNames Names { get; }

    /// <summary>The rules from this one on are the assumptions and the evidence.</summary>
    public int FirstAssumption { get; }

    private ModelDefinition Model => File.Model;

    public void Assume(string? evidence, string[] assumptions)
    {
        foreach (
            (int[][] clauses, string text) in ReadEvidence(evidence)
                .Select(Names.Assume)
                .Concat(assumptions.SelectMany(text => Names.ParseLiterals(text, "--assume")))
        )
        {
            int rule = Model.Theory.AddRule(new RuleDefinition(text, null));
            Array.ForEach(clauses, clause => Model.Theory.AddClause(clause, rule));
        }
    }

    /// <summary>For a network, where each assumption is one literal: the values that each variable has left.</summary>
    public int[][] ListAllowed()
    {
        Theory theory = Model.Theory;
        HashSet<int> assumed =
        [
            Literal.True,
            .. theory.Clauses.Where((_, at) => theory.RuleOfClause[at] >= FirstAssumption).Select(clause => clause[0]),
        ];
        return
        [
            .. Model.Variables.Select(variable =>
            {
                int[] required = Array.FindAll(variable.Literals, assumed.Contains);
                return Enumerable
                    .Range(0, variable.Literals.Length)
                    .Where(code =>
                        !assumed.Contains(Literal.Not(variable.Literals[code]))
                        && Array.TrueForAll(required, literal => literal == variable.Literals[code])
                    )
                    .ToArray();
            }),
        ];
    }

    private static FileFormat FormatOf(string path) =>
        path == "-" ? throw new UsageException("Standard input has no extension to tell its format. Add --format.")
        : Directory.Exists(path) ? default
        : ModelFile.FormatOf(path, ", or add --format");

    private ModelFile Read(string path, FileFormat format, CancellationToken cancellation) =>
        ModelFile.Read(Open(path), format, DiskFiles.Open, cancellation);

    private Scanner Open(string path) =>
        path == "-"
            ? new Scanner(InputName, DiskFiles.Read(InputName, _terminal.OpenInput))
            : Scanner.Open(path, DiskFiles.Open);

    private IEnumerable<int> ReadEvidence(string? path)
    {
        if (path is null)
        {
            return [];
        }

        if (File.Format != FileFormat.Uai)
        {
            throw new UsageException("--evidence goes with a UAI network. For this model, use --assume.");
        }

        Scanner scanner = Open(path);
        return UaiReader
            .ReadEvidence(scanner, Model)
            .Select(observed => Model.Variables[observed.Variable].Literals[observed.Value]);
    }
}
