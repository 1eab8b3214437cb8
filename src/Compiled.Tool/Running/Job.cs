using System.Runtime.CompilerServices;
using Compiled.Basics.Numbers;
using Compiled.Compiler;
using Compiled.Compiler.Formats;
using Compiled.Modelling.Theories;
using Compiled.Planning;
using Compiled.Plans;
using Compiled.Solving;
using Compiled.Tool.Networks;

namespace Compiled.Tool.Running;

/// <summary>One run of a command: the model with its assumptions, the limits, and where the results go.</summary>
internal sealed class Job(Terminal terminal, long maxMemory, CancellationToken cancellation)
{
    private const string InputName = "standard input";

    private StrongBox<DenseNetwork?>? _dense;

    public TextWriter Output => terminal.Output;

    public long MaxMemory => maxMemory;

    public CancellationToken Cancellation => cancellation;

    public ModelFile File { get; private set; } = null!;

    public ModelDefinition Model => File.Model;

    public LiteralNames Names { get; private set; } = null!;

    /// <summary>The rules from this one on are the assumptions and the evidence.</summary>
    public int FirstAssumption { get; private set; }

    public bool PrintsNames { get; init; }

    public void Load(string path, FileFormat? given, bool usesWeights)
    {
        File = Work("reading", _ =>
        {
            FileFormat format = given
                ?? (
                    path == "-"
                        ? throw new UsageException("Standard input has no extension to tell its format. Add --format.")
                    : Directory.Exists(path) ? default
                    : ModelFile.FormatOf(path, ", or add --format")
                );
            return ModelFile.Read(Open(path), format, DiskFiles.Open, cancellation);
        });
        File.Warnings.ForEach(warning => Warn(warning.ToString()));
        Names = new LiteralNames(File, Warn);
        if (usesWeights)
        {
            File.ForbidWeightless();
        }
    }

    public void Assume(string? evidence, string[] assumptions)
    {
        FirstAssumption = Model.Theory.Rules.Count;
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

    /// <summary>A solution as it is to be printed, given the number of each variable's value.</summary>
    public IEnumerable<string> Words(int[] codes) =>
        PrintsNames ? Names.Spell(codes, OpenResults.In(codes)) : OutputFormats.Words(Names.Signed(codes));

    /// <summary>
    /// The same, given whether each variable of the theory is true. In a list of all solutions, each value of an open
    /// result has its turn, and so is printed.
    /// </summary>
    public IEnumerable<string> Words(bool[] values, bool isAmongAll = false) =>
        PrintsNames && Names.CodesOf(values) is var codes
            ? Names.Spell(codes, isAmongAll ? [] : OpenResults.In(codes))
            : OutputFormats.Words(Enumerable.Range(1, Names.Count).Select(number => values[number] ? number : -number));

    /// <summary>Literals as they are to be printed.</summary>
    public IEnumerable<string> Spell(IEnumerable<int> literals) =>
        PrintsNames ? literals.Select(Names.Spell) : OutputFormats.Words(literals.Select(Literal.ToDimacs));

    public void Warn(string warning) => terminal.Error.WriteLine("warning: " + warning);

    /// <summary>Does the long part of a command, which is given a way to say how far it is.</summary>
    public T Work<T>(string stage, Func<Action<string>, T> work) => Progress.Run(terminal, stage, work, cancellation);

    /// <summary>The network under its evidence, if that is better worked on its own tables than with a plan.</summary>
    public DenseNetwork? Dense =>
        (
            _dense ??= new(
                WeightedFactors is { } factors
                    ? Work("ordering", _ => DenseNetwork.TryMake(factors, Sizes, ListAllowed(), cancellation))
                    : null
            )
        ).Value;

    private OpenResults OpenResults => field ??= new OpenResults(Model, [], cancellation);

    // Null unless it is a network that is more than logic.
    private List<NetworkFactor>? WeightedFactors =>
        File.Factors is { } factors && !DenseNetwork.IsLogical(factors) ? factors : null;

    private int[] Sizes => [.. Model.Variables.Select(variable => variable.Literals.Length)];

    /// <summary>Answers a question about such a network; null if that is for a plan to do after all.</summary>
    public (DenseNetwork Network, Buckets Buckets)? TryEliminate(Question question) =>
        Dense is { } network
        && Work("eliminating", _ => Buckets.TryRun(network, question, maxMemory / 2, cancellation)) is { } buckets
            ? (network, buckets)
            : null;

    /// <summary>A network's total weight by way of its observations' opposites; null if that does not help.</summary>
    public Scaled? TryComplements() =>
        WeightedFactors is { } factors && ListAllowed() is var values && Array.Exists(values, left => left.Length == 1)
            ? Work("eliminating", _ =>
                SignedSum.TryRun(new Complements(factors, Sizes, values), maxMemory / 2, cancellation)
            )
            : null;

    /// <summary>Plans the model. A plan that does not keep the variables can only be counted.</summary>
    public Planned Plan(bool keepsVariables, bool usesSolver = false, int mostMegabytes = 1024) =>
        Work("planning", report => Planner.Run(
                Model,
                new PlannerOptions
                {
                    // The plan's arrays double as they grow, and the cache and the queries need room beside it.
                    Budget = (int)Math.Clamp(maxMemory >> 24, 1, mostMegabytes),
                    CacheBytes = Math.Min(maxMemory / 8, 1L << 30),
                    LimitsWork = usesSolver,
                    GivesUpEarly = usesSolver,
                    UsesSolver = usesSolver,
                    KeepsVariables = keepsVariables,
                    Advice = "raise --max-memory",
                    Progress = report,
                },
                cancellation
            ));

    /// <summary>Plans the model for all queries, and makes sure that it has a solution.</summary>
    /// <param name="usesSolver">Whether what does not fit is left to the solver.</param>
    /// <param name="mostMegabytes">A limit on the budget, beside that of the memory.</param>
    public CompiledModel Compile(bool usesSolver = false, int mostMegabytes = 1024)
    {
        var model = new CompiledModel(Plan(keepsVariables: true, usesSolver, mostMegabytes).Plan, [], File.Domains);
        return Work("solving", _ => model.Model.Engine.HasSolution([], cancellation)) ? model : throw NoSolution();
    }

    public UsageException NoSolution() =>
        new(
            "There is no solution. "
                + (
                    Explain(RuleSolver.BriefConflicts)
                    ?? "A minimal reason takes long to find; the explain command looks for one."
                )
        );

    /// <summary>
    /// A minimal conflict among the assumptions and the rules, in words; null if there is a solution, or if a question
    /// took too many conflicts.
    /// </summary>
    public string? Explain(long mostConflicts = long.MaxValue)
    {
        var solver = new RuleSolver(Model.Theory) { MaxConflicts = mostConflicts };
        if (
            Work("explaining", _ => solver.FindConflict([], except: -1, cancellation)) is not { } conflict
            || solver.HasGivenUp
        )
        {
            return null;
        }

        string[] choices =
        [
            .. conflict.Where(rule => rule >= FirstAssumption).Select(rule => Model.Theory.Rules[rule].Name),
        ];
        return Explanation.Describe(choices, Model.DescribeRules(conflict.Where(rule => rule < FirstAssumption)), null);
    }

    // For a network, each assumption is one literal.
    private int[][] ListAllowed()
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

    private Scanner Open(string path) =>
        path == "-"
            ? new Scanner(InputName, DiskFiles.Read(InputName, terminal.OpenInput))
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
